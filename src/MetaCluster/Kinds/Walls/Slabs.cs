using MetaCluster.Kinds.Structures;
using MetaCluster.Layered;

namespace MetaCluster.Kinds.Walls;

/// <summary>One material in one layer, which is −1 for a half space.</summary>
internal readonly record struct Region(int Layer, Complex Permittivity);

/// <summary>A straight wall across a slab, by its x at the bottom and the top, and what lies to its right.</summary>
internal readonly record struct SlabWall(double Low, double High, Region Right);

/// <summary>
/// A period cut at the height of every corner, into slabs of trapezoids, with k = 1. A pad of each half space keeps the
/// corners away from the lines on which the field is taken apart into orders.
/// </summary>
internal sealed class Slabs
{
    /// <summary>Places this close differ only by rounding.</summary>
    public const double Slack = 1e-9;

    /// <summary>A later one covers an earlier one. Without an outline it fills the period.</summary>
    private readonly List<(Complex[]? Outline, double Bottom, double Top, Region Region)> _patches = [];

    public Slabs(Problem problem, Structure structure, LayerStack stack)
    {
        const double Far = double.PositiveInfinity;
        (Period, double k) = (problem.K * structure.Period!.Value, problem.K);
        Region Of(int layer, Complex index) => new(layer, problem.InPhysics(index * index) + Complex.Zero);
        Complex[] Placed(Complex[] outline, int layer) =>
            Array.ConvertAll(outline, at => k * at + new Complex(0, stack.Faces[layer]));
        var layers = structure.Layers.Select((own, i) =>
            (Own: own, Number: i, Foot: stack.Faces[i], Outlines: RidgeOutlines.Of(own))).ToList();
        _patches.Add((null, -Far, 0, new(-1, stack.Below ?? 1)));
        _patches.Add((null, stack.Height, Far, new(-1, stack.Above)));
        layers.ForEach(l => _patches.Add((null, l.Foot, stack.Faces[l.Number + 1], Of(l.Number, l.Own.Index))));
        foreach (var (own, i, foot, outlines) in layers)
        {
            if (own.Coating is var (thickness, index))
            {
                _patches.Add((null, foot, foot + k * thickness, Of(i, index)));
                Array.ForEach(outlines, outline =>
                    _patches.Add((Placed(RidgeOutlines.Coated(outline, thickness), i), foot, Far, Of(i, index))));
            }
        }

        layers.ForEach(l => Array.ForEach(l.Outlines, outline =>
            _patches.Add((Placed(outline, l.Number), l.Foot, Far, Of(l.Number, l.Own.RidgeIndex)))));
        double[] heights = Distinct(_patches.SelectMany(own =>
            own.Outline?.Select(at => Math.Max(own.Bottom, at.Imaginary)) ?? [own.Bottom, own.Top]));
        Pads = stack.OpenSides.ToDictionary(side => side, side =>
            Math.Min(Period / 4, 1.5 / Math.Clamp(Math.Sqrt(stack.Permittivity(side).Magnitude), 1, 3)));
        Heights = Distinct(
        [
            -Pads.GetValueOrDefault(Side.Below), .. heights, heights[^1] + Pads[Side.Above],
            .. heights.Zip(heights[1..], Meetings).SelectMany(own => own),
        ]);
    }

    public double Period { get; }

    /// <summary>The thickness of each.</summary>
    public Dictionary<Side, double> Pads { get; }

    /// <summary>From the bottom of the lower pad, or a mirror, to the top of the upper one.</summary>
    public double[] Heights { get; }

    /// <summary>A slab's walls in order, of which a uniform one has none; and what lies before the first.</summary>
    public (SlabWall[] Walls, Region Before) Across(int slab)
    {
        var (bottom, top) = (Heights[slab], Heights[slab + 1]);
        var lines = Lines(bottom, top).OrderBy(own => own.Low + own.High).ToList();
        var painted = _patches.Where(own => own.Bottom < (bottom + top) / 2 && (bottom + top) / 2 < own.Top)
            .Select(own => (own.Region, Crossings: own.Outline is { } outline
                ? RidgeOutlines.Crossings(outline, (bottom + top) / 2).ToArray()
                : null))
            .ToList();
        bool Covers((double X, int Entering)[] crossings, double x)
        {
            double first = x + Period * Math.Ceiling((crossings.Min(own => own.X) - x) / Period);
            return Enumerable.Range(0, 1 + (int)((crossings.Max(own => own.X) - first) / Period))
                .Any(n => crossings.Where(own => own.X < first + n * Period).Sum(own => own.Entering) > 0);
        }

        Region At(double x) =>
            painted.FindLast(own => own.Crossings is null || (own.Crossings is [_, ..] all && Covers(all, x))).Region;
        double Middle(int i) =>
            (lines[i % lines.Count].Low + lines[i % lines.Count].High) / 2 + i / lines.Count * Period;
        SlabWall[] all =
        [
            .. from i in Enumerable.Range(0, lines.Count)
               where Middle(i + 1) - Middle(i) > Slack / 4
               select new SlabWall(lines[i].Low, lines[i].High, At((Middle(i) + Middle(i + 1)) / 2)),
        ];
        return all is []
            ? ([], At(0))
            : ([.. all.Where((own, i) => own.Right != all[(i + all.Length - 1) % all.Length].Right)], all[^1].Right);
    }

    public static double[] Distinct(IEnumerable<double> values)
    {
        List<double> kept = [];
        foreach (double value in values.Where(double.IsFinite).Order())
        {
            kept.AddRange(kept.Count == 0 || value - kept[^1] > Slack ? [value] : []);
        }

        return [.. kept];
    }

    /// <summary>
    /// The sides of all outlines between two heights, each moved so that its middle is in one period.
    /// </summary>
    private IEnumerable<(double Low, double High)> Lines(double bottom, double top) =>
        from patch in _patches
        let middle = (bottom + top) / 2
        where patch.Outline is not null && patch.Bottom < middle
        from side in patch.Outline!.Zip([.. patch.Outline![1..], patch.Outline[0]])
        where side.First.Imaginary > middle != side.Second.Imaginary > middle
        let slope = (side.Second - side.First).Real / (side.Second - side.First).Imaginary
        let x = side.First.Real + slope * (middle - side.First.Imaginary)
        let home = x - Period * Math.Floor(x / Period)
        select (home + slope * (bottom - middle), home + slope * (top - middle));

    /// <summary>The heights at which two sides cross, in any periods.</summary>
    private IEnumerable<double> Meetings(double bottom, double top) => Lines(bottom, top).ToList() is var lines
        ? from i in Enumerable.Range(0, lines.Count)
          from j in Enumerable.Range(0, i)
          let low = (lines[i].Low - lines[j].Low) / Period
          let high = (lines[i].High - lines[j].High) / Period
          let first = (int)Math.Ceiling(Math.Min(low, high) + Slack / Period)
          from n in Enumerable.Range(
              first, Math.Max(0, (int)Math.Ceiling(Math.Max(low, high) - Slack / Period) - first))
          select double.Lerp(bottom, top, (n - low) / (high - low))
        : [];
}
