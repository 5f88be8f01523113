using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Structures;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Pillars.Near;

/// <summary>
/// A block's share in the near field of the currents in hand. For each batch of columns it solves its own pillars that
/// are within reach of them, under the waves of all blocks, and then sums what its pillars scatter there.
/// </summary>
internal sealed class NearState
{
    private readonly INearBlock _block;
    private readonly BeginNear _begin;
    private readonly NearLevel _level;
    private readonly LocalSource _source;
    private readonly PillarTiles _tiles;
    private readonly Neighbourhood _neighbourhood;
    private readonly Complex[] _centres;
    private readonly Lazy<Expansion> _lattice;
    private Dictionary<int, ISolvedBody> _solved = [];
    private int[] _waiting = [];
    private Parcel[] _returning = [];

    public NearState(INearBlock block, BeginNear begin)
    {
        (_block, _begin, _centres) = (block, begin, block.Emitters.Centres);
        _level = NearLevel.Of(block.Basis, begin.Wave.From, begin.Wave.Kappa);
        _source = new(
            block.Basis, begin.Wave, block.Grid?.Angle ?? 0, begin.Drive < 0 ? [] : block.Unfolded(begin.Drive));
        double[] radii = Array.ConvertAll(block.Families, own => _level.Kinds.Radii[_level.Kinds.Families[own].Class]);
        (_tiles, _neighbourhood) = (new(_level, block.Emitters, radii, block.Grid), new(_centres, Reach));
        _lattice = new(LatticeWaves);
    }

    private double Reach => 1.001 * (2 * _level.Basis.Radius + _level.Basis.Level.Gap);

    /// <summary>Tells all blocks which of its pillars are newly within reach.</summary>
    public Parcel[] Announce(Columns[] columns)
    {
        var (needed, found) = (new SortedSet<int>(), new List<int>());
        foreach (var point in columns.SelectMany(own => own.Points))
        {
            needed.UnionWith(_neighbourhood.Within(point, Reach, found).Where(p => _tiles.IsWithinReach(p, point)));
        }

        _waiting = [.. needed.Where(pillar => !_solved.ContainsKey(pillar))];
        _solved = _solved.Where(own => needed.Contains(own.Key)).ToDictionary();
        byte[] data = new WireWriter().Array<Complex>([.. _waiting.Select(p => _centres[p])])
            .Array<double>([.. _waiting.Select(p => _block.Sizes[p])]).ToArray();
        return _waiting is [] || _begin.Cell is not null ? []
            : [.. Enumerable.Range(0, _block.Blocks).Select(to => new Parcel(_block.Index, to, data))];
    }

    /// <summary>Finds what its currents send to the pillars of each block.</summary>
    public void Illuminate(Parcel[] parcels) => _returning = Array.ConvertAll(parcels, parcel =>
    {
        var (reader, writer) = (new WireReader(parcel.Data), new WireWriter());
        foreach (var (centre, radius) in reader.Array<Complex>().Zip(reader.Array<double>()))
        {
            var waves = _tiles.Arriving(centre, radius);
            var values = new Complex[Math.Min(waves.Modes, _level.Retained) * (2 * waves.Order + 1)];
            for (int i = 0, width = 2 * waves.Order + 1; i < values.Length; i++)
            {
                values[i] = waves[i / width, i % width - waves.Order];
            }

            writer.Array<Complex>(values);
        }

        return new Parcel(_block.Index, parcel.From, writer.Written);
    });

    public Parcel[] Return()
    {
        (var parcels, _returning) = (_returning, []);
        return parcels;
    }

    /// <summary>Solves the pillars that were announced.</summary>
    public void Respond(Parcel[] parcels)
    {
        var readers = Array.ConvertAll(parcels, parcel => new WireReader(parcel.Data));
        foreach (int pillar in _waiting)
        {
            var (family, radius) = (_block.Families[pillar], _block.Sizes[pillar]);
            var arriving = new Expansion(_level.Harmonics.Most(radius), radius).Reserve(_level.Retained);
            foreach (var values in readers.Select(reader => reader.Array<Complex>()))
            {
                for (int i = 0, width = 2 * arriving.Order + 1; i < values.Length; i++)
                {
                    arriving[i / width, i % width - arriving.Order] += values[i];
                }
            }

            if (_begin.Cell is not null)
            {
                AddImages(pillar, arriving);
            }

            var loads = _source.At(pillar, _centres[pillar], _level.Kinds.Families[family].Class, arriving);
            _solved[pillar] = _block.Poses is []
                ? new SolvedPillar(_level, family, arriving, loads)
                : new SolvedFin(_level, family, _block.Poses[pillar], arriving, loads, _begin.Wave.Direction);
        }

        SolvedPillar.Solve(
            [.. _waiting.Select(pillar => _solved[pillar]).OfType<SolvedPillar>()], _begin.Wave.Direction);
    }

    /// <summary>By column, height and field.</summary>
    public Complex[] Sum(Columns[] columns, int fields)
    {
        var sums = new Complex[columns.Sum(own => own.Line.Count * own.Heights.Length) * fields];
        var (values, bare, start) = (new Complex[3 * _level.Bare.Beta.Length], new Expansion(1, 0), 0);
        foreach (var line in columns)
        {
            var profiles = new Complex[]?[_level.Sections.Length][];
            Complex[][] Profiles(int section) => (profiles[section] ??=
                [.. line.Heights.SelectMany(z => _level.Profiles(section, z).Take(fields))])!;
            void Read(int section, Expansion waves)
            {
                int count = Math.Min(3 * waves.Modes, values.Length);
                for (int i = 0; i < count; i++)
                {
                    values[i] = waves[i / 3, i % 3 - 1];
                }

                foreach (var (i, profile) in Profiles(section).Index())
                {
                    sums[start + i] += ComplexVector.Sum(profile.AsSpan(0, count), values.AsSpan(0, count));
                }
            }

            void Within(int pillar, Complex step)
            {
                if (_solved[pillar].InZone(step, line.Heights, fields, bare) is { } whole)
                {
                    Complex[] driven = Driven(_solved[pillar].Loads, step);
                    foreach (var (i, outside) in Profiles(0).Index())
                    {
                        sums[start + i] += whole[i] - ComplexVector.Sum(outside.AsSpan(values.Length), driven);
                    }
                }
                else if (_solved[pillar].AddOver(step, bare) is var (section, waves))
                {
                    Read(section, waves);
                    Complex[] driven = Driven(_solved[pillar].Loads, step);
                    foreach (var (i, (inside, outside)) in Profiles(section).Zip(Profiles(0)).Index())
                    {
                        sums[start + i] += ComplexVector.Sum(inside.AsSpan(values.Length), driven)
                            - ComplexVector.Sum(outside.AsSpan(values.Length), driven);
                    }
                }
            }

            foreach (var point in line.Points)
            {
                bare.Parts.Clear();
                _tiles.AddOver(point, bare, Within);
                Read(0, bare);
                start += line.Heights.Length * fields;
            }
        }

        _tiles.Forget();
        return sums;
    }

    /// <summary>The harmonics −1, 0 and 1 of the two driven waves, a step from where they have some loads.</summary>
    private Complex[] Driven((Complex TE, Complex TM) loads, Complex step)
    {
        double phase = BravaisLattice.Dot(_begin.Wave.Bloch, step), turn = Math.PI / 2 - _begin.Wave.Direction;
        return [.. from load in new[] { loads.TE, loads.TM }
                   from n in Enumerable.Range(-1, 3)
                   select load * Complex.FromPolarCoordinates(1, phase + n * turn)];
    }

    /// <summary>For order 0: the waves from an endless lattice of the pillar's like.</summary>
    private void AddImages(int pillar, Expansion arriving)
    {
        var (sent, beta) = (_tiles.Sent(pillar, _level.Retained), _level.Bare.Beta);
        var passed =
            Expansion.Pack([.. beta.Select(own => Complex.Exp(new Complex(0, sent.Radius - arriving.Radius) * own))]);
        for (int part = 0; part < arriving.Modes / ComplexPart.Count; part++)
        {
            Translation.Convolve(sent.Of(part), _lattice.Value.Of(part), arriving.Of(part));
            foreach (ref var amplitude in arriving.Of(part))
            {
                amplitude *= passed[part];
            }
        }
    }

    /// <summary>The lattice sums, from one circle of the widest radius to another.</summary>
    private Expansion LatticeWaves()
    {
        var ((cell, bloch), radius) = (_begin.Cell!.Value, _level.Basis.Radius);
        var waves = new Expansion(_level.Basis.HighestHarmonic + _level.Harmonics.Most(radius), 0);
        waves.Reserve(_level.Retained);
        foreach (var (m, beta) in _level.Bare.Beta.Take(_level.Retained).Index())
        {
            var sum = new LatticeSum(cell, bloch, beta, 0, waves.Order);
            for (int n = -waves.Order; n <= waves.Order; n++)
            {
                waves[m, n] = sum[n] * Complex.Exp(sum.LogScale(n) - new Complex(0, 2 * radius) * beta);
            }
        }

        return waves;
    }
}
