using MetaCluster.Designs;

namespace MetaCluster.Tests.Designs;

/// <summary>
/// The figures of merit of ideal apertures, whose fields are known in closed form. The wavelength is 1.
/// </summary>
public sealed class FigureTests
{
    /// <summary>
    /// Of sinc²: the first side lobe in decibels, and the share of the power within three full widths.
    /// </summary>
    private const double SideLobe = -13.2615, Enclosed = 0.915368;

    private static readonly Surface Stop = Surface.FromReflectionTransmission(_ => 0, _ => 0).Finite(-1, 1);

    [Theory]
    [InlineData(0, -1, 1.0, false)]
    [InlineData(0, 1, 0.8, true)]
    [InlineData(2500, -1, 0.5, true)]
    public void AnIdealLensHasASincSpot(double focusX, int side, double amplitude, bool engineering)
    {
        const double Width = 1000, Height = 8000;
        var focus = new Point(focusX, side * Height);
        var source = new PlaneWave(20);
        var goal = new FocusGoal(new(-Width / 2, Width / 2, new(source, 1)), focus);
        var problem = goal.Observe(
            new(1, Stop, source) { Convention = engineering ? TimeConvention.Engineering : TimeConvention.Physics });

        // The far form of the Rayleigh–Sommerfeld integral, and on the lit side the incident wave.
        Complex Field(double x, double y)
        {
            Complex u = 0;
            for (double s = 2.5 - Width / 2; s < Width / 2; s += 5)
            {
                double rho = double.Hypot(x - s, y);
                u += Complex.FromPolarCoordinates(
                    5 * amplitude * Math.Abs(y) / Math.Pow(rho, 1.5),
                    Math.Tau * (rho - double.Hypot(focusX - s, Height)));
            }

            u += side > 0
                ? Complex.FromPolarCoordinates(1, Math.Tau * (x * double.SinPi(1 / 9.0) - y * double.CosPi(1 / 9.0)))
                : 0;
            return engineering ? Complex.Conjugate(u) : u;
        }

        var figures = goal.Measure(problem, Sampled(problem, Field));
        double distance = double.Hypot(focusX, Height), cosine = Height / distance;
        double spot = 0.8859 * distance / (Width * cosine * cosine);
        Assert.Equal(spot, figures.SpotWidth!.Value, 0.004 * spot);

        // The share of the incident power that this aperture field carries off.
        double passed = amplitude * amplitude * cosine / double.CosPi(1 / 9.0);
        Assert.Equal(passed, figures.Strehl!.Value, 1e-3);
        Assert.Equal(SideLobe, figures.SideLobeDb!.Value, 0.1);
        Assert.Equal(passed * Enclosed, figures.FocusingEfficiency!.Value, 2e-3);

        // At a finite Fresnel number N the peak moves towards the lens by 45/(8π²N²) of the distance.
        double fresnel = Math.Pow(Width * cosine / 2, 2) / distance;
        double shift = 45 / (8 * Math.PI * Math.PI * fresnel * fresnel);
        Assert.Equal(focus.Y * (1 - shift), figures.Focus!.Value.Y, 1.0);
        Assert.Equal(focus.X * (1 - shift), figures.Focus!.Value.X, 0.3);
    }

    [Fact]
    public void FluxIsPoyntingsAtHighAperture()
    {
        // Plane waves of equal amplitude over |sin θ| < 0.9 make a sinc spot, whose flux is well below its intensity.
        var goal = new FocusGoal(new(-206.5, 206.5, new(new PlaneWave(), 1)), new(0, -100));
        var problem = goal.Observe(new(1, Stop, new PlaneWave()));
        double[] sines = [.. Enumerable.Range(0, 300).Select(i => 0.9 * (i - 149.5) / 150)];
        Complex Field(double x, double y) => sines.Aggregate(
            Complex.Zero,
            (u, s) => u + Complex.FromPolarCoordinates(0.1, Math.Tau * (s * x - Math.Sqrt(1 - s * s) * (y + 100))));
        var figures = goal.Measure(problem, Sampled(problem, Field));

        double width = FocusGoal.SincWidth / 1.8;
        double flux = Enumerable.Range(0, 500).Select(i => 3 * width * (i - 249.5) / 500)
            .Sum(x => (Complex.Conjugate(Field(x, -100)) * (Field(x, -100.0001) - Field(x, -99.9999))).Imaginary
                / (2e-4 * Math.Tau) * 3 * width / 500);
        Assert.Equal(width, figures.SpotWidth!.Value, 1e-4);
        Assert.Equal(flux / 413, figures.FocusingEfficiency!.Value, 5e-4);
        Assert.Equal(-100, figures.Focus!.Value.Y, 1e-3);
    }

    [Fact]
    public void NoSpotGivesNoFigures()
    {
        var goal = new FocusGoal(new(-50, 50, new(new PlaneWave(), 1)), new(0, -100));
        var problem = goal.Observe(new(1, Stop, new PlaneWave()));
        Assert.Equal(
            new(Order.Exact, Model.Full) { Plane = -100, IsAstray = true },
            goal.Measure(problem, Sampled(problem, (_, _) => 1)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void AnIdealDeflectorHasASincBeamInAStopOrInEmptySpace(double background)
    {
        const double Width = 400;
        var goal = new BeamGoal(new(10, 10 + Width, new(new PlaneWave(), 1)), 0.5, reflected: false);
        var surface = Surface.FromAlphaBeta(_ => 1 - background, _ => 1 / (1 - background)).Finite(9, 411);
        var problem = goal.Observe(new(1, surface, new PlaneWave()));
        var angles = problem.Pattern!.Value;
        static Complex Strip(double q) =>
            q == 0 ? Width : (Complex.Exp(new(0, q * (10 + Width))) - Complex.Exp(new(0, q * 10))) / new Complex(0, q);
        Complex[] pattern =
        [
            .. Enumerable.Range(0, angles.Count).Select(i => double.SinCosPi(angles[i] / 180)).Select(a =>
                Complex.Sqrt(new(0, -Math.Tau)) * a.CosPi
                    * (0.9 * Strip(Math.Tau * (0.5 - a.SinPi)) - background * Strip(-Math.Tau * a.SinPi))),
        ];

        var figures = goal.Measure(
            problem, new(Order.Exact, Model.Full, [], 0) { Pattern = new(angles, new Complex[angles.Count], pattern) });
        Assert.Equal(30, figures.DeflectionAngle!.Value, 1e-3);
        Assert.Equal(0.81 * Enclosed * Math.Sqrt(0.75), figures.DeflectionEfficiency!.Value, 5e-4);
        Assert.Equal(SideLobe, figures.SideLobeDb!.Value, 0.05);
    }

    [Fact]
    public void ABeamBringsItsWholePowerToAWideAperture()
    {
        var aperture = new Aperture(-300, 300, new(new GaussianBeam(30, 40, new(5, 20)), 1));
        Assert.Equal(30 * Math.Sqrt(Math.PI / 2), aperture.Power, 0.01);

        // A line source gives 1/(4k) in all, evenly in every direction.
        aperture = new(-10, 10, new(new LineSource(new(0, -10)), 1));
        Assert.Equal(1 / (16 * Math.Tau), aperture.Power, 1e-7);
    }

    [Fact]
    public void ALongerWavelengthFocusesNearer()
    {
        var designed = new IncidentLight(new PlaneWave(), 1);
        Assert.Equal(-100 / 1.1, FocusGoal.Follow(new(0, -100), 0, designed, new(new PlaneWave(), 1.1))!.Value.Y, 9);
        var tilted = FocusGoal.Follow(new(0, -100), 0, designed, new(new PlaneWave(3), 1))!.Value;
        Assert.Equal(double.TanPi(3 / 180.0), tilted.X / -tilted.Y, 9);
    }

    [Theory]
    [InlineData(Polarization.Ez, Side.Below)]
    [InlineData(Polarization.Hz, Side.Below)]
    [InlineData(Polarization.Hz, Side.Above)]
    public void AThickLensBetweenTwoMediaIsMeasuredFromItsFace(Polarization polarization, Side from)
    {
        const double Width = 400, Height = 3000, Thickness = 500, Above = 1.2, Below = 2;
        var (lit, other, face, up) = from == Side.Below ? (Below, Above, Thickness, 1) : (Above, Below, 0, -1);
        var source = new PlaneWave(0, from);
        var light = new IncidentLight(source, 1, new(Thickness, Above, Below, polarization));
        var goal = new FocusGoal(new(-Width / 2, Width / 2, light), new(0, face + up * Height));
        var problem = goal.Observe(new(1, Stop, source));

        // The amplitude that carries all the power on: a wave's is n·|u|² for Ez, and |u|²/n for Hz.
        double amplitude = Math.Sqrt(polarization == Polarization.Ez ? lit / other : other / lit);
        double[] cells = [.. Enumerable.Range(0, 100).Select(i => 4 * (i - 49.5))];
        double[] phases = TargetPhase.Lens(cells, goal.Focus, light, reflected: false);
        Complex Field(double x, double y) => cells.Zip(phases).Aggregate(Complex.Zero, (u, cell) =>
        {
            double rho = double.Hypot(x - cell.First, y - face);
            double size = 4 * amplitude * Math.Sqrt(other) * Math.Abs(y - face) / Math.Pow(rho, 1.5);
            return u + Complex.FromPolarCoordinates(size, Math.Tau * other * rho + cell.Second);
        });

        var figures = goal.Measure(problem, Sampled(problem, Field));
        Assert.Equal(1, figures.SpotWidth!.Value / (0.8859 * Height / (Width * other)), 0.004);
        Assert.Equal(1, figures.Strehl!.Value, 2e-3);
        Assert.Equal(Enclosed, figures.FocusingEfficiency!.Value, 3e-3);
    }

    [Fact]
    public void ADeflectorOnASubstrateFollowsTheGratingEquation()
    {
        // 1.5·sin 20° − 2/3.1 is the sine of −7.6°.
        var light = new IncidentLight(new PlaneWave(20, Side.Below), 1, new(0.5, 1, 1.5, Polarization.Ez));
        var remarks = new Remarks();
        new Intent(new(Angle: -8), light).Goal(3.1, reflected: false, remarks);
        Assert.Contains("harmonic -2, at -7.59°", Assert.Single(remarks.Notes));
    }

    private static Result Sampled(Problem problem, Func<double, double, Complex> field)
    {
        Complex[] On(Grid g) =>
            [.. Enumerable.Range(0, g.X.Count * g.Y.Count).Select(i => field(g.X[i % g.X.Count], g.Y[i / g.X.Count]))];

        return new(Order.Exact, Model.Full, [], 0)
        {
            Grids = [.. problem.Grids.Select(grid => new GridField(grid, On(grid), null))],
        };
    }
}
