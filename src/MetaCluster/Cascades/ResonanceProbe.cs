using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Cascades;

/// <summary>
/// Measures how near a resonance is, whether or not the source excites it. Seeded noise is launched in the layers, and
/// the field that builds up there is about 1/d, where d is the change of permittivity that would bring a mode into
/// step. This is called the gain: by that much the structure can magnify any error of the mesh.
/// </summary>
/// <param name="Basis">The modes.</param>
/// <param name="Start">The noise is launched from here.</param>
/// <param name="End">To here.</param>
internal sealed record ResonanceProbe(Basis Basis, double Start, double End)
{
    /// <summary>With this many profiles along y, the odds that all but miss a mode are about 1e-4.</summary>
    private const int Profiles = 4;

    /// <summary>In radians: a longer stretch counts as this, since one amplitude stands for all of it.</summary>
    private const double Longest = Math.Tau;

    /// <summary>
    /// Every stretch adds its own broad response. That is averaged out beyond this many, up to as many times as many,
    /// which uses up part of the margin of <see cref="Basis.Places"/>.
    /// </summary>
    private const double Few = 32;

    /// <summary>
    /// The value in each mode of white noise over the layers and on the outer faces, a profile a row.
    /// </summary>
    public static ComplexMatrix Readings(Basis basis, Modes modes)
    {
        double index = basis.Features.HighestIndex;
        var ((profiles, masses), readings) = (modes.Weighed(1 / index), new ComplexMatrix(Profiles, basis.Count));
        for (int k = 0; k < Profiles; k++)
        {
            double[] noise = [.. masses.Select((m, i) => Math.Sqrt(6 * m / Profiles) * Uniform(i * Profiles + k, 0))];
            Mesh.Read(profiles, noise).CopyTo(readings.Row(k));
        }

        // A plasmon's β errs in proportion to itself, which makes it the more sensitive.
        double Scale(Complex beta) =>
            5 * beta.Imaginary < Math.Abs(beta.Real) ? Math.Sqrt(Math.Max(1, Math.Abs(beta.Real) / index)) : 1;
        Entrywise.Scale(null, readings, ComplexMatrix.Of(1, basis.Count, (_, n) => Scale(modes.Wavenumbers[n])));
        return readings;
    }

    /// <summary>The square of what the profiles read in a row of amplitudes.</summary>
    public static double Energy(ComplexMatrix readings, in ComplexMatrix amplitudes)
    {
        double sum = 0;
        for (int k = 0; k < Profiles; k++)
        {
            ReadOnlySpan<double> a = readings.Real(k), b = readings.Imaginary(k);
            ReadOnlySpan<double> x = amplitudes.Real(0), y = amplitudes.Imaginary(0);
            double re = 0, im = 0;
            for (int n = 0; n < a.Length; n++)
            {
                (re, im) = (re + a[n] * x[n] - b[n] * y[n], im + a[n] * y[n] + b[n] * x[n]);
            }

            sum += re * re + im * im;
        }

        return sum;
    }

    /// <summary>Writes the waves that the noise launches from both ends of each stretch.</summary>
    public void Launch(Stretches stretches, in ComplexMatrix rightward, in ComplexMatrix leftward)
    {
        var noise = new ComplexMatrix(1, Profiles);
        for (int j = 0; j < stretches.Count; j++)
        {
            var (size, x) = (Math.Sqrt(3 * Weight(stretches, j)), stretches.Cuts[j]);
            var (on, back) = Noise(stretches.Sections[j]);
            for (int way = 0; way < 2; way++)
            {
                for (int k = 0; k < Profiles; k++)
                {
                    noise[0, k] = size * new Complex(Uniform(2 * k + way, x), Uniform(~(2 * k + way), x));
                }

                // A load launches a wave by that which runs against it.
                RowProduct.Set(default, noise, way == 0 ? back : on, (way == 0 ? rightward : leftward).Row(j));
            }
        }
    }

    /// <summary>The gain, from the waves that start from both ends of each stretch.</summary>
    public double Gain(Stretches stretches, (ComplexMatrix Rightward, ComplexMatrix Leftward) waves)
    {
        double sum = 0;
        for (int j = 0; j < stretches.Count; j++)
        {
            var (on, back) = Noise(stretches.Sections[j]);
            sum += Weight(stretches, j) * (Energy(on, waves.Rightward.Row(j)) + Energy(back, waves.Leftward.Row(j)));
        }

        return double.IsNaN(sum) ? double.PositiveInfinity : Math.Sqrt(sum / Math.Clamp(stretches.Count / Few, 1, Few));
    }

    /// <summary>From −1/√2 to 1/√2, by SplitMix64, so that every block and machine draws alike.</summary>
    private static double Uniform(int index, double x)
    {
        ulong z = BitConverter.DoubleToUInt64Bits(x) + (ulong)(index + 7) * 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return (long)(z ^ (z >> 31)) / (Math.Sqrt(2) * long.MaxValue);
    }

    private (ComplexMatrix On, ComplexMatrix Back) Noise(int section) =>
        (Basis.Noise(Basis.Modes(section).Cascaded), Basis.Noise(Basis.Modes(section).Cascaded.Reversed));

    private double Weight(Stretches stretches, int j) =>
        stretches.Middle(j) > Start && stretches.Middle(j) < End ? Math.Min(stretches.Width(j), Longest) : 0;
}
