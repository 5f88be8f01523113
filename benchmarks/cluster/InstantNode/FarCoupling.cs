using System.Diagnostics;
using MetaCluster.Files.Cases;
using MetaCluster.Kinds.Pillars.Lenses;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Solvers;

namespace MetaCluster.Benchmarks;

/// <summary>
/// The table of the coupling, which every node makes whole, and which grows with the width of a lens.
/// </summary>
internal static class FarCoupling
{
    /// <summary>
    /// Prints its seconds on the first two levels, and its bytes on the second, out to so many radians.
    /// </summary>
    public static void Time(string path, double farthest)
    {
        var plan = (LensPlan)Planner.Plan(CaseFile.Open(path).Load().Problem);
        var (clock, bytes) = (new Stopwatch(), 0L);
        for (int step = 0; step < 2; step++)
        {
            var basis = HarmonicSeries.Of(plan.Layout.Kinds, plan.FirstLevel with { Step = step }).Basis;
            var table = new CouplingTable(basis, farthest, LensBlock.LatticeNodes);
            clock.Start();
            bytes = table.Tabulated([.. Enumerable.Range(0, table.Count)]).Sum(own => 8L * own.Values.Data.Length);
            clock.Stop();
        }

        Console.WriteLine($"Tabulated {bytes} in {clock.Elapsed.TotalSeconds}");
    }
}
