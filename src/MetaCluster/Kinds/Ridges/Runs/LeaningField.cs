using MetaCluster.Cascades;
using MetaCluster.Kinds.Ridges.Faces;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>
/// A run with leaning walls as a level line meets it: each cut at its own x, and each zone a stretch.
/// </summary>
internal sealed class LeaningField : IField
{
    private readonly RunField _run;

    /// <summary>The run's own stretch that each is, or the complement of that which it ends as a zone.</summary>
    private readonly int[] _sources;

    public LeaningField(RunField run, double y)
    {
        var (own, stack, sources, cuts) = (run.Stretches, run.Basis.Stack, new List<int>(), new List<double>());
        double shear = stack.ShearAt(y);
        for (int j = 0; j <= own.Count; j++)
        {
            double shift = own.Sections[j] == 0 ? 0 : shear;
            cuts.Add(own.Cuts[j] + shift);
            sources.Add(j);
            if (j < own.Count && own.ZoneOf(j) is not null)
            {
                cuts.Add(own.End(j) + shift);
                sources.Add(~j);
            }
        }

        (_run, _sources, Stretches) = (run, [.. sources], new([.. cuts], new int[cuts.Count]));
    }

    public Stretches Stretches { get; }

    public double Gain => _run.Gain;

    public Func<int, Trace> OnFace(Side side, FieldComponent component)
    {
        var (modal, spot, load) = (_run.OnFace(side, component), new Spot(component, side), _run.Forcing.Load);
        Complex known =
            (load.Vector is { } vector ? new CurrentSheet(vector, _run.Basis.Stack.Face(load.Side)).Flip(spot) : 0)
            - (_run.LessBackground ? _run.Bare(spot, 0)[0] : 0);
        var shared = new Dictionary<LeaningWall, (Polynomials Pieces, ComplexMatrix Known)>();
        return stretch =>
        {
            if (_sources[stretch] >= 0)
            {
                return modal(_sources[stretch]);
            }

            var (wall, cut) = (_run.Zones.Wall(~_sources[stretch]), _run.Stretches.Cuts[~_sources[stretch] + 1]);
            var (nodes, weights, values) = wall.Read(side, component);
            if (!shared.TryGetValue(wall, out var own))
            {
                var form = wall.Zone.Form;
                double start = form.Zone.Lines[0][side == Side.Above ? ^1 : 0];
                shared[wall] = own = (
                    new([.. nodes.Select(x => x - start)], weights, [.. form.Elements.Select(e => e.Samples.Length)]),
                    ComplexMatrix.Of(
                        1, nodes.Length, (_, i) => known == 0 ? 0 : known * load.Plane!.Phase(0, nodes[i])));
            }

            var read = new ComplexMatrix(1, nodes.Length);
            RowProduct.Scale(own.Known, known == 0 ? 0 : load.Plane!.Phase(0, cut), read);
            MatrixProduct.Add(_run.Zones.Inputs(~_sources[stretch]), values, read);
            return new(Stretches.Cuts[stretch], Stretches.Width(stretch), [], [], []) { Zone = (own.Pieces, read) };
        };
    }

    public Func<int, double, Complex> Inside(double y, FieldComponent component, Derivative derivative)
    {
        var modal = _run.Inside(y, component, derivative);
        return (stretch, x) =>
        {
            if (_sources[stretch] >= 0)
            {
                return modal(_sources[stretch], x);
            }

            var (parts, permittivity) = _run.Zones.At(~_sources[stretch], x, y);
            return (component, derivative) switch
            {
                (FieldComponent.U, Derivative.None) => parts[1, 0],
                (FieldComponent.U, _) =>
                    _run.Basis.Stack.P(permittivity) * (derivative == Derivative.X ? parts[5, 0] : -parts[3, 0]),
                _ => Leaning.Sampled.Of(component, parts, 0),
            };
        };
    }
}
