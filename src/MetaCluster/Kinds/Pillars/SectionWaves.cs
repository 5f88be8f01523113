using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Pillars;

/// <summary>Waves of one cross-section in the modes of another, a wave a row: (2) of docs/pillar-method.md.</summary>
internal sealed record WallOverlaps(ComplexMatrix X, ComplexMatrix Y, ComplexMatrix W);

/// <summary>The TE and TM modes of a cross-section, longest-lived first, with no direction along the surface.</summary>
internal sealed class SectionWaves
{
    /// <summary>Rounding blurs a grazing wave's vertical wavenumber by this much anyway.</summary>
    private const double LeastVertical = 1e-8;

    private static readonly ConditionalWeakTable<Basis, Lazy<SectionWaves>[]> s_known = [];

    private readonly VectorForm _form;
    private readonly ConcurrentDictionary<SectionWaves, WallOverlaps> _walls = [];

    /// <summary>A mode a column: ∫a·, ∫h· and ∫h·/ε.</summary>
    private readonly ComplexMatrix _electric, _magnetic, _weighted;

    private SectionWaves(Basis basis, CrossSection section)
    {
        var (mesh, least) = (basis.VectorMesh!, basis.MeshLevel.Accuracy / 4);
        var (waves, electric) = (_form = new(mesh, section)).Modes();
        if (waves.Squares.Any(square => square.Magnitude < least))
        {
            // Where β vanishes a TE and a TM wave turn into one, and a loss below the level's error parts them.
            Complex[] lossy = [.. section.Permittivities.Select(epsilon => epsilon + new Complex(0, least))];
            (waves, electric) = (_form = new(mesh, section with { Permittivities = lossy })).Modes();
        }

        bool metal = Modes.HasMetal(basis.Stack, section);
        Complex[] roots = [.. waves.Squares.Select((square, m) =>
            Modes.Outgoing(square, metal && m >= electric ? waves.H.Row(m) : null))];
        foreach (var side in basis.Stack.OpenSides)
        {
            PartFromGrazing(waves, roots, side, Math.Max(LeastVertical, 1e-3 * basis.MeshLevel.Accuracy));
        }

        int[] order = [.. Enumerable.Range(0, roots.Length).OrderBy(m => roots[m].Imaginary)];
        ComplexMatrix Sorted(ComplexMatrix rows) => ComplexMatrix.Of(Count, rows.Columns, (m, i) => rows[order[m], i]);
        (Beta, Signs) = ([.. order.Select(m => roots[m])], [.. order.Select(m => m < electric ? -1 : 1)]);
        Waves = new(
            mesh,
            waves.Section,
            [.. Beta.Select(b => b * b)],
            Sorted(waves.A),
            Sorted(waves.Slopes),
            Sorted(waves.H),
            Sorted(waves.C));
        _electric = MatrixProduct.Of(Waves.A, _form.PlainMass).Transposed();
        _magnetic = ComplexMatrix.Of(mesh.Points, Count, (i, m) => Waves.H[m, i] * mesh.Weights[i]);
        _weighted = ComplexMatrix.Of(mesh.Points, Count, (i, m) => _magnetic[i, m] / Waves.Permittivities[i]);
        var own = Overlaps(Waves).W;
        Turning = ComplexMatrix.Of(Count, Count, (i, m) => own[i, m] / Waves.Squares[i]);
    }

    public VerticalWaves Waves { get; }

    public Complex[] Beta { get; }

    /// <summary>−1 for TE and 1 for TM: what a mirror through the axis does to an amplitude.</summary>
    public int[] Signs { get; }

    public int Count => Beta.Length;

    /// <summary>W/β² of its own modes.</summary>
    public ComplexMatrix Turning { get; }

    /// <summary>Those of a cross-section of a basis, which last as long as that does.</summary>
    public static SectionWaves Of(Basis basis, int section) => s_known.GetValue(basis, key =>
        Array.ConvertAll(key.Sections, own => new Lazy<SectionWaves>(() => new(key, own))))[section].Value;

    /// <summary>The TE and the TM wave that a unit current on a face drives.</summary>
    public VerticalWaves Driven(Side lit, double kappa)
    {
        var both = _form.Driven(lit, kappa, 1, 1);
        ComplexMatrix In(int row, ComplexMatrix part) =>
            ComplexMatrix.Of(2, part.Columns, (wave, i) => wave == row ? part[0, i] : 0);
        return new(
            both.Mesh,
            both.Section,
            [kappa * kappa, kappa * kappa],
            In(0, both.A),
            In(0, both.Slopes),
            In(1, both.H),
            In(1, both.C));
    }

    public WallOverlaps Overlaps(VerticalWaves waves)
    {
        ComplexMatrix x = MatrixProduct.Of(waves.A, _electric), y = x.Copy(), w = MatrixProduct.Of(waves.C, _electric);
        var vertical =
            ComplexMatrix.Of(waves.H.Rows, waves.H.Columns, (m, i) => waves.H[m, i] / waves.Permittivities[i]);
        Entrywise.Add(1, MatrixProduct.Of(vertical, _magnetic), x);
        Entrywise.Add(1, MatrixProduct.Of(waves.H, _weighted), y);
        Entrywise.Add(-1, MatrixProduct.Of(waves.Slopes, _weighted), w);
        return new(x, y, w);
    }

    /// <summary>Those of the modes inside a wall, with Z = W/β² − X·Turning in the place of W.</summary>
    public WallOverlaps Around(SectionWaves inner) => _walls.GetOrAdd(inner, _ =>
    {
        var (x, y, w) = Overlaps(inner.Waves);
        var own = MatrixProduct.Of(x, Turning);
        return new(x, y, ComplexMatrix.Of(w.Rows, w.Columns, (i, m) => w[i, m] / inner.Waves.Squares[i] - own[i, m]));
    });

    /// <summary>
    /// The states on a circle of some sums of waves, a sum a row: from β·f, from (∂f/∂r)/β and from n·f/βr of each
    /// wave.
    /// </summary>
    public CutStates States(VerticalWaves waves, ComplexMatrix u, ComplexMatrix g, ComplexMatrix turned)
    {
        var (mesh, i) = (waves.Mesh, Complex.ImaginaryOne);
        ComplexMatrix around = MatrixProduct.Of(g, waves.A), up = MatrixProduct.Of(u, waves.H);
        ComplexMatrix along = MatrixProduct.Of(turned, waves.Slopes), vertical =
            MatrixProduct.Of(MatrixProduct.Of(u, waves.A), _form.PlainMass);
        MatrixProduct.Add(turned, waves.C, around);
        Entrywise.Add(-1, MatrixProduct.Of(g, waves.H), along);
        int size = mesh.Mesh.Size;
        return new(
            ComplexMatrix.Of(u.Rows, size + mesh.Points, (row, k) =>
                k < size ? -i * around[row, k] : -up[row, k - size] / waves.Permittivities[k - size]),
            ComplexMatrix.Of(u.Rows, size + mesh.Points, (row, k) =>
                k < size ? vertical[row, k] : i * along[row, k - size] * mesh.Weights[k - size]));
    }

    /// <summary>The value in each mode of white noise over the layers.</summary>
    public Complex[] Noise(Random random)
    {
        var mesh = Waves.Mesh;
        double Draw(double mass) => Math.Sqrt(12 * mass) * (random.NextDouble() - 0.5);
        double[] electric = [.. new ScalarForm(mesh.Mesh, Waves.Section).Masses().Select(Draw)];
        double[] magnetic = [.. mesh.Weights.Select((weight, i) =>
            mesh.Layers[i] < 0 ? 0 : Draw(weight.Real / Waves.Permittivities[i].Magnitude))];
        return [.. Mesh.Read(Waves.A, electric).ToArray().Zip(Mesh.Read(Waves.H, magnetic).ToArray(), Complex.Add)];
    }

    /// <summary>
    /// A uniform medium has a TM mode with β² = ε, whose pole h²/(k² − β²) a Wood anomaly would hit. This moves it off
    /// the axis, as if the grazing order kept a small vertical wavenumber.
    /// </summary>
    private static void PartFromGrazing(VerticalWaves waves, Complex[] roots, Side side, double vertical)
    {
        var (epsilon, point) = (waves.Mesh.Mesh.Stack.Permittivity(side), waves.Mesh.Beside(side).Point);
        for (int m = 0; m < roots.Length; m++)
        {
            double least = vertical * Math.Pow(waves.H[m, point].Magnitude, 2);
            if ((waves.Squares[m] - epsilon).Magnitude < 1e-12 && roots[m].Imaginary < least)
            {
                roots[m] = new(roots[m].Real, least);
            }
        }
    }
}
