using MetaCluster.Designs;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Input;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Masks;
using MetaCluster.Files.Output;

namespace MetaCluster.Files.Cases;

/// <summary>A case file read at one set of values: the problem, and how its results are to be presented.</summary>
internal sealed record LoadedCase(CaseFile File, Problem Problem, Presenter Presenter)
{
    /// <summary>The user's own text.</summary>
    public string Title { get; init; } = "";

    /// <summary>The name of the length unit, such as "mm".</summary>
    public string? Unit { get; init; }

    public bool Plots { get; init; } = true;

    public bool Report { get; init; } = true;

    /// <summary>What was assumed where the input is silent.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Null for a case that has neither a [design] nor cells.</summary>
    public Device? Device { get; init; }

    /// <summary>Null without one. It is in the light of the problem.</summary>
    public Wafer? Wafer { get; init; }

    /// <summary>The source's angle as it is stated, which is outside any wafer. Null for a line source.</summary>
    public double? Angle => Problem.Source.Central is not { } wave ? null
        : Wafer is null || wave.From == Side.Above ? wave.Angle
        : Math.Round(Wafer.Beyond(wave.Angle), 12);

    /// <summary>Under unpolarized light, the case in its second polarization.</summary>
    public LoadedCase? Other { get; init; }

    /// <summary>Whether a lens's spot is a table, which a sweep keeps.</summary>
    public bool Spots { get; init; }

    /// <summary>Whether the target phase is written for ray tracers.</summary>
    public bool ForRayTracers { get; init; }

    /// <summary>With its companions: what its wafer returns, and the other polarization with its own.</summary>
    /// <exception cref="ProblemException">They would be too many.</exception>
    public Problem Whole => !IsSolved || (Wafer, Other) is (null, null) ? Problem : Problem with
    {
        Companions = [.. Returns(Problem), .. Second is { } own ? Returns(own).Prepend(own) : []],
    };

    private Problem? Second => Other?.Problem is not { } own ? null : Problem with
    {
        Source = own.Source,
        Polarization = own.Polarization,
        Scatterer = own.Scatterer.IsScalar ? own.Scatterer : Problem.Scatterer,
    };

    /// <summary>How ridges are written as a mask; null if they are not.</summary>
    public MaskSection? MaskSection { get; init; }

    /// <summary>How much of it a run solves. If not the whole, the problem may lack cells.</summary>
    public Effort Effort { get; private init; }

    public bool IsSolved => Effort == Effort.Whole;

    public bool HasFields => Effort != Effort.None;

    /// <summary>Whether it asks for more of a solve than its size allows.</summary>
    public bool IsTooLarge => Effort > (Device?.Effort ?? Effort.Whole);

    /// <summary>What stands for the solution of a case that is only laid out.</summary>
    public Solution NoSolution => new([], 0, toleranceReached: !IsTooLarge, []);

    /// <summary>The distance from the exact field that counts as close enough. Null without a design.</summary>
    public double? CloseEnough =>
        Device is null ? null : Device.Tolerance ?? Math.Max(Design.CloseEnough, Problem.Tolerance);

    /// <summary>For what needs the whole solve.</summary>
    /// <exception cref="InputException">The case does not have that.</exception>
    public LoadedCase Solvable() => IsSolved ? this : throw File.Locate(new(
        IsTooLarge ? "design" : "design.solve",
        $"This needs the whole device solved, and it is only laid out{(HasFields ? " and judged by a run" : "")}"
            + (IsTooLarge ? $": {Device!.Map!.Sites.Count:N0} cells are too many to solve." : ".")));

    /// <summary>
    /// The case with less than the whole solve: what its design asks for, or else the most that can be done. The
    /// sentence says why the whole cannot be.
    /// </summary>
    public LoadedCase Reduced(string why)
    {
        var (device, remarks) = (Device!, new Remarks());
        var surveyor = device.Effort == Effort.None ? null : device.Surveyor;
        if (device.Effort == Effort.Whole)
        {
            remarks.Warnings.Add(surveyor is null
                ? $"{why} The run gives the layout and its mask, and nothing on how well it works. "
                    + "Set design.solve = false to ask for just that."
                : $"{why} The run gives order 0, and judges its error from sample patches. "
                    + "Set design.solve = \"patches\" to ask for just that.");
        }

        (bool IsAsked, string Name)[] unheeded =
        [
            (device.Goal is LensGoal { Sensor: not null }, "the sensor's figures"), (Spots, "the spot's table"),
            (Other is not null, "the second polarization"), (Wafer is not null, "the loss at the wafer's back face"),
        ];
        remarks.Warnings.AddRange(unheeded.Where(own => own.IsAsked && surveyor is not null)
            .Select(own => $"A lens that is judged from patches leaves out {own.Name}."));
        return this with
        {
            Effort = surveyor is null ? Effort.None : Effort.Patches,
            Problem = surveyor?.Restrict(Problem, remarks) ?? Problem,
            Device = device with { Goal = surveyor?.Goal ?? device.Goal },
            Warnings = [.. Warnings, .. remarks.Warnings],
        };
    }

    /// <summary>The solution of the <see cref="Whole"/> as it is written, with its figures and any verdict.</summary>
    public (Solution Solution, Assessment Assessment) Conclude(Solution solution, bool judges = true)
    {
        if (solution.Results.Count == 0)
        {
            return (solution, new(null, []));
        }

        // The figures of a device with two targets are those of one, under both polarizations.
        var (all, returns) = (solution.Companions, Returns(Problem).Count());
        List<Illuminated> lights = [new(Device, Problem, solution.With([.. all.Take(returns)]), Wafer)];
        if (Second is { } second && all.Count > returns)
        {
            var device = Device?.Targets.Count > 0 ? Device : Other!.Device;
            lights.Add(new(device, second, all[returns].With([.. all.Skip(returns + 1)]), Other!.Wafer));
        }

        Verdict? Reach(Illuminated own) => judges
            ? Judge.Decide(own.Problem, own.Solution, CloseEnough ?? Problem.Tolerance, Presenter.Wording, own.Device)
            : null;
        return Findings.Of(lights, Reach, Spots);
    }

    /// <summary>The files from which a device that was laid out is made.</summary>
    public void WriteDesign(ResultFolder folder)
    {
        LayoutFile.Write(Device, Unit, folder);
        LibraryFile.Write(Device, folder);
        if (ForRayTracers)
        {
            new RayTracerFiles(Device!, Problem, Unit).Write(folder);
        }
    }

    /// <summary>The mask of the problem's ridges, or null where it has none or none is wanted.</summary>
    /// <exception cref="ProblemException">They cannot be written as the case asks.</exception>
    public Mask? Mask() => MaskSection is not null && Presenter.Masked(Problem) is [_, ..] patterns
        ? new(MaskSection, patterns, Problem, Unit)
        : null;

    /// <summary>The case with what its presenter computes before a run's solve.</summary>
    /// <exception cref="ProblemException">The problem is not valid.</exception>
    public LoadedCase Prepare(CancellationToken cancellation)
    {
        var remarks = new Remarks();
        var presenter = Presenter.Prepare(Problem, remarks, cancellation);
        Mask()?.Remark(remarks);
        LayoutFile.Remark(Device, remarks);
        if (ForRayTracers)
        {
            new RayTracerFiles(Device!, Problem, Unit).Remark(remarks);
        }

        return this with
        {
            Presenter = presenter,
            Notes = [.. Notes, .. remarks.Notes],
            Warnings = [.. Warnings, .. remarks.Warnings],
        };
    }

    private IEnumerable<Problem> Returns(Problem problem) => Wafer?.Returns(problem) ?? [];
}
