using MetaCluster.Cascades;
using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Rings;

/// <summary>
/// The E that leaves each face of a cell, over the incident E on the lit face: across the ring (TM) as the radial part,
/// and along it (TE) as the azimuthal one.
/// </summary>
internal readonly record struct RingCell(Cylindrical Above, Cylindrical Below, double Gain)
{
    public Cylindrical On(Side side) => side == Side.Above ? Above : Below;
}

/// <summary>The cells of rings, each as a straight grating under light along the normal. Thread-safe.</summary>
internal sealed class RingGratings
{
    private readonly RingPlan _plan;
    private readonly CellGrid _grid;
    private readonly LayerStack _stack;

    /// <summary>For TE, and then for TM.</summary>
    private readonly (Geometry Line, UnitCells Cells)[] _scalars;

    /// <summary>The geometry is the plan's, with or without its padding. It is read at the observed heights.</summary>
    public RingGratings(RingPlan plan, Geometry geometry, double[] observed, MeshLevel meshLevel)
    {
        (_plan, _grid, _stack) = (plan, plan.Grid!.Value, geometry.Stack);

        // A cell may reach across the axis, so they are cut from a whole diameter.
        var (cuts, sections) = plan.Upright;
        double[] edges = [.. cuts[1..].Reverse().Select(r => -r), .. cuts[1..]];
        int[] after = [.. sections[..^1].Reverse(), .. sections[1..]];
        _scalars =
        [
            .. from own in geometry.Sections.SelectMany(_stack.Polarizations).GroupBy(own => own.Stack.Hz)
               let line = new Geometry(own.First().Stack, [.. own.Select(each => each.Section)], edges, after, null)
               let features = FeatureFinder.Of(line)
               let spectrum = Spectrum.Of(0, _grid.Pitch, line.Stack, features.HighestIndex)
               select (line, new UnitCells(BasisCache.Of(line, features, spectrum, observed, meshLevel))),
        ];
    }

    public RingCell Respond(long cell, Side lit)
    {
        CellResponse te = Response(0, cell, lit), tm = Response(1, cell, lit);
        var index = _stack.Index(lit);

        // The load is −2i·p·s. For TM, u is H: it is n·E, and a reflection turns its sign.
        Complex Leaving(CellResponse own, Side side, Complex flux) =>
            new Complex(0, -2) * flux * own.On(side) - (side == lit ? 1 : 0);
        Cylindrical On(Side side) => !_stack.OpenSides.Contains(side) ? default : Cylindrical.Planar(
            Leaving(tm, side, 1 / index) * (side == lit ? -1 : index / _stack.Index(side)),
            Leaving(te, side, index),
            0);
        return new(On(Side.Above), On(Side.Below), Math.Max(te.Gain, tm.Gain));
    }

    /// <summary>
    /// E or H at a spot and a radius within a cell, where the incident E is 1 along r and along θ on the stated face.
    /// </summary>
    public Func<Spot, Func<double, Cylindrical>> Inside(long cell, Side lit)
    {
        Func<double, Derivative, Func<double, Complex>> Scalar(int polarization, Complex load)
        {
            var period = Period(polarization, cell);
            var field = _scalars[polarization].Cells.Solve(period, lit, 0);
            return (z, derivative) =>
            {
                var read = UnitCells.Inside(period, field, 0, z, derivative);
                return r => load * read(r - _grid.Start(cell));
            };
        }

        var (index, i) = (_stack.Index(lit), Complex.ImaginaryOne);
        var load = -2 * i * Complex.Exp(-i * index * _plan.Distance(lit, _stack.Face(lit)));
        var (te, tm) = (Scalar(0, load * index), Scalar(1, lit == Side.Below ? load : -load));
        return spot =>
        {
            // E = i·∇ × H/ε and H = −i·∇ × E.
            var (along, other, curl) = spot.Component == FieldComponent.Ex ? (te, tm, i) : (tm, te, -i);
            double z = spot.Height;
            var (u, rise, slope) = (along(z, Derivative.None), other(z, Derivative.Y), other(z, Derivative.X));
            return r => Cylindrical.Planar(-curl * rise(r), u(r), curl * slope(r));
        };
    }

    private Geometry Period(int polarization, long cell) =>
        _scalars[polarization].Cells.Cell(_scalars[polarization].Line, _grid.Start(cell), _grid.Pitch);

    private CellResponse Response(int polarization, long cell, Side lit) =>
        _scalars[polarization].Cells.Response(Period(polarization, cell), lit, 0);
}
