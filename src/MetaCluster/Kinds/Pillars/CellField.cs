using System.Collections.Concurrent;
using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Special;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Pillars;

/// <summary>The solved field of a cell of round pillars, harmonic by harmonic on each wall.</summary>
internal sealed class CellField : LitCell
{
    /// <summary>The axis of a body is a limit, which is taken at this radius.</summary>
    private const double Axis = 1e-12;

    private readonly ConcurrentDictionary<(int Body, int N, int Wall), ComplexMatrix[]> _zones = [];

    public CellField(PillarCell cell, LitSections lit, MultipleScattering system, IncidentVectorWave wave)
        : base(cell, lit, system, wave)
    {
        Scattering = system;
        Walls = system.Solve((body, n) => (Loads[0] * Share(body, n), Loads[1] * Share(body, n)), Tolerance);
    }

    public MultipleScattering Scattering { get; }

    /// <summary>By body, by harmonic from −Most, and by wall.</summary>
    public WallAmplitudes[][][] Walls { get; }

    private int Most => Scattering.Most;

    /// <summary>A body's, once cut.</summary>
    public BodyShape Shape(int body) => Scattering.Response(body, 0).Shape;

    /// <summary>
    /// The zone of a leaning wall in the harmonic |n|, and the solution there whose mirror image −n is.
    /// </summary>
    public (CondensedZone Zone, ComplexMatrix[] Solution) InZone(int body, int n, int wall)
    {
        var zone = Scattering.Response(body, n).Zones[wall]!;
        return (zone.Condensed, _zones.GetOrAdd((body, n, wall), _ => zone.Solve(Walls[body][Most + n][wall].Inputs)));
    }

    /// <summary>The share of J of order |n| in exp(iκ·r) about a body.</summary>
    public Complex Share(int body, int n) => Complex.FromPolarCoordinates(
        1, BravaisLattice.Dot(Bloch, Cell.Bodies[body].Centre) + Math.Abs(n) * Math.PI / 2 - n * Direction.Phase);

    /// <summary>F = f and G = (∂f/∂r)/β of each mode in one harmonic, on one side of a wall.</summary>
    public (Complex F, Complex G)[] OnWall(int body, int n, int wall, bool inside)
    {
        var (own, circles) = (Walls[body][Most + n][wall], Scattering.Response(body, n).Circles[wall]);
        var (regular, outgoing, values) = inside
            ? (own.Inward, own.Returning, circles.Inner.Values)
            : (own.Arriving, own.Outgoing, circles.Outer.Values);
        return [.. values.Select((at, m) =>
            (regular[m] * at.JH + outgoing[m], regular[m] * at.JSlopeH + outgoing[m] * at.HSlope))];
    }

    public override WallWaves AlongWall(int body, int wall, bool inside)
    {
        var (shape, count) = (Cell.Bodies[body].Shape, 2 * Most + 1);
        var (r, beta) = (shape.Radii[wall], Lit[inside ? shape.Sections[wall] : shape.Outside(wall)].Beta);
        Complex Turn(int steps) => Complex.FromPolarCoordinates(1, Math.Tau * steps / count);
        var harmonics = Enumerable.Range(-Most, count).Select(n => OnWall(body, n, wall, inside)).ToArray();
        var waves = ComplexMatrix.Of(count, count, (i, row) => Turn(i * (row - Most)));
        ComplexMatrix Sum(Func<int, int, Complex> term) =>
            MatrixProduct.Of(waves, ComplexMatrix.Of(count, beta.Length, term));
        return new(
            [.. Enumerable.Range(0, count).Select(i => (r * Turn(i), Turn(i), Math.Tau * r / count))],
            Sum((row, m) => harmonics[row][m].F),
            Sum((row, m) => beta[m] * harmonics[row][m].G),
            Sum((row, m) => new Complex(0, (row - Most) / r) * harmonics[row][m].F));
    }

    public override WaveColumn Over(Complex point)
    {
        var phase = Phase(point);
        double[] clearances = new double[Cell.Bodies.Length];
        foreach (var (body, (centre, _)) in Cell.Bodies.Index())
        {
            var shape = Shape(body);
            var site = Cell.Lattice.Nearest(point - centre);
            var local = point - centre - site;
            if ((clearances[body] = local.Magnitude - shape.Radius) < 0)
            {
                int wall = Array.FindIndex(shape.Radii, radius => local.Magnitude < radius);
                return local.Magnitude > shape.Beside(wall, inside: true)
                    ? new(0, [], phase) { Zone = InZone(body, wall, local, Phase(site)) }
                    : new(shape.Sections[wall], Within(body, wall, local, BravaisLattice.Dot(Bloch, site)), phase);
            }
        }

        return new(0, [.. Lit[0].Beta.Select((_, mode) => Between(mode, point, clearances))], phase);
    }

    private Func<Spot, Complex> InZone(int body, int wall, Complex local, Complex phase)
    {
        var (height, parts, x) = (double.NaN, Array.Empty<ComplexMatrix>(), local.Magnitude - Shape(body).Radii[wall]);
        return spot =>
        {
            if (spot.Height != height)
            {
                height = spot.Height;
                parts = [.. Enumerable.Range(-Most, 2 * Most + 1).Select(n => InZone(body, n, wall))
                    .Select(own => own.Zone.At(x, height).Field.In(own.Solution, 1))];
            }

            return phase * parts.Select((own, i) => BodyZone.Read(spot.Component, own, 0, i - Most, local.Phase))
                .Aggregate(Complex.Add);
        };
    }

    private (Complex, Complex, Complex)[] Within(int body, int wall, Complex local, double phase)
    {
        var shape = Shape(body);
        var (beta, r) = (Lit[shape.Sections[wall]].Beta, Math.Max(local.Magnitude, Axis));
        var sums = new (Complex F, Complex Plus, Complex Minus)[beta.Length];
        var turn = Complex.FromPolarCoordinates(1, local.Phase);
        double clearance =
            Math.Min(shape.Beside(wall, inside: true) - r, wall > 0 ? r - shape.Radii[wall - 1] : double.MaxValue);
        for (int m = 0; m < beta.Length && beta[m].Imaginary * clearance < Depth; m++)
        {
            for (int order = 0; order <= Most; order++)
            {
                var (circles, z) = (Scattering.Response(body, order).Circles, beta[m] * r);
                var (log, slope, product, productSlope) = Bessel.Scaled(order, z);
                log += Complex.ImaginaryOne * z;
                var inward = Complex.Exp(circles[wall].Inner.Log(m) - log);
                var outward = wall > 0 ? Complex.Exp(log - circles[wall - 1].Outer.Log(m)) : 0;
                for (int n = -order; n <= order; n += Math.Max(1, 2 * order))
                {
                    var (own, angular) = (Walls[body][Most + n], Complex.Exp(new(0, phase + n * local.Phase)));
                    Complex a = inward * own[wall].Inward[m], b = wall > 0 ? outward * own[wall - 1].Outgoing[m] : 0;
                    Complex f = angular * (a * product + b), g = angular * (a * productSlope + b * slope);
                    sums[m] = (
                        sums[m].F + f,
                        sums[m].Plus + (g - n * f / z) * turn,
                        sums[m].Minus + (g + n * f / z) * Complex.Conjugate(turn));
                }
            }
        }

        return sums;
    }

    private (Complex, Complex, Complex) Between(int mode, Complex point, double[] clearances)
    {
        Complex beta = Lit[0].Beta[mode], f = 0, plus = 0, minus = 0;
        foreach (var (body, _) in clearances.Index().Where(own => beta.Imaginary * own.Item < Depth))
        {
            var own = new LatticeSum(Cell.Lattice, Bloch, beta, point - Cell.Bodies[body].Centre, Most + 1).Waves(n =>
                (Walls[body][Most + n][^1].Outgoing[mode], Scattering.Response(body, n).Circles[^1].Outer.Log(mode)));
            (f, plus, minus) = (f + own.F, plus + own.Plus, minus + own.Minus);
        }

        return (f, plus, minus);
    }
}
