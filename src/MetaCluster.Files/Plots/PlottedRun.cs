using MetaCluster.Files.Output;
using MetaCluster.Files.Plots.Drawing;
using OxyPlot;

namespace MetaCluster.Files.Plots;

/// <summary>A solved problem as its pictures see it: which results they show, and under what names and colours.</summary>
internal sealed class PlottedRun
{
    private const int MostResults = 12;
    private readonly int _total;
    private readonly bool _namesModels;

    /// <summary>Unit is the user's name for the length unit, if there is one.</summary>
    public PlottedRun(Problem problem, Solution solution, string? unit)
    {
        (Problem, _total) = (problem, solution.Results.Count);
        Unit = unit ?? (problem.Wavelength == 1 ? "λ" : null);
        Reference = solution.Results.OrderBy(r => r.Model == Model.Full ? 0 : 1).ThenByDescending(r => Rank(r.Order)).First();
        Results = [.. solution.Results.Where(r => !ReferenceEquals(r, Reference)).OrderBy(r => Rank(r.Order)).ThenBy(r => Rank(r.Model)).Take(MostResults - 1), Reference];
        _namesModels = Results.Any(r => r.Model != Model.Full);
    }

    public Problem Problem { get; }

    public string? Unit { get; }

    /// <summary>The best result there is, from which the errors of the others are measured.</summary>
    public Result Reference { get; }

    /// <summary>From the crudest to the reference, which is last.</summary>
    public IReadOnlyList<Result> Results { get; }

    /// <summary>"Ez" or "Hz".</summary>
    public string Field => Problem.Polarization == Polarization.Ez ? "Ez" : "Hz";

    /// <summary>What every picture of results must say when some are left out.</summary>
    public string Omission => _total > Results.Count ? $" {Results.Count} of {_total} results are shown." : "";

    public string Wavelength => Unit switch
    {
        "λ" => "",
        null => $" λ = {Numerals.Format(Problem.Wavelength, 6)}, in the unit of the axes.",
        _ => $" λ = {Numerals.Format(Problem.Wavelength, 6)} {Unit}.",
    };

    /// <summary>|z|, without the care against overflow that makes Complex.Abs slow.</summary>
    public static double Size(Complex z) => Math.Sqrt(z.Real * z.Real + z.Imaginary * z.Imaginary);

    public static string Name(Order order) => order.Corrections is null ? order.ToString() : $"order {order}";

    public string Name(Result result) =>
        result.Order == Order.Series(0) && result.Model == Model.Ray ? "ray optics"
        : _namesModels ? $"{Name(result.Order)}, {Names.Of(result.Model)}" : Name(result.Order);

    public Scale Length(string name) => new(Unit is null ? name : $"{name} ({Unit})");

    /// <summary>A curve for each result, the reference first so that it lies under the others.</summary>
    public Curve[] Curves(Func<Result, bool> has, Func<Result, string, OxyColor, Curve> draw) =>
    [
        .. Results.Index().OrderBy(r => r.Index == Results.Count - 1 ? 0 : 1).Where(r => has(r.Item)).Select(r =>
            draw(r.Item, Name(r.Item), r.Index == Results.Count - 1 ? SvgCanvas.Ink : Curve.ColourOf(r.Index)) with
            {
                Thickness = r.Index == Results.Count - 1 ? 2.2 : 1.3,
                Dashes = r.Item.Model switch { Model.Full => LineStyle.Solid, Model.Ray => LineStyle.Dash, _ => LineStyle.Dot },
            }),
    ];

    /// <summary>A linear scale that a diverging order cannot swamp: it stops at three times the size of the first curve.</summary>
    public static Scale Guarded(string label, Curve[] curves, bool signed)
    {
        static double Largest(Curve curve) => curve.Y.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        double cap = curves.Length == 0 ? 0 : 3 * Largest(curves[0]);
        return cap > 0 && curves.Max(Largest) > cap ? new(label + ", cut off", signed ? -cap : 0, cap) : new(label, Min: signed ? null : 0);
    }

    private static long Rank(Order order) => order.Corrections ?? (order == Order.Exact ? long.MaxValue : long.MaxValue - 1);

    private static int Rank(Model model) => model switch { Model.Ray => 0, Model.Asymptotic => 1, _ => 2 };
}
