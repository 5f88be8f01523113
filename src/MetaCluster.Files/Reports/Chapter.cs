using MetaCluster.Files.Plots;

namespace MetaCluster.Files.Reports;

/// <summary>A part of the report that a command adds, such as an optimisation's before, after and history.</summary>
/// <param name="Heading">Its title.</param>
/// <param name="Note">The words under the table.</param>
/// <param name="Table">Null for none.</param>
/// <param name="Sketches">Its pictures, of the topic <see cref="Topic.Optimisation"/>.</param>
internal sealed record Chapter(string Heading, string Note, Table? Table, IReadOnlyList<Sketch> Sketches);
