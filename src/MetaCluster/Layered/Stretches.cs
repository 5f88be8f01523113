using System.Runtime.InteropServices;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;

namespace MetaCluster.Layered;

/// <summary>Consecutive stretches, each of one cross-section.</summary>
/// <param name="Cuts">Their ends, ascending: one more than there are stretches.</param>
/// <param name="Sections">The cross-section after each cut. The last belongs to what follows.</param>
internal sealed record Stretches(double[] Cuts, int[] Sections)
{
    /// <summary>In radians. A longer stretch is cut, so that observing it is shared among the blocks.</summary>
    public const double Longest = 64;

    public int Count => Cuts.Length - 1;

    /// <summary>The zone in which each ends, if it does. There are none at all if no wall leans.</summary>
    public Zone?[] Zones { get; init; } = [];

    /// <summary>The geometry from the first mark to the last, cut at its edges and at the marks.</summary>
    public static Stretches Of(Geometry geometry, double[] marks)
    {
        // Once to count and once to fill, since a wide device has no room for a list beside the arrays.
        int count = Walk(geometry, marks, [], []);
        var (cuts, sections) = (new double[count], new int[count]);
        Walk(geometry, marks, cuts, sections);
        sections[^1] = geometry.Period is null ? geometry.After.LastOrDefault() : sections[0];
        return new ZoneCutter(geometry.Stack, geometry.Sections).Cut(new(cuts, sections), geometry.Period is null);
    }

    /// <summary>How many lie between two neighbouring edges or marks.</summary>
    public static int Pieces(double from, double to) => (int)Math.Ceiling((to - from) / Longest);

    /// <summary>Runs without zones, each of which starts where the one before ends.</summary>
    public static Stretches Join(IEnumerable<Stretches> runs) => runs.Aggregate((left, right) =>
        new([.. left.Cuts[..^1], .. right.Cuts], [.. left.Sections[..^1], .. right.Sections]));

    public static Stretches Read(WireReader r)
    {
        Zone?[] zones = [null, .. r.List(() => Zone.Read(r))];
        return new(r.Array<double>(), Array.ConvertAll(r.Array<ushort>(), section => (int)section))
        {
            Zones = Array.ConvertAll(r.Array<ushort>(), number => zones[number]),
        };
    }

    public void Write(WireWriter w)
    {
        var zones = Zones.OfType<Zone>().Distinct().Index().ToDictionary(own => own.Item, own => own.Index + 1);
        w.List([.. zones.Keys], zone => zone.Write(w))
            .Array<double>(Cuts).Array<ushort>(Array.ConvertAll(Sections, section => checked((ushort)section)))
            .Array<ushort>(Array.ConvertAll(Zones, zone => checked((ushort)(zone is null ? 0 : zones[zone]))));
    }

    /// <summary>One of `shares` nearly equal runs.</summary>
    public Stretches Share(int index, int shares)
    {
        int first = (int)((long)Count * Math.Min(index, shares) / shares);
        int end = (int)((long)Count * Math.Min(index + 1, shares) / shares);
        return Range(first, end);
    }

    public Stretches Range(int first, int end) =>
        new(Cuts[first..(end + 1)], Sections[first..(end + 1)]) { Zones = Zones is [] ? [] : Zones[first..end] };

    /// <summary>
    /// The same stretches from right to left, at −x. What follows is the first one's own cross-section.
    /// </summary>
    public Stretches Mirrored() =>
        new([.. Cuts.Reverse().Select(x => -x)], [.. Sections[..^1].Reverse(), Sections[0]]);

    public bool Equals(Stretches? other) =>
        other is not null && Cuts.AsSpan().SequenceEqual(other.Cuts) && Sections.AsSpan().SequenceEqual(other.Sections)
        && Zones.SequenceEqual(other.Zones);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(Cuts.AsSpan()));
        return hash.ToHashCode();
    }

    public Zone? ZoneOf(int stretch) => Zones is [] ? null : Zones[stretch];

    /// <summary>Where its modes end: at the next cut, or at its zone.</summary>
    public double End(int stretch) => Cuts[stretch + 1] - (ZoneOf(stretch)?.Width ?? 0);

    /// <summary>Without its zone.</summary>
    public double Width(int stretch) => End(stretch) - Cuts[stretch];

    public double Middle(int stretch) => (Cuts[stretch] + End(stretch)) / 2;

    /// <summary>The stretch that holds x or starts there: −1 before the first, and Count after the last.</summary>
    public int Find(double x) => Array.BinarySearch(Cuts, x) is var found && found >= 0 ? found : ~found - 1;

    /// <summary>The cut that stands for an edge: the edge itself, or the end of its zone.</summary>
    public int CutOf(double edge) => Find(edge) is var stretch && edge > Cuts[stretch] ? stretch + 1 : stretch;

    /// <summary>Counts the cuts, and writes those for which there is room.</summary>
    private static int Walk(Geometry geometry, double[] marks, double[] cuts, int[] sections)
    {
        var (edges, last, section, count) = (geometry.Edges, marks[0], geometry.SectionAt(marks[0]), 0);
        for (int edge = 0, mark = 0; edge < edges.Length || mark < marks.Length;)
        {
            bool isMark = edge == edges.Length || marks[mark] < edges[edge];
            double x = isMark ? marks[mark++] : edges[edge];
            for (int i = 0, pieces = Pieces(last, x); i < pieces; i++, count++)
            {
                if (count < cuts.Length)
                {
                    (cuts[count], sections[count]) = (i == 0 ? last : last + (x - last) * i / pieces, section);
                }
            }

            (last, section) = (x, isMark ? section : geometry.After[edge++]);
        }

        if (count < cuts.Length)
        {
            cuts[count] = last;
        }

        return count + 1;
    }
}
