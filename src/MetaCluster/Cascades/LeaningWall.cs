using System.Collections.Concurrent;
using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Cascades;

/// <summary>A straight zone between the modes on its two sides, which serves every wall of its shape.</summary>
internal sealed class LeaningWall
{
    private readonly ConcurrentDictionary<Spot, Lazy<FaceReading>> _readings = [];
    private readonly ConcurrentDictionary<(Side, FieldComponent), ComplexMatrix> _loadings = [];

    public LeaningWall(CondensedZone zone, Modes left, Modes right)
    {
        var (back, on) = Match(Zone = zone, left, right);
        Junctions = [JunctionOf(back, on)];
        Launched = (on.Slice(2 * left.Count, zone.Loads, 0, left.Count), back.Slice(
            2 * left.Count, zone.Loads, 0, left.Count));
    }

    public CondensedZone Zone { get; }

    /// <summary>That of the one sector.</summary>
    public Junction[] Junctions { get; }

    /// <summary>The waves that each of its loads sends out, a load a row.</summary>
    public (ComplexMatrix Rightward, ComplexMatrix Leftward) Launched { get; }

    /// <summary>The junction of an edge without a zone, between modes that may be sheared.</summary>
    public static Junction Between(Modes left, Modes right)
    {
        var (back, on) = Match(null, left, right);
        return JunctionOf(back, on);
    }

    /// <summary>From what <see cref="WallMatch"/> gives for all modes of both sides. It is made symmetric.</summary>
    public static Junction JunctionOf(ComplexMatrix back, ComplexMatrix on)
    {
        int count = back.Columns;
        ComplexMatrix Mean(ComplexMatrix a, ComplexMatrix b)
        {
            var mean = a.Transposed();
            Entrywise.Add(1, b, mean);
            Entrywise.Set(0.5, mean, mean);
            return mean;
        }

        ComplexMatrix left = back.Corner(count, count), right = on.Slice(count, count, 0, count);
        return Junction.Of(
            Mean(left, left), Mean(right, right), Mean(on.Corner(count, count), back.Slice(count, count, 0, count)));
    }

    public FaceReading Read(Side side, FieldComponent component) =>
        _readings.GetOrAdd(new(component, side), spot => new(() => Zone.Read(spot))).Value;

    /// <summary>See <see cref="CondensedZone.Loading"/>.</summary>
    public ComplexMatrix Loading(Side side, FieldComponent component) =>
        _loadings.GetOrAdd((side, component), _ => Zone.Loading(side, component));

    private static (ComplexMatrix Back, ComplexMatrix On) Match(CondensedZone? zone, Modes left, Modes right)
    {
        static CutStates Forward(Modes modes) => new(modes.Shapes, modes.Fluxes);
        static CutStates Backward(Modes modes)
        {
            var fluxes = modes.Reversed.Fluxes.Copy();
            Entrywise.Set(-1, fluxes, fluxes);
            return new(modes.Reversed.Shapes, fluxes);
        }

        (left, right) = (left.Cascaded, right.Cascaded);
        return WallMatch.Solve(
            zone, new(Backward(left), Forward(left), left.Free), new(Forward(right), Backward(right), right.Free));
    }
}
