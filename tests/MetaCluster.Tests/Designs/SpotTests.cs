using MetaCluster.Designs;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Tests.Designs;

/// <summary>The figures and the verdict in three dimensions, on fields that are known in closed form.</summary>
public sealed class SpotTests
{
    private static readonly Problem Lit =
        new(1, new Structure([new(0.5, 1, 1, [])]), new PlaneWave(0, Side.Below) { Jones = new(2, 0) })
        {
            Dimensions = 3,
            Media = new(1, 1.5),
        };

    [Fact]
    public void ASlowLensHasTheFiguresOfAnAirySpot()
    {
        const double Diameter = 400, Focal = 4000;
        var goal = new SpotGoal(Pupil.Disc(Diameter), new(Lit), new(0, 0, Focal + 0.5));
        double peak = Math.PI * Diameter * Diameter / (4 * Focal);

        // It passes 0.64 of the power, which arrives in glass.
        var figures = goal.Measure(Lit, Observed(goal.Observe(Lit), (x, y, _) =>
        {
            double v = Math.PI * Diameter * double.Hypot(x - 1.3, y + 2) / Focal;
            return [2 * 0.8 * Math.Sqrt(1.5) * peak * 2 * MathNet.Numerics.SpecialFunctions.BesselJ(1, v) / v, 0, 0];
        }));
        Assert.Equal(0, double.Hypot(figures.Focus!.Value.X - 1.3, figures.Focus.Value.Y + 2), 2e-3);
        Assert.Equal(10.290, figures.SpotWidth!.Value, 3e-3);
        Assert.Equal(10.290, figures.SpotWidthY!.Value, 3e-3);
        Assert.Equal(0.64 * 0.855, figures.FocusingEfficiency!.Value, 1e-3);
        Assert.Equal(0.64, figures.Strehl!.Value, 2e-3);
        Assert.Equal(-17.57, figures.SideLobeDb!.Value, 0.02);
        Assert.Empty(StrayFocus.Aside(goal, Lit, figures));
        Assert.Single(StrayFocus.Aside(goal, Lit, figures with { Focus = new(0, 25) }));
        Assert.Equal(0.64 * 1.5, figures.Peak!.Value / (peak * peak), 1e-3);
    }

    /// <summary>The focus is a sum of plane waves, whose H is known, at an aperture of 0.8 and off the axis.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void TheEfficiencyOfAFastLensIsItsPoyntingFlux(int up)
    {
        var problem = Lit with { Media = new(1, 1) };
        var (pupil, focus) = (Pupil.Disc(40), new Location(6, -3, up > 0 ? 15.5 : -15));
        var waves = (
            from i in Enumerable.Range(-20, 41)
            from j in Enumerable.Range(-20, 41)
            where i * i + j * j <= 400
            let rho = Math.Sqrt(Math.Pow(6 - i, 2) + Math.Pow(3 + j, 2) + 225)
            let d = new[] { (6 - i) / rho, (-3 - j) / rho, up * 15 / rho }
            select (D: d, E: new[] { (1 - d[0] * d[0]) / rho, -d[0] * d[1] / rho, -d[0] * d[2] / rho })).ToList();
        (Complex[] E, double Flux) Field(double x, double y, double z)
        {
            Complex ex = 0, ey = 0, ez = 0, hx = 0, hy = 0;
            foreach (var (d, e) in waves)
            {
                var turn = Complex.FromPolarCoordinates(
                    1, Math.Tau * (d[0] * (x - focus.X) + d[1] * (y - focus.Y) + d[2] * (z - focus.Z)));
                (ex, ey, ez) = (ex + turn * e[0], ey + turn * e[1], ez + turn * e[2]);
                (hx, hy) = (hx + turn * (d[1] * e[2] - d[2] * e[1]), hy + turn * (d[2] * e[0] - d[0] * e[2]));
            }

            var incident = up < 0 ? Complex.FromPolarCoordinates(2, Math.Tau * z) : 0;
            return ([ex + incident, ey, ez], up * (ex * Complex.Conjugate(hy) - ey * Complex.Conjugate(hx)).Real);
        }

        var goal = new SpotGoal(pupil, new(problem), focus);
        var figures = goal.Measure(problem, Observed(goal.Observe(problem), (x, y, z) => Field(x, y, z).E));
        var window = Pupil.Disc(1.5 * (figures.SpotWidth + figures.SpotWidthY)!.Value) with { Centre = new(6, -3) };
        double flux = window.Quadrature().Where((_, i) => i % 4 == 0)
            .Sum(at => 4 * at.Area * Field(at.X, at.Y, focus.Z).Flux);
        Assert.Equal(1, figures.FocusingEfficiency!.Value * 4 * pupil.Area / flux, 2e-3);
        Assert.Equal(focus.Z, figures.FocusZ!.Value, 0.01);
    }

    [Fact]
    public void AFieldThatIsKnownOnlyNearTheFocusGivesNoConversion()
    {
        var fins = Lit with { Scatterer = new Structure([new(0.5, 1, 2, []) { FinForm = new(true) }]) };
        var goal = new SpotGoal(Pupil.Disc(20), new(fins), new(0, 0, 20));
        Assert.Contains(Merit.ConversionEfficiency, goal.Merits);
        Assert.DoesNotContain(Merit.ConversionEfficiency, goal.Close().Merits);
        Assert.DoesNotContain(goal.Close().Observe(fins).Grids, grid => grid.Name == Assessor.RowName);
    }

    [Fact]
    public void ADeflectedBeamHasItsDirectionAndItsPower()
    {
        var (pupil, sines) = (Pupil.Disc(30), new Vertex(-0.3, 0.4));
        var goal = new DeflectorGoal(pupil, new(Lit), sines, reflected: false);
        var figures = goal.Measure(Lit, Observed(goal.Observe(Lit), (x, y, _) =>
        {
            var e = Complex.FromPolarCoordinates(pupil.Contains(x, y) ? 1 : 0, Math.Tau * (sines.X * x + sines.Y * y));
            return [0.8 * e, 0.6 * e, 0];
        }));
        Assert.Equal(30, figures.DeflectionAngle!.Value, 0.01);
        Assert.Equal(126.87, figures.DeflectionAzimuth!.Value, 0.02);
        Assert.Equal(0.855 * Math.Sqrt(0.75) / 6, figures.DeflectionEfficiency!.Value, 1e-3);
    }

    [Fact]
    public void ASmallDeflectorsBeamIsNotTheBrighterLightThatGoesStraightOn()
    {
        var pupil = Pupil.Disc(8);
        var goal = new DeflectorGoal(pupil, new(Lit), new(0.5, 0), reflected: false);
        var figures = goal.Measure(Lit, Observed(goal.Observe(Lit), (x, y, _) =>
            [pupil.Contains(x, y) ? 1.2 + Complex.FromPolarCoordinates(1, Math.PI * x) : 0, 0, 0]));
        Assert.Equal(30, figures.DeflectionAngle!.Value, 1.0);
    }

    [Fact]
    public void AWideBeamHasTheParaxialPower()
    {
        var beam = new GaussianBeam(20, 0, new(0, -900), Side.Below) { Jones = new(0, 2) };
        var light = new PupilLight(Lit with { Source = beam });
        double power = 1.5 * 4 * Math.PI * 400 / 2;
        Assert.Equal(1, light.Power(Pupil.Disc(1)) / power, 1e-3);
        Assert.Equal(1, Pupil.Disc(160).Quadrature().Sum(at => at.Area * light.Flux(at.X, at.Y)) / power, 1e-3);

        double k = 1.5 * Math.Tau, radius = 900 + Math.Pow(k * 200, 2) / 900;
        Assert.Equal(k * 400 / (2 * radius), light.Phase(12, 16) - light.Phase(0, 0), 1e-3);
    }

    [Fact]
    public void ATiltedBeamOffTheAxisBringsAllItsPowerToTheFace()
    {
        var beam = new GaussianBeam(8, 30, new(5, 0), Side.Below) { Jones = new(1, 0), Azimuth = 90, Across = -4 };
        var (light, pupil) = (new PupilLight(Lit with { Source = beam }), Pupil.Disc(80) with { Centre = new(5, -4) });
        Assert.Equal(1, pupil.Quadrature().Sum(at => at.Area * light.Flux(at.X, at.Y)) / light.Power(pupil), 2e-3);
        Assert.Equal(1.5 * Math.PI, light.Phase(5, -3) - light.Phase(5, -4), 5e-3);
    }

    [Fact]
    public void TheVerdictTakesOutACommonPhaseAndFindsWhereItFails()
    {
        var (pupil, turn) = (Pupil.Disc(20), Complex.FromPolarCoordinates(1, Math.PI / 6));
        var plane = Assessor.Plane(pupil, new PupilLight(Lit).Sides.Outlet(false), 161) with { Advisory = true };
        var problem = Lit with { Grids = [plane, new("far", new(0, 1, 2), new(0, 0, 1)) { Z = new(9, 9, 1) }] };

        // The plane does not resolve this light, so the whole error is mapped.
        problem = problem with { Wavelength = 0.7 };
        var exact = Observed(problem, (_, _, _) => [2, 0, 0]);
        var rough = Observed(
            problem,
            (x, y, z) => [2 * turn, z > 5 ? 0.1 : double.Hypot(x, y) is > 6 and < 8 ? 1 : 0, 0],
            Order.Series(0));
        var verdict = Judge.Decide(problem, new([rough, exact], 1, true, []), 0.01, device: new() { Pupil = pupil })!;
        Assert.Equal(0.05, verdict.Baseline.Distance, 1e-12);
        Assert.Equal(30, verdict.Baseline.CommonPhase!.Value.Degrees, 1e-9);
        Assert.Equal(2 * Math.Sin(Math.PI / 12), verdict.Baseline.CommonPhase.Value.Distance, 1e-12);
        var (from, to, peak) = Assert.Single(verdict.Local!.Failing);
        Assert.InRange(from, 5.3, 6.1);
        Assert.InRange(to, 7.9, 8.7);
        Assert.Equal(0.5, peak, 1e-9);
        Assert.Contains("common phase of 30.0°", verdict.Sentences[0], StringComparison.Ordinal);
    }

    [Fact]
    public void StrayLightDoesNotHideWhereALensFails()
    {
        var (pupil, light) = (Pupil.Disc(30), new PupilLight(Lit));
        var plane = Assessor.Plane(pupil, light.Sides.Outlet(false), 161);
        var problem = Lit with { Grids = [plane] };
        double k = light.Sides.Outlet(false).K;
        Complex Meant(double x, double y, double z) =>
            Complex.FromPolarCoordinates(1, -k * Math.Sqrt(x * x + y * y + (20 - z) * (20 - z)));
        var rough = Observed(problem, (x, y, z) => [Meant(x, y, z), 0, 0], Order.Series(0));
        var exact = Observed(problem, (x, y, z) =>
            [(double.Hypot(x, y) > 8 ? 0.6 : 1) * Meant(x, y, z), Complex.FromPolarCoordinates(1, 0.95 * k * x), 0]);
        var local =
            Judge.Decide(problem, new([rough, exact], 1, true, []), 0.01, device: new() { Pupil = pupil })!.Local!;
        Assert.InRange(Assert.Single(local.Failing).From, 7.3, 8.7);
        Assert.Equal(0, local.Error[0], 0.005);
        Assert.Equal(0.2, local.Error[Array.FindIndex(local.X, r => r > 11.5)], 0.005);
    }

    private static Result Observed(Problem problem, Func<double, double, double, Complex[]> field, Order? order = null)
    {
        Dataset On(Grid grid)
        {
            var (x, y, z) = (grid.X, grid.Y, grid.Z!.Value);
            var values = Enumerable.Range(0, x.Count * y.Count * z.Count)
                .Select(i => field(x[i % x.Count], y[i / x.Count % y.Count], z[i / (x.Count * y.Count)])).ToList();
            return Datasets.On(
                grid, Datasets.PrimaryNames(problem).Select((name, c) => DataColumn.Of(name, values, e => e[c])), 0);
        }

        return new(order ?? Order.Exact, Model.Full, 0, [.. problem.Grids.Select(On)]);
    }
}
