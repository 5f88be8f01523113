using System.Collections.Concurrent;
using MetaCluster.Numerics.Quadrature;

namespace MetaCluster.Kinds.Walls;

/// <summary>A function of (r, s), with its two slopes.</summary>
internal readonly record struct Sloped(double Value, double R, double S)
{
    public static Sloped operator +(Sloped a, Sloped b) => new(a.Value + b.Value, a.R + b.R, a.S + b.S);

    public static Sloped operator -(Sloped a, Sloped b) => a + -1 * b;

    public static Sloped operator *(double a, Sloped b) => new(a * b.Value, a * b.R, a * b.S);

    public static Sloped operator *(Sloped a, Sloped b) =>
        new(a.Value * b.Value, a.R * b.Value + a.Value * b.R, a.S * b.Value + a.Value * b.S);
}

/// <summary>
/// The hierarchical polynomials of Beuchler and Schöberl (2006) on the triangle r, s ≥ 0, r + s ≤ 1: one for each node,
/// then those of each side from degree 2 up, of which the odd ones change sign with its direction, then the interior's.
/// </summary>
internal sealed class TriangleBasis
{
    public const int HighestDegree = GaussRule.HighestOrder - 1;

    private static readonly ConcurrentDictionary<int, Lazy<TriangleBasis>> s_bases = [];

    private TriangleBasis(int degree)
    {
        (Degree, Count) = (degree, (degree + 1) * (degree + 2) / 2);
        var rule = GaussRule.Of(degree + 1);
        Quadrature =
        [
            .. from u in rule.Nodes.Zip(rule.Weights)
               from v in rule.Nodes.Zip(rule.Weights)
               select (u.Second * v.Second * (1 - v.First), At(u.First * (1 - v.First), v.First)),
        ];
        Integrals = new (double, double, double, double, double)[Count * Count];
        foreach (var (weight, values) in Quadrature)
        {
            for (int n = 0; n < Integrals.Length; n++)
            {
                var (a, b) = (weight * values[n / Count], values[n % Count]);
                var (mass, rr, rs, ss, curl) = Integrals[n];
                Integrals[n] = (
                    mass + a.Value * b.Value, rr + a.R * b.R, rs + a.R * b.S + a.S * b.R, ss + a.S * b.S,
                    curl + b.R * a.S - b.S * a.R);
            }
        }
    }

    public int Degree { get; }

    public int Count { get; }

    /// <summary>Exact for a product of two.</summary>
    public (double Weight, Sloped[] Values)[] Quadrature { get; }

    /// <summary>
    /// For each test function v and then each u: ∫uv, ∫uᵣvᵣ, ∫(uᵣvₛ + uₛvᵣ), ∫uₛvₛ and ∫(uᵣvₛ − uₛvᵣ).
    /// </summary>
    public (double Mass, double Rr, double Rs, double Ss, double Curl)[] Integrals { get; }

    public static TriangleBasis Of(int degree) => s_bases.GetOrAdd(degree, d => new(() => new(d))).Value;

    public Sloped[] At(double r, double s)
    {
        Sloped one = new(1, 0, 0);
        Sloped[] all = [new(1 - r - s, -1, -1), new(r, 1, 0), new(s, 0, 1), .. new Sloped[Count - 3]];
        int next = 3;
        for (int side = 0; side < 3; side++)
        {
            // Legendre's polynomials of x/t, times tⁿ.
            Sloped x = all[(side + 1) % 3] - all[side], t = all[(side + 1) % 3] + all[side], before = one, last = x;
            for (int n = 2; n <= Degree; n++)
            {
                var own = 1.0 / n * ((2 * n - 1) * x * last - (n - 1) * t * t * before);
                all[next++] = 1 / Math.Sqrt(4 * n - 2) * (own - t * t * before);
                (before, last) = (last, own);
            }
        }

        for (int n = 2; n < Degree; n++)
        {
            // Jacobi's polynomials with α = 2n − 1 and β = 0.
            Sloped x = 2 * all[2] - one, before = default, last = one;
            for (int j = 1, a = 2 * n - 1; n + j <= Degree; j++)
            {
                all[next++] = n * all[n + 1] * all[2] * last;
                double c = 2 * j + a;
                (before, last) = (last, 1 / (2 * j * (j + a) * (c - 2))
                    * ((c - 1) * (c * (c - 2) * x + a * a * one) * last - 2 * (j + a - 1) * (j - 1) * c * before));
            }
        }

        return all;
    }
}
