using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Kinds.Structures;
using MetaCluster.Numerics;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// Pillars of one class share currents that fill the widest of them, so no two such circles may overlap. One class
/// mostly does. More are needed where small pillars stand closer than wide ones could.
/// </summary>
internal static class SizeClasses
{
    private const int MostClasses = 16;

    /// <summary>The share of the narrowest gap that must be left between the circles.</summary>
    private const double Left = 0.25;

    public static int Find(double[] bounds, double size) =>
        Array.BinarySearch(bounds, size) is var found && found >= 0 ? found : ~found;

    /// <summary>The gap between the widest pillars, if it is so wide that neighbours need not be compared.</summary>
    public static double? AmpleGap(GridFit fit, double widest) =>
        fit.Grid.Nearest - 2 * fit.Deviation is var pitch && 2 * widest < 0.95 * pitch ? pitch - 2 * widest : null;

    /// <summary>The largest size of each class, ascending, and the least distance between two circles.</summary>
    public static (double[] Bounds, double Gap) Of(Complex[] centres, double[] sizes, GridFit? fit)
    {
        const double Widest = ReductionLevel.WidestGap;
        double[] bounds = [sizes.Max()];
        if (fit is not null && AmpleGap(fit, bounds[0]) is { } ample)
        {
            return (bounds, Math.Min(Widest, ample));
        }

        var (near, found) = (new Neighbourhood(centres, 2 * sizes.Average() + Widest), new List<int>());
        (double Gap, int A, int B) Narrowest(Func<int, double> radius)
        {
            var narrowest = (Gap: Widest, 0, 0);
            for (int a = 0; a < centres.Length; a++)
            {
                foreach (int b in near.Within(centres[a], 2 * radius(a) + Widest, found))
                {
                    double gap = (centres[a] - centres[b]).Magnitude - radius(a) - radius(b);
                    narrowest = a != b && gap < narrowest.Gap ? (gap, a, b) : narrowest;
                }
            }

            return narrowest;
        }

        double Circle(int body) => bounds[Find(bounds, sizes[body])];
        double least = Narrowest(body => sizes[body]).Gap;
        while (true)
        {
            var (gap, a, b) = Narrowest(Circle);
            if (gap >= Math.Min(least, Left * least))
            {
                return (bounds, Math.Max(0, gap));
            }

            Validation.Require(
                bounds.Length < MostClasses,
                "structure.layer",
                $"Pillars of more than {MostClasses} sizes stand closer than wider ones could. Widen the gaps.");
            bounds = [.. bounds.Append(sizes[Circle(a) - sizes[a] > Circle(b) - sizes[b] ? a : b]).Order()];
        }
    }
}
