using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Sheets.Lattices;
using MetaCluster.Simd;

namespace MetaCluster.Sheets.Fields;

/// <summary>
/// c/((1 + r)c + 1 − r) for eight sources at a time: what the sheet under a source does to a ray that leaves at cos
/// θ = c.
/// </summary>
internal sealed class RayFactor(AntiAliasing filter, SheetSamples samples, Parity parity)
{
    private readonly Complex[] _reflection = samples.Reflection(parity);
    private readonly double[] _winding = samples.Winding(parity);
    private readonly ComplexLanes[] _a = new ComplexLanes[filter.Rates.Length];
    private readonly ComplexLanes[] _b = new ComplexLanes[filter.Rates.Length];
    private int _terms;

    /// <summary>Turns to the eight sources from `start` on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(int start)
    {
        Span<double> winding = stackalloc double[ComplexLanes.Count];
        bool needed = false;
        for (int lane = 0; lane < ComplexLanes.Count && start + lane < _winding.Length; lane++)
        {
            needed |= filter.IsNeeded(_reflection[start + lane], winding[lane] = _winding[start + lane]);
        }

        ComplexLanes r = ComplexLanes.Load(_reflection, start), one = ComplexLanes.All(1);
        var turn = Vector512.Create<double>(winding);
        _terms = needed ? _a.Length : 1;
        for (int term = 0; term < _terms; term++)
        {
            var rate = filter.Rates[term];
            var damped = needed
                ? r * ComplexLanes.Phasor(-rate.Imaginary * turn) * LaneFunctions.Exp(-rate.Real * turn)
                : r;
            var scale = needed ? ComplexLanes.All(1 / filter.Weights[term]) : one;
            (_a[term], _b[term]) = ((one + damped) * scale, (one - damped) * scale);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes At(Vector512<double> c)
    {
        ComplexLanes sum = default;
        for (int term = 0; term < _terms; term++)
        {
            var denominator = _a[term] * c + _b[term];
            sum += denominator.Conjugate() * (c / denominator.NormSquared);
        }

        return sum;
    }
}
