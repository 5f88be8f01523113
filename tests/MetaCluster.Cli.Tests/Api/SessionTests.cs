using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using MetaCluster.Api;
using MetaCluster.Cli.Tests.Runs;

namespace MetaCluster.Cli.Tests.Api;

/// <summary>What the command does not show of the public API. Its own tests cover the rest.</summary>
public sealed class SessionTests : IAsyncDisposable
{
    private static readonly Complex Alpha = new(0.5, -0.25);

    private static readonly Case Sheet = Case.From(new
    {
        wavelength = 1,
        polarization = Polarization.Ez,
        unit = (string?)null,
        parameters = new Dictionary<string, Complex> { ["a"] = Alpha },
        surface = new { alpha = "a", beta = double.PositiveInfinity, period = 0.5 },
        solver = new { orders = new[] { Order.Series(0), Order.Exact } },
        observe = new
        {
            points = new[,] { { 0, -0.25 }, { 1, -2 } },
            grid = new { x = new { from = 0, to = 1, count = 3 }, y = new { from = -2, to = -1.25, count = 4 } },
        },
        sweep = new { a = (0.5, 1, 2) },
    });

    private readonly Session _session = Session.Local();
    private readonly Workspace _workspace = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public ValueTask DisposeAsync()
    {
        _workspace.Dispose();
        return _session.DisposeAsync();
    }

    [Fact]
    public void TheCommandSeesNothingElse() => Assert.DoesNotContain(
        new[] { typeof(Problem), typeof(Solver), typeof(Session), typeof(Files.Cases.CaseFile) }
            .SelectMany(type => type.Assembly.GetCustomAttributes<InternalsVisibleToAttribute>()),
        friend => friend.AssemblyName.Equals("metacluster", StringComparison.OrdinalIgnoreCase));

    [Fact]
    public async Task ABuiltCaseGivesArraysWithTheirCoordinates()
    {
        var run = await _session.SolveAsync(Sheet, Cancellation);
        var map = run.Field("grids/field", "u", Order.Exact);
        Assert.Equal([4, 3], map.Shape);
        Assert.Equal([0, 0.5, 1], map.Coordinates["x"]);
        Assert.All(map.Values.ToArray(), (u, i) => Near(Transmitted(map.Coordinates["y"][i / 3], Alpha), u));
        Near(Transmitted(-0.25, Alpha), run.Solution.Get(Order.Exact).Points[0]);
        Assert.True(run.Summary.GetProperty("tolerance_reached").GetBoolean());
        Assert.Null(run.Folder);
        var missing = Assert.Throws<KeyNotFoundException>(() => run.Field("map", "u", Order.Exact));
        Assert.Contains("grids/field/u", missing.Message);
    }

    [Fact]
    public async Task ASessionSweepsAndRunsAlikeInAnyCulture()
    {
        async Task<string> WorkAsync(string folder, string mark)
        {
            var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
            culture.NumberFormat.NumberDecimalSeparator = mark;
            CultureInfo.CurrentCulture = culture;
            var sweep = await _session.SweepAsync(Sheet, _workspace[$"{folder}/sweep"], Cancellation);
            double[] swept = sweep.Column("a", Order.Exact);
            double[] re = sweep.Column("re", Order.Exact, table: "sweep-points.csv");
            Assert.Equal([0.5, 1, 2], swept);
            Assert.All(swept, (a, i) => Near(1 / (1 + a), re[2 * i + 1]));

            var run = await _session.RunAsync(Sheet.Set("a", 0.75), _workspace[$"{folder}/run"], Cancellation);
            Near(Transmitted(-2, 0.75), run.Solution.Get(Order.Exact).Points[1]);
            Assert.Same(culture, CultureInfo.CurrentCulture);
            return string.Concat(_workspace.Contents(folder)
                .Where(file => file.Key.EndsWith(".svg", StringComparison.Ordinal))
                .OrderBy(file => file.Key).Select(file => file.Value));
        }

        Assert.Equal(await WorkAsync("point", "."), await WorkAsync("comma", ","));
    }

    [Theory]
    [InlineData("mean")]
    [InlineData("worst")]
    public async Task AGradientIsThatOfEachRidgeInTheOrderGiven(string combine)
    {
        // Two patterns with a plain layer between them, and ridges that are not from left to right.
        static (double, double)[] Lower(double t) => [(0.9 + t, 0.3 - 2 * t), (0.3, 0.15 + 3 * t)];
        Case Grating(double t) => Case.From(new
        {
            wavelength = 1,
            structure = new
            {
                period = 1.5,
                layer = new object[]
                {
                    new { thickness = 0.3, ridge_index = 2, ridges = Lower(t) },
                    new { thickness = 0.1 },
                    new { thickness = 0.2, ridge_index = 1.5, ridges = new[] { (0.6 - 4 * t, 0.2 + 5 * t) } },
                },
            },
            design = new { angle = 42, side = "transmitted" },
            solver = new { tolerance = 1e-4 },
            optimize = new { wavelengths = (1, 1.1), combine },
        });

        const double Step = 1e-5;
        var gradient = await _session.GradientAsync(Grating(0), verify: true, Cancellation);
        double ahead = (await _session.GradientAsync(Grating(Step), verify: false, Cancellation)).Value;
        double behind = (await _session.GradientAsync(Grating(-Step), verify: false, Cancellation)).Value;
        var (lower, upper) = (gradient.Derivatives[0], gradient.Derivatives[1][0]);
        double slope = lower[0].ByCentre - 2 * lower[0].ByWidth + 3 * lower[1].ByWidth
            - 4 * upper.ByCentre + 5 * upper.ByWidth;
        Assert.Equal(1, slope / ((ahead - behind) / (2 * Step)), 1e-5);
        Assert.Equal(0.9, gradient.Ridges[0][0].Centre, 1e-15);
        Assert.Equal(gradient.VerifiedValue!.Value, gradient.Value, 2e-4);
        Assert.True(gradient.ToleranceReached);
    }

    [Fact]
    public async Task AStopIsNoPatternOfAGradient()
    {
        var lens = Case.Parse("""
            wavelength = 1
            structure = { stop = [-1, 1], layer = { thickness = 0.3, ridge_index = 2, ridges = [[0, 0.3]] } }
            design = { focus = [0, -2] }
            solver = { tolerance = 1e-2 }
            """);
        var (byCentre, byWidth) = Assert.Single(Assert.Single(
            (await _session.GradientAsync(lens, verify: false, Cancellation)).Derivatives));
        Assert.Equal(0, byCentre / byWidth, 1e-4);
    }

    [Fact]
    public async Task ASheetHasAGradientByTheSizesOfItsCells()
    {
        var rows = Enumerable.Range(0, 37).Select(i => FormattableString.Invariant($"{i},0.9,{10 * i}"));
        string library = _workspace.Write("cells.csv", string.Join('\n', ["size,|T|,T phase [deg]", .. rows, ""]));
        Task<Gradient> AtAsync(double size) => _session.GradientAsync(
            Case.From(new
            {
                wavelength = 1,
                library = new { file = library },
                design = new
                {
                    pitch = 0.5,
                    period = 1.5,
                    angle = 41.8,
                    side = "transmitted",
                    layout = _workspace.Write(
                        "layout.csv", FormattableString.Invariant($"x,size\n0.25,5.5\n0.75,{size}\n1.25,24.5\n")),
                },
                solver = new { tolerance = 1e-8 },
            }),
            verify: false,
            Cancellation);

        var gradient = await AtAsync(12.5);
        double difference = ((await AtAsync(12.501)).Value - (await AtAsync(12.499)).Value) / 0.002;
        Assert.Equal((0.75, 12.5), gradient.Ridges[0][1]);
        Assert.Equal(1, gradient.Derivatives[0][1].ByWidth / difference, 1e-5);
    }

    [Fact]
    public async Task ANodeOfThisProcessSolvesToTheSameDigits()
    {
        await using var node = await ClusterNode.StartAsync(new() { Listen = "127.0.0.1:0" }, workers: 1);
        var cluster = new ClusterOptions { Seeds = [node.Address] };
        await using var session = Session.OnCluster(cluster);
        var there = await session.SolveAsync(Sheet, Cancellation);
        var here = await _session.SolveAsync(Sheet, Cancellation);
        Assert.Equal(here.Solution.Get(Order.Exact).Points, there.Solution.Get(Order.Exact).Points);

        var status = await cluster.StatusAsync(TimeSpan.FromMinutes(1), null, Cancellation);
        var members = status.GetProperty("members").EnumerateArray();
        Assert.Contains(node.Address, members.Select(member => member.GetProperty("address").GetString()));
    }

    [Fact]
    public async Task BadInputNamesItsKey()
    {
        static string Refusal(Func<object> act) => Assert.Throws<CaseException>(act).Message;
        Assert.Contains("Did you mean 'wavelength'?", Refusal(() => Case.From(new { wavelenght = 1 })));
        var odd = new { surface = new { alpha = new object() } };
        Assert.Contains("surface.alpha: A case cannot hold a", Refusal(() => Case.From(odd)));
        Assert.Contains("has no 'b' in [parameters]", Refusal(() => Sheet.Set("b", 1)));
        Assert.Contains("--seed is missing", Refusal(() => Session.OnCluster(new())));
        var refused = await Assert.ThrowsAsync<CaseException>(() => _session.GradientAsync(Sheet, true, Cancellation));
        Assert.Contains("[structure]", refused.Message);
    }

    /// <summary>Below a uniform sheet with no magnetic current, under a normal plane wave.</summary>
    private static Complex Transmitted(double y, Complex alpha) =>
        Complex.FromPolarCoordinates(1, -Math.Tau * y) / (1 + alpha);

    private static void Near(Complex expected, Complex actual) => Assert.Equal(0, (expected - actual).Magnitude, 1e-6);
}
