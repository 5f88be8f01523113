using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Kernels;
using MetaCluster.Lattices;
using MetaCluster.Operators;
using MetaCluster.Sheets;
using MetaCluster.Simd;
using MetaCluster.Transforms;

namespace MetaCluster.Fields;

/// <summary>Between densities on the nodes and plane waves.</summary>
internal static class Spectra
{
    /// <summary>∫ exp(−iξσ)·density dσ at real ξ.</summary>
    public static Complex[] Transform(Discretisation level, NodeRange range, ReadOnlySpan<Complex> density, double[] xi)
    {
        var (lattice, spectrum) = (level.Lattice, new Complex[xi.Length]);
        NonUniformFourier.Analyse(density, [.. xi.Select(k => k * lattice.Step)], Math.Max(1e-14, 0.01 * level.Accuracy), spectrum);
        for (int m = 0; m < xi.Length; m++)
        {
            spectrum[m] *= Complex.FromPolarCoordinates(lattice.Step, -xi[m] * lattice[range.Start]);
        }

        return spectrum;
    }

    /// <summary>∫ exp(−iξσ)·density·c/((1 + r(σ))c + 1 − r(σ)) dσ for propagating ξ, with c = √(1 − ξ²).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex[] LocalTransform(Discretisation level, NodeRange range, SheetSamples samples, Parity parity, ReadOnlySpan<Complex> density, double[] xi)
    {
        var factor = new RayFactor(new AntiAliasing(level), samples, parity);
        var sums = new ComplexLanes[xi.Length];
        double[] cosines = [.. xi.Select(Cosine)];
        for (int start = 0; start < range.Count; start += ComplexLanes.Count)
        {
            factor.Select(start);
            var values = ComplexLanes.Load(density, start);
            var x = Vector512.CreateSequence(level.Lattice[range.Start + start], level.Lattice.Step);
            for (int m = 0; m < xi.Length; m++)
            {
                sums[m] = ComplexLanes.MultiplyAdd(ComplexLanes.Phasor(-xi[m] * x) * factor.At(Vector512.Create(cosines[m])), values, sums[m]);
            }
        }

        return [.. sums.Select(sum => level.Lattice.Step * sum.Sum())];
    }

    /// <summary>√(1 − ξ²), kept off 0 so that c/(c + γ) has its limit at grazing where γ = 0.</summary>
    public static double Cosine(double xi) => Math.Max(1e-30, ExponentialKernel.Vertical(xi).Real);

    /// <summary>∫ exp(iξ(edge − σ))·density dσ at a complex ξ, over the nodes on the side of the edge from which that wave comes.</summary>
    public static Complex Launch(Lattice lattice, NodeRange range, ReadOnlySpan<Complex> density, Complex xi, double edge)
    {
        Complex sum = 0;
        for (int j = 0; j < range.Count; j++)
        {
            sum += density[j] == 0 ? 0 : density[j] * Complex.Exp(Complex.ImaginaryOne * xi * (edge - lattice[range.Start + j]));
        }

        return lattice.Step * sum;
    }

    /// <summary>Adds Σ (even ± odd)/2·exp(iξx + is|y|) on a row.</summary>
    public static void AddWaves(Discretisation level, double[] xi, Halves amplitudes, Row row, Derivative derivative, Span<Complex> field)
    {
        var (weights, phases) = (new List<Complex>(), new List<double>());
        for (int m = 0; m < xi.Length; m++)
        {
            var s = ExponentialKernel.Vertical(xi[m]);
            if (s.Imaginary * row.Height < 40)
            {
                weights.Add((amplitudes.Even[m] + row.Sign * amplitudes.Odd[m]) / 2
                    * Complex.Exp(Complex.ImaginaryOne * (xi[m] * row.X + s * row.Height)) * LatticeGreen.Slope(derivative, xi[m], row.Sign * s));
                phases.Add(xi[m] * row.Step);
            }
        }

        var values = new Complex[row.Count];
        NonUniformFourier.Synthesise([.. weights], [.. phases], Math.Max(1e-14, 0.01 * level.Accuracy), values);
        ComplexVector.AddScaled(1, values, field);
    }
}
