using static System.FormattableString;
using static MetaCluster.Validation;

namespace MetaCluster.Kinds.Structures;

/// <summary>
/// What makes a structure valid. A key counts its layers and films from 1: "structure.layer.2.ridges".
/// </summary>
internal static class StructureChecks
{
    public const string NeedsPitch =
        "Order 0, the locally periodic approximation, needs the width of a cell: give structure.pitch.";

    /// <summary>
    /// The limits. Each layer adds modes, each cross-section an eigenproblem, and each ridge two edges.
    /// </summary>
    public const int MostLayers = 100, MostSections = 512, MostRidges = 50_000_000;

    /// <summary>In wavelengths: a thinner layer is a film, or a slip of the unit.</summary>
    private const double Thinnest = 1e-7;

    /// <summary>In wavelengths: a line source nearer to a face than this is on it.</summary>
    private const double NearestSource = 1e-6;

    /// <summary>
    /// Indices beyond these overflow nothing, but no material has them: a better conductor is a film or a mirror.
    /// </summary>
    private const double LeastIndex = 1e-4, MostIndex = 1e6;

    public static void Check(Problem problem, Structure structure)
    {
        int most = structure.Concentric || structure.IsOfPillars ? MostLayers : SliceLimits.MostLayers;
        Require(
            structure.Layers.Length <= most,
            "structure.layer",
            $"There are more layers than the limit of {most}.");
        string noun = structure.Concentric ? "ring" : "ridge";
        long ridges = structure.Layers.Sum(layer => (long)layer.RidgeCount)
            + structure.Films.Sum(film => (long)film.Strips.Length);
        Require(
            ridges <= MostRidges,
            "structure",
            Invariant($"There are more {noun}s and strips than the limit of {MostRidges:N0}."));

        // The workers have checked each shape of a table, and its neighbours.
        structure = structure.TableFor(problem) is null ? structure : structure.Sampled;
        CheckKind(problem, structure);
        foreach (var (i, layer) in structure.Layers.Index())
        {
            string key = Invariant($"structure.layer.{i + 1}");
            Require(layer.Thickness > 0, $"{key}.thickness", "The thickness must be a positive number.");
            RequireNear(problem, $"{key}.thickness", layer.Thickness);
            Require(
                layer.Thickness >= Thinnest * problem.Wavelength,
                $"{key}.thickness",
                $"The thickness must be at least 1e-7 wavelengths. {UnitAdvice}");
            CheckIndex(problem, $"{key}.index", layer.Index);
            CheckIndex(problem, $"{key}.{(structure.IsOfPillars ? "pillar" : noun)}_index", layer.RidgeIndex);
            CheckRidges(problem, structure, $"{key}.{noun}s", noun, layer.Ridges);
        }

        foreach (var (i, film) in structure.Films.Index())
        {
            string key = Invariant($"structure.film.{i + 1}");
            CheckFace(problem, structure, $"{key}.face", film.Face);
            Require(
                structure.Films[..i].All(other => other.Face != film.Face),
                $"{key}.face",
                "An earlier film lies on the same face.");
            CheckImpedance($"{key}.impedance", film.Impedance);
            CheckImpedance($"{key}.strip_impedance", film.StripImpedance);
            string strip = structure.Concentric ? noun : "strip";
            CheckRidges(problem, structure, $"{key}.{strip}s", strip, film.Strips);
        }

        if (structure.Stop is { } stop)
        {
            Require(
                structure is { Period: null, Lattice: null }, "structure.stop", "A periodic structure has no stop.");
            RequireNear(problem, "structure.stop", stop.Start, stop.End);
            Require(
                !structure.Concentric || (stop.End > 0 && stop.Start == -stop.End),
                "structure.stop",
                "The stop of rings is round: give the radius of its opening, a positive number.");
            Require(
                stop.Start < stop.End,
                "structure.stop",
                "The stop's opening must run from a smaller x to a larger one.");
            CheckFace(problem, structure, "structure.stop", stop.Face);
        }

        WallChecks.Check(problem, structure);
        if (structure.IsOfPillars)
        {
            PillarChecks.Check(problem, structure);
        }

        CheckSolver(problem, structure);
        if (problem.Source is LineSource { Position.Y: var y })
        {
            double clear = NearestSource * problem.Wavelength;
            Require(
                y <= -clear || y >= structure.Thickness + clear,
                "source.position",
                Invariant(
                    $"The line source must lie in a half space: below y = 0, or above y = {structure.Thickness:G6}."));
        }
    }

    /// <summary>A structure is of ridges, of rings or of pillars.</summary>
    private static void CheckKind(Problem problem, Structure structure)
    {
        if (structure.Concentric)
        {
            Require(problem.Dimensions == 3, "dimensions", $"For rings, {DimensionChecks.NeedsThree}.");
            Require(!structure.IsOfPillars, "structure.layer", "A structure has rings or pillars, but not both.");
            Require(structure.Period is null, "structure.period", "Rings do not repeat. Leave out the period.");
        }
        else if (structure.IsOfPillars)
        {
            Require(problem.Dimensions == 3, "dimensions", $"For pillars, {DimensionChecks.NeedsThree}.");
            Require(
                structure.Layers.All(layer => layer.Ridges.Length == 0),
                "structure.layer",
                "A structure has ridges or pillars, but not both.");
            Require(
                structure.Films.All(film => film.Strips.Length == 0),
                "structure.film",
                "Among pillars a film is uniform, and has no strips. Give a disc as a pillar in a thin layer.");
        }
    }

    private static void CheckSolver(Problem problem, Structure structure)
    {
        Require(problem.Models is [Model.Full], "solver.models", "A structure has only the full model.");
        if (!structure.IsLensOfPillars)
        {
            Require(
                problem.Dimensions == 2 || structure.Concentric || problem.Orders.All(order => order == Order.Exact),
                "solver.orders",
                "With dimensions = 3 only rings and a finite set of pillars have approximate orders. "
                + "Write orders = [\"exact\"], or leave the key out.");
            Require(
                problem.Orders.All(order => order == Order.Exact || order == Order.Series(0)),
                "solver.orders",
                "A structure has the orders \"exact\" and 0, the locally periodic approximation. "
                + "The corrections are a sheet's.");
            Require(
                structure.Pitch is not null || !problem.Orders.Contains(Order.Series(0)), "solver.orders", NeedsPitch);
        }

        if (structure.Pitch is { } pitch)
        {
            Require(
                pitch >= 1e-4 * problem.Wavelength && double.IsFinite(pitch),
                "structure.pitch",
                $"The pitch must be at least 1e-4 wavelengths. {UnitAdvice}");
            double cells = (structure.Period ?? pitch) / pitch;
            Require(
                Math.Round(cells) >= 1 && Math.Abs(cells / Math.Round(cells) - 1) < 1e-6,
                "structure.pitch",
                Invariant($"The period must be a whole number of pitches, but it is {cells:G6}."));
        }
    }

    private static void CheckFace(Problem problem, Structure structure, string key, int face)
    {
        string up = problem.Dimensions == 3 ? "z" : "y";
        Require(
            face >= 0 && face <= structure.Layers.Length,
            key,
            Invariant($"The faces are numbered from 0, at {up} = 0, to {structure.Layers.Length}, on top."));
        Require(
            face > 0 || problem.Media.Below is not null, key, "Face 0 is the mirror, on which nothing else can lie.");
    }

    public static void CheckIndex(Problem problem, string key, Complex index)
    {
        Require(
            index.Magnitude is >= LeastIndex and <= MostIndex && index.Real >= 0,
            key,
            "An index must have a size from 1e-4 to 1e6, and a real part that is not negative.");
        Require(
            problem.InPhysics(index).Imaginary >= 0,
            key,
            $"This index has gain. {Convention(problem, "n + ik", "n − ik")}");
    }

    private static void CheckImpedance(string key, Complex impedance)
    {
        Require(Complex.IsInfinity(impedance) || !Complex.IsNaN(impedance), key, "The impedance is not a number.");
        Require(
            !(impedance.Real < 0) || Complex.IsInfinity(impedance),
            key,
            "This impedance has gain: its real part is negative.");
    }

    private static string Convention(Problem problem, string physics, string engineering) =>
        problem.Convention == TimeConvention.Physics
        ? $"In the physics convention a material that absorbs is {physics}."
        : $"In the engineering convention a material that absorbs is {engineering}.";

    private static void CheckRidges(Problem problem, Structure structure, string key, string noun, Ridge[] ridges)
    {
        var (end, isInOrder) = (double.NegativeInfinity, structure.Period is null);
        char along = Coordinate(structure);
        for (int i = 0; i < ridges.Length; i++)
        {
            var ridge = ridges[i];
            isInOrder &= ridge.Start >= end;
            end = ridge.End;
            RequireNear(problem, key, ridge.Centre, ridge.Width);
            if (ridge.Width < 0 || ridge.Width > structure.Period + Slicer.Slack(problem.Wavelength, ridge.Width))
            {
                string fault = ridge.Width < 0
                    ? "is negative"
                    : Invariant($"is more than the period, {structure.Period:G8}");
                throw new ProblemException(
                    key,
                    Invariant($"The width of {noun} {i + 1}, at {along} = {ridge.Centre:G8}, ")
                    + Invariant($"{fault}: {ridge.Width:G8}."))
                {
                    Items = [i],
                };
            }

            if (structure.Concentric && ridge.Start < -Slicer.Slack(problem.Wavelength, ridge.Width))
            {
                throw new ProblemException(
                    key,
                    Invariant($"The inner radius of {noun} {i + 1}, at r = {ridge.Centre:G8}, is negative: ")
                    + Invariant($"{ridge.Start:G3}. ")
                    + "A ring is [mean radius, width], so a disc of radius R is [R/2, R].")
                {
                    Items = [i],
                };
            }
        }

        if (!isInOrder)
        {
            CheckOverlaps(problem, structure, key, noun, ridges);
        }
    }

    private static char Coordinate(Structure structure) => structure.Concentric ? 'r' : 'x';

    private static void CheckOverlaps(Problem problem, Structure structure, string key, string noun, Ridge[] ridges)
    {
        double Home(Ridge ridge) =>
            structure.Period is { } period ? ridge.Start - period * Math.Floor(ridge.Start / period) : ridge.Start;
        int[] order =
        [
            .. Enumerable.Range(0, ridges.Length).Where(i => ridges[i].Width > 0).OrderBy(i => Home(ridges[i])),
        ];
        for (int at = 0; at < order.Length - (structure.Period is null ? 1 : 0); at++)
        {
            var (i, j) = (order[at], order[(at + 1) % order.Length]);
            double next = Home(ridges[j]) + (at + 1 == order.Length ? structure.Period!.Value : 0);
            double overlap = Home(ridges[i]) + ridges[i].Width - next;
            if (overlap > Slicer.Slack(problem.Wavelength, ridges[j].Centre))
            {
                throw new ProblemException(
                    key,
                    Invariant($"The {noun}s {i + 1} and {j + 1}, at {Coordinate(structure)} = ")
                    + Invariant($"{ridges[i].Centre:G8} and {ridges[j].Centre:G8}, overlap by {overlap:G3}")
                    + (
                        Math.Abs(ridges[j].Start - ridges[i].End + overlap) > overlap
                            ? " when the period repeats them."
                            : "."))
                {
                    Items = [i, j],
                };
            }
        }
    }
}
