using MetaCluster.Numerics.Dense;

namespace MetaCluster.Leaning;

/// <summary>Waves on a cut, a wave a row: what is continuous there, and its flux.</summary>
internal readonly record struct CutStates(ComplexMatrix Shapes, ComplexMatrix Fluxes)
{
    public static CutStates None(int size) => new(new(0, size), new(0, size));

    /// <summary>These, and then some others.</summary>
    public CutStates And(CutStates others) =>
        new(ComplexMatrix.Stacked(Shapes, others.Shapes), ComplexMatrix.Stacked(Fluxes, others.Fluxes));
}

/// <summary>
/// One side of a wall: the waves that leave it, those that are given there, and which unknowns are free.
/// </summary>
internal sealed record WallSideStates(CutStates Leaving, CutStates Given, bool[] Free);

/// <summary>
/// Finds the waves that leave a zone, or a bare edge, on both sides. See (3) of docs/leaning-method.md.
/// </summary>
internal static class WallMatch
{
    /// <summary>
    /// The amplitudes on the left and on the right. The rows are the given waves of the left side, those of the right
    /// side, and then the zone's loads.
    /// </summary>
    public static (ComplexMatrix Left, ComplexMatrix Right) Solve(
        CondensedZone? zone, WallSideStates left, WallSideStates right)
    {
        int size = left.Free.Length, before = left.Leaving.Shapes.Rows, loads = zone?.Loads ?? 0;
        var stiffness = zone?.Stiffness ?? new(2 * size, 2 * size);

        // The mismatch that each wave leaves: of the flux on both cuts, or of the shape and the flux on an edge.
        ComplexMatrix Mismatch(CutStates waves, int side)
        {
            var (shapes, fluxes, sign) = (waves.Shapes, waves.Fluxes, 1 - 2 * side);
            var own = MatrixProduct.Of(shapes, stiffness.Slice(side * size, size, 0, 2 * size));
            return ComplexMatrix.Of(shapes.Rows, 2 * size, (n, i) => zone is null
                ? sign * (i < size ? shapes[n, i] : fluxes[n, i - size])
                : own[n, i] + (i / size == side ? new Complex(0, sign) * fluxes[n, i % size] : 0));
        }

        int[] equations = [.. Enumerable.Range(0, 2 * size).Where(i => zone is not null
            ? (i < size ? left : right).Free[i % size]
            : i < size ? left.Free[i] || right.Free[i] : left.Free[i - size] && right.Free[i - size])];
        (ComplexMatrix Rows, int Row)[] Rows(params ComplexMatrix[] parts) =>
            [.. parts.SelectMany(part => Enumerable.Range(0, part.Rows).Select(row => (part, row)))];
        var leaving = Rows(Mismatch(left.Leaving, 0), Mismatch(right.Leaving, 1));
        var given =
            Rows(Mismatch(left.Given, 0), Mismatch(right.Given, 1), stiffness.Slice(2 * size, loads, 0, 2 * size));

        // Modes that only pad the count have no field.
        int[] live =
            [.. Enumerable.Range(0, leaving.Length).Where(n => leaving[n].Rows.Row(leaving[n].Row).Norm() > 0)];
        var system = ComplexMatrix.Of(equations.Length, live.Length, (i, n) =>
            leaving[live[n]].Rows[leaving[live[n]].Row, equations[i]]);
        var scales = ComplexMatrix.Of(1, equations.Length, (_, i) => 1 / system.Row(i).Norm());
        var driven =
            ComplexMatrix.Of(equations.Length, given.Length, (i, n) => -given[n].Rows[given[n].Row, equations[i]]);
        Entrywise.Scale(scales, system, null);
        Entrywise.Scale(scales, driven, null);
        var solved = GaussJordan.Solve(system, driven);
        ComplexMatrix back = new(given.Length, before), on = new(given.Length, leaving.Length - before);
        foreach (var (at, n) in live.Index())
        {
            var (target, column) = n < before ? (back, n) : (on, n - before);
            for (int row = 0; row < given.Length; row++)
            {
                target[row, column] = solved[at, row];
            }
        }

        return (back, on);
    }
}
