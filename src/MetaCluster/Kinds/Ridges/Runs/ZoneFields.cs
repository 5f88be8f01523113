using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>The field in the zones of a solved run, which follows from that on their cuts. For one thread.</summary>
internal sealed class ZoneFields(RunField run)
{
    /// <summary>The zones that are solved together, and those whose solutions are kept for the next row.</summary>
    private const int AtOnce = 128;

    private readonly Dictionary<int, ComplexMatrix[]> _solved = [];
    private readonly ComplexMatrix[] _inputs = new ComplexMatrix[run.Stretches.Count];

    private Stretches Stretches => run.Stretches;

    /// <summary>That which ends a stretch.</summary>
    public LeaningWall Wall(int stretch) => run.Basis.Wall(Stretches, stretch)!;

    /// <summary>See <see cref="CondensedZone"/>.</summary>
    public ComplexMatrix Inputs(int stretch) =>
        _inputs[stretch].Data is null ? _inputs[stretch] = InputsOf(stretch) : _inputs[stretch];

    /// <summary>The six parts of <see cref="Sampled"/> at a point, and the permittivity there.</summary>
    public (ComplexMatrix Parts, Complex Permittivity) At(int stretch, double x, double y)
    {
        var zone = Wall(stretch).Zone;
        if (!_solved.TryGetValue(stretch, out var solution))
        {
            if (_solved.Count == AtOnce)
            {
                _solved.Clear();
            }

            _solved[stretch] = solution = zone.Solve(Inputs(stretch));
        }

        var (sampled, column) = zone.At(x - Stretches.Cuts[stretch + 1], y);
        return (sampled.In(solution, 1), zone.Form.Zone.Columns[column].Permittivities[run.Basis.Stack.LayerAt(y)]);
    }

    /// <summary>That of the zones and of the sheared stretches: in each layer, and then on each face.</summary>
    public double[] Heat()
    {
        double[] heat = new double[2 * run.Basis.Stack.Thicknesses.Length + 1];
        var all = Enumerable.Range(0, Stretches.Count);
        foreach (int[] some in all.Where(j => Stretches.ZoneOf(j)?.Columns.Any(own => !own.IsLossless) == true)
            .GroupBy(Wall).SelectMany(alike => alike.Chunk(AtOnce)))
        {
            var (zone, inputs) = (Wall(some[0]).Zone, new ComplexMatrix(some.Length, Inputs(some[0]).Columns));
            for (int k = 0; k < some.Length; k++)
            {
                Inputs(some[k]).CopyTo(inputs.Row(k));
            }

            zone.Form.AddHeat(zone.Solve(inputs), [.. some.Select(_ => 1.0)], heat);
        }

        foreach (int j in all.Where(j => !run.Basis.Sections[Stretches.Sections[j]].IsLossless))
        {
            if (run.Basis.Modes(Stretches.Sections[j]) is ShearedModes modes)
            {
                var (offsets, weights) = Absorption.Rule(run.Basis, Stretches.Width(j));
                var ((right, left), forced) =
                    (run.Waves(j, offsets), run.Forcing.In(Stretches.Sections[j], Stretches.Middle(j)));
                var whole = MatrixProduct.Of(right, modes.Whole);
                MatrixProduct.Add(left, ((ShearedModes)modes.Reversed).Whole, whole);
                if (forced.Rest is { } rest)
                {
                    double start = Stretches.Cuts[j] + forced.Shift;
                    MatrixProduct.Add(ComplexMatrix.Of(
                        offsets.Length, 1, (i, _) => forced.Load.Phase(0, start + offsets[i])), rest, whole);
                }

                modes.Strip.AddHeat(ShearedModes.Columns(whole), weights, heat);
            }
        }

        return heat;
    }

    /// <summary>∫ f·∂u/∂x over a zone, with the load f of another field.</summary>
    public Complex Slope(int stretch, Load load)
    {
        var (nodes, weights, values) = Wall(stretch).Read(load.Side, FieldComponent.Hz);
        var (read, sum) = (MatrixProduct.Of(Inputs(stretch), values), Complex.Zero);
        for (int i = 0; i < nodes.Length; i++)
        {
            sum += weights[i] * read[0, i] * load.Value(Stretches.Cuts[stretch + 1] + nodes[i]);
        }

        // What is read as Hz is −i·∂u/∂x.
        return Complex.ImaginaryOne * sum;
    }

    private ComplexMatrix InputsOf(int stretch)
    {
        ComplexMatrix Shape(int own, (ComplexMatrix Right, ComplexMatrix Left) waves)
        {
            var modes = run.Basis.Modes(Stretches.Sections[own]);
            var shape = MatrixProduct.Of(waves.Right, modes.Shapes);
            MatrixProduct.Add(waves.Left, modes.Reversed.Shapes, shape);
            return shape;
        }

        int next = stretch + 1;
        var beyond =
            next < Stretches.Count ? run.Waves(next, [0]) : (run.Free.Forward.Row(next), run.Free.Backward.Row(next));
        return ComplexMatrix.Beside(
            Shape(stretch, run.Waves(stretch, [Stretches.Width(stretch)])),
            Shape(next, beyond),
            run.Forcing.On(Wall(stretch), Stretches.Cuts[next]));
    }
}
