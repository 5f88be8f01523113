namespace MetaCluster.Designs;

/// <summary>What a designed scatterer of any kind is judged by, in the light of one run.</summary>
internal sealed record Device
{
    /// <summary>
    /// Samples to a wavelength: the fewest that a row's angular spectrum needs, and the number sought.
    /// </summary>
    private const double Nyquist = 2.1, Density = 3;

    /// <summary>A row of 60,000 wavelengths, whose beam takes seconds to draw.</summary>
    private const int MostColumns = 180_000;

    /// <summary>The most columns of the map of an approximation's error: if they resolve it, and if not.</summary>
    private const int MostMapColumns = 641, MapColumns = 161;

    public const string WhichSide = "Say which side the device works on: side = \"reflected\" or \"transmitted\".";

    public Goal? Goal { get; init; }

    /// <summary>
    /// The row, or in three dimensions the plane, on which approximations are compared. Null where the design only sets
    /// a tolerance.
    /// </summary>
    public Grid? Row { get; init; }

    /// <inheritdoc cref="Design.Tolerance"/>
    public double? Tolerance { get; init; }

    /// <summary>Null for a periodic device, and where the design only sets a tolerance.</summary>
    public Aperture? Aperture { get; init; }

    /// <summary>What stands for the aperture in three dimensions.</summary>
    public Pupil? Pupil { get; init; }

    /// <summary>Whether it works on the lit side.</summary>
    public bool Reflected { get; init; }

    /// <summary>The cells, where it is made of a row of them: of ridges, or of rings.</summary>
    public Layout? Layout { get; init; }

    /// <summary>The cells, where they were chosen for a target.</summary>
    public CellMap? Map { get; init; }

    /// <summary>What the cells were chosen from, at the design's wavelength.</summary>
    public CellLibrary? Library { get; init; }

    /// <summary>The same for cells with a width and a length.</summary>
    public JonesLibrary? Jones { get; init; }

    /// <summary>The sizes at which the library of a structure resonates narrowly.</summary>
    public IReadOnlyList<(double From, double To)> Resonant { get; init; } = [];

    /// <summary>The phase that a finite device is meant to add, with time as exp(−iωt); or null.</summary>
    public RowPhases? Target { get; init; }

    /// <summary>Of a device with two targets: each polarization, in the problem's convention, and its goal.</summary>
    public IReadOnlyList<(Jones Light, Goal? Goal)> Targets { get; init; } = [];

    /// <summary>How much of a solve the designer asks for.</summary>
    public Effort Effort { get; init; }

    /// <summary>What judges it without solving it whole. Only a lens whose pillars were all laid out has one.</summary>
    public ISurveyor? Surveyor { get; init; }

    /// <summary>Whether the library is the program's own, and so one of the results.</summary>
    public bool LibraryIsComputed { get; init; }

    /// <summary>The name of the unit of the cells' sizes, if it is known. A library may have its own.</summary>
    public string? SizeUnit { get; init; }

    /// <summary>The scatterer of a problem, which was made of a tiling for that intent.</summary>
    public static Device Of(Design design, Intent intent, Tiling tiling, Problem problem, Remarks remarks)
    {
        var light = IncidentLight.Of(problem);
        var (layout, reflected, periodic, map) = tiling;
        var aperture = periodic ? null : new Aperture(layout.Start, layout.End, light);
        return new()
        {
            Layout = layout,
            Target = periodic ? null : Stated(design, problem) ?? intent.Target(reflected),
            Map = map,
            Aperture = aperture,
            Reflected = reflected,
            Tolerance = design.Tolerance,
            Row = Assessor.Row(layout.Start, layout.End, light.Outlet(reflected)),
            Goal = aperture is null
                ? intent.Goal(layout.Width, reflected, remarks)
                : intent.Goal(aperture, reflected, remarks),
        };
    }

    /// <summary>The scatterer of a problem, which is given whole. The extent is that of a finite one.</summary>
    /// <exception cref="ProblemException">The design does not fit the scatterer.</exception>
    public static Device Of(
        Design design, Intent intent, Problem problem, (double Start, double End)? extent, Remarks remarks)
    {
        var device = new Device { Tolerance = design.Tolerance };
        if (design.Aim == new Aim() && design.Width is null)
        {
            return device;
        }

        bool reflected = intent.Reflected ?? throw new ProblemException("design", WhichSide);
        var (light, noun) = (IncidentLight.Of(problem), problem.Scatterer.Section);
        var outlet = light.Outlet(reflected);
        device = device with { Reflected = reflected };
        if (problem.Scatterer.Period is { } length)
        {
            return design.Width is null
                ? device with { Goal = intent.Goal(length, reflected, remarks), Row = Assessor.Row(0, length, outlet) }
                : throw new ProblemException("design.width", $"A periodic {noun} has no width.");
        }

        var (start, end) = extent
            ?? throw new ProblemException("design", $"Figures of merit need a {noun} with an extent or a period.");
        if (design.Width is null)
        {
            remarks.Notes.Add($"The device is assumed to fill the {noun}'s extent, from {start:G6} to {end:G6}, "
                + "and efficiencies are shares of the power on that. Set design.width if it is narrower.");
        }

        double half = (design.Width ?? end - start) / 2, middle = (start + end) / 2;
        var aperture = new Aperture(middle - half, middle + half, light);
        return device with
        {
            Aperture = aperture,
            Target = intent.Target(reflected),
            Goal = intent.Goal(aperture, reflected, remarks),
            Row = Assessor.Row(aperture.Start, aperture.End, outlet),
        };
    }

    /// <summary>A problem's scatterer in three dimensions, which was designed for the intended light.</summary>
    public static Device Of(
        Design design, Pupil pupil, bool reflected, Problem intended, Problem problem, Remarks remarks)
    {
        var light = new PupilLight(problem);
        var outlet = light.Sides.Outlet(reflected);
        var fine = Assessor.Plane(pupil, outlet, MostMapColumns);
        var aim = new PupilIntent(design.Aim, new(intended), reflected);
        return new()
        {
            Pupil = pupil,
            Reflected = reflected,
            Tolerance = design.Tolerance,
            Row = Assessor.Resolves(fine, outlet) ? fine : Assessor.Plane(pupil, outlet, MapColumns),
            Goal = aim.Goal(pupil, light, remarks),
            Target = Stated(design, problem) ?? (design.Aim is { Focus: null, Angle: null }
                ? null
                : (x, y) => aim.Phases(x, y, TimeConvention.Physics)),
        };
    }

    /// <summary>Whether a grid is one that a design in so many dimensions adds.</summary>
    public static bool IsOwn(string grid, int dimensions) => grid.ToLowerInvariant() switch
    {
        FocusGoal.LineName or FocusGoal.RegionName => dimensions == 2,
        SpotGoal.PlaneName or SpotGoal.CutName => dimensions == 3,
        var name => name is Assessor.RowName or Sensor.GridName,
    };

    /// <summary>The row, with the columns that a finite device's beam needs. Null if they are too many.</summary>
    public Grid? ResolvedRow()
    {
        if (Row is not { } row || Aperture is null)
        {
            return null;
        }

        double waves = (row.X.To - row.X.From) / Aperture.Light.Outlet(Reflected).Wavelength;
        return row.X.Count > Nyquist * waves + 1 ? row
            : Density * waves < MostColumns ? row with { X = row.X with { Count = (int)(Density * waves) + 1 } }
            : null;
    }

    /// <summary>Adds the observations that the verdict and the figures need.</summary>
    /// <exception cref="ProblemException">The problem has a grid of the same name as one of these.</exception>
    public Problem Observe(Problem problem, Remarks remarks)
    {
        if (Row is null)
        {
            return problem;
        }

        if (problem.Grids.FirstOrDefault(grid => IsOwn(grid.Name, problem.Dimensions)) is { } taken)
        {
            throw new ProblemException(
                "observe.grid", $"A design has its own grid named '{taken.Name}'. Choose another name.");
        }

        if (Goal is BeamGoal beam && problem.Pattern is { } angles && !beam.Resolves(angles))
        {
            remarks.Warnings.Add("observe.pattern is too coarse to measure the beam on. "
                + $"Leave it out, or space its angles by {beam.Spacing:G2}°.");
        }

        // A device with a goal is judged where that is measured. The near field converges slowly: a rough one will do.
        return Measuring(problem, near: Goal is not SpotGoal || problem.Orders.Count > 1);
    }

    /// <summary>Adds what the figures need, and the row if that is asked for or the loss budget needs it.</summary>
    public Problem Measuring(Problem problem, bool near)
    {
        near |= problem.Power && Goal is not (null or HarmonicGoal);
        Grid[] rows = near ? [Row! with { Advisory = Goal is not null }] : [];
        problem = problem with { Grids = [.. problem.Grids, .. rows] };
        return Goal?.Observe(problem) ?? problem;
    }

    private static RowPhases? Stated(Design design, Problem problem) =>
        design.Cells is { } plan && Tiler.Stated(plan, problem.Dimensions == 3) is { } stated
            ? (x, y) => Array.ConvertAll(stated(x, y), phase => problem.InPhysics(new(0, phase)).Imaginary)
            : null;
}
