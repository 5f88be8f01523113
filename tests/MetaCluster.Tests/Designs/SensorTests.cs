using MathNet.Numerics;
using MetaCluster.Designs;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Tests.Designs;

/// <summary>The figures on a sensor, for slow apertures whose images are known in closed form.</summary>
public sealed class SensorTests
{
    private const double Diameter = 4000, Focal = 80_000, Cutoff = Diameter / Focal;

    private static readonly Problem Round =
        new(1, new Structure([new(0.5, 1, 1, [])]), new PlaneWave(0, Side.Below) { Jones = new(1, 0) })
        {
            Dimensions = 3,
        };

    private static readonly Problem Line = Round with { Dimensions = 2, Source = new PlaneWave(0, Side.Below) };

    [Fact]
    public void AnAirySpotHasItsEncircledEnergyAndItsMtfWhateverItsLoss()
    {
        var goal = Sensed(new SpotGoal(Pupil.Disc(Diameter), new(Round), new(0, 0, Focal)));
        var data = Measure(goal, Round, (x, y) => Math.PI * Cutoff * double.Hypot(x - 3, y + 1e-9) is var v
            ? [0.8 * Math.PI * Diameter * Cutoff / 2 * SpecialFunctions.BesselJ(1, v) / v, 0, 0]
            : []);
        Assert.Equal(1, data.Figure("strehl"), 3e-3);
        Assert.Equal(3, data.Figure("x"), 0.1);
        Assert.Equal(0.64 * 0.985, data.Figure("efficiency"), 3e-3);
        Assert.Equal(2 * 1.6802 / Math.PI, data.Figure("encircled_50") * Cutoff, 5e-3);
        Assert.Equal(0.40397, data.Figure("mtf50_sagittal") / Cutoff, 3e-3);
        data.Follows(Sensor.Encircled, "radius", ["share", "limit"], 3e-3, r => Math.PI * Cutoff * r is var v
            ? 1 - Math.Pow(SpecialFunctions.BesselJ(0, v), 2) - Math.Pow(SpecialFunctions.BesselJ(1, v), 2)
            : 0);
        data.Follows(
            Sensor.Mtf, "frequency", ["tangential", "sagittal", "sagittal_limit"], 0.01, f => f / Cutoff is var s
                ? 2 / Math.PI * (Math.Acos(s) - s * Math.Sqrt(1 - s * s))
                : 0);
    }

    /// <summary>A defocus of W waves at the rim gives the Strehl ratio |∫₀¹ exp(2πiWt²) dt|².</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    [InlineData(-0.2)]
    public void ASlitHasTheStrehlRatioAndTheMtfOfItsDefocus(double waves)
    {
        var goal = Sensed(new FocusGoal(new(-Diameter / 2, Diameter / 2, IncidentLight.Of(Line)), new(0, Focal)));
        Complex Field(double x) => ContourIntegrate.GaussLegendre(
            t => Complex.FromPolarCoordinates(0.5, Math.Tau * (waves * t * t - Cutoff * x * t / 2)), -1, 1, 256);
        var data = Measure(goal, Line, (x, _) => [0.5 * Diameter / Math.Sqrt(Focal) * Field(x)]);
        Assert.Equal(Math.Pow(Field(0).Magnitude, 2), data.Figure("strehl"), 3e-3);
        Assert.Equal(8 * waves / (Cutoff * Cutoff), data.Figure("focal_shift"), 15.0);
        data.Follows(Sensor.Mtf, "frequency", ["tangential_limit"], 0.01, f => 1 - f / Cutoff);
        data.Follows(Sensor.Mtf, "frequency", ["tangential"], 0.01, f => f / Cutoff is var s
            ? Math.Abs((1 - s) * Trig.Sinc(8 * waves * s * (1 - s)))
            : 0);
    }

    [Fact]
    public void DistortionIsOfTheHeightThatACameraWouldGive()
    {
        var (tilted, height) = (Line with { Source = new PlaneWave(5, Side.Below) }, Focal * double.TanPi(5 / 180.0));
        var lens = new FocusGoal(new(-Diameter / 2, Diameter / 2, IncidentLight.Of(tilted)), new(height, Focal));
        double tilt = Math.Tau * double.SinPi(5 / 180.0), image = 1.001 * height;
        var data = Measure(Sensed(lens, tilt), tilted, (x, _) =>
            [Complex.FromPolarCoordinates(Math.Exp(-Math.Pow((x - image) * Cutoff, 2)), tilt * x)]);
        Assert.Equal(0.001, data.Figure("distortion"), 2e-5);
    }

    private static LensGoal Sensed(LensGoal goal, double tilt = 0) => goal.For(
        new(new(0, Focal), null, null) { Sensor = new(null, null, [], null) }, (default, new(tilt, 0)), new());

    private static Measured Measure(LensGoal goal, Problem problem, Func<double, double, Complex[]> field)
    {
        var grid = goal.Sensor!.Grids[0];
        var (x, y) = (grid.X, LensGoal.Across(grid));
        var values = Enumerable.Range(0, x.Count * y.Count).Select(i => field(x[i % x.Count], y[i / x.Count])).ToList();
        var set = Datasets.On(
            grid, Datasets.PrimaryNames(problem).Select((name, c) => DataColumn.Of(name, values, e => e[c])), 0);
        return new(
            goal.Sensor.Measure([new(goal, goal.Observe(problem), new(Order.Exact, Model.Full, 0, [set]))]).Data);
    }

    private sealed record Measured(Dataset[] Sets)
    {
        public double Figure(string name) => Column(Sensor.Figures, name)[0];

        public void Follows(string set, string along, string[] curves, double tolerance, Func<double, double> exact) =>
            Assert.All(curves.SelectMany(curve => Column(set, along).Zip(Column(set, curve))), own =>
                Assert.Equal(exact(own.First), own.Second, tolerance));

        private double[] Column(string set, string name) => Sets.Single(own => own.Name == set).Get<double>(name);
    }
}
