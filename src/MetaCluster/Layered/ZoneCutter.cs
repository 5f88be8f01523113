namespace MetaCluster.Layered;

/// <summary>
/// Turns stretches whose walls stand upright, where they are at half their height, into stretches that end in a
/// <see cref="Zone"/>. Under a slant the first and the last edge are zones too, in which the shear starts and ends.
/// </summary>
internal sealed class ZoneCutter(LayerStack stack, CrossSection[] sections)
{
    /// <summary>The most edges in one zone, whose cost grows as the cube of that.</summary>
    public const int MostEdges = 12;

    /// <summary>In radians: the least and the most by which a zone reaches beyond its walls, given room.</summary>
    private const double LeastMargin = 1.0 / 64, MostMargin = 0.25;

    /// <summary>The edges of one zone are placed to this, so that zones which differ by rounding are one.</summary>
    private const double Quantum = 1.0 / (1L << 32);

    private readonly Dictionary<string, (Zone Zone, double End)> _known = [];
    private readonly Dictionary<(int, int), double> _reaches = [];

    /// <summary>How far from its edge a zone may reach.</summary>
    public static double Reach(LayerStack stack) => stack.Leans is [] ? 0
        : stack.Runs.Max(Math.Abs) / 2 + 2 * stack.Shifts.Max(Math.Abs) + 2 * MostMargin;

    /// <summary>By how much a zone reaches beyond its walls, where the nearest two are a distance apart.</summary>
    public static double Margin(LayerStack stack, double clearance) => Math.ScaleB(
        1, Math.ILogB(Math.Min(Math.Clamp(stack.Runs.Max(Math.Abs) / 16, LeastMargin, MostMargin), clearance / 3)));

    /// <summary>
    /// The first and the last cut stay as they are. Where it is not `open`, the shear goes on beyond them.
    /// </summary>
    public Stretches Cut(Stretches upright, bool open, double? margin = null)
    {
        var (cuts, after) = upright;
        if (stack.Leans is [] || Array.TrueForAll(after, own => own == 0))
        {
            return upright;
        }

        int first = Array.FindIndex(after, own => own != 0), last = Array.FindLastIndex(after, own => own != 0);
        bool IsSheared(int cut) => stack.IsSheared && (!open || (cut >= first && cut <= last));
        after = [.. after.Select((own, cut) => own == 0 && IsSheared(cut) ? sections.Length - 1 : own)];
        double beyond = margin ?? Margin(stack, Clearance(cuts, after));
        var groups = new List<(int First, int Last, double From, double To)>();
        for (int cut = 1; cut < upright.Count; cut++)
        {
            double reach = Reach(after[cut - 1], after[cut]);
            bool starts = stack.IsSheared && after[cut - 1] == 0, ends = stack.IsSheared && after[cut] == 0;
            reach += reach > 0 || starts != ends ? beyond : 0;
            (int First, int Last, double From, double To) group = (cut, cut, cuts[cut] - reach, cuts[cut] + reach);
            group.From += starts && !ends ? stack.Shifts.Min() : 0;
            group.To += ends && !starts ? stack.Shifts.Max() : 0;
            for (; groups is [.., var before] && before.To + Quantum >= group.From
                && (before.To > before.From || group.To > group.From); groups.RemoveAt(groups.Count - 1))
            {
                group = (before.First, cut, Math.Min(before.From, group.From), Math.Max(before.To, group.To));
            }

            groups.Add(group);
        }

        var (places, numbers, zones) = (new List<double> { cuts[0] }, new List<int> { after[0] }, new List<Zone?>());
        foreach (var (from, to, start, end) in groups)
        {
            int[] edges = start == end ? []
                : [.. Enumerable.Range(from, to - from + 1).Where(cut => after[cut] != after[cut - 1])];
            var (zone, place) = edges is [] ? (null, cuts[to]) : ZoneOf(cuts, after, edges, beyond);

            // A mere cut yields to a zone, whose end may lie a little further out than its edges told.
            for (; zone is not null && zones is [.., null] && places[^1] >= place - zone.Width;)
            {
                places.RemoveAt(places.Count - 1);
                numbers.RemoveAt(numbers.Count - 1);
                zones.RemoveAt(zones.Count - 1);
            }

            if (zone is not null || place > places[^1])
            {
                places.Add(place);
                numbers.Add(after[to]);
                zones.Add(zone);
            }
        }

        return new([.. places, cuts[^1]], [.. numbers, after[^1]]) { Zones = [.. zones, null] };
    }

    /// <summary>The least room between two leaning walls of a layer, or between one and an end.</summary>
    private double Clearance(double[] cuts, int[] after)
    {
        double least = double.PositiveInfinity;
        foreach (var (layer, run) in stack.Runs.Index().Where(own => own.Item != 0))
        {
            double half = Math.Abs(run) / 2, free = cuts[0];
            for (int cut = 1; cut < cuts.Length - 1; cut++)
            {
                if (Differ(after[cut - 1], after[cut], layer))
                {
                    (least, free) = (Math.Min(least, cuts[cut] - half - free), cuts[cut] + half);
                }
            }

            least = Math.Min(least, cuts[^1] - free);
        }

        return least > 0 ? least : throw new ProblemException("structure.layer", "Two leaning walls meet.");
    }

    private bool Differ(int left, int right, int layer) =>
        sections[left].Permittivities[layer] != sections[right].Permittivities[layer];

    /// <summary>How far the walls of an edge lean to either side.</summary>
    private double Reach(int left, int right) => _reaches.TryGetValue((left, right), out double known)
        ? known
        : _reaches[(left, right)] =
            stack.Runs.Select((run, layer) => Differ(left, right, layer) ? Math.Abs(run) / 2 : 0).Max();

    /// <summary>The zone of some edges, and the cut on its right.</summary>
    private (Zone, double) ZoneOf(double[] cuts, int[] after, int[] edges, double margin)
    {
        if (edges.Length > MostEdges)
        {
            throw new ProblemException(
                "structure.layer",
                FormattableString.Invariant($"{edges.Length:N0} edges of several layers lie over leaning walls with ")
                + $"no gap between them, and the limit is {MostEdges}.");
        }

        double origin = cuts[edges[0]];
        double[] offsets = [.. edges.Select(cut => Quantum * Math.Round((cuts[cut] - origin) / Quantum))];
        int[] met = [after[edges[0] - 1], .. edges.Select(cut => after[cut])];
        string key = $"{string.Join(',', met)};{margin:R};{string.Join(',', offsets)}";
        var (zone, end) = _known.TryGetValue(key, out var known)
            ? known
            : _known[key] = new ZoneLines(stack, sections, met, offsets).Zone(margin);
        return (zone, origin + end);
    }
}
