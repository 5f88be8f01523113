using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Interpolants;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>
/// The few currents of one harmonic that serve all sizes of a class, by balanced truncation: B ≈ Uᵀ·S·U. See (2) of
/// docs/lens-method.md.
/// </summary>
internal sealed class HarmonicBasis
{
    /// <summary>On a panel of sizes. Solving a size costs far more than interpolating one.</summary>
    private const int MostNodes = 33;

    private readonly Dictionary<int, SizeRule> _rules = [];
    private readonly Dictionary<(int Family, double Size), Complex[]> _responses = [];

    /// <summary>`least` is the singular value below which a current is dropped.</summary>
    public HarmonicBasis(ReductionLevel level, int sizeClass, SizeResponses solved, bool odd, double least)
    {
        (Class, Harmonic, IsOdd) = (sizeClass, solved.Harmonic, odd);
        foreach (var (number, family) in level.Kinds.Families.Index().Where(own => own.Item.Class == sizeClass))
        {
            _rules[number] = new(family, size => solved[number, size].Seen, least, MostNodes);
        }

        (int Family, double Size)[] nodes = [.. _rules.SelectMany(own => own.Value.Sizes.Select(s => (own.Key, s)))];
        var (width, weight) = (solved.Felt.Columns, 1 / Math.Sqrt(nodes.Length));
        var stacked = new ComplexMatrix(nodes.Length * width, width);
        foreach (var (j, (family, size)) in nodes.Index())
        {
            Entrywise.Set(weight, solved[family, size].Seen, stacked.Slice(j * width, width, 0, width));
        }

        var (left, values, right) = Dominant(stacked, least);
        (Strengths, Circle, Moments) = (values, solved.Circle, new(values.Length, level.Retained));
        Currents = new(level, Harmonic, values.Length);
        if (values.Length == 0)
        {
            return;
        }

        // Each current is a sum over the sizes, of what a combination of regular modes drives in each.
        var (felt, inputs) = (solved.Felt.Transposed(), MatrixProduct.Of(solved.Felt, right.Adjoint()));
        foreach (var (j, (family, size)) in nodes.Index())
        {
            var own = solved[family, size];
            var regular = MatrixProduct.Of(
                ComplexMatrix.Of(Rank, width, (r, i) => weight / values[r] * Complex.Conjugate(left[r, j * width + i])),
                felt);
            MatrixProduct.Add(regular, own.Moments, Moments);
            Currents.Add(own, regular);
            _responses[(family, size)] =
                MatrixProduct.Of(inputs.Transposed(), MatrixProduct.Of(own.Moments, inputs)).ToArray();
        }

        Currents.Finish();
        (Felt, Inputs) = (MatrixProduct.Of(right, solved.Samples), inputs);
    }

    /// <summary>Of fins, from their singular vectors. The moments and the currents are yet to be added.</summary>
    public HarmonicBasis(
        ReductionLevel level, int sizeClass, SizeResponses felt, bool odd, double[] strengths, ComplexMatrix right)
    {
        (Class, Harmonic, IsOdd, Strengths, Circle) = (sizeClass, felt.Harmonic, odd, strengths, felt.Circle);
        (Moments, Currents) = (new(Rank, level.Retained), new(level, Harmonic, Rank));
        (Felt, Inputs) = (MatrixProduct.Of(right, felt.Samples), MatrixProduct.Of(felt.Felt, right.Adjoint()));
    }

    public int Class { get; }

    public int Harmonic { get; }

    /// <summary>For harmonic 0 alone. Any other has an even and an odd component for each function.</summary>
    public bool IsOdd { get; }

    /// <summary>Whether each of its components is odd.</summary>
    public bool[] Parities => Harmonic == 0 ? [IsOdd] : [false, true];

    public int Rank => Strengths.Length;

    /// <summary>The singular values.</summary>
    public double[] Strengths { get; }

    public ModeCircle Circle { get; }

    /// <summary>U: the moments of each current on the retained modes, a current a row.</summary>
    public ComplexMatrix Moments { get; }

    /// <summary>Regular modes that drive one current by 1, and no other. A current a column.</summary>
    public ComplexMatrix Inputs { get; }

    /// <summary>What the neighbours feel of each. The rows are orthonormal, and alike on all levels.</summary>
    public ComplexMatrix Felt { get; }

    public CurrentTransforms Currents { get; }

    /// <summary>Adds S of a body, or its slope by the size, row by row.</summary>
    public void AddResponse(int family, double size, bool slope, Span<Complex> response)
    {
        if (_rules.TryGetValue(family, out var rule) && rule.At(size) is var (sizes, weights))
        {
            weights = slope ? ChebyshevPanel.Differentiated(sizes, weights) : weights;
            for (int i = 0; i < sizes.Length; i++)
            {
                Numerics.Simd.ComplexVector.AddScaled(weights[i], _responses[(family, sizes[i])], response);
            }
        }
    }

    /// <summary>
    /// The singular vectors of a tall matrix. Its Gram matrix is the quick way to them, but has only half the digits.
    /// </summary>
    private static LowRank Dominant(ComplexMatrix tall, double least)
    {
        const double Resolved = 1e-6;
        var conjugate = tall.Copy();
        for (int i = 0; i < tall.Rows; i++)
        {
            foreach (ref double part in conjugate.Imaginary(i))
            {
                part = -part;
            }
        }

        var gram = new ComplexMatrix(tall.Columns, tall.Columns);
        MatrixProduct.SetTransposed(conjugate, tall, gram);
        if (least * least < Resolved * Resolved * gram.Norm())
        {
            return LowRank.Of(tall, least);
        }

        var (_, squares, right) = LowRank.Of(gram, least * least);
        double[] values = Array.ConvertAll(squares, Math.Sqrt);
        var inverse =
            ComplexMatrix.Of(tall.Columns, values.Length, (j, r) => Complex.Conjugate(right[r, j]) / values[r]);
        return new(values is [] ? new(0, tall.Rows) : MatrixProduct.Of(tall, inverse).Transposed(), values, right);
    }
}
