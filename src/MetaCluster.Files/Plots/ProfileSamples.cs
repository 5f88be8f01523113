using MetaCluster.Surfaces;

namespace MetaCluster.Files.Plots;

/// <summary>A profile at some positions: the user's two quantities, and the coefficients at normal incidence, which are bounded where those are not.</summary>
internal sealed record ProfileSamples(double[] X, Complex[] First, Complex[] Second, Complex[] Reflection, Complex[] Transmission)
{
    private const double Eta = 376.730313412;

    public static ProfileSamples At(Problem problem, double[] x)
    {
        Profile profile = problem.Surface.Profile;
        Complex[] first = new Complex[x.Length], second = new Complex[x.Length];
        profile.Sample(x, first, second);
        if (profile.Quantities == Quantities.ReflectionTransmission)
        {
            return new(x, first, second, first, second);
        }

        static Complex Cayley(Complex gamma, double scale = 1) => Complex.IsInfinity(gamma) ? -1 : (1 - scale * gamma) / (1 + scale * gamma);
        Complex[] reflection = new Complex[x.Length], transmission = new Complex[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            (Complex even, Complex odd) = profile.Quantities == Quantities.AlphaBeta ? (Cayley(first[i]), Cayley(second[i]))
                : problem.Polarization == Polarization.Ez ? (-Cayley(first[i], 2 / Eta), Cayley(second[i], 2 * Eta))
                : (-Cayley(second[i], 2 * Eta), Cayley(first[i], 2 / Eta));
            (reflection[i], transmission[i]) = ((even + odd) / 2, (even - odd) / 2);
        }

        return new(x, first, second, reflection, transmission);
    }

    /// <summary>One sample in each of count equal cells, placed by the golden ratio so that no period of the profile can beat against them.</summary>
    public static double[] Spread(double start, double end, int count)
    {
        double[] x = new double[count];
        for (int i = 0; i < count; i++)
        {
            x[i] = start + (end - start) * (i + (0.5 + i * 0.6180339887498949) % 1) / count;
        }

        return x;
    }
}
