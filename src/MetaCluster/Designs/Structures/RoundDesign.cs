using MetaCluster.Kinds.Structures;

namespace MetaCluster.Designs.Structures;

/// <summary>A design in three dimensions: each cell is one ring as wide as its size, or one pillar.</summary>
/// <param name="Design">With its cells and its pupil.</param>
/// <param name="Pattern">What is laid out.</param>
/// <param name="Intended">The blank structure at the design's own wavelength and angle.</param>
/// <param name="Stopped">Whether an opaque stop surrounds the cells.</param>
internal sealed record RoundDesign(Design Design, Pattern Pattern, Problem Intended, bool Stopped)
{
    /// <summary>In radians: a target that differs by more round a ring is not one for rings.</summary>
    private const double Roundness = 0.1;

    /// <summary>A turn of phase whose weakest ring has less than this of the strongest's amplitude is uneven.</summary>
    private const double Even = 0.5;

    /// <summary>A greater share of the light in the vortex is worth a warning.</summary>
    private const double NotableVortex = 0.1;

    private CellPlan Plan => Design.Cells!;

    private bool OfRings => Intended.Scatterer.IsAxisymmetric;

    /// <summary>A flat beam without a size of its own fills the pupil, if that lies about the origin.</summary>
    public static Problem Filling(Problem problem, Pupil? pupil) =>
        problem.Source is FlatBeam { Width: null, Wave: var wave } && pupil?.Centre == default(Vertex)
            ? problem with { Source = new FlatBeam(wave, pupil.Width, pupil.IsRound ? null : pupil.Length) }
            : problem;

    /// <summary>Judges the rings or pillars of a problem, which are given whole.</summary>
    /// <exception cref="ProblemException">The design does not fit them.</exception>
    public static Device Judge(Design design, Intent intent, Problem intended, Problem problem, Remarks remarks)
    {
        if (design.Aim == new Aim() && design.Pupil is null)
        {
            return new() { Tolerance = design.Tolerance };
        }

        bool reflected = intent.Reflected ?? throw new ProblemException("design", Device.WhichSide);
        var structure = (Structure)problem.Scatterer;
        var pupil = design.Pupil ?? Opening(structure);
        if (design.Pupil is null && structure.Stop is null)
        {
            remarks.Notes.Add($"The aperture is assumed to be {(pupil.IsRound ? "a disc" : "a rectangle")} "
                + $"{pupil.Width:G6} across, which the figures of merit refer to. Set design.diameter if it is not.");
        }

        if (Filling(problem, pupil).Source is FlatBeam { Width: null })
        {
            remarks.Warnings.Add("The pillars do not stand about the origin, so the flat beam's opening is only "
                + "estimated, and the efficiency may be off by a few per cent of itself.");
        }

        pupil = Stopping(pupil, structure.Stop);
        return Device.Of(design, pupil, reflected, intended, Filling(problem, pupil), remarks);
    }

    /// <summary>Where the cells stand. It finds the faults that need no library.</summary>
    /// <exception cref="ProblemException">The design is incomplete, or does not suit rings.</exception>
    public (Sites Sites, Pupil Pupil) Places(Remarks remarks)
    {
        var pupil = Design.Pupil ?? throw new ProblemException(
            "design", $"Give the device a 'diameter'{(OfRings ? "" : ", or a 'width' and a 'length'")}.");
        Validation.Require(
            Design.Aim is not { Focus: null, Angle: null } || Plan.Phase is not null || Plan.Map is not null,
            "design",
            "Give the cells a target: 'focus' for a lens, 'angle' for a deflector, a 'phase' or a 'phase_map'.");
        if (!OfRings)
        {
            string key = pupil.IsRound ? "design.diameter" : "design.width";
            return (new LatticeSites(pupil, Plan.Pitch, Plan.Hexagonal, key), pupil);
        }

        int count = Plan.CellsIn(pupil.Reach, "design.diameter");
        if (!Plan.Fills(count, pupil.Reach))
        {
            remarks.Notes.Add($"The diameter is rounded to a whole number of rings: {2 * count * Plan.Pitch:G8}.");
        }

        var places = new Layout(0, Plan.Pitch, new double[count]);
        return (new LineSites(RingShape.Kind, places), Pupil.Disc(2 * places.End));
    }

    /// <summary>The blank problem with its cells, unless they are too many to hold; and what it is judged by.</summary>
    public (Problem Problem, Device Device) Build(Intent intent, CellLibrary library, Problem blank, Remarks remarks)
    {
        var (sites, pupil) = Places(remarks);
        bool reflected = Tiler.WorkingSide(intent, library, remarks);
        var aim = new PupilIntent(Design.Aim, new(Intended), reflected);
        var stated = Tiler.Stated(Plan, inSpace: true);
        var target = stated ?? ((x, y) => aim.Phases(x, y, Intended.Convention));
        if (OfRings)
        {
            CheckRound(target, pupil.Reach);
        }

        var map = Tiler.Choose(sites, target, stated is null, Chooser(library, reflected, remarks), remarks);
        RemarkOnVortex(map.Sample.Sizes, library, reflected, remarks);
        Resonances.Check(map.Sample.Sizes, library, reflected, Intended.Wavelength, remarks);

        blank = Filling(blank, pupil);
        var structure = (Structure)blank.Scatterer with { Pitch = Plan.Pitch };
        var stop = new Stop(Pattern.StopFace(Pattern, structure, blank.Media), -pupil.Reach, pupil.Reach);
        var problem = blank with
        {
            Scatterer = OfRings
                ? Pattern.Fill(structure, RidgePattern.RidgesOf(map.Sample.Cells)) with
                {
                    CellStart = 0,
                    Stop = Stopped ? stop : structure.Stop,
                }
                : map.IsHeld ? Pattern.Fill(structure, map.Sample.Cells) : structure,
        };
        pupil = Stopping(pupil, ((Structure)problem.Scatterer).Stop);
        var device = Device.Of(Design, pupil, reflected, Intended, problem, remarks);
        device = device with { Map = map, Layout = OfRings ? new(0, Plan.Pitch, map.Sample.Sizes) : null };
        return (problem, device with { Surveyor = LensSurveyor.Of(device, structure, Pattern) });
    }

    private static Pupil Stopping(Pupil pupil, Stop? stop) =>
        pupil with { IsStopped = stop?.End <= 1.001 * pupil.Reach };

    /// <summary>The stop's opening, or else what the rings or the pillars cover, with half a pitch round it.</summary>
    private static Pupil Opening(Structure structure)
    {
        Pillar[] pillars = [.. structure.Layers.SelectMany(layer => layer.Circles)];
        if (pillars.Length == 0)
        {
            double cells = structure.Features.Select(ring => ring.Centre + structure.Pitch / 2).Max() ?? 0;
            return Pupil.Disc(2 * (structure.Stop?.End ?? Math.Max(cells, structure.Extent?.End
                ?? throw new ProblemException("design", "There are no rings to measure. Give a 'diameter'."))));
        }

        double margin = structure.Pitch ?? pillars.Max(pillar => pillar.Diameter);
        var (left, right) = (pillars.Min(p => p.X), pillars.Max(p => p.X));
        var (bottom, top) = (pillars.Min(p => p.Y), pillars.Max(p => p.Y));
        var centre = new Vertex((left + right) / 2, (bottom + top) / 2);
        var box = new Pupil(right - left + margin, top - bottom + margin, false);
        var disc = Pupil.Disc(2 * pillars.Max(p => double.Hypot(p.X - centre.X, p.Y - centre.Y)) + margin);
        return (disc.Area < box.Area ? disc : box) with { Centre = centre };
    }

    private static void RemarkOnVortex(double[] sizes, CellLibrary library, bool reflected, Remarks remarks)
    {
        if (library.Parts is not [var (_, te), var (_, tm)])
        {
            return;
        }

        // A ring's area grows with its number.
        double Power(int sign) => sizes.Select((size, ring) =>
            (ring + 0.5) * Math.Pow((te.At(size, reflected) + sign * tm.At(size, reflected)).Magnitude, 2)).Sum();
        double share = Power(-1) / (Power(-1) + Power(1));
        (share > NotableVortex ? remarks.Warnings : remarks.Notes).Add(
            $"The rings act unlike on TE and TM, which turns {100 * share:0}% of their light into a vortex that is "
            + $"dark on the axis.{(share > NotableVortex ? " Round pillars do not." : "")}");
    }

    /// <summary>Where TE and TM nearly cancel, a ring has every phase and gives the focus nothing.</summary>
    private CellChooser Chooser(CellLibrary library, bool reflected, Remarks remarks)
    {
        var said = new Remarks();
        var turn = StructureDesign.Usable(Plan, library, reflected, Intended.Wavelength, said);
        double weakest = turn.Listed(reflected).Where((_, row) => !turn.Avoids(turn.Sizes[row])).Min(Complex.Abs);
        if (!OfRings || weakest >= Even * library.Listed(reflected).Max(Complex.Abs))
        {
            remarks.Add(said);
            return new(turn, reflected, Plan.Snap, Plan.Grid);
        }

        remarks.Notes.Add("Some phases come only with weak rings, so each ring takes the size that adds most to the "
            + "target, whatever its phase.");
        var clear = Plan.MayResonate ? library : Resonances.Avoid(library, reflected, Intended.Wavelength, remarks);
        return new(clear, reflected, Plan.Snap, Plan.Grid, byYield: true);
    }

    private void CheckRound(RowPhases target, double reach)
    {
        const int Radii = 16;
        bool isRound = Enumerable.Range(1, Radii).Select(i => i * (reach - Plan.Pitch / 2) / Radii).All(r =>
            ((double[])[.. target([-r], 0), .. target([-0.6 * r, 0.6 * r], 0.8 * r), .. target([0], -r)])
                .All(phase => Math.Abs(Math.IEEERemainder(phase - target([r], 0)[0], Math.Tau)) < Roundness));
        string key = Plan.Phase is not null ? "phase"
            : Plan.Map is not null ? "phase_map"
            : Design.Aim.Focus is null ? "angle" : "focus";
        Validation.Require(
            isRound,
            $"design.{key}",
            "Rings give a phase that depends on r alone, as for a focus on the axis under light along it. "
            + "This target needs pillars: write 'pillar_index' in place of 'ring_index'.");
    }
}
