using MetaCluster.Numerics.Dense;

namespace MetaCluster.Designs;

/// <summary>A sensor as the designer states it.</summary>
/// <param name="Plane">Its height. Null for that of the design's focus.</param>
/// <param name="Window">The side of the square or the segment that is measured. Null to choose it.</param>
/// <param name="Frequencies">At which the MTF is a figure of its own, in cycles to the Span.</param>
/// <param name="Span">A millimetre in the problem's unit; or null, for frequencies to that unit.</param>
internal sealed record SensorPlan(double? Plane, double? Window, double[] Frequencies, double? Span);

/// <summary>
/// The image of a point on a fixed plane, in a window about the chief ray: see docs/sensors.md. The diffraction limit
/// is measured in the same way, on the focus of a perfect lens with the same aperture.
/// </summary>
internal sealed class Sensor
{
    /// <summary>No grid of a case can have this name.</summary>
    public const string GridName = "sensor.window";

    public const string Figures = "sensor", Mtf = "mtf", Encircled = "encircled";

    /// <summary>In ideal spot widths: the usual window, and the least and the most on a line and on a square.</summary>
    private const int Usual = 24, Least = 8, MostOnLine = 2000, MostOnSquare = 96;

    /// <summary>Samples to an ideal width. An intensity needs 2.1.</summary>
    private const int Density = 3;

    /// <summary>A window with more of its light in its outer quarter cuts the spot off.</summary>
    private const double Spilling = 0.15;

    private const int Samples = 50;

    private readonly SensorPlan _plan;
    private readonly LensGoal _goal;
    private readonly double? _image;
    private readonly double _width;

    /// <param name="plan">What was asked for.</param>
    /// <param name="goal">The lens, measured about its chief ray.</param>
    /// <param name="defocus">How far from the sensor diffraction moves the focus.</param>
    /// <param name="image">How far from the axis the image is without distortion. Null without an axis.</param>
    /// <exception cref="ProblemException">The window is too small or too large.</exception>
    public Sensor(SensorPlan plan, LensGoal goal, double defocus, double? image)
    {
        (_plan, _goal, _image, _width) = (plan, goal, image, Math.Min(goal.Widths.X, goal.Widths.Y));
        var (at, most) = (goal.Target, goal.Plane.Z is null ? MostOnLine : MostOnSquare);
        double wide = Math.Max(goal.Widths.X, goal.Widths.Y), blur = 2 * defocus * Math.Tan(Math.Asin(Sine));
        Window = plan.Window ?? Math.Min(Math.Max(Usual * wide, 1.5 * blur + Least * wide), most / 2 * _width);
        Validation.Require(
            Window >= Math.Min(Least * wide, most / 2 * _width) && Window <= most * _width,
            "design.sensor.window",
            $"For a spot {wide:G3} wide, a window is from {Least * wide:G3} to {most * _width:G3} across.");

        // The window's edges lie on samples, and the grid reaches beyond them to be faded out.
        int steps = 2 * (int)Math.Ceiling(Density * Window / _width / 4), count = 3 * steps + 1;
        Axis Round(double middle) => new(middle - 0.75 * Window, middle + 0.75 * Window, count);
        Grids = goal.Plane.Z is null
            ? [new(GridName, Round(at.X), new(at.Z, at.Z, 1))]
            : [new(GridName, Round(at.X), Round(at.Y)) { Z = new(at.Z, at.Z, 1) }];
    }

    public Grid[] Grids { get; }

    public double Window { get; }

    /// <summary>What the figures mean.</summary>
    public string Definition =>
        $"The sensor is the plane {(IsLine ? 'y' : 'z')} = {_goal.Target.Z:G6}, and its window is {Window:G4} across, "
        + "about the chief ray. The window's efficiency is a share of the same power as the focusing efficiency. The "
        + "Strehl ratio, the encircled energy and the MTF are of the light in the window, so they leave out losses "
        + $"and stray light beyond it. Frequencies are in line pairs to {(_plan.Span is null ? "the unit" : "a mm")}.";

    private bool IsLine => Grids[0].Z is null;

    /// <summary>Of half the angle that the lens takes up.</summary>
    private double Sine => Math.Min(0.99, _goal.NumericalAperture * _goal.Outlet.Wavelength / _goal.Sides.Wavelength);

    /// <summary>That of a perfect lens in this light.</summary>
    private (double[] Flux, double Power) Ideal => field.Flux is not null ? field : field = Synthesise();

    /// <summary>The figures and the curves of a result, and whether the window is too small for its spot.</summary>
    public (Dataset[] Data, bool Spills) Measure(IReadOnlyList<Exposure> lights)
    {
        double[]? Mean(Func<LensGoal, Exposure, double[]?> read) => LensGoal.Mean(lights, read);
        double[]? flux = Mean((goal, own) => Goal.Leaving(own.Problem, own.Result, Grids[0]) is { } field
            ? Array.ConvertAll(goal.Flux(field, Grids[0]), value => value / goal.Power)
            : null);
        if (flux is null || !flux.All(double.IsFinite))
        {
            return ([], false);
        }

        // Shares of the source's power: in the window, and all that a perfect lens would need to fill it alike.
        var image = new SensorImage(Grids[0], flux);
        var ideal = new SensorImage(Grids[0], Mean((goal, _) =>
            Array.ConvertAll(goal.Sensor!.Ideal.Flux, value => value / goal.Power))!);
        double offered = Mean((goal, _) => [goal.Sensor!.Ideal.Power / goal.Power])![0];
        double imaged = image.Power * offered / ideal.Power, passed = lights.Average(own => own.Passed);
        var (light, centre, spills) = (new FocalWaves(lights, Grids[0]), image.Centroid, image.Outer > Spilling);

        // What is only rounding is 0.
        double Clean(double length) => Math.Abs(length) < 1e-4 * _width ? 0 : length;
        double distance = double.Hypot(centre.X - _goal.Centre.X, centre.Y - _goal.Centre.Y);
        var (encircled, radii) = Enclose(image, imaged, ideal, offered);
        var (mtf, contrasts) = Transfer(image, imaged, ideal, offered);
        (string, double)[] figures =
        [
            ("plane", _goal.Target.Z), ("window", Window), ("x", Clean(centre.X)),
            .. IsLine ? [] : new[] { ("y", Clean(centre.Y)) },
            ("efficiency", image.Power),
            ("strehl", light.Peak(LensGoal.Strehls(lights, Grids[0])!, _width) / passed * offered / imaged),
            .. radii, .. contrasts,
            ("distortion", _image switch
            {
                0 => 0,
                { } meant when meant > 0.1 * _width => distance / meant - 1,
                _ => double.NaN,
            }),
            ("focal_shift", spills ? double.NaN : light.Focus(centre, _width, Sine, Window) ?? double.NaN),
        ];
        var single = new Dataset(
            Figures, Sampling.Single, [.. figures.Select(own => new DataColumn(own.Item1, new[] { own.Item2 }))]);
        return ([single, mtf, encircled], spills);
    }

    /// <summary>From 0 in round steps, so that the points of a sweep share their values.</summary>
    private static double[] Steps(double last)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(last / Samples)));
        double step = unit * ((int[])[1, 2, 5]).Last(own => own * unit <= last / Samples * (1 + 1e-9));
        int digits = Math.Clamp(1 - (int)Math.Log10(unit), 0, 15);
        return [.. Enumerable.Range(0, (int)(last / step) + 1).Select(i => Math.Round(i * step, digits))];
    }

    /// <summary>Where a curve first passes a level, or NaN.</summary>
    private static double Crossing(double[] at, double[] values, double level, Func<double, double> curve)
    {
        int sign = Math.Sign(values[0] - level), last = Array.FindIndex(values, value => sign * (value - level) < 0);
        return last < 1 ? double.NaN : Lobe.Bisect(x => sign * (curve(x) - level), at[last - 1], at[last]);
    }

    private (Dataset, (string, double)[]) Enclose(SensorImage image, double imaged, SensorImage ideal, double offered)
    {
        var (own, limit, centre) = (image.Within(), ideal.Within(), image.Centroid);
        double room = Window / 2 - Math.Max(Math.Abs(centre.X - _goal.Target.X), Math.Abs(centre.Y - _goal.Target.Y));
        double[] radii = Steps(Math.Max(room, _width)), shares = Array.ConvertAll(radii, r => own(r) / imaged);
        double Diameter(double share) => 2 * Crossing(radii, shares, share, r => own(r) / imaged);
        return (
            new(Encircled, Sampling.Listed,
            [
                new("radius", radii, Role.Coordinate), new("share", shares),
                DataColumn.Of("limit", radii, r => limit(r) / offered),
            ]),
            [("encircled_50", Diameter(0.5)), ("encircled_80", Diameter(0.8))]);
    }

    /// <summary>Tangential frequencies run towards the axis, and on it along x.</summary>
    private (Dataset, (string, double)[]) Transfer(SensorImage image, double imaged, SensorImage ideal, double offered)
    {
        var off = new Complex(_goal.Target.X - _goal.Centre.X, _goal.Target.Y - _goal.Centre.Y);
        var (along, span) = (off.Magnitude < 0.01 * _width ? 1 : off / off.Magnitude, _plan.Span ?? 1);
        double cutoff = 2 * _goal.NumericalAperture / _goal.Sides.Wavelength * span;
        (string Name, Complex Way)[] ways = [("tangential", along), ("sagittal", Complex.ImaginaryOne * along)];
        Func<double, double> Curve(SensorImage own, double power, Complex way) => frequency => frequency == 0 ? 1
            : frequency > 1.2 * cutoff ? 0 : own.Transform(Math.Tau * frequency / span * way) / power;
        var curves = ways.Take(IsLine ? 1 : 2).SelectMany(own => new[]
        {
            (own.Name, At: Curve(image, imaged, own.Way)),
            (Name: $"{own.Name}_limit", At: Curve(ideal, offered, own.Way)),
        }).ToList();
        double[] frequencies = Steps(cutoff);
        double[][] values = [.. curves.Select(own => Array.ConvertAll(frequencies, at => own.At(at)))];
        return (
            new(Mtf, Sampling.Listed,
            [
                new("frequency", frequencies, Role.Coordinate),
                .. curves.Zip(values, (own, curve) => new DataColumn(own.Name, curve)),
            ]),
            [
                .. curves.Zip(values, (own, curve) => ($"mtf50_{own.Name}", Crossing(frequencies, curve, 0.5, own.At))),
                .. from frequency in _plan.Frequencies
                   from own in curves
                   select (FormattableString.Invariant($"mtf_{own.Name}_at_{frequency}"), own.At(frequency)),
            ]);
    }

    /// <summary>Debye's integral, which is a product of matrices since each wave is one of x times one of y.</summary>
    private (double[], double) Synthesise()
    {
        const int AtOnce = 1024;
        var (grid, k, target) = (Grids[0], _goal.Outlet.K, _goal.Target);
        var (x, y) = (grid.X, LensGoal.Across(grid));
        var waves = _goal.IdealWaves(k * Math.Tan(Math.Asin(Math.Min(0.8, Sine))) * Window).ToArray();
        ComplexMatrix[] sums = [.. waves[0].Field.Select(_ => new ComplexMatrix(y.Count, x.Count))];
        foreach (var some in waves.Chunk(AtOnce))
        {
            var along = ComplexMatrix.Of(some.Length, x.Count, (n, i) =>
                Complex.FromPolarCoordinates(1, k * some[n].Sines.X * (x[i] - target.X)));
            var across = ComplexMatrix.Of(y.Count, some.Length, (j, n) =>
                Complex.FromPolarCoordinates(1, k * some[n].Sines.Y * (y[j] - target.Y)));
            foreach (var (c, sum) in sums.Index())
            {
                var weighted = across.Copy();
                Entrywise.Scale(null, weighted, ComplexMatrix.Of(1, some.Length, (_, n) => some[n].Field[c]));
                MatrixProduct.Add(weighted, along, sum);
            }
        }

        return (_goal.Flux(Array.ConvertAll(sums, sum => sum.ToArray()), grid), waves.Sum(wave => wave.Power));
    }
}
