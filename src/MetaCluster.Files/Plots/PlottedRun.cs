using MetaCluster.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots.Drawing;
using OxyPlot;

namespace MetaCluster.Files.Plots;

internal sealed record NamedPattern(string Name, FarFieldPattern Pattern);

/// <summary>
/// A solved problem as its pictures see it: which results they show, and under what names and colours.
/// </summary>
internal sealed class PlottedRun
{
    private const int MostResults = 12;
    private readonly int _total;
    private readonly bool _namesModels;

    /// <summary>Unit is the user's name for the length unit, if there is one.</summary>
    public PlottedRun(Problem problem, Solution solution, string? unit)
    {
        (Problem, _total) = (problem, solution.Results.Count);
        Lengths = new(problem.Wavelength, unit);
        Result[] ranked = [.. solution.Results];
        Array.Sort(ranked, (a, b) => Rank(a).CompareTo(Rank(b)));
        Reference = Array.FindLast(ranked, r => r.Model == Model.Full) ?? ranked[^1];
        Results = [.. ranked.Where(r => !ReferenceEquals(r, Reference)).Take(MostResults - 1), Reference];
        _namesModels = Results.Any(r => r.Model != Model.Full && !IsRayOptics(r));
    }

    public Problem Problem { get; }

    public Lengths Lengths { get; }

    /// <summary>What a designed device is for, and is made of.</summary>
    public Device? Device { get; init; }

    /// <summary>The scatterer's shape, if it has a thickness or more than one medium.</summary>
    public Silhouette? Silhouette { get; init; }

    /// <summary>The kind's own words.</summary>
    public Wording Wording { get; init; } = Wording.Series;

    /// <summary>In the denser of the half spaces that are clear.</summary>
    public double ShortestWavelength =>
        Problem.Wavelength / Math.Max(Surroundings.Of(Problem).Above, Surroundings.Of(Problem).Below);

    /// <summary>A pattern from a formula, where the case asks for one.</summary>
    public NamedPattern? Prediction { get; init; }

    /// <summary>The best result there is, from which the errors of the others are measured.</summary>
    public Result Reference { get; }

    /// <summary>From the crudest to the reference, which is last.</summary>
    public IReadOnlyList<Result> Results { get; }

    /// <summary>"Ez" or "Hz", or "E" in three dimensions.</summary>
    public string Field => Problem.Dimensions == 3 ? "E" : Names.Of(Problem.Polarization);

    /// <summary>The field's components, of which a scalar has one: itself.</summary>
    public string[] Components =>
        Array.ConvertAll(Datasets.PrimaryNames(Problem), name => name == DataColumn.Scalar ? Field : name);

    /// <summary>The lines and planes of all grids.</summary>
    public IEnumerable<Cut> Cuts => Reference.Data.Where(set => set.IsGrid).SelectMany(Cut.Of);

    /// <summary>Those that have no picture of their own: a lens in three dimensions has them for its grids.</summary>
    public IEnumerable<Cut> PlainCuts =>
        Cuts.Where(cut => Device?.Goal is SpotGoal
            ? !Device.IsOwn(cut.Grid, Problem.Dimensions)
            : cut.Grid != Sensor.GridName);

    /// <summary>What every picture of results must say when some are left out.</summary>
    public string Omission => _total > Results.Count ? $" {Results.Count} of {_total} results are shown." : "";

    /// <summary>|z|, without the care against overflow that makes Complex.Abs slow.</summary>
    public static double Size(Complex z) => Math.Sqrt(z.Real * z.Real + z.Imaginary * z.Imaginary);

    /// <summary>The length of a field's vector at a sample, or of its difference from another.</summary>
    public static double Size(Complex[][] field, int sample, Complex[][]? less = null)
    {
        double square = 0;
        for (int c = 0; c < field.Length; c++)
        {
            Complex z = less is null ? field[c][sample] : field[c][sample] - less[c][sample];
            square += z.Real * z.Real + z.Imaginary * z.Imaginary;
        }

        return Math.Sqrt(square);
    }

    public static string Name(Order order) => order.Corrections is null ? $"{order}" : $"order {order}";

    /// <summary>"order 1", "order 1, ray" or "exact".</summary>
    public static string Label(Order order, Model model) =>
        Name(order) + (model == Model.Full ? "" : $", {Names.Of(model)}");

    public string Name(Result result) =>
        IsRayOptics(result) ? "ray optics"
        : _namesModels ? $"{Name(result.Order)}, {Names.Of(result.Model)}" : Name(result.Order);

    /// <summary>The components of the total field on a cut's grid.</summary>
    public static Complex[][] Total(Result result, Cut cut) => result.Find(cut.Set.Name)!.Components();

    /// <summary>
    /// The total field; but around a mirror's focus the reflected field, which the incident wave would cover with
    /// fringes.
    /// </summary>
    public Complex[][] Shown(Result result, Cut cut) => Reflected(result, cut) ?? Total(result, cut);

    /// <summary>The word for what <see cref="Shown"/> gives.</summary>
    public string Part(Cut cut) => Reflected(Reference, cut) is null ? "total" : "reflected";

    /// <summary>A curve for each result, the reference first.</summary>
    public Curve[] Curves(Func<Result, bool> has, Func<Result, string, OxyColor, Curve> draw) =>
    [
        .. from result in Results.SkipLast(1).Prepend(Reference).Where(has)
           let curve = draw(result, Name(result), OrderStyle.Colour(result.Order))
           select OrderStyle.Apply(curve, result.Order, result.Model, ReferenceEquals(result, Reference)),
    ];

    /// <summary>
    /// A linear scale that a diverging order cannot swamp: it stops at three times the size of the first curve.
    /// </summary>
    public static Scale Guarded(string label, Curve[] curves, bool signed)
    {
        double cap = curves.Length == 0 ? 0 : 3 * Raster.Largest(curves[0].Y);
        return cap > 0 && curves.Any(c => Raster.Largest(c.Y) > cap)
            ? new(label + ", cut off", signed ? -cap : 0, cap)
            : new(label, Min: signed ? null : 0);
    }

    private Complex[][]? Reflected(Result result, Cut cut) => Device?.Goal?.Reflected(Problem, result, cut.Grid);

    private static bool IsRayOptics(Result result) => result.Order == Order.Series(0) && result.Model == Model.Ray;

    private static long Rank(Result result) =>
        3L * (result.Order.Corrections ?? (result.Order == Order.Exact ? int.MaxValue : int.MaxValue - 1))
        + result.Model switch { Model.Ray => 0, Model.Asymptotic => 1, _ => 2 };
}
