using System.Collections.Concurrent;
using MetaCluster.Cascades;
using MetaCluster.Kinds.Ridges.Faces;
using MetaCluster.Layered;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>The amplitude of exp(iξx) on each face of a cell, and the cell's gain.</summary>
internal readonly record struct CellResponse(Complex Above, Complex Below, double Gain)
{
    public Complex On(Side side) => side == Side.Above ? Above : Below;
}

/// <summary>Solves cells as gratings under the load exp(iξx), and remembers what leaves each. Thread-safe.</summary>
internal sealed class UnitCells(Basis basis)
{
    private readonly ConcurrentDictionary<CellKey, CellResponse> _known = [];

    /// <summary>
    /// Edges are rounded to this, far below the level's error, so that equal cells are seen to be so.
    /// </summary>
    private readonly double _quantum = Math.ScaleB(1, (int)Math.Log2(Math.Exp(-basis.MeshLevel.Depth) / 100));

    /// <summary>The cell of a geometry on [from, from + pitch), moved to start at 0.</summary>
    public Geometry Cell(Geometry geometry, double from, double pitch)
    {
        var steps = geometry.Between(from, from + pitch)
            .Select(step => (Edge: _quantum * Math.Round((step.Edge - from) / _quantum), step.After))
            .Where(step => step.Edge < pitch - _quantum)
            .Prepend((Edge: 0, After: geometry.SectionAt(from)));
        return geometry.With([.. steps.GroupBy(step => step.Edge, (_, same) => same.Last())], pitch);
    }

    /// <summary>A cell as it is solved: from its first edge or, where that may lie in a zone, from its start.</summary>
    public static Geometry FromStart(Geometry cell) => cell.Stack.Leans is [] ? cell : cell.From(0);

    /// <summary>The field of a cell, on one period.</summary>
    public RunField Solve(Geometry cell, Side lit, double xi)
    {
        cell = FromStart(cell);
        var stretches = Stretches.Of(cell, [cell.Start, cell.End]);
        var (run, forcing) =
            (new Run(basis, stretches, default, new(Keep: true)), new Forcing(basis, new Load(lit, xi)));
        var probe = new ResonanceProbe(basis, cell.Start, cell.End);
        var reduction = run.Reduce(forcing, probe);
        var bloch = Complex.FromPolarCoordinates(1, xi * cell.Period!.Value);
        var entering = Termination.Periodic(reduction, bloch);
        return new(basis, stretches, forcing, run.Solve(forcing, entering, probe), lessBackground: false);
    }

    /// <summary>u·exp(−iξx), or the like of p·∇u, at a height in the layers of such a field, for any x.</summary>
    public static Func<double,
        Complex> Inside(Geometry cell, RunField field, double xi, double y, Derivative derivative)
    {
        var (along, own) = (field.At(y), FromStart(cell));
        var (read, shear) = (along.Inside(y, FieldComponent.U, derivative), along.Stretches.Cuts[0] - own.Start);
        return x =>
        {
            double home = own.Home(x - shear) + shear;
            return read(Math.Clamp(along.Stretches.Find(home), 0, along.Stretches.Count - 1), home)
                * Complex.FromPolarCoordinates(1, -xi * home);
        };
    }

    public CellResponse Response(Geometry cell, Side lit, double xi) => _known.GetOrAdd(new(cell, lit, xi), _ =>
    {
        var field = Solve(cell, lit, xi);
        var below = basis.Stack.Below is null ? 0 : Harmonic(field, Side.Below, xi);
        return new(Harmonic(field, Side.Above, xi), below, field.Gain);
    });

    private Complex Harmonic(RunField field, Side side, double xi)
    {
        var along = field.At(basis.Stack.Face(side));
        var (stretches, traces, sum) = (along.Stretches, along.OnFace(side, FieldComponent.U), Complex.Zero);
        for (int j = 0; j < stretches.Count; j++)
        {
            Trace.Sample(
                [traces(j)], Math.Abs(xi), basis.MeshLevel.Depth,
                (_, x, weight) => sum += weight * Complex.FromPolarCoordinates(1, -xi * x));
        }

        return sum / (stretches.Cuts[^1] - stretches.Cuts[0]);
    }

    private sealed record CellKey(Geometry Cell, Side Lit, double Xi)
    {
        public bool Equals(CellKey? other) =>
            other is not null && (Lit, Xi, Cell.Period) == (other.Lit, other.Xi, other.Cell.Period)
            && Cell.Edges.AsSpan().SequenceEqual(other.Cell.Edges)
            && Cell.After.AsSpan().SequenceEqual(other.Cell.After);

        public override int GetHashCode() => HashCode.Combine(Xi, Cell.Edges[0], Cell.Edges[^1], Cell.After[0]);
    }
}
