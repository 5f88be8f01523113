namespace MetaCluster.Files.Plots;

/// <summary>A finished picture. Name is safe as a file's name, and Caption says how to read the picture.</summary>
internal sealed record Figure(string Name, string Title, string Caption, string Svg);
