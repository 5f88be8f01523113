using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Pillars;

/// <summary>
/// The waves over one point of the surface. Each has its f and (∂x ± i∂y)f/β, from which every component follows.
/// </summary>
internal sealed record WaveColumn(int Section, (Complex F, Complex Plus, Complex Minus)[] Modes, Complex Phase)
{
    /// <summary>In their place, the whole field at any spot, over a point in the zone of a leaning wall.</summary>
    public Func<Spot, Complex>? Zone { get; init; }
}

/// <summary>The modes on one side of a wall, a point a row and a mode a column.</summary>
/// <param name="Points">From the body's centre, with the outward normal and the length that each stands for.</param>
/// <param name="Values">f.</param>
/// <param name="Outwards">Its slope along the normal.</param>
/// <param name="Onwards">Its slope along the wall, anticlockwise.</param>
internal sealed record WallWaves(
    (Complex At, Complex Normal, double Length)[] Points,
    ComplexMatrix Values,
    ComplexMatrix Outwards,
    ComplexMatrix Onwards);

/// <summary>The solved field of a cell under a plane wave, and its values inside the layers.</summary>
internal abstract class LitCell
{
    private readonly Dictionary<(int, bool, Spot), Func<int, Complex, Complex, Complex, Complex>> _readers = [];

    protected LitCell(PillarCell cell, LitSections lit, CellSystem system, IncidentVectorWave wave)
    {
        (Cell, Lit, System, Wave) = (cell, lit, system, wave);
        var (from, stack, sense) = (wave.Meridional.From, lit.Basis.Stack, wave.Meridional.Kx < 0 ? -1 : 1);
        Direction = sense * new Complex(wave.Direction.X, wave.Direction.Y);
        OnLitFace = Complex.FromPolarCoordinates(1, wave.Meridional.Ky * stack.Face(from));
        var load = -2 * sense * OnLitFace;
        Loads = [load * Math.Abs(wave.Meridional.Ky) * wave.Jones.S, load * stack.Index(from) * wave.Jones.P];
    }

    public PillarCell Cell { get; }

    public LitSections Lit { get; }

    public CellSystem System { get; }

    public IncidentVectorWave Wave { get; }

    /// <summary>The way that the wave runs along the surface.</summary>
    public Complex Direction { get; }

    public Complex Bloch => new(Wave.Kx, Wave.Ky);

    /// <summary>The incident wave's phase there.</summary>
    public Complex OnLitFace { get; }

    /// <summary>The currents that drive the TE and the TM wave.</summary>
    public Complex[] Loads { get; }

    protected double Depth => Lit.Basis.MeshLevel.Depth;

    /// <summary>The residual that is sought.</summary>
    protected double Tolerance => Math.Max(ErrorBudget.Finest, 1e-3 * Lit.Basis.MeshLevel.Accuracy);

    /// <summary>The waves over a point. One on a wall is taken from outside.</summary>
    public abstract WaveColumn Over(Complex point);

    /// <summary>At points that integrate the product of two such fields.</summary>
    public abstract WallWaves AlongWall(int body, int wall, bool inside);

    /// <summary>A component at a height in the padded layers.</summary>
    public Complex Read(WaveColumn column, Spot spot)
    {
        if (column.Zone is { } zone)
        {
            return zone(spot);
        }

        Func<int, Complex, Complex, Complex, Complex> Reader(bool driven) =>
            _readers.TryGetValue((column.Section, driven, spot), out var known) ? known
            : _readers[(column.Section, driven, spot)] =
                (driven ? Lit.Driven[column.Section] : Lit[column.Section].Waves).At(spot);
        var (modes, forced, beta, sum) = (Reader(false), Reader(true), Lit[column.Section].Beta, Complex.Zero);
        for (int m = 0; m < beta.Length; m++)
        {
            if (column.Modes[m] is var (f, plus, minus) && column.Modes[m] != default)
            {
                sum += modes(m, beta[m] * f, (plus + minus) * new Complex(0, -0.5), (minus - plus) / 2);
            }
        }

        Complex Forced(int wave) => Loads[wave] * forced(wave, Lit.Kappa, Direction.Real, Direction.Imaginary);
        return sum + column.Phase * (Forced(0) + Forced(1));
    }

    public Complex Phase(Complex point) => Complex.FromPolarCoordinates(1, BravaisLattice.Dot(Bloch, point));
}
