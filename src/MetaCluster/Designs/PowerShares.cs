using MetaCluster.Physics.Waves;

namespace MetaCluster.Designs;

/// <summary>
/// A power balance as shares that are not negative and sum to 1. Under a plane wave a finite device has its balance as
/// changes from the bare background, to which these add the background's own shares of the power on an area.
/// </summary>
/// <param name="Reflected">What leaves on the lit side.</param>
/// <param name="Transmitted">What leaves on the other.</param>
/// <param name="Guided">What the layers carry off.</param>
/// <param name="Absorbed">The heat.</param>
/// <param name="Widening">
/// How many times the area they are of. It exceeds 1 where a device takes more light than falls on it.
/// </param>
internal readonly record struct PowerShares(
    double Reflected, double Transmitted, double Guided, double Absorbed, double Widening = 1)
{
    /// <summary>Whether a problem's balance is one of changes.</summary>
    public static bool AreChanges(Problem problem) => problem.Source is PlaneWave && !problem.HasOrders;

    /// <summary>The width or the area that a balance of changes refers to.</summary>
    public static double Area(Problem problem, PowerBalance power) => power.Area / (problem.K * problem.K)
        ?? (problem.Scatterer.Extent is not var (start, end) ? 1
            : problem.Scatterer.IsAxisymmetric ? Math.PI * end * end : end - start);

    /// <summary>
    /// Of the power on an area; by default the balance's own. `least` is a share that surely leaves on one side.
    /// </summary>
    public static PowerShares Of(
        Problem problem, PowerBalance power, double? area = null, (bool Reflected, double Share) least = default)
    {
        double[] own = [power.Reflected, power.Transmitted, power.Guided, power.Absorbed];
        double widening = 1;
        if (AreChanges(problem))
        {
            var ((reflected, transmitted), scale) = (Background(problem), Area(problem, power) / area ?? 1);
            double[] bare = [reflected, transmitted, 0, Math.Max(0, 1 - reflected - transmitted)];
            double Lacking(int i) => (i == (least.Reflected ? 0 : 1) ? least.Share : 0) - scale * own[i];
            widening = Enumerable.Range(0, 4).Where(i => bare[i] > problem.Tolerance)
                .Select(i => Lacking(i) / bare[i]).Append(1).Max();
            own = [.. own.Select((change, i) => bare[i] + scale * change / widening)];
        }

        // What is left below 0, or of the sum, is the solver's error.
        own = Array.ConvertAll(own, share => Math.Max(0, share));
        double sum = Math.Max(own.Sum(), double.Epsilon);
        return new(own[0] / sum, own[1] / sum, own[2] / sum, own[3] / sum, widening);
    }

    private static (double Reflected, double Transmitted) Background(Problem problem)
    {
        var wave = (PlaneWave)problem.Source;
        (double Reflected, double Transmitted) Under(Polarization polarization)
        {
            var scalar = new PlaneWave(wave.Angle, wave.From);
            var plain = problem with { Dimensions = 2, Polarization = polarization, Source = scalar };
            var ((back, through), spaces) = (problem.Scatterer.Background(plain, scalar), HalfSpaces.Of(plain));
            var lit = spaces[wave.From]!.Value;
            double xi = lit.Index.Real * double.SinPi(wave.Angle / 180);
            double passing = spaces[HalfSpaces.Opposite(wave.From)] is { IsTransparent: true } far ? far.Flux(xi) : 0;
            double transmitted = passing > 0 ? Math.Pow(through.Magnitude, 2) * passing / lit.Flux(xi) : 0;
            return (Math.Pow(back.Magnitude, 2), transmitted);
        }

        if (problem.Dimensions == 2)
        {
            return Under(problem.Polarization);
        }

        var (s, p) = (Under(Polarization.Ez), Under(Polarization.Hz));
        double share = Math.Pow(wave.Jones.P.Magnitude, 2) / wave.Jones.Intensity;
        return (double.Lerp(s.Reflected, p.Reflected, share), double.Lerp(s.Transmitted, p.Transmitted, share));
    }
}
