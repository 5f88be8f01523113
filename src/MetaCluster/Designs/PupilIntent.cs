using System.Runtime.CompilerServices;

namespace MetaCluster.Designs;

/// <summary>
/// An aim in three dimensions, in the light that it is designed for. It gives the phase that the cells must add, and
/// the goal under that light or any other.
/// </summary>
internal sealed class PupilIntent(Aim aim, PupilLight light, bool reflected)
{
    private readonly HalfSpace _outlet = light.Sides.Outlet(reflected);

    /// <summary>The wavenumber along the surface of the beam that is meant to leave.</summary>
    private Vertex Beam => new(
        _outlet.K * double.SinPi(aim.Angle!.Value / 180) * double.CosPi(aim.Azimuth / 180),
        _outlet.K * double.SinPi(aim.Angle!.Value / 180) * double.SinPi(aim.Azimuth / 180));

    /// <summary>The outgoing phase less the incident one. What is symmetric in x or y is so to the last bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Phases(double[] x, double y, TimeConvention convention)
    {
        var (phases, sign) = (new double[x.Length], convention == TimeConvention.Physics ? 1 : -1);
        var (focus, beam) = (aim.Focus.GetValueOrDefault(), aim.Angle is null ? default : Beam);
        double k = aim.Focus is null ? 0 : _outlet.K, height = _outlet.Distance(focus.Y), dy = y - aim.Across;
        var (tilt, isPlane) = (light.Tilt, light.IsPlane);
        for (int i = 0; i < x.Length; i++)
        {
            double dx = x[i] - focus.X, path = Math.Sqrt(dx * dx + dy * dy + height * height) - height;
            double incident = isPlane ? tilt.X * x[i] + tilt.Y * y : light.Phase(x[i], y);
            phases[i] = sign * (beam.X * x[i] + beam.Y * y - k * path - incident);
        }

        return phases;
    }

    /// <summary>A sweep's light is not the design's, and diffraction then moves the focus or the beam.</summary>
    public Goal? Goal(Pupil pupil, PupilLight actual, Remarks remarks)
    {
        var medium = actual.Sides.Outlet(reflected);
        Vertex Diffracted(Vertex meant) => new(
            (meant.X - light.Tilt.X + actual.Tilt.X) / medium.K, (meant.Y - light.Tilt.Y + actual.Tilt.Y) / medium.K);
        static double Cosine(Vertex sines) => Math.Sqrt(1 - sines.X * sines.X - sines.Y * sines.Y);

        if (reflected && actual is { IsPlane: true, IsEndless: false } && (aim.Focus, aim.Angle) != (null, null))
        {
            remarks.Warnings.Add("On the lit side the figures take a flat beam as undiffracted, which leaves an error "
                + "of up to its own amplitude in the field. A Gaussian beam or a plane wave has no such error.");
        }

        Goal At(Location at) => new SpotGoal(pupil, actual, at).For(aim, (light.Tilt, actual.Tilt), remarks);
        if (aim.Focus is { } focus)
        {
            if ((medium, actual.Tilt) == (_outlet, light.Tilt))
            {
                return At(new(focus.X, aim.Across, focus.Y));
            }

            // The grating equation, and the mean of Coddington's two.
            double dx = focus.X - pupil.Centre.X, dy = aim.Across - pupil.Centre.Y, dz = _outlet.Distance(focus.Y);
            double before = Math.Sqrt(dx * dx + dy * dy + dz * dz);
            var sines = Diffracted(new(_outlet.K * dx / before, _outlet.K * dy / before));
            if (Cosine(sines) is > 0 and var cos)
            {
                double reach = before * medium.K / _outlet.K * (1 + cos * cos) / (1 + Math.Pow(dz / before, 2));
                return At(
                    new(pupil.Centre.X + reach * sines.X, pupil.Centre.Y + reach * sines.Y, medium.At(reach * cos)));
            }
        }
        else if (aim.Angle is null)
        {
            return null;
        }
        else if (Diffracted(Beam) is var sines && Cosine(sines) > 0)
        {
            return new DeflectorGoal(pupil, actual, sines, reflected);
        }

        remarks.Warnings.Add(Intent.Evanescent);
        return null;
    }
}
