using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using MetaCluster.Cluster;
using MetaCluster.Files.Cases;
using MetaCluster.Kinds.Pillars.Lenses;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Solvers;

namespace MetaCluster.Benchmarks;

/// <summary>
/// The iterations of a lens of round pillars as the tool runs them, beside the work that they cannot avoid. The lens
/// has two mirror planes and one symmetry class, and is solved in single precision without a restart.
/// </summary>
internal static partial class PillarIteration
{
    public static Dictionary<string, double> Measure(string path, int threads)
    {
        Cli.HugePages.Request();
        var figures = new Dictionary<string, double>
        {
            ["peak_bytes"] = MemoryPeak.BytesPerSecond(threads),
            ["peak_flops"] = 2 * threads * ArithmeticPeak.Measure()["flops"],
        };
        var problem = CaseReader.Read(CaseFile.Open(path), new Dictionary<string, double>()).Problem;
        var (clock, ends) = (Stopwatch.StartNew(), new List<(int Level, int Number, double Wall, double Processor)>());
        Runner.Local(threads).SolveAsync(problem, progress =>
        {
            if (Iteration().Match(progress.Stage) is { Success: true, Groups: var found })
            {
                int Number(int group) => int.Parse(found[group].Value, CultureInfo.InvariantCulture);
                ends.Add(
                    (Number(1), Number(2), clock.Elapsed.TotalSeconds, Environment.CpuUsage.TotalTime.TotalSeconds));
            }
        }).GetAwaiter().GetResult();

        // The first iteration of a level has no start of its own.
        foreach (var level in ends.GroupBy(end => end.Level))
        {
            var (first, last) = (level.First(), level.Last());
            int count = last.Number - first.Number;
            var own = Work((LensPlan)Planner.Plan(problem), level.Key - 1, (first.Number + 1 + last.Number) / 2.0);
            (own["iterations"], own["seconds"]) = (count, (last.Wall - first.Wall) / count);
            own["processor_seconds"] = (last.Processor - first.Processor) / count;
            foreach (var (name, value) in own)
            {
                figures[$"{name}_{level.Key}"] = value;
            }
        }

        return figures;
    }

    /// <summary>Of an iteration with so many Krylov vectors: see docs/lens-method.md.</summary>
    private static Dictionary<string, double> Work(LensPlan plan, int step, double vectors)
    {
        var basis = HarmonicSeries.Of(plan.Layout.Kinds, plan.FirstLevel with { Step = step }).Basis;
        var (grid, leading) = (plan.Placement.Grid!, (int)plan.Leading(basis, basis.Count));
        var shape = KernelShape.Of(basis, new(basis, plan.Placement.Farthest, 12), grid, leading, isSingle: true);
        FoldedTransform<float> x = new(grid.Columns, false), y = new(grid.Rows, false);
        double points = (double)x.Frequencies * y.Frequencies, lines = basis.Count + leading;
        double mean = shape.Lengths[..leading].Sum(), entries = shape.Lengths.Sum() + mean;
        double precise = shape.Lengths[..shape.Precise].Sum() + mean, sites = plan.Layout.Count / 4.0;

        // Two lines share a transform of 5·n·log₂ n operations, and each goes there and back.
        static double Transform(int frequencies) => 5 * (2.0 * frequencies - 2) * Math.Log2(2.0 * frequencies - 2);
        double transforms = lines * (y.Values * Transform(x.Frequencies) + x.Frequencies * Transform(y.Frequencies));
        double responses = basis.Harmonics.Sum(own => (own.Harmonic == 0 ? 1 : 2) * own.Rank * own.Rank);
        double each = plan.Packs(basis.Level.Basis.MeshLevel) ? 4 : 8;
        return new()
        {
            ["currents"] = basis.Count,
            ["bytes"] = 4 * points * (entries + precise) + 4 * each * lines * y.Values * x.Frequencies
                + 16 * sites * (basis.Count * (2 * vectors + 5) + 3 * leading),

            // An operation in double precision counts as two.
            ["flops"] = 8 * points * (2 * entries - lines) + transforms
                + 2 * 8 * sites * (2 * responses + 2 * vectors * basis.Count),
        };
    }

    [GeneratedRegex(@"^level (\d+).*iteration (\d+)")]
    private static partial Regex Iteration();
}
