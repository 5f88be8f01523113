using MetaCluster.Files.Kinds;
using MetaCluster.Files.Sheets;
using MetaCluster.Files.Structures;

namespace MetaCluster.Files.Cases;

/// <summary>The one list of the kinds of scatterer that a case file can hold.</summary>
internal static class KnownKinds
{
    /// <summary>The first is that of a case which has no kind's section, such as one with a [library] alone.</summary>
    public static IReadOnlyList<IKindReader> All { get; } = [new SheetReader(), new StructureReader()];
}
