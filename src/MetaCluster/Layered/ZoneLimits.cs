using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Layered;

/// <summary>What the zones of a device may be, and what they cost.</summary>
internal static class ZoneLimits
{
    public const int MostZones = 1000;

    public static void Check(Problem problem, Zone[] zones)
    {
        Validation.Require(
            zones.Length <= MostZones,
            "structure.layer",
            Invariant($"The edges of other layers lie over the leaning walls in {zones.Length:N0} distinct ways, ")
            + Invariant($"and the limit is {MostZones:N0}."));
        Validation.Require(
            problem.Objective is null || Array.TrueForAll(zones, zone => zone.Edges == 1),
            "optimize",
            "A leaning wall has a gradient only if no edge of another layer lies over or under it.");
    }

    /// <summary>
    /// The bytes and the seconds of one zone with so many nodes across it and unknowns on a cut: fitted to both kinds
    /// of field, on one core with AVX2.
    /// </summary>
    public static (double Bytes, double Seconds) Cost(double nodes, double unknowns) => (
        16 * (30 * unknowns * unknowns + 5 * nodes * unknowns * (nodes + unknowns)),
        0.5e-9 * (30 * Math.Pow(unknowns, 3) + 20 * nodes * unknowns * Math.Pow(nodes + 30, 2)));

    /// <summary>By how much zones magnify the mesh's rounding.</summary>
    public static double Pinch(IEnumerable<Zone> zones) => zones.Select(zone => zone.Pinch).Append(0).Max();
}
