using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Interpolants;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>The sizes at which a family of fins is solved, on boxes that halve where it resonates.</summary>
internal sealed class FinRule
{
    private const int FewestNodes = 3, MostNodes = 17;

    private readonly FinSize[] _listed = [];
    private readonly List<(ChebyshevPanel Radii, ChebyshevPanel Aspects)> _boxes = [];

    /// <summary>
    /// `sample` gives, for each of some sizes, the matrices that must be interpolated to within `error` in the
    /// Frobenius norm. Refining stops at about `most` sizes. If it would take half as many as occur, those are solved.
    /// </summary>
    public FinRule(FinFamily family, Func<FinSize[], ComplexMatrix[][]> sample, double error, int most)
    {
        static ChebyshevPanel Start(double from, double to) => new(from, to, to > from ? FewestNodes : 1);
        var (open, asked) = (new Queue<(ChebyshevPanel, ChebyshevPanel)>(), new HashSet<FinSize>());
        bool mayList = family.Sizes.Length > 0 && family.Sizes.Length <= most;
        open.Enqueue((Start(family.Least.Radius, family.Most.Radius), Start(family.Least.Aspect, family.Most.Aspect)));
        while (open.TryDequeue(out var box))
        {
            asked.UnionWith(Nodes(box));
            if (mayList && 2 * asked.Count > family.Sizes.Length)
            {
                _boxes.Clear();
                (_listed, Error) = (family.Sizes, 0);
                return;
            }

            var ((radii, aspects), values) = (box, sample(Nodes(box)));
            double across = Tail(radii, aspects.Count, (i, line) => values[i * aspects.Count + line]);
            double along = Tail(aspects, radii.Count, (i, line) => values[line * aspects.Count + i]);
            if (across + along < error || (!mayList && asked.Count + (open.Count + 1) * values.Length > most))
            {
                _boxes.Add(box);
                Error = Math.Max(Error, across + along);
                continue;
            }

            foreach (var part in Refine(across > along ? radii : aspects))
            {
                open.Enqueue(across > along ? (part, aspects) : (radii, part));
            }
        }
    }

    /// <summary>That of the interpolation, in its worst box.</summary>
    public double Error { get; }

    public IEnumerable<FinSize> Sizes => _listed.Concat(_boxes.SelectMany(Nodes)).Distinct();

    /// <summary>The sizes that count in the value or a slope at another, and their weights.</summary>
    public IEnumerable<(FinSize Size, double Weight)> At(FinSize size, FinSlope slope = FinSlope.None)
    {
        static double Outside(ChebyshevPanel panel, double x) => Math.Max(0, Math.Max(panel.From - x, x - panel.To));
        if (_listed.Length > 0)
        {
            var own = _listed.MinBy(one => Math.Abs(one.Radius - size.Radius) + Math.Abs(one.Aspect - size.Aspect));
            return slope == FinSlope.None ? [(own, 1)] : [];
        }

        var box = _boxes.MinBy(own => Outside(own.Radii, size.Radius) + Outside(own.Aspects, size.Aspect));
        double[] across = new double[box.Radii.Count], along = new double[box.Aspects.Count];
        ChebyshevPanel.Weigh(box.Radii.Nodes, size.Radius, across);
        ChebyshevPanel.Weigh(box.Aspects.Nodes, size.Aspect, along);
        across = slope == FinSlope.Radius ? ChebyshevPanel.Differentiated(box.Radii.Nodes, across) : across;
        along = slope == FinSlope.Aspect ? ChebyshevPanel.Differentiated(box.Aspects.Nodes, along) : along;
        return Nodes(box).Zip(across.SelectMany(a => along.Select(b => a * b)));
    }

    private static FinSize[] Nodes((ChebyshevPanel Radii, ChebyshevPanel Aspects) box) =>
        [.. box.Radii.Nodes.SelectMany(radius => box.Aspects.Nodes.Select(aspect => new FinSize(radius, aspect)))];

    private static ChebyshevPanel[] Refine(ChebyshevPanel panel) => panel.Count < MostNodes
        ? [panel with { Count = 2 * panel.Count - 1 }]
        : [new(panel.From, panel[MostNodes / 2], MostNodes / 2 + 1), new(panel[MostNodes / 2], panel.To, MostNodes / 2
            + 1)];

    /// <summary>
    /// The largest error on any line: the last coefficient, or less if they fall quickly. Each counts as a share of the
    /// one before at least, in case it vanishes by chance.
    /// </summary>
    private static double Tail(ChebyshevPanel panel, int lines, Func<int, int, ComplexMatrix[]> values)
    {
        double Size(int line, int part, int degree)
        {
            var sum = new ComplexMatrix(values(0, 0)[part].Rows, values(0, 0)[part].Columns);
            for (int node = 0; node < panel.Count; node++)
            {
                Entrywise.Add(panel.Share(node, degree), values(node, line)[part], sum);
            }

            return sum.Norm();
        }

        double Error(int line, int part)
        {
            double Sure(int degree) => Math.Max(Size(line, part, degree), 0.2 * Size(line, part, degree - 1));
            double last = Sure(panel.Count - 1);
            double rate = panel.Count > FewestNodes ? Math.Sqrt(last / (Sure(panel.Count - 3) + 1e-300)) : 1;
            return last * Math.Clamp(2.5 * rate, 0.25, 1);
        }

        return panel.Count == 1 ? 0
            : Enumerable.Range(0, lines).Max(line => values(0, 0).Select((_, part) => Error(line, part)).Max());
    }
}
