namespace MetaCluster.Modal;

/// <summary>Consecutive stretches, each of one cross-section.</summary>
/// <param name="Cuts">Their ends, ascending: one more than there are stretches.</param>
/// <param name="Sections">The cross-section after each cut. The last belongs to what follows.</param>
internal sealed record Stretches(double[] Cuts, int[] Sections)
{
    /// <summary>In radians. A longer stretch is cut, so that observing it is shared among the blocks.</summary>
    public const double Longest = 64;

    public int Count => Cuts.Length - 1;

    /// <summary>The geometry from the first mark to the last, cut at its edges and at the marks.</summary>
    public static Stretches Of(Geometry geometry, double[] marks)
    {
        var (cuts, sections) = (new List<double> { marks[0] }, new List<int> { geometry.SectionAt(marks[0]) });
        void Add(double x, int section)
        {
            var (last, pieces) = (cuts[^1], (int)Math.Ceiling((x - cuts[^1]) / Longest));
            for (int i = 1; i <= pieces; i++)
            {
                cuts.Add(i < pieces ? last + (x - last) * i / pieces : x);
                sections.Add(sections[^1]);
            }

            sections[^1] = section;
        }

        int next = 0;
        foreach (var (edge, after) in geometry.Edges.Zip(geometry.After))
        {
            for (; marks[next] < edge; next++)
            {
                Add(marks[next], sections[^1]);
            }

            Add(edge, after);
        }

        Array.ForEach(marks[next..], mark => Add(mark, sections[^1]));
        sections[^1] = geometry.Period is null ? 0 : sections[0];
        return new([.. cuts], [.. sections]);
    }

    /// <summary>One of `shares` nearly equal runs.</summary>
    public Stretches Share(int index, int shares)
    {
        int first = (int)((long)Count * Math.Min(index, shares) / shares);
        int end = (int)((long)Count * Math.Min(index + 1, shares) / shares);
        return new(Cuts[first..(end + 1)], Sections[first..(end + 1)]);
    }

    public double Width(int stretch) => Cuts[stretch + 1] - Cuts[stretch];

    public double Middle(int stretch) => (Cuts[stretch] + Cuts[stretch + 1]) / 2;

    /// <summary>The stretch that holds x or starts there: −1 before the first, and Count after the last.</summary>
    public int Find(double x) => Array.BinarySearch(Cuts, x) is var found && found >= 0 ? found : ~found - 1;
}
