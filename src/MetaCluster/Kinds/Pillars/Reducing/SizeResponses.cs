using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>
/// The bodies of one class in one harmonic, each solved once. Waves are real: with cos nθ in a TM mode goes sin nθ in a
/// TE one. B takes the regular amplitudes to the moments ∫J·E, and is symmetric. See (1) of docs/lens-method.md.
/// </summary>
internal sealed class SizeResponses
{
    private readonly ReductionLevel _level;
    private readonly ModeCircle _circle;
    private readonly Dictionary<(int, double), Solved> _solved = [];

    /// <summary>In harmonic 0, TM modes are even and TE modes odd, and `odd` says which count.</summary>
    public SizeResponses(ReductionLevel level, int sizeClass, int n, bool odd, double? negligible = null)
    {
        (_level, Harmonic, _circle) = (level, n, new(level.Bare, n, level.Kinds.Radii[sizeClass]));
        var felt = FeltField.Of(level, _circle, level.Kinds.Radii[sizeClass], n);
        for (int m = 0; m < felt.Rows; m++)
        {
            if (n == 0 && level.Bare.Signs[m] < 0 != odd)
            {
                felt.Row(m).Clear();
            }
        }

        Samples = RowSpace.Of(felt, negligible ?? Math.Max(1e-14, 1e-4 * level.Cut) * felt.Norm() / felt.Rows);
        Felt = MatrixProduct.Of(felt, Samples.Adjoint());
    }

    public int Harmonic { get; }

    /// <summary>Orthonormal rows that span what can be felt.</summary>
    public ComplexMatrix Samples { get; }

    /// <summary>F in that basis, a mode a row.</summary>
    public ComplexMatrix Felt { get; }

    /// <summary>The circle to which the modes are scaled.</summary>
    public ModeCircle Circle => _circle;

    public Solved this[int family, double size] =>
        _solved.TryGetValue((family, size), out var known) ? known : _solved[(family, size)] = Solve(family, size);

    private Solved Solve(int family, double size)
    {
        var (count, signs) = (_level.Retained, _level.Bare.Signs);
        var body = new BodyResponse(_level.Basis, null, _level.Kinds.Families[family].Shape(size), Harmonic, count);
        Complex[] passed = [.. Enumerable.Range(0, count)
            .Select(m => Complex.Exp(_circle.Log(m) - body.Circles[^1].Outer.Log(m)))];
        var inputs = ComplexMatrix.Of(1, count, (_, m) => signs[m] < 0 ? -Complex.ImaginaryOne * passed[m] : passed[m]);
        var (moments, outputs) =
            (new ComplexMatrix(count, count), ComplexMatrix.Of(1, count, (_, m) => new Complex(0, -4) * inputs[0, m]));
        Entrywise.Set(default, inputs, body.Scattering, outputs, moments);
        var half = MatrixProduct.Of(moments, Felt);
        var seen = new ComplexMatrix(Felt.Columns, Felt.Columns);
        MatrixProduct.SetTransposed(Felt, half, seen);
        return new(body, inputs, moments, seen);
    }

    /// <param name="Body">Its walls.</param>
    /// <param name="Inputs">What turns a real wave's amplitude into that of the body's own input.</param>
    /// <param name="Moments">B.</param>
    /// <param name="Seen">Fᵀ·B·F.</param>
    internal sealed record Solved(BodyResponse Body, ComplexMatrix Inputs, ComplexMatrix Moments, ComplexMatrix Seen)
    {
        /// <summary>The waves on the walls, under a row of regular amplitudes.</summary>
        public WallAmplitudes[] Under(ComplexMatrix regular) =>
            Body.Solve([.. Enumerable.Range(0, Inputs.Columns).Select(m => regular[0, m] * Inputs[0, m]), 0, 0]);
    }
}
