using System.Globalization;
using System.Text;
using MetaCluster.Distributed.Pages;

namespace MetaCluster;

/// <summary>How the operators on the sheet are applied.</summary>
internal enum OperatorKind
{
    Fast,
    Direct,
}

/// <summary>Evenly spaced values from From to To, both included.</summary>
internal readonly record struct Axis(double From, double To, int Count)
{
    public double this[int index] => Count == 1 ? From : From + (To - From) * index / (Count - 1);
}

/// <summary>Observation points in rows of constant y. A point on y = 0 takes the limit from above.</summary>
internal sealed record Grid(string Name, Axis X, Axis Y)
{
    /// <summary>
    /// Whether the grid is only for diagnosis: its error is measured apart, and does not drive refinement.
    /// </summary>
    public bool Advisory { get; init; }

    /// <summary>
    /// In three dimensions, the heights. The grid then has a row for each z and, within that, each y.
    /// </summary>
    public Axis? Z { get; init; }
}

/// <summary>
/// A scatterer, its illumination, and what to compute. Every length is in the unit of the wavelength.
/// </summary>
public sealed partial record Problem
{
    /// <summary>The blocks of a problem of middling size. It divides evenly many ways.</summary>
    private const int UsualBlocks = 24;

    internal Problem(double wavelength, IScatterer scatterer, Source source) =>
        (Wavelength, Scatterer, Source) = (wavelength, scatterer, source);

    /// <summary>The wavelength in a medium of index 1. For a sheet, that is the surrounding medium.</summary>
    public double Wavelength { get; init; }

    /// <summary>The incident field.</summary>
    public Source Source { get; init; }

    /// <summary>The component that is solved for.</summary>
    public Polarization Polarization { get; init; }

    /// <summary>The time convention of the scatterer and of the results.</summary>
    public TimeConvention Convention { get; init; }

    /// <summary>The orders to compute.</summary>
    public IReadOnlyList<Order> Orders { get; init; } = DefaultOrders;

    /// <summary>The models in which each order is observed.</summary>
    public IReadOnlyList<Model> Models { get; init; } = [Model.Full];

    /// <summary>The error sought, relative to the largest |u| observed.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>Where the total field is observed.</summary>
    public IReadOnlyList<Point> Points { get; init; } = [];

    internal static IReadOnlyList<Order> DefaultOrders { get; } = [Order.Series(0), Order.Series(1), Order.Exact];

    internal IScatterer Scatterer { get; init; }

    /// <summary>Those of its scatterer, or of the one that this is an outline of.</summary>
    internal PageReader? Pages { get => field ?? Scatterer.Pages; init; }

    /// <summary>
    /// 2, or 3 for vector fields. Then Locations stand for Points, and the source has the polarization.
    /// </summary>
    internal int Dimensions { get; init; } = 2;

    internal IReadOnlyList<Location> Locations { get; init; } = [];

    internal Media Media { get; init; } = Media.Vacuum;

    internal IReadOnlyList<Grid> Grids { get; init; } = [];

    /// <summary>Pairs of an order and a model to leave out of the product of Orders and Models.</summary>
    internal IReadOnlyList<(Order Order, Model Model)> Omitted { get; init; } = [];

    /// <summary>
    /// Far-field directions, in degrees from the normal and positive towards +x, taken on both sides.
    /// </summary>
    internal Axis? Pattern { get; init; }

    /// <summary>The positions at which the surface densities are wanted.</summary>
    internal Axis? Densities { get; init; }

    /// <summary>Whether the in-plane components are wanted too, at points and on grids, in the full model.</summary>
    internal bool Components { get; init; }

    /// <summary>Whether guided waves and the power balance of the exact field are wanted.</summary>
    internal bool Power { get; init; }

    /// <summary>The figure to differentiate, in place of all other results. See <see cref="Objective.Pose"/>.</summary>
    internal Objective? Objective { get; init; }

    /// <summary>Problems whose light adds to this one's without interfering. A runner solves them after it.</summary>
    internal IReadOnlyList<Problem> Companions { get; init; } = [];

    internal bool SpectralRadius { get; init; }

    internal OperatorKind Operator { get; init; }

    /// <summary>
    /// The most blocks to cut the nodes into, which bounds the workers that one solve can use. Null for the default.
    /// </summary>
    internal int? Blocks { get; init; }

    /// <summary>
    /// The blocks for an amount of work: up to 24 of at least the smallest share, and beyond that as many as have an
    /// ample one, for which a block's own overhead no longer counts. Those come in eights, which nodes share evenly.
    /// </summary>
    internal double BlocksFor(double work, double smallest, double ample) =>
        Math.Clamp(work / smallest, 1, Blocks ?? Math.Max(UsualBlocks, 8 * Math.Floor(work / ample / 8)));

    /// <summary>The exact field of the same scatterer in the same light, with nothing observed.</summary>
    internal Problem Bare() => new(Wavelength, Scatterer, Source)
    {
        Dimensions = Dimensions,
        Media = Media,
        Polarization = Polarization,
        Convention = Convention,
        Tolerance = Tolerance,
        Blocks = Blocks,
        Orders = [Order.Exact],
    };

    /// <summary>Whether all light leaves as plane waves: those of a grating, or the two of a plain stack.</summary>
    internal bool HasOrders => Source is PlaneWave && (Scatterer.Repeats.Count > 0 || Scatterer.IsPlain);

    /// <summary>The wavenumber in a medium of index 1. The solvers multiply every length by it.</summary>
    internal double K => Math.Tau / Wavelength;

    /// <summary>Takes a value from the problem's time convention to exp(−iωt), or back.</summary>
    internal Complex InPhysics(Complex value) =>
        Convention == TimeConvention.Engineering ? Complex.Conjugate(value) : value;

    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(
            CultureInfo.InvariantCulture, $"Wavelength = {Wavelength}, Scatterer = {Scatterer}, Source = {Source}, ")
            .Append(CultureInfo.InvariantCulture, $"Polarization = {Polarization}, Convention = {Convention}, ")
            .Append(CultureInfo.InvariantCulture, $"Orders = [{string.Join(", ", Orders)}], Tolerance = {Tolerance}");
        return true;
    }
}
