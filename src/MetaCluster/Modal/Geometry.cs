namespace MetaCluster.Modal;

/// <summary>
/// A scatterer that is uniform along x between its edges, with k = 1 in vacuum and time as exp(−iωt).
/// </summary>
/// <param name="Stack">Its layers and half spaces.</param>
/// <param name="Sections">The distinct cross-sections. The first is the background, beyond a finite device.</param>
/// <param name="Edges">Where the cross-section changes, ascending. With a period, they span less than that.</param>
/// <param name="After">The index of the cross-section to the right of each edge.</param>
/// <param name="Period">Null for a finite device.</param>
internal sealed record Geometry(LayerStack Stack, CrossSection[] Sections, double[] Edges, int[] After, double? Period)
{
    /// <summary>The first edge, or 0 without any.</summary>
    public double Start => Edges.Length > 0 ? Edges[0] : 0;

    /// <summary>The last edge, or the first of the next period.</summary>
    public double End => Start + Period ?? (Edges.Length > 0 ? Edges[^1] : 0);

    /// <summary>
    /// The geometry of the cross-sections that start at each edge. Edges that change nothing are left out.
    /// </summary>
    public static Geometry Of(
        LayerStack stack, CrossSection background, IEnumerable<(double Edge, CrossSection After)> steps, double? period)
    {
        var numbers = new OrderedDictionary<CrossSection, int> { [background] = 0 };
        var (edges, after) = (new List<double>(), new List<int>());
        foreach (var (edge, section) in steps)
        {
            numbers.TryAdd(section, numbers.Count, out int number);
            if (after.Count == 0 ? number != 0 || period is not null : number != after[^1])
            {
                edges.Add(edge);
                after.Add(number);
            }
        }

        if (period is not null && after.Count > 1 && after[0] == after[^1])
        {
            edges.RemoveAt(0);
            after.RemoveAt(0);
        }

        return new(stack, [.. numbers.Keys], [.. edges], [.. after], period);
    }

    /// <summary>The place in [Start, End) that x repeats. A finite device leaves it as it is.</summary>
    public double Home(double x) => Period is { } period
        ? Math.Clamp(x - period * Math.Floor((x - Start) / period), Start, Math.BitDecrement(End))
        : x;

    /// <summary>The index of the cross-section at x, or just to the right of it.</summary>
    public int SectionAt(double x)
    {
        int found = Array.BinarySearch(Edges, Home(x)), edge = found >= 0 ? found : ~found - 1;
        return edge >= 0 ? After[edge] : Period is null || After.Length == 0 ? 0 : After[^1];
    }

    /// <summary>The edges in [from, to), through every period, and the cross-section after each.</summary>
    public IEnumerable<(double Edge, int After)> Between(double from, double to)
    {
        double period = Period ?? 0, home = Home(from), lap = Period is null ? 0 : Math.Round((from - home) / period);
        int found = Array.BinarySearch(Edges, home);
        for (int i = found >= 0 ? found : ~found; Edges.Length > 0; i++)
        {
            (i, lap) = i == Edges.Length && Period is not null ? (0, lap + 1) : (i, lap);
            if (i == Edges.Length || Edges[i] + lap * period >= to)
            {
                yield break;
            }

            yield return (Edges[i] + lap * period, After[i]);
        }
    }

    /// <summary>The finite device that is this one on [from, to), and the background beyond.</summary>
    public Geometry Cut(double from, double to)
    {
        var steps = Between(from, to).Where(step => step.Edge > from).Prepend((Edge: from, After: SectionAt(from)));
        return With([.. steps, (to, 0)], null);
    }

    /// <summary>The background alone.</summary>
    public Geometry Bare() => this with { Edges = [], After = [] };

    /// <summary>The narrowest run over which one property of the cross-sections has each of its values.</summary>
    public Dictionary<T, double> NarrowestRuns<T>(Func<CrossSection, T> property)
        where T : notnull
    {
        T[] values = [.. Sections.Select(property)];
        var (narrowest, start) = (new Dictionary<T, double>(), double.NegativeInfinity);
        T current = values[SectionAt(Period is null ? double.NegativeInfinity : Start)];
        if (values.All(value => value.Equals(current)))
        {
            return new() { [current] = double.PositiveInfinity };
        }

        foreach (var (edge, after) in Between(Start, Start + 2.5 * Period ?? double.PositiveInfinity))
        {
            if (!values[after].Equals(current))
            {
                narrowest[current] =
                    Math.Min(edge - start, narrowest.GetValueOrDefault(current, double.PositiveInfinity));
                (current, start) = (values[after], edge);
            }
        }

        narrowest.TryAdd(current, double.PositiveInfinity);
        return narrowest;
    }

    /// <summary>Other edges, with the same numbering of the cross-sections.</summary>
    public Geometry With(List<(double Edge, int After)> steps, double? period)
    {
        int before = period is null ? 0 : steps[^1].After;
        var kept = steps.Where((step, i) => step.After != (i == 0 ? before : steps[i - 1].After)).ToList();
        kept = kept.Count == 0 && period is not null ? steps[..1] : kept;
        return new(Stack, Sections, [.. kept.Select(step => step.Edge)], [.. kept.Select(step => step.After)], period);
    }
}
