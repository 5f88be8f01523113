using MetaCluster.Numerics.Simd;
using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Designs;

/// <summary>Distances from one result over what was observed, relative to its largest |u|.</summary>
internal sealed class Comparison
{
    public const double FailingError = 0.1;

    /// <summary>
    /// A row tells of the surface under it if it has this many points, and is within this many wavelengths.
    /// </summary>
    private const int FewestColumns = 16, HighestRow = 5;

    private const string NearField = ", and with the stray light next to the device";

    private readonly Problem _problem;
    private readonly Result _reference;

    public Comparison(Problem problem, Result reference)
    {
        (_problem, _reference) = (problem, reference);
        Scale = Largest(Observations(reference));
    }

    /// <summary>Where the distances are taken and on what scale, in words.</summary>
    public string Basis => Fields(_reference).Any(values => values.Count > 0)
        ? _problem.Dimensions == 3 ? "the largest component of E observed" + (HasNearField ? NearField : "")
            : _problem.Grids.Any(grid => grid.Name == FocusGoal.LineName)
                && _problem.Grids.All(grid => Device.IsOwn(grid.Name, 2)) && _problem.Points.Count == 1
                ? "the peak |u| round the focus"
            : "the largest |u| observed"
        : _reference.Diffraction.Count > 0 ? "the strongest diffraction order" : "the peak of the far-field pattern";

    /// <summary>Zero where nothing was observed.</summary>
    public double Scale { get; }

    private bool HasNearField => _problem.Grids.Any(grid => grid is { Name: Assessor.RowName, Advisory: false });

    /// <summary>The factor of size 1 that brings one result nearest to another, in the mean square.</summary>
    public static Complex Turn(Result a, Result b)
    {
        var overlap = Observations(a).Zip(Observations(b))
            .SelectMany(pair => pair.First.Zip(pair.Second, (u, v) => Complex.Conjugate(u) * v))
            .Where(Complex.IsFinite).Aggregate(Complex.Zero, Complex.Add);
        return Complex.FromPolarCoordinates(1, overlap.Phase);
    }

    /// <summary>With the turn or without, whichever is less: the best in the mean may be worse at one point.</summary>
    public double DistanceButForPhase(Result a, Result b) => Math.Min(Distance(a, b, Turn(a, b)), Distance(a, b));

    /// <summary>NaN where the two results do not hold the same observations. The first may be turned.</summary>
    public double Distance(Result a, Result b, Complex? turn = null)
    {
        List<IReadOnlyList<Complex>> first = Observations(a), second = Observations(b);
        if (!first.Select(values => values.Count).SequenceEqual(second.Select(values => values.Count)))
        {
            return double.NaN;
        }

        double square = 0;
        foreach (var (u, v) in first.Zip(second))
        {
            for (int i = 0; i < u.Count; i++)
            {
                // A line source's own point has no value in any result.
                square = Complex.IsFinite(u[i]) || Complex.IsFinite(v[i])
                    ? Math.Max(square, Square((turn * u[i] ?? u[i]) - v[i]))
                    : square;
            }
        }

        return double.IsNaN(square) ? double.PositiveInfinity : Math.Sqrt(square) / Scale;
    }

    /// <summary>The numerical error of a result's distance from the reference.</summary>
    public double Uncertainty(Result result) => (Error(_reference) + Error(result)) / Scale;

    /// <summary>The listed point at which a result is farthest from the reference, if one stands out.</summary>
    public Point? WorstPoint(Result result, Complex turn)
    {
        if (_problem.Points.Count < 2 || result.Points.Count != _problem.Points.Count)
        {
            return null;
        }

        double[] errors = [.. result.Points.Zip(_reference.Points, (u, v) => Complex.Abs(turn * u - v) / Scale)];
        double peak = errors.Max(), spread = peak - errors.Where(double.IsFinite).DefaultIfEmpty(peak).Min();
        return spread > Math.Max(VerdictWords.Level * peak, Uncertainty(result))
            ? _problem.Points[Array.IndexOf(errors, peak)]
            : null;
    }

    /// <summary>
    /// The error along the observed row that is nearest the device, over the largest incident |u| under it.
    /// </summary>
    public LocalError? Along(Result result, bool butForPhase)
    {
        var light = IncidentLight.Of(_problem);
        double Height(Grid grid, int row) =>
            light.Surroundings.Clearance(grid.Y[row]) / light.Around(new(0, grid.Y[row])).Wavelength;
        var (field, row) = _reference.Grids.Where(g => g.Grid.X.Count >= FewestColumns && g.Grid.X.From != g.Grid.X.To)
            .SelectMany(g => Enumerable.Range(0, g.Grid.Y.Count).Select(j => (Field: g, Row: j)))
            .Where(r => Height(r.Field.Grid, r.Row) <= HighestRow)
            .OrderBy(r => r.Field.Grid.Name != Assessor.RowName)
            .ThenBy(r => Math.Abs(Height(r.Field.Grid, r.Row) - Assessor.RowHeight))
            .ThenByDescending(r => Math.Round(Power(r.Field, r.Row, result), 12))
            .FirstOrDefault();
        if (field is null || result.Grids.FirstOrDefault(g => g.Grid.Name == field.Grid.Name) is not { } other)
        {
            return null;
        }

        int count = field.Grid.X.Count, stride = Math.Max(1, count / 256);
        double[] x = [.. Enumerable.Range(0, count).Select(i => field.Grid.X[i])];
        double incident = light.OnFace([.. x.Where((_, i) => i % stride == 0)]).U.Max(Complex.Abs);
        var own = (row * count)..((row + 1) * count);
        var turn = Complex.FromPolarCoordinates(
            1, butForPhase ? ComplexVector.Dot(other.Values.AsSpan(own), field.Values.AsSpan(own)).Phase : 0);
        double[] error = [.. other.Values[own].Zip(field.Values[own], (u, v) => Complex.Abs(turn * u - v) / incident)];
        Array.Sort(x, error);

        // Numerical error must not pass for a failing stretch.
        double noise =
            (FieldError(_reference, field.AdvisoryError) + FieldError(result, other.AdvisoryError)) / incident;
        double threshold = Math.Max(FailingError, 2 * noise);
        if (!error.All(double.IsFinite) || !double.IsFinite(threshold))
        {
            return null;
        }

        double failing = (double)error.Count(e => e > threshold) / count;
        return new(field.Grid.Y[row], x, error, Stretches(x, error, threshold), failing)
        {
            Threshold = threshold,
            Uncertainty = noise,
            Advisory = field.Grid.Advisory,
        };
    }

    /// <summary>Points and grids that are not advisory; failing those, the diffraction orders or the pattern.</summary>
    private static List<IReadOnlyList<Complex>> Observations(Result result) =>
        Fields(result) is var fields && fields.Any(values => values.Count > 0) ? fields
        : result.Diffraction.Count > 0 ? [[.. result.Diffraction.Select(wave => wave.Amplitude)]]
        : result.Pattern is { } pattern ? [pattern.Reflected, pattern.Transmitted] : [];

    /// <summary>
    /// An estimate is relative to its own result: to the largest |u|, to 1 for diffraction orders, and to the peak of a
    /// pattern.
    /// </summary>
    private double Error(Result result) => Fields(result).Any(values => values.Count > 0)
        ? Math.Max(FieldError(result), result.ErrorEstimate * Scale)
        : result.ErrorEstimate * Math.Max(1, Largest(Observations(result)));

    private static double FieldError(Result result, double advisory = 0) =>
        Math.Max(result.ErrorEstimate, advisory) * Largest(Fields(result, advisory: true));

    private static List<IReadOnlyList<Complex>> Fields(Result result, bool advisory = false) =>
    [
        .. result.Data.Where(set => set.Name == Datasets.Points || set.IsGrid)
            .Where(set => advisory || set.AdvisoryError is null).SelectMany(set => set.Components()),
    ];

    private static double Largest(List<IReadOnlyList<Complex>> observations) =>
        Math.Sqrt(
            observations.SelectMany(values => values).Select(Square).Where(double.IsFinite).DefaultIfEmpty().Max());

    /// <summary>The mean square error on a row: of two rows equally near, one may lie in the device's shadow.</summary>
    private static double Power(GridField field, int row, Result result) =>
        result.Grids.FirstOrDefault(g => g.Grid.Name == field.Grid.Name) is { } other
            ? Enumerable.Range(row * field.Grid.X.Count, field.Grid.X.Count)
                .Average(i => Square(other.Values[i] - field.Values[i]))
            : 0;

    /// <summary>The error oscillates, so failing points that are close together make one stretch.</summary>
    private List<Stretch> Stretches(double[] x, double[] error, double threshold)
    {
        double gap = Math.Max(Math.Max(_problem.Wavelength, 2.5 * (x[1] - x[0])), 0.005 * (x[^1] - x[0]));
        List<Stretch> stretches = [];
        foreach (int i in Enumerable.Range(0, x.Length).Where(i => error[i] > threshold))
        {
            if (stretches is [.., var last] && x[i] - last.To <= gap)
            {
                stretches[^1] = new(last.From, x[i], Math.Max(last.Peak, error[i]));
            }
            else
            {
                stretches.Add(new(x[i], x[i], error[i]));
            }
        }

        return stretches;
    }
}
