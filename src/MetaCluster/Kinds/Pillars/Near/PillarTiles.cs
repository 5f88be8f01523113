using System.Runtime.CompilerServices;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Numerics.Simd;
using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Kinds.Pillars.Near;

/// <summary>
/// Sums the waves that a block's reduced currents send out, mode by mode. From afar a tile of pillars counts as one
/// expansion, in the few modes that go so far. Nearer ones are split into quarters, and at last into pillars.
/// </summary>
internal sealed class PillarTiles
{
    /// <summary>A tile is far from this many of its radii on, where each order gains that factor.</summary>
    private const double Separation = 1.8;

    /// <summary>The pillars along a side of the largest tiles, and in one that is not split.</summary>
    private const int Side = 8, Fewest = 20;

    /// <summary>Beyond this order, Hankel functions may overflow.</summary>
    private const int HighestOrder = 60;

    private readonly NearLevel _level;
    private readonly Emitters _emitters;
    private readonly double[] _radii;
    private readonly Tile[] _tiles;

    /// <summary>What each component sends out, in the harmonics n and −n.</summary>
    private readonly (int N, ComplexPart[] Plus, ComplexPart[] Minus)[] _components;

    private readonly Expansion?[] _sent;

    /// <summary>`radii` are those that each pillar's currents fill.</summary>
    public PillarTiles(NearLevel level, Emitters emitters, double[] radii, SiteGrid? grid)
    {
        (_level, _emitters, _radii, _sent) = (level, emitters, radii, new Expansion?[radii.Length]);
        var (basis, turn) = (level.Basis, Complex.FromPolarCoordinates(1, -(grid?.Angle ?? 0)));
        _components = Array.ConvertAll(basis.Components, component =>
        {
            var (own, row) = basis.Radial[component.Function];
            ComplexPart[] Sent(int sign) => Expansion.Pack([.. Enumerable.Range(0, Expansion.Round(level.Retained))
                .Select(m => m >= level.Retained ? 0
                    : new Complex(0, 0.25 * basis.Level.Bare.Signs[m]) * own.Moments[row, m]
                        * Complex.Exp(-own.Circle.Values[m].LogH)
                        * Share(component, basis.Level.Bare.Signs[m] < 0, sign, grid?.Angle ?? 0))]);
            return (component.Harmonic, Sent(1), Sent(-1));
        });

        // A block holds bands of rows, which are counted from the middle of the grid.
        double width = Side * (grid?.StepY ?? 2 * basis.Radius + basis.Level.Gap);
        var middle = grid is null ? 0 : grid.Origin * turn + new Complex(-grid.StepX, (grid.Rows - 1) * grid.StepY) / 2;
        Complex[] places = Array.ConvertAll(emitters.Centres, centre => centre * turn - middle);
        _tiles =
        [
            .. Enumerable.Range(0, places.Length)
                .GroupBy(p => (Math.Floor(places[p].Real / width),
                    Math.Truncate(places[p].Imaginary / width * 1.000001), places[p].Imaginary < -1e-6))
                .Select(members => Split([.. members], places)),
        ];
    }

    /// <summary>Takes a pillar that is within its reach of a target, in the place of its reduced currents.</summary>
    public delegate void Within(int pillar, Complex step);

    /// <summary>
    /// The share of Zₙ·exp(inθ), for n = ±|n|, in a component's real wave: √εₙ·cos nθ of an even TM mode and sin nθ of
    /// an odd one, and sin nθ and −cos nθ of TE modes. The components are turned by an angle.
    /// </summary>
    public static Complex Share(Multipole component, bool isTE, int sign, double angle)
    {
        int n = component.Harmonic;
        var (cos, sin) = component.IsOdd ? isTE ? (-1, 0) : (0, 1) : isTE ? (0, 1) : (1, 0);
        return n == 0 ? cos / 2.0 : new Complex(cos, -sign * sin) * (sign < 0 && n % 2 == 1 ? -1 : 1)
            * Complex.FromPolarCoordinates(Math.Sqrt(0.5), -sign * n * angle);
    }

    /// <summary>The outgoing waves of a pillar's currents, in at least some modes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Expansion Sent(int pillar, int modes)
    {
        var sent = _sent[pillar] ??= new(_level.Basis.HighestHarmonic, _radii[pillar]);
        int first = sent.Modes / ComplexPart.Count, order = sent.Order;
        int end = sent.Reserve(Math.Min(modes, _level.Retained)).Modes / ComplexPart.Count;
        for (int c = 0; c < _components.Length && first < end; c++)
        {
            var (n, plus, minus) = _components[c];
            var current = ComplexPart.All(_emitters.Amplitudes[pillar * _components.Length + c]);
            for (int part = first; part < end; part++)
            {
                var own = sent.Of(part);
                own[order + n] = ComplexPart.MultiplyAdd(current, plus[part], own[order + n]);
                own[order - n] = ComplexPart.MultiplyAdd(current, minus[part], own[order - n]);
            }
        }

        return sent;
    }

    /// <summary>Lets go of the waves of single pillars, which are large and quickly made.</summary>
    public void Forget() => Array.Clear(_sent);

    /// <summary>The regular waves that arrive on a pillar's wall from all others.</summary>
    public Expansion Arriving(Complex centre, double radius)
    {
        var target = new Expansion(_level.Harmonics.Most(radius), radius);
        Add(_tiles, centre, target, _level.Harmonics.Passing(radius), null);
        return target;
    }

    /// <summary>Adds the waves over a point.</summary>
    public void AddOver(Complex point, Expansion target, Within within) => Add(_tiles, point, target, 1, within);

    /// <summary>Whether a point is too near a pillar for its reduced currents. No level changes that.</summary>
    public bool IsWithinReach(int pillar, Complex point) => Length(point - _emitters.Centres[pillar]) < Reach(pillar);

    private double Reach(int pillar) => 2 * _radii[pillar] + _level.Basis.Level.Gap;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Tile[] tiles, Complex at, Expansion target, int passing, Within? within)
    {
        var bare = _level.Bare;
        void Carry(Expansion source, Complex step, double distance) => bare.Carry(
            source, step, distance, target, within is not null ? 1 : Math.Min(target.Order, Math.Max(
                passing, _level.Harmonics.From(target.Radius, distance - source.Radius - target.Radius))));
        foreach (var tile in tiles)
        {
            if (Length(at - tile.Centre) is var away && away > tile.Far)
            {
                Carry(tile.Waves.Modes > 0 ? tile.Waves : Gather(tile), at - tile.Centre, away);
                continue;
            }

            Add(tile.Quarters, at, target, passing, within);
            foreach (int pillar in tile.Quarters.Length > 0 ? [] : tile.Members)
            {
                var step = at - _emitters.Centres[pillar];
                double distance = Length(step);
                if (within is not null && IsWithinReach(pillar, at))
                {
                    within(pillar, step);
                }
                else if (distance > 0)
                {
                    Carry(Sent(pillar, bare.Reaching(distance - _radii[pillar] - target.Radius)), step, distance);
                }
            }
        }
    }

    private Expansion Gather(Tile tile)
    {
        foreach (int pillar in tile.Members)
        {
            var (kept, step) = (_sent[pillar] is not null, tile.Centre - _emitters.Centres[pillar]);
            _level.Bare.Shift(Sent(pillar, tile.Modes), step, tile.Waves, tile.Modes);
            _sent[pillar] = kept ? _sent[pillar] : null;
        }

        return tile.Waves;
    }

    private Tile Split(int[] members, Complex[] places)
    {
        var (centres, widest) = (_emitters.Centres, _level.Basis.Radius);
        Complex Mean(Complex[] points) => members.Aggregate(Complex.Zero, (sum, p) => sum + points[p]) / members.Length;
        var (centre, middle) = (Mean(centres), Mean(places));
        double radius = members.Max(p => Length(centres[p] - centre)) + widest;
        double far = Math.Max(Separation * (radius + widest), radius + widest + _level.Basis.Level.Gap);
        int modes = Math.Min(_level.Retained, _level.Bare.Reaching(far - radius - widest));

        // Jₙ(x) falls from n = x on, over a width that goes as the cube root.
        double x = radius * _level.Bare.Beta.Take(modes).Max(own => Math.Abs(own.Real)), depth = _level.Depth;
        double order = Math.Max(x + Math.Cbrt(x * depth * depth), depth / Math.Log(Separation)) + 1;
        bool pays = order < Math.Min(HighestOrder, members.Length * (_level.Basis.HighestHarmonic + 3));
        int[][] quarters = members.Length <= Fewest ? [] :
        [
            .. members.GroupBy(p => (places[p].Real < middle.Real, places[p].Imaginary < middle.Imaginary))
                .Select(own => own.ToArray()),
        ];
        return new(
            centre,
            pays ? far : double.PositiveInfinity,
            modes,
            new(pays ? (int)order : 0, radius),
            members,
            quarters.Length < 2 ? [] : Array.ConvertAll(quarters, own => Split(own, places)));
    }

    /// <summary>Its waves are gathered when first needed.</summary>
    private sealed record Tile(Complex Centre, double Far, int Modes, Expansion Waves, int[] Members, Tile[] Quarters);
}
