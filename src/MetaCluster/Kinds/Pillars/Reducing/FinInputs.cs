using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>
/// The regular waves that can arrive at the fins of one class, by parity: the columns of F in each harmonic, end to
/// end.
/// </summary>
internal sealed class FinInputs
{
    /// <summary>A column of F counts down to so many cuts of a usual row, times its harmonic; by trial.</summary>
    private const double Weakest = 10;

    public FinInputs(ReductionLevel level, int sizeClass)
    {
        double radius = level.Kinds.Radii[sizeClass];

        // The nearest circle sets the scale. The fit to the half spaces has large columns that cancel.
        var dipoles = FeltField.Of(level, new(level.Bare, 1, radius), radius, 1);
        double nearest = dipoles.Corner(dipoles.Rows, 3 * level.Felt.Nodes.Length).Norm();
        double least = Weakest * level.Cut * nearest / Math.Sqrt(level.Retained);
        Harmonics = HarmonicSeries.Harmonics(
            (n, odd) => new SizeResponses(level, sizeClass, n, odd, least * Math.Max(1, n)),
            own => own.Felt.Norm() > 0 || own.Harmonic <= radius * level.Basis.Features.HighestIndex + 1);
        Input[] Of(int parity)
        {
            int first = 0;
            return
            [
                .. from own in Harmonics.Index()
                   let n = own.Item.Harmonic
                   where n > 0 ? (n & 1) == (parity is 1 or 2 ? 1 : 0) : parity == (own.Index == 0 ? 3 : 0)
                   let signs = ComplexMatrix.Of(1, level.Retained, (_, m) =>
                       (n == 0 ? 1 : Math.Sqrt(2)) * (parity >= 2 ? level.Bare.Signs[m] : 1))
                   let felt = own.Item.Felt
                   let shares = ComplexMatrix.Of(felt.Rows, felt.Columns, (m, i) => signs[0, m] * felt[m, i])
                   select new Input(own.Index, n, (first += felt.Columns) - felt.Columns, signs, shares),
            ];
        }

        Parities = [Of(0), Of(1), Of(2), Of(3)];
    }

    /// <summary>The odd part of harmonic 0, its even part, and then each higher one.</summary>
    public SizeResponses[] Harmonics { get; }

    public Input[][] Parities { get; }

    /// <summary>The most columns of a parity.</summary>
    public int Columns => Parities.Max(own => own[^1].First + own[^1].Shares.Columns);

    /// <param name="Number">Its place among the harmonics.</param>
    /// <param name="N">The harmonic.</param>
    /// <param name="First">Its first column.</param>
    /// <param name="Factors">The real wave of each mode over cos nθ or sin nθ: an odd TE wave is −√εₙ·cos nθ.</param>
    /// <param name="Shares">F times those.</param>
    internal sealed record Input(int Number, int N, int First, ComplexMatrix Factors, ComplexMatrix Shares);
}
