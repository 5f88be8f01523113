using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Designs;

/// <summary>
/// The light that crosses a plane near a focus, as plane waves, which give it before and behind that plane. Intensities
/// are over the ideal peak, and heights are from the plane, away from the device.
/// </summary>
internal sealed class FocalWaves
{
    /// <summary>Waves with less of the strongest one's intensity are left out.</summary>
    private const double Faint = 1e-7;

    private readonly Grid _plane;
    private readonly LensGoal _goal;

    /// <summary>Each has the components of all lights, which do not interfere.</summary>
    private readonly (Location K, Complex[] Field)[] _waves;

    public FocalWaves(IReadOnlyList<Exposure> lights, Grid plane)
    {
        (_plane, _goal) = (plane, (LensGoal)lights[0].Goal!);
        PlaneSpectrum[] spectra =
        [
            .. from light in lights
               let scale = Math.Sqrt(light.Passed / lights.Count / ((LensGoal)light.Goal!).IdealPeak)
               from own in _goal.Envelope(Goal.Leaving(light.Problem, light.Result, plane)!, plane)
               select new PlaneSpectrum(plane.X, LensGoal.Across(plane), i => scale * own[i]),
        ];
        var (count, k, carrier) = (spectra[0].Count, _goal.Outlet.K, _goal.Carrier);
        double[] strengths = [.. Enumerable.Range(0, count).Select(i => spectra.Sum(own => Square(own[i])))];
        double least = Faint * strengths.Max();
        _waves =
        [
            .. from i in Enumerable.Range(0, count)
               where strengths[i] > least
               let own = spectra[0].Wavenumber(i)
               let away = k * k - Math.Pow(own.X + carrier.X, 2) - Math.Pow(own.Y + carrier.Y, 2)
               where away > 0
               select (new Location(own.X, own.Y, Math.Sqrt(away)), Array.ConvertAll(spectra, part => part[i] / count)),
        ];
    }

    /// <summary>The greatest intensity in the plane, given those of its samples and the width of a spot.</summary>
    public double Peak(double[] samples, double width)
    {
        var (x, y, top) = (_plane.X, LensGoal.Across(_plane), Array.IndexOf(samples, samples.Max()));
        return Math.Max(samples[top], At(Climb(new(x[top % x.Count], y[top / x.Count], 0), width / 8, 0)));
    }

    /// <summary>
    /// The height of the brightest point near the middle ray through a point, as far off as a window holds the blur of
    /// a lens with that sine. Null if it lies beyond.
    /// </summary>
    public double? Focus(Vertex through, double width, double sine, double window)
    {
        var (k, carrier) = (_goal.Outlet.K, _goal.Carrier);
        double away = Math.Sqrt(k * k - carrier.X * carrier.X - carrier.Y * carrier.Y), step = width / sine / 2;
        int count = (int)(window / 2 / Math.Tan(Math.Asin(sine)) / step) + 2;
        Location On(int i) =>
            new(through.X + i * step * carrier.X / away, through.Y + i * step * carrier.Y / away, i * step);
        int first = -Math.Min(count, (int)(0.8 * _goal.Outlet.Distance(_goal.Target.Z) / step));
        int best = Enumerable.Range(first, count - first + 1).MaxBy(i => At(On(i)));
        return best == first || best == count ? null : Climb(On(best), width / 8, step / 2).Z;
    }

    private double At(Location point)
    {
        var (x, y) = (point.X - _plane.X.From, point.Y - LensGoal.Across(_plane).From);
        Span<Complex> sums = stackalloc Complex[_waves is [] ? 0 : _waves[0].Field.Length];
        foreach (var (k, field) in _waves)
        {
            var phase = Complex.FromPolarCoordinates(1, k.X * x + k.Y * y + k.Z * point.Z);
            for (int c = 0; c < sums.Length; c++)
            {
                sums[c] += phase * field[c];
            }
        }

        return sums.ToArray().Sum(Square);
    }

    /// <summary>To the top of a peak, by parabolas along each axis and then along the middle ray.</summary>
    private Location Climb(Location at, double across, double along)
    {
        var (k, carrier) = (_goal.Outlet.K, _goal.Carrier);
        double away = Math.Sqrt(k * k - carrier.X * carrier.X - carrier.Y * carrier.Y);
        Location[] steps =
        [
            new(across, 0, 0), new(0, _plane.Z is null ? 0 : across, 0),
            new(along * carrier.X / away, along * carrier.Y / away, along),
        ];
        foreach (var step in Enumerable.Repeat(steps, 5).SelectMany(own => own).Where(own => own != default))
        {
            Location Moved(double by) => new(at.X + by * step.X, at.Y + by * step.Y, at.Z + by * step.Z);
            double before = At(Moved(-0.5)), here = At(at), after = At(Moved(0.5)), bend = 2 * here - before - after;
            at = Moved(bend > 0 ? Math.Clamp((after - before) / (4 * bend), -2, 2) : Math.Sign(after - before));
        }

        return at;
    }
}
