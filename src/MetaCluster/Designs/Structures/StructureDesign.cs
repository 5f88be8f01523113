using MetaCluster.Kinds.Structures;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Designs.Structures;

/// <summary>A design made as a structure: each cell is one ridge or strip of a pattern, as wide as its size.</summary>
/// <param name="Design">With its cells.</param>
/// <param name="Pattern">What is laid out.</param>
/// <param name="Stopped">Whether an opaque stop surrounds the cells.</param>
internal sealed record StructureDesign(Design Design, Pattern Pattern, bool Stopped = false)
{
    public static Wording Wording { get; } = new("structure", "the locally periodic approximation");

    /// <summary>An aim in the light of a structure's problem. A mirror or an absorber leaves it one side.</summary>
    /// <exception cref="ProblemException">The aim lies where no light goes.</exception>
    public static Intent IntentOf(Aim aim, Problem problem)
    {
        var far = HalfSpaces.Of(problem)[HalfSpaces.Opposite(problem.Source.From)];
        bool closed = far is not { IsTransparent: true };
        aim = closed && aim is { Focus: null, Reflected: null } ? aim with { Reflected = true } : aim;
        var intent = new Intent(aim, IncidentLight.Of(problem));
        return !closed || intent.Reflected == true ? intent : throw new ProblemException(
            aim.Focus is null ? "design.side" : "design.focus",
            $"This is on the transmitted side, {(far is null ? "behind the mirror" : "in a medium that absorbs")}.");
    }

    /// <summary>Judges the structure of a problem, which is given whole.</summary>
    public static Device Judge(Design design, Intent intent, Problem problem, Remarks remarks)
    {
        var device = Device.Of(design, intent, problem, Opening((Structure)problem.Scatterer), remarks);
        return device with { Row = device.ResolvedRow() ?? device.Row };
    }

    /// <inheritdoc cref="Tiler.LayOut"/>
    public static Tiling LayOut(Design design, Intent intent, CellLibrary library, Problem intended, Remarks remarks)
    {
        var (plan, reflected) = (design.Cells!, Tiler.WorkingSide(intent, library, remarks, design.Cells!.Period));
        var cells = plan.Given is null ? Usable(plan, library, reflected, intended.Wavelength, remarks) : library;
        var tiling = Tiler.LayOut(design, intent, cells, intended.Convention, remarks, reflected);
        Resonances.Check(tiling.Layout.PresentSizes(), library, reflected, intended.Wavelength, remarks);
        return tiling;
    }

    /// <summary>The part of a library that real cells are chosen from: one turn, and no narrow resonance.</summary>
    public static CellLibrary Usable(
        CellPlan plan, CellLibrary library, bool reflected, double wavelength, Remarks remarks) => PhaseTurn.Strongest(
            plan.MayResonate ? library : Resonances.Avoid(library, reflected, wavelength, remarks), reflected, remarks);

    /// <summary>The problem of a blank structure with the tiling in it, and what it is judged by.</summary>
    public (Problem Problem, Device Device) Build(Intent intent, Tiling tiling, Problem blank, Remarks remarks)
    {
        var (layout, _, periodic, _) = tiling;
        var structure = (Structure)blank.Scatterer;
        var stop = new Stop(Pattern.StopFace(Pattern, structure, blank.Media), layout.Start, layout.End);
        var problem = blank with
        {
            Scatterer = Pattern.Fill(structure, RidgePattern.RidgesOf(layout.Cells())) with
            {
                Period = periodic ? layout.Width : null,
                Pitch = layout.Pitch,
                CellStart = layout.Start,
                Stop = Stopped ? stop : structure.Stop,
            },
        };
        var device = Device.Of(Design, intent, tiling, problem, remarks);
        return (problem, device with { Row = device.ResolvedRow() ?? device.Row });
    }

    /// <summary>The stop's opening, or else the cells that hold the ridges, or else the ridges.</summary>
    private static (double Start, double End)? Opening(Structure structure) => structure switch
    {
        { Stop: { } stop } => (stop.Start, stop.End),
        { Extent: var (start, end), Pitch: { } pitch } => (
            Math.Min(start, structure.Sampled.Features.Min(ridge => ridge.Centre) - pitch / 2),
            Math.Max(end, structure.Sampled.Features.Max(ridge => ridge.Centre) + pitch / 2)),
        _ => structure.Extent,
    };
}
