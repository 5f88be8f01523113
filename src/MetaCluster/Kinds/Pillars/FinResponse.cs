using System.Runtime.CompilerServices;
using MetaCluster.Cascades;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Pillars.Contours;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Pillars;

/// <summary>
/// How a body of any outline answers, in its own frame: see docs/fin-method.md. A field on a side of a wall has a row
/// for each mode, with the coefficients of its values and then those of its fluxes. What arrives is given by its
/// moments, as in <see cref="RegularWaves"/>.
/// </summary>
internal sealed class FinResponse
{
    private readonly NestedWalls _walls;
    private readonly Lazy<WallSystem>[] _systems;
    private readonly Lazy<Func<int, Complex, int, bool, ModeMaps>> _filled;

    /// <summary>Each parity is solved when it is first needed.</summary>
    public FinResponse(Basis basis, BodyShape shape, ContourOrders[] orders)
    {
        Shape = shape;
        SectionWaves[] modes = [.. shape.Sections.Append(0).Select(section => SectionWaves.Of(basis, section))];
        var grid = new DistanceGrid(modes.SelectMany(own => own.Beta), 2 * shape.Radius);
        _walls =
            new([.. shape.Outlines.Zip(orders, (outline, own) => new Contour(outline, own))], grid, shape.Clearance);
        Regions = SpareThreads.Map(modes.Length, j => new FinRegion(
            modes[j],
            _walls.Around(j),
            Contours.Take(j - 1).Sum(contour => contour.Count),
            _walls.Maps(_walls.Around(j), grid.Of(modes[j].Beta)),
            j < Contours.Length ? ModeChange.Of(modes[^1], modes[j]) : null!));
        _filled = new(() =>
            _walls.Maps([.. Regions[^1].Around.Select(own => own with { Sign = 1 })], grid.Of(modes[^1].Beta)));
        _systems = [.. Enumerable.Range(0, 4).Select(parity => new Lazy<WallSystem>(() => new(this, parity)))];
    }

    public BodyShape Shape { get; }

    public Contour[] Contours => _walls.Contours;

    public ContourSamples[] Samples => _walls.Samples;

    /// <summary>Inside each wall, and then outside them all.</summary>
    public FinRegion[] Regions { get; }

    /// <summary>The maps within the outer wall, were it filled with the bare stack.</summary>
    public Func<int, Complex, int, bool, ModeMaps> Filled => _filled.Value;

    /// <summary>Of one parity, on all walls.</summary>
    public int Functions => Contours.Sum(contour => contour.Count);

    /// <summary>The length of a row on the outer wall.</summary>
    public int Ports => 2 * Contours[^1].Width;

    public long Bytes => (long)BytesOf(Regions[0].Modes.Count, Functions);

    public WallSystem this[int parity] => _systems[parity].Value;

    public static double BytesOf(double modes, double functions) =>
        32 * modes * (modes + 24) * functions * (functions + 1);

    /// <summary>Complex multiply-adds to solve all parities.</summary>
    public static double ProductsOf(double modes, double functions) =>
        4 * Math.Pow(modes, 3) * functions * (functions * functions / 6 + functions + 2);

    /// <summary>
    /// For each of the first modes, the root of the energy of each entry of its row on the outer wall.
    /// </summary>
    public Complex[] Scales(int modes, CancellationToken cancellation)
    {
        var scales = new Complex[modes * Ports];
        SpareThreads.For(4, parity =>
        {
            cancellation.ThrowIfCancellationRequested();
            this[parity].WriteScales(scales, modes);
        });
        return scales;
    }

    /// <summary>The field outside the outer wall, in the modes that arrive.</summary>
    public ComplexMatrix Scatter(ComplexMatrix arriving, DrivenStep?[]? steps)
    {
        var sides = new ComplexMatrix[2 * Contours.Length];
        sides[^1] = new(arriving.Rows, Ports);
        SpareThreads.For(4, parity => this[parity].Solve(arriving, steps, sides));
        return sides[^1];
    }

    /// <summary>
    /// The field inside and outside each wall in turn, in all modes. Only one parity counts, if given.
    /// </summary>
    public ComplexMatrix[] Solve(ComplexMatrix arriving, DrivenStep?[]? steps, int? parity = null)
    {
        ComplexMatrix[] sides = [.. Enumerable.Range(0, 2 * Contours.Length)
            .Select(side => new ComplexMatrix(Regions[0].Modes.Count, 2 * Contours[side / 2].Width))];
        SpareThreads.For(parity is null ? 4 : 1, own => this[parity ?? own].Solve(arriving, steps, sides));
        return sides;
    }

    /// <summary>For each region, under driven waves with some loads at the centre, which run in a direction.</summary>
    public DrivenStep?[] Steps(LitSections lit, Complex direction, Complex te, Complex tm)
    {
        // Of the wave f itself, and of (∂f/∂ν)/κ and (−i·∂f/∂τ)/κ: each by its projection and by its moments.
        var walls = Array.ConvertAll(Samples, own =>
        {
            Complex[] wave = Array.ConvertAll(
                own.Points, at => Complex.FromPolarCoordinates(1, lit.Kappa * BravaisLattice.Dot(direction, at)));
            Func<int, Complex>[] parts =
            [
                i => lit.Kappa * wave[i],
                i => new Complex(0, BravaisLattice.Dot(direction, own.Normals[i])) * wave[i],
                i => BravaisLattice.Dot(direction, Complex.ImaginaryOne * own.Normals[i]) * wave[i],
            ];
            return parts.Select((part, j) => (Given: own.Project(j > 0, part), Load: own.Moments(j == 0, part)))
                .ToArray();
        });
        DrivenStep Step(FinRegion region, int section)
        {
            WallOverlaps a = region.Modes.Overlaps(lit.Driven[section]), b = region.Modes.Overlaps(lit.Driven[0]);
            Complex[] Of(ComplexMatrix own, ComplexMatrix bare) => [.. Enumerable.Range(0, own.Columns)
                .Select(m => te * (own[0, m] - bare[0, m]) + tm * (own[1, m] - bare[1, m]))];
            Complex[] x = Of(a.X, b.X), y = Of(a.Y, b.Y), w = Of(a.W, b.W);
            ComplexMatrix Part(int parity, bool given) => ComplexMatrix.Of(region.Around.Length, x.Length, (i, m) =>
            {
                var ((wall, function, sign), isTE) = (region.Around[i], region.Modes.Signs[m] < 0);
                int at = (isTE ? 3 - parity : parity) * Contours[wall].Count + function;
                Complex Of(int j) => given ? walls[wall][j].Given[0, at] : -sign * walls[wall][j].Load[0, at];
                return isTE == given ? y[m] * Of(1) + w[m] * Of(2) : x[m] * Of(0);
            });
            int[] parities = [0, 1, 2, 3];
            return new(
                Array.ConvertAll(parities, own => MatrixProduct.Of(Part(own, given: true), region.Change.Own)),
                Array.ConvertAll(parities, own => Part(own, given: false)));
        }

        return [.. Regions.Zip(Shape.Sections, Step), null];
    }
}

/// <summary>A cross-section between the walls of a body.</summary>
/// <param name="Modes">Its modes.</param>
/// <param name="Around">The functions on its walls.</param>
/// <param name="First">The first of those, among the body's.</param>
/// <param name="Maps">See <see cref="NestedWalls.Maps"/>.</param>
/// <param name="Change">From the bare modes. The outer region has none.</param>
internal sealed record FinRegion(
    SectionWaves Modes,
    (int Wall, int Function, int Sign)[] Around,
    int First,
    Func<int, Complex, int, bool, ModeMaps> Maps,
    ModeChange Change)
{
    public bool Equals(FinRegion? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => First;
}

/// <summary>By how much a region's driven wave exceeds the bare one on its walls, in each parity.</summary>
/// <param name="Given">In E, as the x of its modes.</param>
/// <param name="Loads">In H, as integrals against the region's normal.</param>
internal sealed record DrivenStep(ComplexMatrix[] Given, ComplexMatrix[] Loads);

/// <summary>E along a wall and Ez, from the x of the bare modes to those of another cross-section.</summary>
/// <param name="Plain">To the shares of E in its modes.</param>
/// <param name="Own">From those to its x: what a TM mode's gradient leaves of E along the wall is TE.</param>
internal sealed record ModeChange(ComplexMatrix Plain, ComplexMatrix Own)
{
    private static readonly ConditionalWeakTable<SectionWaves, ModeChange> s_known = [];

    public ComplexMatrix Forth { get; } = MatrixProduct.Of(Plain, Own);

    /// <summary>Its transpose, which takes H back.</summary>
    public ComplexMatrix Back { get; } = MatrixProduct.Of(Plain, Own).Transposed();

    public static ModeChange Of(SectionWaves bare, SectionWaves modes) => s_known.GetValue(modes, _ => new(
        MatrixProduct.Of(Matrix(bare, inverse: true), modes.Overlaps(bare.Waves).X), Matrix(modes, inverse: false)));

    private static ComplexMatrix Matrix(SectionWaves modes, bool inverse) =>
        ComplexMatrix.Of(modes.Count, modes.Count, (j, m) =>
            j == m ? modes.Signs[m] < 0 == inverse ? 1 / modes.Beta[m] : modes.Beta[m]
            : modes.Signs[j] > modes.Signs[m]
                ? Complex.ImaginaryOne * modes.Turning[j, m] * (inverse ? -modes.Beta[j] : modes.Beta[m])
                : 0);
}
