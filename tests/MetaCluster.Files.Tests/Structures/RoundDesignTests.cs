using MetaCluster.Designs;
using MetaCluster.Designs.Structures;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Tests.Tables;
using MetaCluster.Kinds.Structures;
using MetaCluster.Solvers;
using static System.FormattableString;

namespace MetaCluster.Files.Tests.Structures;

/// <summary>Pillars and rings, laid out from a made-up library whose phase is linear in the radius.</summary>
public sealed class RoundDesignTests : Bench
{
    private const string Lens = "diameter = 9\nfocus = [0, 0, 6.5]\n", Sphere = "-k*(sqrt(r^2 + 36) - 6)";

    public RoundDesignTests() => Folder.Write(
        "cells.csv",
        "radius (nm),transmission_mag,transmission_deg\n"
            + string.Concat(Enumerable.Range(0, 25).Select(i => $"{50 + 4 * i},1,{15 * i}\n")));

    [Theory]
    [InlineData("square", "diameter = 4", 81)]
    [InlineData("hexagonal", "diameter = 2.4", 37)]
    [InlineData("square", "width = 2\nlength = 0.8", 15)]
    [InlineData("hexagonal", "width = 0.2\nlength = 1.5", 3)]
    public void EverySiteWithinTheApertureHasAPillar(string lattice, string aperture, int count)
    {
        var pillars = Pillars(Load($"lattice = '{lattice}'\n{aperture}\nphase = 1"));
        Assert.Equal((count, count), (pillars.Length, pillars.Distinct().Count()));
        Assert.Contains(pillars, pillar => pillar is { X: 0, Y: 0 });
    }

    [Theory]
    [InlineData("physics", 1)]
    [InlineData("engineering", -1)]
    public void ALensBringsAnObliqueWaveToItsFocusInPhase(string convention, int sign)
    {
        var loaded = Load(
            "diameter = 9\nfocus = [1, -2, 6.5]", "angle = 10\nazimuth = 30", $"convention = '{convention}'");
        double tilt = Math.Tau * 1.5 * Math.Sin(Math.PI / 18);
        var sum = Pillars(loaded).Aggregate(Complex.Zero, (total, p) => total + Complex.FromPolarCoordinates(
            1,
            tilt * (p.X * Math.Sqrt(0.75) + p.Y / 2) + sign * Phase(p.Diameter)
                + Math.Tau * Math.Sqrt(Math.Pow(p.X - 1, 2) + Math.Pow(p.Y + 2, 2) + 36)));
        Assert.Equal(Pillars(loaded).Length, sum.Magnitude, 0.01);
    }

    [Fact]
    public void ADeflectorHasTheSlopeOfItsBeam() => Agree(
        Load("width = 4\nangle = 20\nazimuth = 120"), Load("width = 4\nphase = 'k*sin(pi/9)*(y*sqrt(3) - x)/2'"));

    [Theory]
    [InlineData("square", "focus = [0, 0, 6.5]")]
    [InlineData("hexagonal", "focus = [0, 0, 6.5]")]
    [InlineData("hexagonal", $"phase = '{Sphere} + cos(3*x)*y^2'")]
    [InlineData("hexagonal", "phase_map = 'map.csv'")]
    public void ASymmetricGoalGivesExactMirrorImages(string lattice, string goal)
    {
        WriteTable((x, y) => -0.37 * (x * x + y * y) * (1 + 0.01 * x * x));
        var pillars = Pillars(Load($"lattice = '{lattice}'\ndiameter = 9\n{goal}")).ToHashSet();
        Assert.True(pillars.SetEquals(pillars.Select(pillar => pillar with { X = -pillar.X })));
        Assert.True(pillars.SetEquals(pillars.Select(pillar => pillar with { Y = -pillar.Y })));
    }

    [Fact]
    public void EachFormOfMapGivesTheLayoutOfItsFormula()
    {
        static double Bowl(double x, double y) => -0.2 * x * x - 0.1 * y * y + 0.15 * x * y + 0.7 * y;
        var meant = Load("width = 8\nlength = 6\nphase = '-0.2*x^2 - 0.1*y^2 + 0.15*x*y + 0.7*y'");
        LoadedCase Mapped(string name) => Load($"width = 8\nlength = 6\nphase_map = '{name}'");

        WriteTable(Bowl);
        Agree(meant, Mapped("map.csv"));

        // Wrapped pixels, with the first row at the top.
        Folder.Write("map.txt", string.Join('\n', Enumerable.Range(0, 120).Select(j => string.Join(
            ' ',
            Enumerable.Range(0, 160).Select(i => Math.IEEERemainder(Bowl(i / 20.0 - 3.975, 2.975 - j / 20.0), Math.Tau))
                .Select(phase => Invariant($"{phase:0.0000}"))))));
        Agree(meant, Mapped("map.txt"));

        // In millimetres, off centre, and from the corner at −x and +y.
        Folder.Write("map.DAT", "! A grid\n11 9 0.001 0.001 0 0.0005 0\n" + string.Concat(
            Enumerable.Range(0, 99).Select(i => Invariant($"{Bowl(i % 11 - 4.5, 4 - i / 11)} 0 0 0 0\r\n"))));
        Agree(meant, Mapped("map.DAT"));
    }

    [Theory]
    [InlineData("m.csv", "x,y,phase\n0,0,0\n1,0,1\n0,1,1\n1,1,2", "lies off the map")]
    [InlineData("m.csv", "x,y,phase\n-9,-9,0\n9,-9,1\n-9,9,1", "no data")]
    [InlineData("m.csv", "x,y,phase\n0,0,0\n1,0,1\n2.5,0,1\n1,1,2", "even grid")]
    [InlineData("m.csv", "x,y,phase\n0,0,0\n0,1,1", "even grid")]
    [InlineData("m.csv", "x,y,phase\n0,0,0\n0,0,1\n1,1,0", "another phase")]
    [InlineData("m.csv", "x,y,height\n0,0,0", "named x, y and phase")]
    [InlineData("m.csv", "x,y,phase_mm\n0,0,0\n1,1,0", "is not known")]
    [InlineData("m.txt", "0,0,0\n1,1,0", "header x,y,phase")]
    [InlineData("m.txt", "0 0 0 0\n1 1 0", "This row has 3")]
    [InlineData("m.txt", "0 0 0 0\n1 1 0 nan", "finite number")]
    [InlineData("m.dat", "5 5 1 1 0 0 0\n0 0 0 0", "promises 25 points")]
    [InlineData("m.dat", "5 5 1 1 9 0 0\n0 0 0 0", "0 for mm")]
    [InlineData("m.dat", "90000 90000 1 1 0 0 0\n0 0 0 0", "the limit is")]
    public void ABadMapIsRefused(string name, string text, string cause)
    {
        Folder.Write(name, text);
        Refused(() => Load($"diameter = 4\nphase_map = '{name}'"), cause);
    }

    [Theory]
    [InlineData("pillar", "focus = [0, 0, 5]", "Give the device a 'diameter'")]
    [InlineData("pillar", "diameter = 4", "Give the cells a target")]
    [InlineData("pillar", "diameter = 4\nfocus = [0, 5]", "[x, y, z]")]
    [InlineData("pillar", Lens + "width = 3", "round or rectangular")]
    [InlineData("pillar", Lens + "period = 3", "is finite")]
    [InlineData("pillar", Lens + "surround = 'stop'", "no stop")]
    [InlineData("pillar", Lens + "sizes = [0.1, 0.5]", "pillar of diameter 0.5 would overlap")]
    [InlineData("pillar", Lens + "snap = 'grid'\n[mask]\ngrid = 0.5", "has no size near")]
    [InlineData("pillar", "diameter = 9e6\nangle = 3", "The limits are")]
    [InlineData("pillar", "diameter = 4\nphase = 'log(y)'", "y = -2 it is not")]
    [InlineData("pillar", "diameter = 'r'\nphase = 1", "cannot depend on y or r")]
    [InlineData("pillar", "diameter = 4\nphase = 'r'\n[parameters]\nr = 1", "coordinate of design.phase")]
    [InlineData("ring", "diameter = 4\nfocus = [1, 0, 5]", "depends on r alone")]
    [InlineData("ring", "diameter = 4\nphase = 'x^2'", "depends on r alone")]
    [InlineData("ring", Lens + "lattice = 'square'", "for pillars")]
    public void ABadDesignIsRefused(string noun, string keys, string cause) =>
        Refused(() => Load(keys, noun: noun), cause);

    [Fact]
    public void WithoutAPhaseFormulaAParameterMayBeCalledR() =>
        Assert.Equal(81, Pillars(Load("diameter = '2*r'\nangle = 3\n[parameters]\nr = 2")).Length);

    [Fact]
    public void AFlatBeamFillsTheApertureUnlessItHasASize()
    {
        (double?, double?) Opening(string keys) =>
            Load("width = 4\nlength = 2\nangle = 9", $"type = 'flat-beam'\n{keys}").Problem.Source is FlatBeam beam
                ? (beam.Width, beam.Length)
                : default;
        Assert.Equal([(4, 2), (3, null)], [Opening(""), Opening("diameter = 3")]);
    }

    [Fact]
    public void RingsFillTheDiameterWithinAStop()
    {
        var structure = (Structure)Load(Lens + "surround = 'stop'", noun: "ring").Problem.Scatterer;
        var rings = structure.Layers[0].Ridges;
        Assert.Equal((11, 0.2, 4.4), (rings.Length, rings[0].Centre, structure.Stop!.Value.End));
        double Lag(Ridge ring) => Phase(ring.Width) + Math.Tau * double.Hypot(ring.Centre, 6);
        Assert.All(rings, ring => Assert.Equal(0, Math.IEEERemainder(Lag(ring) - Lag(rings[0]), Math.Tau), 1e-3));
    }

    [Fact]
    public void RingsThatAreHalfWavePlatesAreChosenByYieldAndWarnedOf()
    {
        var loaded = Open("""
            dimensions = 3
            wavelength = 0.532
            structure = { below = 1.46, layer = { thickness = 0.6, ring_index = 2.4 } }
            design = { pitch = 0.2, diameter = 20, sizes = [0.04, 0.16], focus = [0, 0, -15] }
            """).Load();
        Says(loaded.Warnings, "into a vortex");
        var (_, wanted, given) = loaded.Device!.Map!.Sample;
        double Yield(Complex t, int ring) => (t * Complex.FromPolarCoordinates(1, -wanted[ring])).Real;
        Assert.All(given.Index(), ring => Assert.Equal(
            loaded.Device.Library!.Listed(reflected: false).Max(t => Yield(t, ring.Index)),
            Yield(ring.Item, ring.Index),
            1e-3));
    }

    [Theory]
    [InlineData("", 1000)]
    [InlineData("[mask]\ngrid = 0.005", 200)]
    public void SizesSnapToTheGrid(string mask, double steps) => Assert.All(
        Pillars(Load($"{Lens}snap = 'grid'\n{mask}")),
        pillar => Assert.Equal(Math.Round(pillar.Diameter * steps) / steps, pillar.Diameter));

    [Fact]
    public void TheLayoutFileIsReadBackInAnyUnit()
    {
        var loaded = Load(Lens);
        using (var folder = ResultFolder.Stage(Folder["out"]))
        {
            LayoutFile.Write(loaded.Device, "um", folder);
            folder.Commit();
        }

        Assert.StartsWith("x,y,size,", Folder.Read("out/layout.csv"), StringComparison.Ordinal);
        var again = Open("dimensions = 3\nunit = 'nm'\nwavelength = 1000\n[structure]\nperiod = [1e4, 1e4]\n"
            + "layer = { thickness = 500, pillar_index = 2, pillars = 'out/layout.csv' }").Load();
        Assert.All(Pillars(loaded).Zip(Pillars(again)), pair => Assert.Equal(
            0,
            Math.Abs(1000 * pair.First.X - pair.Second.X) + Math.Abs(1000 * pair.First.Diameter - pair.Second.Diameter),
            1e-9));
    }

    [Fact]
    public void ACentimetreIsNotHeldButGivesAnyPatch()
    {
        var loaded = Load("diameter = 10000\nfocus = [0, 0, 10000.5]").Prepare(CancellationToken.None);
        var map = loaded.Device!.Map!;
        Assert.Equal(1, map.Sites.Count / (Math.PI * 12500 * 12500), 1e-5);
        Assert.False(loaded.IsSolved || loaded.NoSolution.ToleranceReached);
        Says(loaded.Warnings, "too many to solve");
        Says(loaded.Notes, "layout.csv is left out");
        Says(loaded.Notes, "written as layout.oas");
        Refused(loaded.Solvable, "only laid out");

        double Lag(ReadOnlySpan<double> p) => Phase(p[2]) + Math.Tau * Math.Sqrt(p[0] * p[0] + p[1] * p[1] + 1e8);
        var (patch, middle) = (map.Patch((2998.1, 3002.1), (-3002.1, -2998.1)).Cells, map.At([0], 0).Cells);
        Assert.Equal(100, patch.Count);
        Assert.All(
            Enumerable.Range(0, 100),
            i => Assert.Equal(0, Math.IEEERemainder(Lag(patch[i]) - Lag(middle[0]), Math.Tau), 2e-3));
    }

    [Fact]
    public void ASweptWavelengthKeepsTheLayoutAndMovesTheFocus()
    {
        var swept = Case(Lens).Load(new Dictionary<string, double> { ["wavelength"] = 1.1 });
        Assert.Equal(Pillars(Load(Lens)), Pillars(swept));
        Assert.Equal(0.5 + 6 / 1.1, ((SpotGoal)swept.Device!.Goal!).Focus.Z, 1e-12);
    }

    [Theory]
    [InlineData("lattice = 'hexagonal'\nfocus = [2, -1, 14]", "angle = 10\nazimuth = 30", "convention = 'engineering'")]
    [InlineData("focus = [0, 1, 12]", "type = 'gaussian-beam'\nwaist = 2.5", "polarization = 'left'")]
    public void StreamedOrderZeroIsTheSolvers(string design, string source, string top) =>
        AssertStreams(Load($"diameter = 13\n{design}", source, $"{top}\nsolver.tolerance = 1e-2"));

    /// <summary>The made-up library has one fin for a geometric phase, and two for two targets.</summary>
    [Theory]
    [InlineData("polarization = 'left'", "widths = 0.3\nlengths = 0.14")]
    [InlineData("polarization = 'x'", "orthogonal.focus = [1, 0, 7]")]
    public void StreamedOrderZeroOfFinsIsTheSolvers(string light, string design)
    {
        Folder.Write("fins.csv", "width,length,txx,tyy\n0.3,0.14,1,-1\n0.2,0.2,1,1\n");
        AssertStreams(Open($$"""
            dimensions = 3
            wavelength = 1
            {{light}}
            library.file = "fins.csv"
            solver.tolerance = 1e-2
            structure.layer = { thickness = 0.2, pillar_index = 2.5, pillar_shape = "ellipse" }
            source.from = "below"
            [design]
            pitch = 0.5
            diameter = 6
            focus = [0, 0, 7]
            {{design}}
            """).Load(), isRounded: design.Contains("orthogonal"));
    }

    /// <summary>Where the palette's fins are not the layout's own, only the estimate bounds the error.</summary>
    private static void AssertStreams(LoadedCase loaded, bool isRounded = false)
    {
        var (device, focus) = (loaded.Device!, loaded.Problem.Locations[0]);
        var problem = loaded.Problem with
        {
            Locations = [focus, focus with { X = focus.X + 0.6 }, new(focus.X, focus.Y - 0.4, focus.Z + 1)],
            Orders = [Order.Series(0)],
        };
        var near = device.Surveyor!.Restrict(problem, new());
        var frame = new FocalFrame(near, device.Pupil!, focus);
        var lens = new StreamedLens(near, new(0, false), device.Map!, frame, _ => { }, default);
        problem = problem with { Grids = [] };
        var solved = Engine.Solve(
            problem,
            new SerialExchange(all => Engine.CreateBranch(problem, all)),
            long.MaxValue,
            null,
            TestContext.Current.CancellationToken);

        static Complex[] Points(Result result) => [.. result.Find(Datasets.Points)!.Components().SelectMany(e => e)];
        Complex[] meant = Points(solved.Results[0]), found = Points(lens.Observe(lens.Rays, Order.Series(0)));
        double error = meant.Zip(found, (a, b) => (a - b).Magnitude).Max() / meant.Max(Complex.Abs);
        Assert.InRange(error, 0, Math.Min(lens.Error, problem.Source is PlaneWave && !isRounded ? 3e-3 : 3e-2));
    }

    [Fact]
    public void PatchesThatLoseLightTowardsTheRimLowerThePeakByTheirMean()
    {
        var loaded = Load(
            "diameter = 300\nfocus = [0, 0, 1500]\nsolve = 'patches'",
            "type = 'flat-beam'",
            "polarization = 'x'\nsolver.tolerance = 1e-2");
        var surveyor = loaded.Device!.Surveyor!;

        // Light with E along the zones keeps its strength, and the other half loses 0.4 of it at the rim.
        Solution Solved(Problem patch)
        {
            var beam = (GaussianBeam)patch.Source;
            var (x, y) = (beam.Focus.X / 150, beam.Across / 150);
            Result Of(Order order, params Complex[] e) => new(order, Model.Full, 0, [Datasets.AtPoints(
                patch, Datasets.PrimaryNames(patch).Select((name, c) => new DataColumn(name, new[] { e[c] })))]);
            return new([Of(Order.Series(0), 1, 0, 0), Of(Order.Exact, 1 - 0.4 * x * x, -0.4 * x * y, 0)], 1, true, []);
        }

        var (_, (verdict, figures)) = surveyor.Conclude(
            loaded.Problem,
            [.. surveyor.Patches(loaded.Problem).Select(Solved)],
            0.01,
            _ => { },
            TestContext.Current.CancellationToken);
        Assert.Equal(0.81, verdict!.Patches!.Figures.Peak!.Value / figures[0].Peak!.Value, 0.01);
        Assert.Equal(0.1 / 0.9, verdict.Baseline.Distance, 0.005);
        Assert.Equal(0.4 * 0.64, verdict.Patches.Error(new(120, 0)), 0.005);
        Assert.Equal(0, verdict.Patches.Error(new(0, 120)), 0.005);
    }

    [Fact]
    public void PatchesAreForLensesAndLeaveOutWhatIsFarFromTheFocus()
    {
        Refused(() => Load("diameter = 9\nangle = 5\nsolve = 'patches'"), "with a 'focus'");
        Refused(() => Load(Lens + "solve = 'some'"), "Expected true, false or");
        var loaded = Load(Lens + "solve = 'patches'\n[observe]\npower = true\npoints = [[0, 0.2, 6], [0, 0, 1]]");
        Assert.Equal([new Location(0, 0.2, 6)], loaded.Problem.Locations);
        Says(loaded.Warnings, "leaves out 1 of the points, the power");
        Refused(loaded.Solvable, "needs the whole device solved");
    }

    private static double Phase(double diameter) => Math.Tau * (diameter - 0.1) / 0.192;

    private static Pillar[] Pillars(LoadedCase loaded) => ((Structure)loaded.Problem.Scatterer).Layers[0].Pillars;

    /// <summary>The same phases, but for a constant.</summary>
    private static void Agree(LoadedCase meant, LoadedCase found)
    {
        double[] lags = [.. Pillars(meant).Zip(Pillars(found), (a, b) => Phase(a.Diameter) - Phase(b.Diameter))];
        Assert.All(lags, lag => Assert.Equal(0, Math.IEEERemainder(lag - lags[0], Math.Tau), 4e-3));
    }

    private void WriteTable(Func<double, double, double> phase) => Folder.Write(
        "map.csv",
        "y (nm),x (nm),phase_deg\n" + string.Concat(
            from x in Enumerable.Range(-7, 15)
            from y in Enumerable.Range(-7, 15)
            select Invariant($"{700 * y},{700 * x},{double.RadiansToDegrees(phase(0.7 * x, 0.7 * y))}\n")));

    private CaseFile Case(string design, string source = "", string top = "", string noun = "pillar") => Open($"""
        dimensions = 3
        unit = "um"
        wavelength = 1
        {top}
        library.file = "cells.csv"
        structure.below = 1.5
        structure.layer.thickness = 0.5
        structure.layer.{noun}_index = 2
        [source]
        from = "below"
        {source}
        [design]
        pitch = 0.4
        {design}
        """);

    private LoadedCase Load(string design, string source = "", string top = "", string noun = "pillar") =>
        Case(design, source, top, noun).Load();
}
