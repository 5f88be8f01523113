using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;

namespace MetaCluster.Files.Reports;

/// <summary>The large figures that open a report: what a designer asks first.</summary>
internal static class Headlines
{
    /// <summary>What needs no solve, and stands after the performance: how hard it is to make, and the model.</summary>
    public static IEnumerable<(string Name, string Value)> OfDevice(LoadedCase solved)
    {
        var lengths = new Lengths(solved.Problem.Wavelength, solved.Unit);
        if (solved.Presenter.Finest(solved.Problem) is var (least, aspect))
        {
            yield return ("Least feature", lengths.WithUnit(Numerals.Format(least, 3)));
            if (aspect > 0)
            {
                yield return ("Aspect ratio", Numerals.Format(aspect, 3));
            }
        }

        yield return ("Model", solved.Problem.Dimensions == 3 ? "3D, vector"
            : solved.Device?.Goal is LensGoal ? "2D, cylindrical" : "2D");
    }

    public static IEnumerable<(string Name, string Value)> Aperture(LoadedCase solved) =>
        solved.Device?.Goal is LensGoal lens ? [("Numerical aperture", Numerals.Fixed(lens.NumericalAperture, 3))] : [];

    /// <summary>The efficiency and the spot, or else where the power goes; and then the other figures.</summary>
    public static ((string, string)[] First, (string, string)[] Others) OfRun(PlottedRun run, Assessment assessment)
    {
        var best = run.Reference;
        int row = assessment.Figures.ToList().FindIndex(f => (f.Order, f.Model) == (best.Order, best.Model));
        if (row < 0)
        {
            return ([.. Shares(run)], []);
        }

        var table = ReportTables.Merits(run.Lengths, assessment);
        (string, string) Tile(Merit merit, string heading, string text) => (
            merit.IsShare && run.Device?.Goal is HarmonicGoal own ? Order(own.IsReflected, $"{own.Harmonic}") : heading,
            merit.IsShare && merit.Of(assessment.Figures[row]) is { } share ? ReportTables.Percent(share) : text);
        var tiles = assessment.Merits.Zip(table.Header.Skip(table.Labels), table.Rows[row].Skip(table.Labels))
            .OrderBy(tile => !tile.First.IsShare)
            .ToLookup(
                tile => tile.First.IsShare || tile.First.Name.StartsWith("spot", StringComparison.Ordinal)
                    || tile.First == Merit.DeflectionAngle,
                tile => Tile(tile.First, tile.Second, tile.Third));
        return ([.. tiles[true]], [.. tiles[false]]);
    }

    private static string Order(bool reflected, string number) =>
        $"Order {number.Replace('-', '−')}, {Datasets.Side(reflected)}";

    /// <summary>A grating without a target leads with its strongest order that is not specular.</summary>
    private static IEnumerable<(string, string)> Shares(PlottedRun run)
    {
        OrderShare[] orders = OrderShare.Of(run.Reference);
        double Sum(bool reflected) => orders.Where(d => d.Reflected == reflected).Sum(d => d.Efficiency);
        (string Name, double Share)[] shares = orders is []
            ? ImageText.Budget(run.Reference, run.Problem, run.Device)?.Shares ?? []
            :
            [
                .. orders.Where(own => own.Harmonic != (0, 0)).OrderByDescending(own => own.Efficiency).Take(1)
                    .Select(own => (Order(own.Reflected, own.Number), own.Efficiency)),
                ("Reflected", Sum(true)), ("Transmitted", Sum(false)), ("Absorbed", 1 - Sum(true) - Sum(false)),
            ];
        return shares.Where(tile => tile.Share >= Math.Max(ReportTables.LeastShare, run.Problem.Tolerance))
            .Select(tile => (VerdictWords.Capital(tile.Name), ReportTables.Percent(tile.Share)));
    }
}
