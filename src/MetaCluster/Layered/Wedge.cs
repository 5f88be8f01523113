namespace MetaCluster.Layered;

/// <summary>Sectors of several materials that meet in a corner, from which Hz goes as r^λ.</summary>
internal static class Wedge
{
    /// <summary>
    /// The least Re λ, up to 1. Each sector takes u and its flux round by a matrix, and the product of them all must
    /// have the trace 2. Newton's method finds the roots from a grid of starts.
    /// </summary>
    public static double Power(params (double Angle, Complex Permittivity)[] sectors)
    {
        Complex Miss(Complex power)
        {
            Complex a = 1, b = 0, c = 0, d = 1;
            foreach (var (angle, epsilon) in sectors)
            {
                Complex cos = Complex.Cos(power * angle), sin = Complex.Sin(power * angle);
                (a, b, c, d) = (
                    cos * a + epsilon * sin * c, cos * b + epsilon * sin * d, cos * c - sin / epsilon * a,
                        cos * d - sin / epsilon * b);
            }

            return (a + d - 2) / (power * power);
        }

        double least = 1;
        for (int start = 0; start < 21; start++)
        {
            Complex power = new(0.1 + 0.35 * (start % 3), 0.4 * (start / 3 - 3) + 0.01), step = 1;
            for (int iteration = 0; iteration < 60 && step.Magnitude > 1e-7; iteration++)
            {
                power -= step = Miss(power) * 2e-5 / (Miss(power + 1e-5) - Miss(power - 1e-5));
            }

            least = step.Magnitude <= 1e-7 ? Math.Min(least, Math.Abs(power.Real)) : least;
        }

        return least;
    }
}
