using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>
/// The free waves that a load launches from each cut: what the edge makes of the forced waves that reach it, less the
/// forced waves that go on from it. Beyond a run's last cut nothing counts as forced.
/// </summary>
internal sealed class EdgeSources(Basis basis, Stretches stretches, Forcing forcing)
{
    /// <summary>Under a plane wave, edges of one kind differ only in phase. Two rows: right and left.</summary>
    private readonly Dictionary<(int, int, Zone?), ComplexMatrix> _atOrigin = [];

    /// <summary>The forced waves before the cut and after it, each to the right and to the left.</summary>
    private readonly ComplexMatrix _forced = new(4, basis.Count);

    /// <summary>Writes those of the cut after stretch j to row j + 1 of rightward, and row j of leftward.</summary>
    public void Write(in ComplexMatrix rightward, in ComplexMatrix leftward)
    {
        var plane = forcing.Load.Plane;
        for (int j = 0; j < stretches.Count; j++)
        {
            double x = stretches.Cuts[j + 1];
            if (plane is null || j == stretches.Count - 1)
            {
                Launch(j, x, rightward.Row(j + 1), leftward.Row(j));
                continue;
            }

            var kind = (stretches.Sections[j], stretches.Sections[j + 1], stretches.ZoneOf(j));
            if (!_atOrigin.TryGetValue(kind, out var unit))
            {
                _atOrigin[kind] = unit = new(2, basis.Count);
                Launch(j, plane.Origin, unit.Row(0), unit.Row(1));
            }

            var phase = plane.Count == 0 ? 0 : plane.Phase(0, x);
            RowProduct.Scale(unit.Row(0), phase, rightward.Row(j + 1));
            RowProduct.Scale(unit.Row(1), phase, leftward.Row(j));
        }
    }

    /// <summary>The forced waves of a stretch at x, to the right and to the left: two rows.</summary>
    public ComplexMatrix Forced(int stretch, double x)
    {
        var waves = new ComplexMatrix(2, basis.Count);
        Evaluate(stretch, x, waves, 0);
        return waves;
    }

    private void Evaluate(int stretch, double x, in ComplexMatrix waves, int row)
    {
        forcing.In(stretches.Sections[stretch], stretches.Middle(stretch)).At(x, waves.Row(row), waves.Row(row + 1));
        basis.Modes(stretches.Sections[stretch]).Unmix(waves.Row(row), waves.Row(row + 1), undo: true);
    }

    private void Launch(int j, double x, in ComplexMatrix right, in ComplexMatrix left)
    {
        _forced.Clear();
        Evaluate(j, x - (stretches.ZoneOf(j)?.Width ?? 0), _forced, 0);
        if (j + 1 < stretches.Count)
        {
            Evaluate(j + 1, x, _forced, 2);
        }

        Entrywise.Set(-1, _forced.Row(2), right);
        Entrywise.Set(-1, _forced.Row(1), left);
        if (basis.Wall(stretches, j) is { } wall)
        {
            var loads = forcing.On(wall, x);
            MatrixProduct.Add(loads, wall.Launched.Rightward, right);
            MatrixProduct.Add(loads, wall.Launched.Leftward, left);
        }

        var junctions = basis.Junctions(stretches, j);
        for (int s = 0; s < junctions.Length; s++)
        {
            var (sector, junction) = (basis.Sectors[s], junctions[s]);
            ComplexMatrix p = sector.In(_forced.Row(0)), q = sector.In(_forced.Row(3));
            ComplexMatrix on = sector.In(right), back = sector.In(left);
            RowProduct.Set(on, p, junction.Leftward, on);
            RowProduct.Set(on, q, junction.Right, on);
            RowProduct.Set(back, p, junction.Left, back);
            RowProduct.Set(back, q, junction.Rightward, back);
        }
    }
}
