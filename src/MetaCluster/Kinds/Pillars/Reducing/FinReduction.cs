using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Pillars.Contours;
using MetaCluster.Numerics.Dense;
using MetaCluster.Refining;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>
/// Balanced truncation of the fins of one class, over all sizes and angles: see docs/fin-method.md. Each harmonic keeps
/// currents of its own, so that a turn only mixes the even and the odd component of each.
/// </summary>
internal sealed class FinReduction(ReductionLevel level, int sizeClass)
{
    private const int MostSizes = 2000;

    /// <summary>The currents are summed in so many parts, whatever the threads.</summary>
    private const int Lanes = 4;

    /// <summary>What the solved fins may hold: their factors between the two passes, and Fᵀ·B·F.</summary>
    private const double FactorBytes = 400 << 20, SeenBytes = 1500 << 20;

    /// <summary>Singular values come from their squares, which lose those below this share of the first.</summary>
    private const double Finest = 2e-7;

    /// <summary>
    /// The interpolation's error over the cut. It is that of the worst size, in all harmonics together.
    /// </summary>
    private const double Loose = 4;

    private readonly Dictionary<(int, FinSize), FinNode> _nodes = [];

    private FinInputs Inputs { get; } = new(level, sizeClass);

    private IEnumerable<(int Index, SizeFamily Item)> Families =>
        level.Kinds.Families.Index().Where(own => own.Item.Class == sizeClass);

    private bool KeepsFactors => Families.Sum(own => own.Item.Fin!.Sizes.Length > 0
        ? own.Item.Fin.Sizes.Length * FinResponse.BytesOf(level.Bare.Count, Orders(level, own.Item).Sum(o => o.Count))
        : FactorBytes) < FactorBytes;

    /// <summary>For each wall. All sizes of a family have the same, so that S is smooth in the size.</summary>
    public static ContourOrders[] Orders(ReductionLevel level, SizeFamily family, bool read = false)
    {
        var (fin, wavenumber) = (family.Fin!, level.Basis.Features.HighestIndex);
        ContourOrders[] Of(double aspect) => fin.Shape(family.Sections, fin.Most with { Aspect = aspect }) is var shape
            ? Array.ConvertAll(shape.Outlines, own =>
                ContourOrders.Of(own, level.Basis.MeshLevel, wavenumber, Math.Min(level.Gap, shape.Clearance), read))
            : [];
        return [.. Of(fin.Least.Aspect).Zip(Of(fin.Most.Aspect), (a, b) => new ContourOrders(
            Math.Max(a.End, b.End), Math.Max(a.Corner, b.Corner), Math.Max(a.Flank, b.Flank), a.Depth))];
    }

    /// <summary>
    /// From the number of sizes that the first level solved. An interpolation gains half as many a level.
    /// </summary>
    public static Cost CostOf(ReductionLevel level, int first)
    {
        // For a complex multiply-add of the factors with all that follows from them, and for a wall's integrals.
        const double ProductSeconds = 1e-9, WallSeconds = 0.15;
        var (families, modes) = (level.Kinds.Families, level.Basis.Unknowns);
        double functions = families.Max(own => Orders(level, own).Sum(orders => orders.Count));
        bool grows = families.Any(own => own.Fin!.Sizes.Length is 0 || own.Fin.Sizes.Length > first);
        double sizes = first * Math.Pow(grows ? 1.5 : 1, level.Basis.MeshLevel.Step);
        double each = FinResponse.BytesOf(modes, functions);
        return new(
            2 * each + Math.Min(sizes * each, FactorBytes) + Math.Min(sizes * 200 * modes * modes, SeenBytes),
            sizes * (WallSeconds + ProductSeconds * FinResponse.ProductsOf(modes, functions)));
    }

    public FinBasis Run()
    {
        var (widest, family) = Families.MaxBy(own => own.Item.Fin!.Most.Radius);
        var largest = family.Fin!.Sizes is [] ? family.Fin.Most : family.Fin.Sizes.MaxBy(own => own.Radius);
        double scale = Dipoles(Sample([(widest, largest)])[0]), least = Math.Max(level.Cut, Finest) * scale;
        int ranges = Math.Max(1, Families.Count(own => own.Item.Fin!.Least != own.Item.Fin.Most));
        int most = (int)Math.Min(MostSizes, SeenBytes / 64 / Inputs.Columns / Inputs.Columns) / ranges + 1;
        var rules = Families.ToDictionary(own => own.Index, own => new FinRule(
            own.Item.Fin!, sizes => Sample([.. sizes.Select(size => (own.Index, size))]), Loose * least, most));
        (int Family, FinSize Size)[] nodes =
            [.. rules.SelectMany(own => own.Value.Sizes.Select(size => (own.Key, size)))];
        var seen = Sample(nodes);
        var harmonics = SpareThreads.Map(Inputs.Harmonics.Length, number => Truncate(number, seen, least));
        ComplexMatrix[] kept = [.. Inputs.Parities.Select(own => Kept(own, harmonics))];
        var lanes = SpareThreads.Map(Lanes, lane => Currents(nodes, lane, harmonics, kept));
        foreach (var (own, (moments, currents)) in lanes.SelectMany(lane => harmonics.Zip(lane)))
        {
            Entrywise.Add(1, moments, own.Basis.Moments);
            Entrywise.Add(1, currents.Electric, own.Basis.Currents.Electric);
            Entrywise.Add(1, currents.Magnetic, own.Basis.Currents.Magnetic);
        }

        Complex[] Reduced(ComplexMatrix whole, ComplexMatrix onto) =>
            MatrixProduct.Of(onto.Transposed(), MatrixProduct.Of(whole, onto)).ToArray();
        var responses =
            SpareThreads.Map<Complex[]>(nodes.Length, i => [.. seen[i].Zip(kept, Reduced).SelectMany(s => s)]);
        return new(
            [.. harmonics.Select(own => own.Basis).Where(own => own.Rank > 0)],
            rules,
            nodes.Zip(responses).ToDictionary(),
            rules.Values.Max(rule => rule.Error) / scale + (level.Cut < Finest ? Finest : 0));
    }

    /// <summary>The singular vectors of one parity, a current a column.</summary>
    private static ComplexMatrix Kept(FinInputs.Input[] inputs, (HarmonicBasis Basis, ComplexMatrix Right)[] harmonics)
    {
        int total = inputs.Sum(own => harmonics[own.Number].Basis.Rank), column = 0;
        var kept = new ComplexMatrix(inputs.Sum(own => own.Shares.Columns), total);
        foreach (var own in inputs)
        {
            var right = harmonics[own.Number].Right;
            right.Adjoint().CopyTo(kept.Slice(own.First, right.Columns, column, right.Rows));
            column += right.Rows;
        }

        return kept;
    }

    /// <summary>Few fins are shared out by parity, and many by fin.</summary>
    private static int[] ParitiesOf(int node, int nodes, int lane) =>
        nodes < Lanes ? [lane] : node % Lanes == lane ? [0, 1, 2, 3] : [];

    private FinNode Node((int Family, FinSize Size) at)
    {
        var family = level.Kinds.Families[at.Family];
        var (shape, radius) = (family.Fin!.Shape(family.Sections, at.Size), level.Kinds.Radii[sizeClass]);
        return _nodes.GetValueOrDefault(at) ?? (_nodes[at] = new(level, Inputs, shape, Orders(level, family), radius));
    }

    /// <summary>The strength of a fin's two dipoles.</summary>
    private double Dipoles(ComplexMatrix[] seen) => Math.Sqrt(Enumerable.Range(1, 2).Average(parity =>
        Inputs.Parities[parity][0].Shares.Columns is var width
            ? Math.Pow(seen[parity].Corner(width, width).Norm(), 2) : 0));

    /// <summary>Fᵀ·B·F of some fins, in each parity.</summary>
    private ComplexMatrix[][] Sample((int Family, FinSize Size)[] sizes)
    {
        var (nodes, keeps) = (Array.ConvertAll(sizes, Node), KeepsFactors || sizes.Length < Lanes);
        return SpareThreads.Map(nodes.Length, i =>
        {
            var seen = nodes[i].Seen;
            if (!keeps)
            {
                nodes[i].Forget();
            }

            return seen;
        });
    }

    /// <summary>Its even and its odd part count half each, as they would over all angles.</summary>
    private (HarmonicBasis Basis, ComplexMatrix Right) Truncate(int number, ComplexMatrix[][] seen, double least)
    {
        var own = Inputs.Harmonics[number];
        var gram = new ComplexMatrix(own.Felt.Columns, own.Felt.Columns);
        foreach (var (parity, inputs) in Inputs.Parities.Index())
        {
            foreach (var (node, input) in seen.SelectMany(node =>
                inputs.Where(i => i.Number == number).Select(i => (node, i))))
            {
                var columns = node[parity].Slice(0, node[parity].Rows, input.First, gram.Rows);
                MatrixProduct.Add(columns.Adjoint(), columns, gram);
            }
        }

        Entrywise.Set((own.Harmonic == 0 ? 1 : 0.5) / seen.Length, gram, gram);
        var (_, squares, right) = LowRank.Of(gram, least * least);
        return (new(level, sizeClass, own, number == 0, Array.ConvertAll(squares, Math.Sqrt), right), right);
    }

    /// <summary>
    /// A lane's share of each current, which is a sum over the fins of what some regular modes drive.
    /// </summary>
    private (ComplexMatrix, CurrentTransforms)[] Currents(
        (int Family, FinSize Size)[] nodes,
        int lane,
        (HarmonicBasis Basis, ComplexMatrix Right)[] harmonics,
        ComplexMatrix[] kept)
    {
        (ComplexMatrix, CurrentTransforms Currents)[] sums = [.. harmonics.Select(own => (
            new ComplexMatrix(own.Basis.Rank, level.Retained),
            new CurrentTransforms(level, own.Basis.Harmonic, own.Basis.Rank)))];
        foreach (var (number, node) in nodes.Select(at => _nodes[at]).Index())
        {
            foreach (int parity in ParitiesOf(number, nodes.Length, lane))
            {
                Complex[] weights =
                [
                    .. from input in Inputs.Parities[parity]
                       from strength in harmonics[input.Number].Basis.Strengths
                       select (input.N == 0 ? 1 : 0.5) / nodes.Length / strength / strength,
                ];
                var rows = MatrixProduct.Of(node.Seen[parity], kept[parity]).Adjoint();
                Entrywise.Scale(ComplexMatrix.Of(1, weights), rows, null);
                node.AddCurrents(parity, rows, sums);
            }

            if (nodes.Length >= Lanes && number % Lanes == lane)
            {
                node.Forget();
            }
        }

        Array.ForEach(sums, own => own.Currents.Finish());
        return sums;
    }
}
