using MetaCluster.Numerics.Dense;
using MetaCluster.Physics.Waves;
using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Designs;

/// <summary>
/// The back face of the half space below, too far off for its waves to interfere: see docs/light.md. A wave's state is
/// its p and s, and its coherency matrix holds their products, whose trace is its power.
/// </summary>
/// <param name="Index">Of the wafer.</param>
/// <param name="Outside">The index beyond it.</param>
/// <param name="Reflectance">Of a coating, for all waves that can leave. Null for Fresnel's.</param>
internal sealed record Wafer(double Index, double Outside, double? Reflectance)
{
    private const string Key = "wafer";

    /// <summary>Each is a solve of its own, and two in three dimensions.</summary>
    private const int MostOrders = 64;

    /// <summary>The share of a source's power that enters.</summary>
    public double Passed { get; private init; } = 1;

    /// <summary>A source whose angle was given outside, as it is inside; and the wafer in that light.</summary>
    /// <exception cref="ProblemException">The source cannot lie outside.</exception>
    public (Source Source, Wafer Wafer) Refract(Source source, int dimensions, Polarization polarization)
    {
        if (source.From == Side.Above)
        {
            return (source, this);
        }

        var wave = source.Central ?? throw new ProblemException(Key, "A line source cannot lie below a wafer.");
        double kappa = Outside * double.SinPi(wave.Angle / 180);
        Validation.Require(
            Math.Abs(wave.Angle) < 90 && Math.Abs(kappa) < Index,
            "source.angle",
            "At this angle, which is that outside the wafer, no light enters it.");
        var ((p, s), given) = (Echo(kappa), dimensions == 3 ? wave.Jones : Scalar(polarization));
        var jones = new Jones(given.P * Math.Sqrt(1 - Square(p)), given.S * Math.Sqrt(1 - Square(s)));
        double passed = jones.Intensity / given.Intensity;
        var inside = new PlaneWave(Inside(wave.Angle), Side.Below)
        {
            Azimuth = wave.Azimuth,
            Jones = dimensions == 2 ? default : new(jones.P / Math.Sqrt(passed), jones.S / Math.Sqrt(passed)),
        };
        return (source.Along(inside), this with { Passed = passed });
    }

    /// <summary>Snell's law, in degrees.</summary>
    public double Inside(double angle) => 180 * double.AsinPi(Outside / Index * double.SinPi(angle / 180));

    public double Beyond(double angle) => 180 * double.AsinPi(Index / Outside * double.SinPi(angle / 180));

    /// <summary>Whether what the back face returns is followed.</summary>
    public static bool Follows(Problem problem) => problem.HasOrders;

    /// <summary>The device under each order that the back face returns: in p and in s, if it has both.</summary>
    /// <exception cref="ProblemException">They are too many.</exception>
    public IEnumerable<Problem> Returns(Problem problem) =>
        from kappa in Channels(problem)
        from jones in problem.Dimensions == 2 ? new Jones[1] : [new(1, 0), new(0, 1)]
        let sine = problem.Dimensions == 2 ? kappa.Real : kappa.Magnitude
        select problem.Bare() with
        {
            Orders = problem.Orders,
            Power = problem.Power && problem.Scatterer.IsPlain,
            Source = new PlaneWave(180 * double.AsinPi(sine / Index), Side.Below)
            {
                Azimuth = problem.Dimensions == 2 ? 0 : double.RadiansToDegrees(kappa.Phase),
                Jones = jones,
            },
        };

    /// <summary>The result after all passes, from that of the first and the <see cref="Returns"/>.</summary>
    public Result Close(Problem problem, Result first, IReadOnlyList<Result> returns)
    {
        var (channels, lit) = (Channels(problem), problem.Source.From);
        Passing[] own = Waves(problem, first, lit);
        int count = 4 * channels.Length, each = returns.Count / Math.Max(1, channels.Length);
        Passing[][] under = [.. returns.Select(result => Waves(problem, result, Side.Below))];

        // What leaves as a wave, from the p and the s that go down in a channel: a Jones matrix, by columns.
        Jones[] Passage(int from, Complex kappa, bool down) => [.. Enumerable.Range(0, 2).Select(part =>
            Array.Find(under[from * each + part % each], wave => wave.Is(kappa, down)) is var (_, _, (p, s))
            && Echo(channels[from].Magnitude) is var echo && (part == 0 ? echo.P : echo.S) is var r
                ? new Jones(r * p, r * s) : default)];
        Complex Coupling(int from, int entry, Complex kappa, bool down, int product) =>
            Passage(from, kappa, down) is var jones ? Product(jones[entry / 2], jones[entry % 2], product) : 0;
        Jones Start(Complex kappa, bool down) => Array.Find(own, wave => wave.Is(kappa, down))?.State ?? default;

        // A trapped wave that meets nothing would make the system singular.
        const double Damping = 1e-12;
        var system = ComplexMatrix.Of(count, count, (i, j) =>
            (i == j ? 1 + Damping : 0) - Coupling(j / 4, j % 4, channels[i / 4], true, i % 4));
        var falling = count == 0 ? default : GaussJordan.Solve(system, ComplexMatrix.Of(count, 1, (i, _) =>
            Start(channels[i / 4], true) is var state ? Passed * Product(state, state, i % 4) : 0));
        double Returned(int channel) => Echo(channels[channel].Magnitude) is var (p, s)
            ? Square(p) * falling[4 * channel, 0].Real + Square(s) * falling[4 * channel + 3, 0].Real : 0;
        double Efficiency(Passing wave) => wave.Down
            ? Array.FindIndex(channels, kappa => wave.Is(kappa, true)) is >= 0 and var at
                ? (falling[4 * at, 0] + falling[4 * at + 3, 0]).Real - Returned(at)
                    + (lit == Side.Below && wave.Is(Incident(problem), true) ? 1 - Passed : 0)
                : 0
            : Passed * wave.State.Intensity + Enumerable.Range(0, count).Sum(j => (falling[j, 0]
                * (Coupling(j / 4, j % 4, wave.Kappa, false, 0) + Coupling(j / 4, j % 4, wave.Kappa, false, 3))).Real);
        double error = first.ErrorEstimate + Enumerable.Range(0, channels.Length)
            .Sum(i => Damping * (falling[4 * i, 0] + falling[4 * i + 3, 0]).Real
                + Returned(i) * returns.Skip(i * each).Take(each).Max(result => result.ErrorEstimate));
        var data = Outwards(first, own, Array.ConvertAll(own, Efficiency), lit);
        if (problem.Scatterer.IsPlain && first.Find(Datasets.Absorption) is { } heat)
        {
            // Plain layers have one channel at most, and the heat of its p and of its s add.
            double Rising(int part) => Echo(channels[0].Magnitude) is var (p, s) && each == 1 ? Returned(0)
                : Square(part == 0 ? p : s) * falling[3 * part, 0].Real;
            data = [.. data, Sum([(Passed, heat), .. returns.Select((r, i) => (Rising(i), r.Find(heat.Name)!))])];
        }

        return new(first.Order, first.Model, error, data);
    }

    /// <summary>The heat of each part under several waves, from each one's power and its own shares.</summary>
    private static Dataset Sum((double Power, Dataset Heat)[] waves)
    {
        var like = waves[0].Heat;
        double[] sums = [.. Enumerable.Range(0, like.Count)
            .Select(part => waves.Sum(wave => wave.Power * wave.Heat.Get<double>("power")[part]))];
        return like with { Columns = [.. like.Columns.Select(c => c.Name == "power" ? c with { Values = sums } : c)] };
    }

    /// <summary>An entry of a·b†: pp, ps, sp or ss.</summary>
    private static Complex Product(Jones a, Jones b, int entry) =>
        (entry < 2 ? a.P : a.S) * Complex.Conjugate(entry % 2 == 0 ? b.P : b.S);

    private static Jones Scalar(Polarization polarization) => polarization == Polarization.Ez ? new(0, 1) : new(1, 0);

    private static Complex Incident(Problem problem) => problem.Source.Central is var wave
        ? Complex.FromPolarCoordinates(1, double.DegreesToRadians(wave!.Azimuth)) * double.SinPi(wave.Angle / 180)
            * (wave.From == Side.Above ? problem.Media.Above : problem.Media.Below!.Value).Real
        : 0;

    /// <summary>The reflection of p and of s from within, of E along the surface.</summary>
    private Jones Echo(double kappa)
    {
        var inner = Complex.Sqrt(Index * Index - kappa * kappa);
        var outer = Complex.Sqrt(Outside * Outside - kappa * kappa);
        Complex a = Index * Index * outer, b = Outside * Outside * inner;
        return Reflectance is { } share && Math.Abs(kappa) < Outside
            ? new(Math.Sqrt(share), Math.Sqrt(share))
            : new((a - b) / (a + b), (inner - outer) / (inner + outer));
    }

    /// <summary>The wave vectors along the surface, over k, of the orders that travel in the wafer.</summary>
    private Complex[] Channels(Problem problem)
    {
        if (!Follows(problem))
        {
            return [];
        }

        var start = Incident(problem);
        Complex[] found =
        [
            .. Reciprocal.Within(problem.Scatterer.Repeats, (Index + start.Magnitude) / problem.Wavelength, 1000)
                .Select(order => start + problem.Wavelength * order)
                .Where(kappa => kappa.Magnitude < Index * (1 - 1e-9)).Take(MostOrders + 1),
        ];
        return found.Length <= MostOrders ? found : throw new ProblemException(
            Key, $"More diffraction orders travel in the wafer than the limit of {MostOrders}. Leave out the wafer.");
    }

    /// <summary>The orders of a result, with p and s in their own frame and scaled to the power.</summary>
    private Passing[] Waves(Problem problem, Result result, Side lit)
    {
        if (result.Find(Datasets.Diffraction) is not { } set)
        {
            return [];
        }

        return [.. set.Get<string>("side").Select((side, i) =>
        {
            bool down = side == Datasets.Reflected == (lit == Side.Below);
            var way = Complex.FromPolarCoordinates(1, double.DegreesToRadians(set.Find<double>("azimuth")?[i] ?? 0));
            var kappa =
                (down ? Index : problem.Media.Above.Real) * double.SinPi(set.Get<double>("angle")[i] / 180) * way;
            var turn = way / (kappa.Magnitude > 1e-9 ? kappa / kappa.Magnitude : 1);
            Complex Part(string name) => problem.InPhysics(set.Find<Complex>(name)?[i] ?? 0);
            var (p, s) = (Part("p"), Part("s"));
            var state = problem.Dimensions == 2
                ? Scalar(problem.Polarization)
                : new(p * turn.Real - s * turn.Imaginary, p * turn.Imaginary + s * turn.Real);
            double size = Math.Sqrt(set.Get<double>("efficiency")[i] / Math.Max(state.Intensity, 1e-300));
            return new Passing(kappa, down, new(size * state.P, size * state.S));
        })];
    }

    /// <summary>The datasets of a result, with the orders that leave the wafer and their balance.</summary>
    private Dataset[] Outwards(Result first, Passing[] waves, double[] shares, Side lit)
    {
        int[] kept =
            [.. Enumerable.Range(0, waves.Length).Where(i => !waves[i].Down || waves[i].Kappa.Magnitude < Outside)];
        DataColumn Rows(DataColumn column) => column with
        {
            Values = (column.Name, column.Values) switch
            {
                ("efficiency", _) => Array.ConvertAll(kept, i => Math.Max(0, shares[i])),
                ("angle", double[] angles) =>
                    Array.ConvertAll(kept, i => waves[i].Down ? Beyond(angles[i]) : angles[i]),
                _ => column.Take(kept),
            },
        };
        double Sum(Side side) => kept.Where(i => waves[i].Down == (side == Side.Below)).Sum(i => shares[i]);
        double reflected = Sum(lit), transmitted = Sum(HalfSpaces.Opposite(lit));
        var balance = new PowerBalance(reflected, transmitted, 0, 1 - reflected - transmitted, null);
        return
        [
            .. from set in first.Data
               where set.Name != Datasets.Absorption
               select set.Name switch
               {
                   Datasets.Diffraction => set with { Columns = [.. set.Columns.Select(Rows)] },
                   Datasets.Power => Datasets.Of(balance),
                   _ => set,
               },
        ];
    }

    /// <summary>An order that travels down into the wafer, or up.</summary>
    private sealed record Passing(Complex Kappa, bool Down, Jones State)
    {
        public bool Is(Complex kappa, bool down) => Down == down && (Kappa - kappa).Magnitude < 1e-7;
    }
}
