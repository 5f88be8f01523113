using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Sheets.Operators;

/// <summary>
/// The exponentials that die within a few nodes. A short symmetric convolution stands for those, with the diagonal, at
/// less cost than their recurrences.
/// </summary>
internal sealed unsafe class FastTerms
{
    private const int Group = Recurrences.Terms;

    /// <summary>The share of the accuracy that cutting off one group of terms may take.</summary>
    private const double Share = 0.01;

    /// <summary>The operations for a tap, and for the recurrences of a group.</summary>
    private const int TapCost = 6, GroupCost = 16 * Group;

    private readonly double[] _reaches;

    /// <summary>By distance. The first is halved, since it too is counted on both sides.</summary>
    private readonly Complex[] _taps;

    /// <summary>Takes whole groups of a kernel's terms from the first given on, with at most so many taps.</summary>
    public FastTerms(UniformKernel kernel, int first, int most)
    {
        var (exponents, weights) = (kernel.Exponents, kernel.Weights);
        _reaches = new double[(exponents.Length + Group - 1) / Group];
        for (int term = 0; term < exponents.Length; term++)
        {
            // Both tails of the term, beyond this reach, add up to its part of the share.
            double rate = -exponents[term].Real, allowed = Share * kernel.Accuracy / Group;
            double reach = term < first || !(rate > 0)
                ? double.PositiveInfinity
                : Math.Ceiling(Math.Log(2 * weights[term].Magnitude / (rate * allowed)) / rate);
            _reaches[term / Group] = Math.Max(_reaches[term / Group], reach);
        }

        for (int reach = 0, least = int.MaxValue; reach <= most; reach++)
        {
            int cost = TapCost * reach;
            foreach (double own in _reaches)
            {
                cost += own > reach ? GroupCost : 0;
            }

            (Reach, least) = cost < least ? (reach, cost) : (Reach, least);
        }

        // A recurrence counts the node itself in both directions.
        _taps = new Complex[Reach + 1];
        _taps[0] = kernel.Top / 2;
        for (int term = 0; term < exponents.Length; term++)
        {
            _taps[0] += Has(term) ? weights[term] / 2 : -weights[term] / 2;
            for (int distance = 1; distance <= Reach && Has(term); distance++)
            {
                _taps[distance] += weights[term] * Complex.Exp(exponents[term] * distance);
            }
        }
    }

    /// <summary>In nodes.</summary>
    public int Reach { get; }

    public bool Has(int term) => _reaches[term / Group] <= Reach;

    /// <summary>See <see cref="Recurrences.Convolve"/>.</summary>
    public void Set(ComplexLanes* x, ComplexLanes* y, int count)
    {
        fixed (Complex* taps = _taps)
        {
            Recurrences.Convolve(taps, Reach, x, y, count);
        }
    }
}
