using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Krylov;
using MetaCluster.Kinds.Pillars.Near;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>The rows in and near the layers of a lens, on one level and under one source.</summary>
internal sealed class LensNearRows
{
    private readonly LensPlan _plan;
    private readonly IBlockTeam<LensBlock> _team;
    private readonly BeginNear _begin;
    private readonly Complex _bloch;

    /// <summary>Rows that came with others over the same line, and are not yet asked for.</summary>
    private readonly Dictionary<(Wanted, int), Complex[][]> _known = [];

    /// <summary>The blocks have the source's drive in hand, which lights some symmetry classes.</summary>
    public LensNearRows(
        LensPlan plan, PillarBasis basis, IBlockTeam<LensBlock> team, VectorSpace space, Source source, int[] classes)
    {
        var (wave, drive) = (new IncidentVectorWave(plan.Problem, source.Central!), -1);
        if (plan.Layout.Kinds.Observed.Length > 0)
        {
            Truncation = new WallHarmonics(basis.Level).Truncation;
            if (source is not PlaneWave)
            {
                plan.Held.Add(space.NewVector());
                team.Queue(new KeepDrive(classes, drive = plan.Held[^1].Slot));
            }
        }

        (_plan, _team, _begin) = (plan, team, new(AxialWave.Of(wave, basis.Level.Basis.Stack), drive, null));
        _bloch = new(wave.Kx, wave.Ky);
    }

    /// <summary>What the limit on harmonics costs.</summary>
    public double Truncation { get; }

    public bool Holds(int row) => NearRows.Holds(_plan.Layout.Kinds.Geometry.Stack, _plan.Rows.Rows[row].Y);

    /// <summary>Writes what the currents in hand scatter onto some rows. `report` takes the share done.</summary>
    public void Scatter(Wanted result, Observation observation, int[] rows, Action<double> report)
    {
        var (all, fields) = (_plan.Rows.Rows, observation.Fields.Length);
        var lines = rows.Where(row => !_known.ContainsKey((result, row)))
            .Select(row => all[row] with { Y = 0 }).ToHashSet();
        int[] stacked =
            [.. Enumerable.Range(0, all.Count).Where(row => lines.Contains(all[row] with { Y = 0 }) && Holds(row))];
        if (stacked.Length > 0)
        {
            var begin = result.Order == Order.Series(0) && _plan.TurnedCell is { } cell
                ? _begin with { Cell = (cell, _bloch) }
                : _begin;
            var values = NearRows.Scattered(_team, begin, _plan.Rows[stacked], fields, report);
            foreach (var (i, row) in stacked.Index())
            {
                _known[(result, row)] = Array.ConvertAll(values, field => field[i]);
            }
        }

        foreach (int row in rows)
        {
            _known.Remove((result, row), out var values);
            int[] rims = [.. _plan.OnRims(all[row])];
            for (int field = 0; field < fields; field++)
            {
                observation.Fields[field][row] = values![field];
                observation.Blank(field, row, rims);
            }
        }
    }
}
