using MetaCluster.Kinds.Pillars.Contours;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Special;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Pillars;

/// <summary>The solved field of a cell of fins, which is known by each mode's values and fluxes on the walls.</summary>
internal sealed class FinField : LitCell
{
    /// <summary>From so many radii on, at the least and at the most, a body's field is summed by harmonics.</summary>
    private const double Nearest = 2.5, Farthest = 8;

    /// <summary>Two fluxes are no polynomial where the points slow down, and need a rule of this degree.</summary>
    private const double SliverDegree = 60;

    private readonly FinScattering _system;
    private readonly Lazy<ComplexMatrix>[] _leaving;

    public FinField(PillarCell cell, LitSections lit, FinScattering system, IncidentVectorWave wave)
        : base(cell, lit, system, wave)
    {
        _system = system;
        Sides = system.Solve(
            [
                .. cell.Fins.Select((own, body) => Phase(own.Centre) is var phase
                    ? system.Response(body).Steps(lit, Direction / own.Turn, Loads[0] * phase, Loads[1] * phase)
                    : []),
            ],
            Tolerance);
        _leaving = [.. cell.Fins.Select((own, body) => new Lazy<ComplexMatrix>(() =>
        {
            Complex[] beta = [.. lit[0].Beta.Where((b, m) => m == 0 || b.Imaginary * own.Shape.Radius < Depth)];
            int most = Math.Max((int)(Depth / Math.Log(Nearest)), system.Spacing.Passing(Depth));
            var regular = RegularWaves.Of(system.Response(body).Contours[^1], beta, most, own.Shape.Radius);
            return FinScattering.Leaving(regular, Sides[body][^1], own.Turn);
        }))];
    }

    /// <summary>By body: inside and outside each wall in turn.</summary>
    public ComplexMatrix[][] Sides { get; }

    /// <summary>The one between the bodies, and then those inside each wall.</summary>
    public WallRegion[] Regions => field ??=
    [
        new(Lit[0], 0, [.. Sides.Select((own, body) => Side(body, own.Length - 1))]),
        .. from body in Cell.Fins.Index()
           from wall in body.Item.Shape.Sections.Index()
           select new WallRegion(
               Lit[wall.Item],
               wall.Item,
               [.. new[] { 2 * wall.Index, 2 * wall.Index - 1 }.Where(i => i >= 0).Select(i => Side(body.Index, i))]),
    ];

    private WallPotential Potential =>
        field ??= new([.. Cell.Sections.Select((_, section) => Lit[section].Beta)], (Farthest + 1) * Cell.Radius);

    public override WallWaves AlongWall(int body, int wall, bool inside)
    {
        var (fin, coarse, _, own) = Side(body, 2 * wall + (inside ? 0 : 1));
        var (samples, width) = (coarse.Finer(SliverDegree), own.Columns / 2);
        double Length(int i) => samples.Weights[i] * samples.Normals[i].Magnitude;
        ComplexMatrix Sum(ComplexMatrix functions, Func<int, int> column, Func<int, double> weight) => MatrixProduct.Of(
            ComplexMatrix.Of(functions.Rows, width, (i, j) => functions[i, j] / weight(i)),
            ComplexMatrix.Of(width, own.Rows, (j, m) => own[m, column(j)]));
        return new(
            [
                .. samples.Points.Zip(samples.Normals).Select((at, i) =>
                    (fin.Turn * at.First, fin.Turn * at.Second / at.Second.Magnitude, Length(i))),
            ],
            Sum(samples.Values, j => j, i => samples.Weights[i]),
            Sum(samples.Fluxes, j => width + j, Length),
            Sum(samples.Fluxes, samples.Contour.Slope, Length));
    }

    public override WaveColumn Over(Complex point)
    {
        foreach (var (body, fin) in Cell.Fins.Index())
        {
            foreach (var (_, _, site) in Cell.Lattice.Reduced.Within(point - fin.Centre, fin.Shape.Radius))
            {
                var (local, walls) = ((point - fin.Centre - site) / fin.Turn, _system.Response(body).Contours);
                if (WallPotential.Region(walls, ref local) is var wall && wall < walls.Length)
                {
                    int section = fin.Shape.Sections[wall];
                    var inside = new (Complex, Complex, Complex)[Lit[section].Count];
                    for (int side = Math.Max(0, 2 * wall - 1); side <= 2 * wall; side++)
                    {
                        AddWall(body, side, section, local, Phase(site), inside);
                    }

                    return new(section, inside, Phase(point));
                }
            }
        }

        var sums = new (Complex, Complex, Complex)[Lit[0].Count];
        for (int body = 0; body < Cell.Fins.Length; body++)
        {
            AddImages(body, point - Cell.Fins[body].Centre, sums);
        }

        return new(0, sums, Phase(point));
    }

    private WallSide Side(int body, int side) => new(
        Cell.Fins[body], _system.Response(body).Samples[side / 2], side % 2 == 0 ? 1 : -1, Sides[body][side]);

    private void AddWall(
        int body, int side, int section, Complex local, Complex phase, (Complex, Complex, Complex)[] sums)
    {
        var contour = _system.Response(body).Contours[side / 2];
        var factor = side % 2 == 0 ? -phase : phase;
        Potential.Add(contour, section, local, Cell.Fins[body].Turn, factor, Sides[body][side], sums);
    }

    /// <summary>The near images of a body from their walls, and the others from the lattice sums.</summary>
    private void AddImages(int body, Complex offset, (Complex F, Complex Plus, Complex Minus)[] sums)
    {
        var (fin, leaving) = (Cell.Fins[body], _leaving[body].Value);
        double radius = fin.Shape.Radius, nearest = (offset - Cell.Lattice.Nearest(offset)).Magnitude;
        int middle = leaving.Rows / 2;
        int most = (int)Math.Clamp(FinSpacing.MostLoss / Math.Log(Math.Max(1, radius / nearest)), 2, middle);
        double reach = radius * Math.Clamp(Math.Exp(Depth / most), Nearest, Farthest);
        Complex[] sites = [.. Cell.Lattice.Reduced.Within(offset, reach).Select(own => own.At)];
        foreach (var site in sites)
        {
            var local = (offset - site) / fin.Turn;
            WallPotential.Region(_system.Response(body).Contours, ref local);
            AddWall(body, Sides[body].Length - 1, 0, local, Phase(site), sums);
        }

        double clearance = Math.Max(reach, nearest) - radius;
        for (int m = 0; m < leaving.Columns && Lit[0].Beta[m].Imaginary * clearance < Depth; m++)
        {
            var (beta, z) = (Lit[0].Beta[m], Lit[0].Beta[m] * radius);
            var (f, plus, minus) = new LatticeSum(Cell.Lattice, Bloch, beta, offset, most + 1, sites).Waves(
                n => (leaving[middle + n, m], Bessel.Scaled(Math.Abs(n), z).LogH + Complex.ImaginaryOne * z));
            sums[m] = (sums[m].F + f, sums[m].Plus + plus, sums[m].Minus + minus);
        }
    }
}
