using MetaCluster.Numerics.Simd;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Designs;

/// <summary>Where the light on a device with a goal goes, in shares that sum to 1: see docs/sensors.md.</summary>
internal static class LossBudget
{
    public const string Name = "budget";

    /// <summary>Null unless the result has a power balance.</summary>
    /// <param name="devices">The device in each light.</param>
    /// <param name="lights">Those that add up to the source.</param>
    /// <param name="efficiency">That of the figures of merit.</param>
    public static Dataset? Of(IReadOnlyList<Device> devices, IReadOnlyList<Exposure> lights, double efficiency)
    {
        if (lights.Any(own => own.Result.Power is null))
        {
            return null;
        }

        var (first, problem) = (devices[0], lights[0].Problem);
        double? area = first.Pupil?.Area ?? first.Aperture?.End - first.Aperture?.Start;
        double focused = Math.Max(0, efficiency) * OnDevice(first, problem), passed = lights.Average(own => own.Passed);
        var least = (first.Reflected, focused / passed);
        var shares = lights.Select(own => PowerShares.Of(own.Problem, own.Result.Power!, area, least)).ToList();
        double Mean(Func<PowerShares, double> of) =>
            shares.Zip(lights, (own, light) => light.Passed * of(own)).Average();

        // A wafer's back face reflects what it does not pass. The light beside a widened aperture goes straight on.
        double widening = shares.Average(own => own.Widening), reflected = Mean(own => own.Reflected) + 1 - passed;
        var (working, other) = first.Reflected
            ? (reflected, Mean(own => own.Transmitted))
            : (Mean(own => own.Transmitted), reflected);
        focused = Math.Min(working, focused / widening);
        double straight = devices.Zip(lights, (device, own) => own.Passed * Straight(device, own)).Average();
        straight = Math.Min(working - focused, (straight + widening - 1) / widening);
        (string Name, double Share)[] parts =
        [
            ("focused", focused), ("stray", working - focused - straight), ("unscattered", straight),
            (Datasets.Side(!first.Reflected), other), ("guided", Mean(own => own.Guided)),
            ("absorbed", Mean(own => own.Absorbed)),
        ];
        return new(
            Name,
            Sampling.Single,
            [
                .. parts.Select(own => new DataColumn(own.Name, new[] { own.Share })),
                new("widening", new[] { widening }, Role.Secondary),
            ]);
    }

    /// <summary>In two dimensions an efficiency is of the power on the aperture, and a balance of all.</summary>
    private static double OnDevice(Device device, Problem problem) =>
        device.Aperture is { } own && problem.Source is not PlaneWave
            ? problem.K * own.Power * own.Light.Inlet.Admittance
                / HalfSpaces.Of(problem).Incident(problem.Source, problem.K).Supplied(0)
            : 1;

    /// <summary>
    /// The share that goes on as the source does. The field next to the device is fitted by that wave and by the one
    /// that is meant to leave, since a small lens's own wave runs straight on at its middle.
    /// </summary>
    private static double Straight(Device device, Exposure light)
    {
        var (goal, problem, result, _) = light;
        if (goal is HarmonicGoal grating)
        {
            return result.Diffraction.Where(own => own.Harmonic == 0 && grating.Harmonic != 0)
                .Where(own => own.Reflected == device.Reflected).Sum(own => own.Efficiency);
        }

        var row = problem.Grids.First(grid => grid.Name == Assessor.RowName);
        var (sides, x, y) = (IncidentLight.Of(problem), row.X, LensGoal.Across(row));
        var field = Goal.Leaving(problem, result, row)!;
        var (inlet, outlet, z) = (sides.Inlet, sides.Outlet(device.Reflected), (row.Z ?? row.Y).From);
        double onward = inlet.At(-outlet.Distance(z) * inlet.K / outlet.K);
        var pupil = device.Pupil is null ? null : new PupilLight(problem);
        Complex[] straight = pupil is null
            ? sides.Row(Goal.Values(x), onward).U
            : [.. field[0].Select((_, i) => (x[i % x.Count], y[i / x.Count]) is var (u, v)
                && device.Pupil!.Contains(u, v) ? pupil.Amplitude(u, v, onward) : 0)];
        Complex[] meant = [.. straight.Select((own, i) =>
            Complex.FromPolarCoordinates(own.Magnitude, goal!.Phase(new(x[i % x.Count], y[i / x.Count], z))))];
        var (norm, overlap) = (ComplexVector.Dot(straight, straight).Real, ComplexVector.Dot(straight, meant));
        double apart = 1 - Math.Pow(overlap.Magnitude / norm, 2);
        Complex Fitted(Complex[] own) =>
            (ComplexVector.Dot(straight, own) - overlap / norm * ComplexVector.Dot(meant, own)) / (norm * apart);
        double intensity = field.Sum(own => Math.Pow(Fitted(own).Magnitude, 2));

        // A wave that the goal itself sends straight on counts as that.
        double sine = problem.Source.Central is { } wave ? double.SinPi(wave.Angle / 180) : 0;
        double leaving = 1 - Math.Pow(sine * inlet.K / outlet.K, 2);
        return apart < 0.1 || leaving <= 0 ? 0
            : intensity / (pupil?.Intensity ?? 1) * outlet.Admittance / inlet.Admittance
                * Math.Sqrt(leaving / (1 - sine * sine)) * OnDevice(device, problem);
    }
}
