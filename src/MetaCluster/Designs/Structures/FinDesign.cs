using MetaCluster.Kinds.Structures;

namespace MetaCluster.Designs.Structures;

/// <summary>
/// A design of ellipses or rectangles. With one target it turns one fin, for the geometric phase. With a second, for
/// the orthogonal polarization, it chooses each fin's width and length too.
/// </summary>
/// <param name="Design">With its cells and its pupil.</param>
/// <param name="Pattern">What is laid out.</param>
/// <param name="Intended">The blank structure at the design's own wavelength and angle.</param>
/// <param name="Pair">The polarization that the design's target is for, and the orthogonal one.</param>
/// <param name="Orthogonal">The same design with the second target, if there is one.</param>
internal sealed record FinDesign(
    Design Design, Pattern Pattern, Problem Intended, PolarizationPair Pair, Design? Orthogonal)
{
    public const string OrthogonalKey = "orthogonal";

    /// <summary>In degrees rms: a miss above this costs an eighth of the focus.</summary>
    private const double NotableMiss = 20;

    /// <summary>A fin that converts less is a poor half-wave plate.</summary>
    private const double PoorConversion = 0.5;

    /// <summary>In degrees: a library along the normal does not serve light that is tilted by more.</summary>
    private const double NotableTilt = 10;

    /// <summary>The constants of free targets are chosen on about so many rows.</summary>
    private const int TriedRows = 31;

    /// <summary>The phases of a palette: for one target, and for each of two.</summary>
    private const int Turns = 256, Pairs = 32;

    /// <summary>A rounded pair may have quite another fin. Such errors add as noise of this size a cell.</summary>
    private const double Chance = 0.3;

    private CellPlan Plan => Design.Cells!;

    private FinShape Kind => new(((Structure)Intended.Scatterer).Layers[Pattern.Index].FinForm!.Value);

    /// <summary>Where the fins stand. It finds the faults that need no library.</summary>
    /// <exception cref="ProblemException">The design is incomplete.</exception>
    public LatticeSites Places()
    {
        var (_, pupil) = new RoundDesign(Design, Pattern, Intended, Stopped: false).Places(new());
        Validation.Require(
            Pair.IsCircular || Orthogonal is not null,
            "design",
            "Turned fins give a geometric phase to circular light only. Set polarization = \"left\" or \"right\", or "
                + $"give the orthogonal polarization a target of its own in [design.{OrthogonalKey}].");
        if (Orthogonal is not null)
        {
            _ = OfOrthogonal(() => new RoundDesign(Orthogonal, Pattern, Intended, Stopped: false).Places(new()));
            _ = OfOrthogonal(() => StructureDesign.IntentOf(Orthogonal.Aim, Intended));
        }

        return new(pupil, Plan.Pitch, Plan.Hexagonal, "design", Kind);
    }

    /// <summary>The blank problem with its fins, unless they are too many to hold; and what it is judged by.</summary>
    public (Problem Problem, Device Device) Build(Intent intent, JonesLibrary library, Problem blank, Remarks remarks)
    {
        var (sites, pupil, reflected) = (Places(), Design.Pupil!, WorkingSide(intent, library, remarks));
        JonesCell[] cells = Offered(library, reflected, remarks);
        var map = Orthogonal is null
            ? Turned(sites, cells, reflected, remarks)
            : Shaped(sites, cells, reflected, remarks);
        if (Math.Abs(Intended.Source.Central!.Angle) > NotableTilt)
        {
            remarks.Warnings.Add("The fins are chosen as for light along the normal, and the source is tilted by "
                + $"{Intended.Source.Central.Angle:G3}°. The exact field is that of the layout as it is.");
        }

        blank = RoundDesign.Filling(blank, pupil);
        var structure = (Structure)blank.Scatterer with { Pitch = Plan.Pitch };
        var problem = blank with
        {
            Scatterer = map.IsHeld ? Pattern.Fill(structure, map.Sample.Cells) : structure,
        };
        var device = Device.Of(Lit(problem.Source.Central!, remarks), pupil, reflected, Intended, problem, remarks);
        Goal? GoalOf(Design own) => Device.Of(own, pupil, reflected, Intended, problem, new()).Goal;
        var (first, second) = Pair.Fields(problem.Source.Central!.Azimuth);
        device = device with
        {
            Map = map,
            Jones = library,
            Targets = Orthogonal is null ? [] : [(first, GoalOf(Design)), (second, GoalOf(Orthogonal))],
        };
        return (problem, device with { Surveyor = LensSurveyor.Of(device, structure, Pattern) });
    }

    /// <summary>Places a fault of the second target in its own table.</summary>
    private static T OfOrthogonal<T>(Func<T> find)
    {
        try
        {
            return find();
        }
        catch (ProblemException e) when (e.Key.StartsWith("design", StringComparison.Ordinal))
        {
            throw new ProblemException(e.Key.Insert("design".Length, $".{OrthogonalKey}"), e.Message);
        }
    }

    /// <summary>From 0 up to 180, to the thousandth that a mask keeps.</summary>
    private static double Degrees(double angle) =>
        Math.Round(1000 * (double.RadiansToDegrees(Math.IEEERemainder(angle, Math.PI)) + 180)) % 180_000 / 1000;

    private static void RemarkOnFit(string light, ChosenCells chosen, Remarks remarks)
    {
        double rms = Math.Sqrt(chosen.Wanted.Select((_, i) => Math.Pow(chosen.Miss(i), 2)).Average());
        string fit = $"For {light} the fins miss the target phase by {rms:0.0}° rms, and pass "
            + $"{100 * chosen.Given.Average(z => z.Magnitude * z.Magnitude):0}% of the power.";
        (rms > NotableMiss ? remarks.Warnings : remarks.Notes).Add(
            rms > NotableMiss ? $"The library lacks some pairs of phases. {fit}" : fit);
    }

    private bool WorkingSide(Intent intent, JonesLibrary library, Remarks remarks)
    {
        bool? second = Orthogonal is null ? null : StructureDesign.IntentOf(Orthogonal.Aim, Intended).Reflected;
        bool reflected = intent.Reflected ?? second ?? library.Strength(true) > library.Strength(false);
        string side = reflected ? "reflection" : "transmission";
        Validation.Require(
            second != !reflected, $"design.{OrthogonalKey}", $"Both targets must lie on one side: that of {side}.");
        Validation.Require(
            library.Strength(reflected) > 0, "design", $"The device works in {side}, and the library has none.");
        if ((intent.Reflected ?? second) is null)
        {
            remarks.Notes.Add($"The device is assumed to work in {side}, the stronger in the library. "
                + "Set design.side if it does not.");
        }

        return reflected;
    }

    private JonesCell[] Offered(JonesLibrary library, bool reflected, Remarks remarks)
    {
        bool IsOnGrid(double size) =>
            Plan.Grid is not { } grid || Math.Abs(JonesLibrary.OnGrid(size, grid) - size) < 1e-6 * grid;
        var (between, rough) = Plan.Snap ? ([], 0) : library.Between(reflected, Plan.Grid);
        if (rough > 0 && library.Rows.Count > 1)
        {
            remarks.Notes.Add($"In {Math.Ceiling(100 * rough)}% of the library the coefficients change too fast to "
                + "interpolate, and only its rows are used there. More rows would offer more fins.");
        }

        JonesCell[] cells =
            [.. library.Listed(reflected).Where(cell => IsOnGrid(cell.Width) && IsOnGrid(cell.Length)), .. between];
        return cells.Length > 0 ? cells : throw new ProblemException(
            "design.snap", $"The mask's grid, {Plan.Grid:G6}, has no width and length that a fin may have.");
    }

    private (RowPhases Phases, bool IsFree) Target(Design design, bool reflected)
    {
        var aim = new PupilIntent(design.Aim, new(Intended), reflected);
        return Tiler.Stated(design.Cells!, inSpace: true) is { } stated
            ? (stated, false)
            : ((x, y) => aim.Phases(x, y, Intended.Convention), true);
    }

    /// <summary>A fin at the angle θ adds ±2θ to the phase of the light that it converts.</summary>
    private CellMap Turned(LatticeSites sites, JonesCell[] cells, bool reflected, Remarks remarks)
    {
        var fin = cells.MaxBy(cell => Math.Round(cell.Jones.Conversion, 9));
        var (target, isFree) = Target(Design, reflected);
        double own = Pair.Passed(fin.Jones, 0).First.Phase, conversion = fin.Jones.Conversion;
        string sentence = $"{sites.Count:N0} fins, {fin.Width:G4} wide and {fin.Length:G4} long, are turned for the "
            + $"geometric phase. Among its like, such a fin converts {100 * conversion:0.0}% of the incident power, "
            + $"and passes {25 * Math.Pow((fin.Jones.X + fin.Jones.Y).Magnitude, 2):0.0}% unconverted.";
        (conversion < PoorConversion ? remarks.Warnings : remarks.Notes).Add(
            sentence + (conversion < PoorConversion ? " Try taller fins, or other widths and lengths." : ""));
        double[] Wanted(double[] x, double y) => Array.ConvertAll(target(x, y), phase => isFree ? phase + own : phase);
        ChosenCells Chosen(double[] x, double y, double[] wanted) => Row(
            sites, x, y, Array.ConvertAll(wanted, phase => (fin, Pair.Roundness * (phase - own) / 2)), wanted, null);
        return new(sites, (x, y) => Chosen(x, y, Wanted(x, y)), () => new(
            Chosen(new double[Turns], 0, [.. Enumerable.Range(0, Turns).Select(i => Math.Tau * i / Turns)]).Cells,
            (x, y) => Array.ConvertAll(Wanted(x, y), phase => Palette.Entry(phase, Turns)),
            Palette.Loss(Turns)));
    }

    private CellMap Shaped(LatticeSites sites, JonesCell[] cells, bool reflected, Remarks remarks)
    {
        var ((first, firstIsFree), (own, secondIsFree)) = (Target(Design, reflected), Target(Orthogonal!, reflected));
        double[] Second(double[] x, double y) => OfOrthogonal(() => own(x, y));

        // Across its angle, a fin on a hexagonal lattice has other neighbours than in the library.
        var chooser = new RetarderChooser(cells, Pair, mayCross: !(Pair.IsLinear && Plan.Hexagonal));
        var tried = from row in Enumerable.Range(0, sites.Rows)
                    where (row - sites.Rows / 2) % (sites.Rows / TriedRows + 1) == 0
                    let x = sites.X(row)
                    where x.Length > 0
                    from phases in first(x, sites.Y(row)).Zip(Second(x, sites.Y(row)))
                    select phases;
        var offsets = chooser.BestOffsets([.. tried], (firstIsFree, secondIsFree));
        (double[] First, double[] Second) Wanted(double[] x, double y) => (
            Array.ConvertAll(first(x, y), phase => phase + offsets.First),
            Array.ConvertAll(Second(x, y), phase => phase + offsets.Second));
        ChosenCells Chosen(double[] x, double y, (double[] First, double[] Second) wanted) =>
            Row(sites, x, y, [.. wanted.First.Zip(wanted.Second, chooser.Choose)], wanted.First, wanted.Second);
        static double[] Even(int stride) =>
            [.. Enumerable.Range(0, Pairs * Pairs).Select(i => Math.Tau * (i / stride % Pairs) / Pairs)];
        static int Entry(double a, double b) => Palette.Entry(a, Pairs) * Pairs + Palette.Entry(b, Pairs);
        var map = new CellMap(sites, (x, y) => Chosen(x, y, Wanted(x, y)), () => new(
            Chosen(new double[Pairs * Pairs], 0, (Even(Pairs), Even(1))).Cells,
            (x, y) => Wanted(x, y) is var (a, b) ? [.. a.Zip(b, Entry)] : [],
            2 * Palette.Loss(Pairs) + Chance / Math.Sqrt(sites.Count)));
        remarks.Notes.Add($"{sites.Count:N0} fins were chosen for two polarizations.");
        RemarkOnFit("the design's polarization", map.Sample, remarks);
        RemarkOnFit("the orthogonal one", map.Sample.Orthogonal!, remarks);
        return map;
    }

    private ChosenCells Row(
        Sites sites, double[] x, double y, (JonesCell Cell, double Angle)[] chosen, double[] first, double[]? second)
    {
        var (fins, a, b) = (new Fin[x.Length], new Complex[x.Length], new Complex[x.Length]);
        for (int i = 0; i < x.Length; i++)
        {
            var (cell, degrees) = (chosen[i].Cell, Degrees(chosen[i].Angle));
            fins[i] = new(x[i], y, cell.Width, cell.Length, degrees);
            (a[i], b[i]) = Pair.Passed(cell.Jones, double.DegreesToRadians(degrees));
        }

        var shapes = ((FinShape)sites.Kind).Of(fins);
        return new(shapes, first, a) { Orthogonal = second is null ? null : new(shapes, second, b) };
    }

    /// <summary>The design whose target the figures are of: that of the polarization which has most light.</summary>
    private Design Lit(PlaneWave wave, Remarks remarks)
    {
        double share = Pair.Share(PolarizationPair.Of(wave.Jones, wave.Azimuth));
        bool isSecond = Orthogonal is not null && share < 0.499;
        share = isSecond ? 1 - share : share;
        if (share < 0.995 || Orthogonal is not null)
        {
            (share < 0.499 ? remarks.Warnings : remarks.Notes).Add(
                $"The figures are those of the target in [design{(isSecond ? $".{OrthogonalKey}" : "")}], whose "
                + $"polarization has {100 * share:0}% of the source's power.");
        }

        return isSecond ? Orthogonal! : Design;
    }
}
