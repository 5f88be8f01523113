namespace MetaCluster.Files.Input;

/// <summary>Where something was written: a file and a line counted from 1, or line 0 for the file as a whole.</summary>
internal readonly record struct Place(string File, int Line = 0)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}

/// <summary>A fault in what the user gave. The message is "file:line: cause".</summary>
internal sealed class InputException(Place place, string cause) : Exception($"{place}: {cause}")
{
    public Place Place { get; } = place;

    public string Cause { get; } = cause;
}
