using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Sheets.Lattices;
using MetaCluster.Simd;
using MetaCluster.Transforms;
using MetaCluster.Waves;

namespace MetaCluster.Sheets.Fields;

/// <summary>Between strengths on the nodes and plane waves.</summary>
internal static class Spectra
{
    /// <summary>∫ exp(−iξσ)·q dσ at real ξ.</summary>
    public static Complex[] Transform(
        Discretisation level, NodeRange range, ReadOnlySpan<Complex> strength, double[] xi)
    {
        var (lattice, spectrum) = (level.Lattice, new Complex[xi.Length]);
        NonUniformFourier.Analyse(
            strength, [.. xi.Select(k => k * lattice.Step)], ErrorBudget.Sums(level.Accuracy), spectrum);
        for (int m = 0; m < xi.Length; m++)
        {
            spectrum[m] *= Complex.FromPolarCoordinates(lattice.Step, -xi[m] * lattice[range.Start]);
        }

        return spectrum;
    }

    /// <summary>∫ exp(−iξσ)·q·c/((1 + r(σ))c + 1 − r(σ)) dσ for propagating ξ, with c = √(1 − ξ²).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex[] LocalTransform(
        Discretisation level,
        NodeRange range,
        SheetSamples samples,
        Parity parity,
        ReadOnlySpan<Complex> strength,
        double[] xi)
    {
        var factor = new RayFactor(new AntiAliasing(level), samples, parity);
        var sums = new ComplexLanes[xi.Length];
        double[] cosines = [.. xi.Select(Cosine)];
        for (int start = 0; start < range.Count; start += ComplexLanes.Count)
        {
            factor.Select(start);
            var values = ComplexLanes.Load(strength, start);
            var x = Vector512.CreateSequence(level.Lattice[range.Start + start], level.Lattice.Step);
            for (int m = 0; m < xi.Length; m++)
            {
                sums[m] = ComplexLanes.MultiplyAdd(
                    ComplexLanes.Phasor(-xi[m] * x) * factor.At(Vector512.Create(cosines[m])), values, sums[m]);
            }
        }

        return [.. sums.Select(sum => level.Lattice.Step * sum.Sum())];
    }

    /// <summary>√(1 − ξ²), kept off 0 so that c/(c + γ) has its limit at grazing where γ = 0.</summary>
    public static double Cosine(double xi) => Math.Max(1e-30, Medium.Vacuum.Vertical(xi).Real);

    /// <summary>
    /// ∫ exp(iξ(edge − σ))·q dσ at a complex ξ, over the nodes on the side of the edge from which that wave comes.
    /// </summary>
    public static Complex Launch(
        Lattice lattice, NodeRange range, ReadOnlySpan<Complex> strength, Complex xi, double edge)
    {
        Complex sum = 0;
        for (int j = 0; j < range.Count; j++)
        {
            sum += strength[j] == 0
                ? 0
                : strength[j] * Complex.Exp(Complex.ImaginaryOne * xi * (edge - lattice[range.Start + j]));
        }

        return lattice.Step * sum;
    }
}
