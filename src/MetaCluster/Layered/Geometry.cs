using MetaCluster.Designs.Optimising;
using MetaCluster.Distributed.Wire;

namespace MetaCluster.Layered;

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

    /// <summary>Beyond these, a finite device leaves the field a sum of the background's own modes.</summary>
    public (double Start, double End) Bounds =>
        Period is null ? (Start - ZoneCutter.Reach(Stack), End + ZoneCutter.Reach(Stack)) : (Start, End);

    /// <summary>Whether one cross-section fills it.</summary>
    public bool IsUniform => Edges.Length <= (Period is null ? 0 : 1);

    /// <summary>
    /// The geometry of cross-sections that start at edges, of which the first is the background. Equal ones become one,
    /// and edges that change nothing are left out. It uses up `edges` and `after`.
    /// </summary>
    public static Geometry Of(LayerStack stack, CrossSection[] sections, double[] edges, int[] after, double? period)
    {
        var known = new OrderedDictionary<CrossSection, int>();
        Array.ForEach(sections, section => known.TryAdd(section, known.Count));
        int[] numbers = Array.ConvertAll(sections, section => known[section]);
        CrossSection[] distinct = [.. known.Keys, .. stack.IsSheared ? sections[..1] : []];
        int count = 0;
        for (int i = 0; i < edges.Length; i++)
        {
            int number = numbers[after[i]];
            if (count == 0 ? number != 0 || period is not null : number != after[count - 1])
            {
                (edges[count], after[count++]) = (edges[i], number);
            }
        }

        int first = period is not null && count > 1 && after[0] == after[count - 1] ? 1 : 0;
        return count - first == edges.Length
            ? new(stack, distinct, edges, after, period)
            : new(stack, distinct, edges[first..count], after[first..count], period);
    }

    public static Geometry Read(WireReader r) => new(
        new(r.Flag(), r.Array<double>(), r.Number(), r.Complex(), r.Flag() ? r.Complex() : null, r.Number())
        {
            Transverse = r.Flag() ? r.Number() : null,
            Leans = r.Array<Lean>(),
            Margin = r.Number(),
        },
        r.List(() => CrossSection.Read(r)),
        r.Array<double>(),
        r.Array<int>(),
        r.Flag() ? r.Number() : null);

    public WireWriter Write(WireWriter w) => w
        .Flag(Stack.Hz).Array<double>(Stack.Thicknesses).Number(Stack.Height).Complex(Stack.Above)
        .Optional(Stack.Below, below => w.Complex(below)).Number(Stack.Bottom)
        .Optional(Stack.Transverse, ky => w.Number(ky)).Array<Lean>(Stack.Leans).Number(Stack.Margin)
        .List(Sections, section => section.Write(w))
        .Array<double>(Edges).Array<int>(After).Optional(Period, period => w.Number(period));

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

    /// <summary>Its periods from one x to another, with the last cross-section going on.</summary>
    public Geometry Unrolled(double from, double to)
    {
        var (cuts, sections) = Window(from, to);
        sections[^1] = sections[^2];
        return this with { Edges = cuts, After = sections, Period = null };
    }

    /// <summary>What lies on [from, to).</summary>
    public Stretches Window(double from, double to)
    {
        var steps = Between(from, to).Where(step => step.Edge > from).ToList();
        return new(
            [from, .. steps.Select(step => step.Edge), to], [SectionAt(from), .. steps.Select(step => step.After), 0]);
    }

    /// <summary>
    /// The same with a layer of each half space's own material, where its thickness is not 0. Points near a face are
    /// then inside the layers, where the field is read from the modes however sharp it is.
    /// </summary>
    public Geometry Padded(double below, double above)
    {
        T[] Pad<T>(T[] values, T under, T over) =>
            [.. below > 0 ? [under] : Array.Empty<T>(), .. values, .. above > 0 ? [over] : Array.Empty<T>()];
        var (hz, thicknesses, height, upper, lower, bottom) = Stack;
        return this with
        {
            Stack = new(hz, Pad(thicknesses, below, above), height + above, upper, lower, bottom - below)
            {
                Transverse = Stack.Transverse,
                Leans = Stack.Leans is [] ? [] : Pad(Stack.Leans, default, default),
                Margin = Stack.Margin,
            },
            Sections = Array.ConvertAll(Sections, section => new CrossSection(
                Pad(section.Permittivities, lower ?? 0, upper),
                Pad(section.Interfaces, Interface.Bare, Interface.Bare))),
        };
    }

    /// <summary>The same period from an x on, where it has a cut that need be no edge.</summary>
    public Geometry From(double x)
    {
        var (cuts, sections) = Window(x, x + Period!.Value);
        return this with { Edges = cuts[..^1], After = sections[..^1] };
    }

    /// <summary>The background alone.</summary>
    public Geometry Bare() => this with { Edges = [], After = [], Period = null };

    /// <summary>The narrowest run over which one property of the cross-sections has each of its values.</summary>
    public Dictionary<T, double> NarrowestRuns<T>(Func<CrossSection, T> property)
        where T : notnull
    {
        T[] values = [.. Sections.Select(property)];
        int[] kinds = Array.ConvertAll(values, value => Array.IndexOf(values, value));
        int current = kinds[SectionAt(Period is null ? double.NegativeInfinity : Start)];
        var (runs, met, start) = (new double[values.Length], new bool[values.Length], double.NegativeInfinity);
        Array.Fill(runs, double.PositiveInfinity);
        met[current] = true;

        // A periodic cell's first run is cut short, so it goes round twice.
        for (int lap = 0; lap < (Period is null ? 1 : 2) && kinds.Max() > 0; lap++)
        {
            for (int i = 0; i < Edges.Length; i++)
            {
                if (kinds[After[i]] != current)
                {
                    double edge = Edges[i] + lap * (Period ?? 0);
                    runs[current] = Math.Min(runs[current], edge - start);
                    (current, start) = (kinds[After[i]], edge);
                    met[current] = true;
                }
            }
        }

        return Enumerable.Range(0, met.Length).Where(kind => met[kind]).ToDictionary(i => values[i], i => runs[i]);
    }

    /// <summary>The pairs of cross-sections that meet at some edge.</summary>
    public List<(CrossSection Left, CrossSection Right)> Walls()
    {
        var (walls, met) = (new List<(CrossSection, CrossSection)>(), new bool[Sections.Length][]);
        int before = Period is null ? 0 : After.LastOrDefault();
        foreach (int after in After)
        {
            if (!(met[before] ??= new bool[Sections.Length])[after])
            {
                met[before][after] = true;
                walls.Add((Sections[before], Sections[after]));
            }

            before = after;
        }

        return walls;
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
