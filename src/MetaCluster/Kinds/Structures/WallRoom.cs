using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;
using static System.FormattableString;

namespace MetaCluster.Kinds.Structures;

/// <summary>Whether leaning walls that are solved between modes keep clear of each other, and of the axis.</summary>
internal static class WallRoom
{
    /// <summary>In wavelengths: the narrowest that a ridge, a pillar or a gap may get.</summary>
    public const double Least = 1e-5;

    public static void Check(Problem problem, Structure structure, int number)
    {
        var (layer, table) = (structure.Layers[number], Invariant($"structure.layer.{number + 1}"));
        double run = layer.Lean.Taper * layer.Thickness, least = Math.Abs(run) + Least * problem.Wavelength;
        string noun = structure.Concentric ? "ring" : "ridge", along = structure.Concentric ? "r" : "x";
        void Refuse(string key, int[] items, string what, double room) => throw new ProblemException(
            $"{table}.{key}",
            Invariant($"With sidewall = {layer.Sidewall:G6}, {what} within the layer: at half its height there is ")
            + Invariant($"{room:G4} between the walls, and they need {least:G4}. ")
            + "Only the ridges of a grating may end in a point or run together.")
        {
            Items = items,
        };

        foreach (var (i, (x, y, diameter)) in layer.Pillars.Index()
            .Where(own => run != 0 && own.Item.Diameter > 0 && own.Item.Diameter < least))
        {
            Refuse("pillars", [i], Invariant($"pillar {i + 1}, at ({x:G8}, {y:G8}), ends in a point"), diameter);
        }

        Validation.Require(
            layer.Pillars is [] || !(problem.Objective?.Sizes?.Least < least),
            "design.sizes",
            Invariant($"With sidewall = {layer.Sidewall:G6}, a pillar narrower than {least:G4} ends in a point."));
        var ridges = layer.Ridges.Index().Where(own => run != 0 && own.Item.Width > 0)
            .Select(own => structure.Period is { } period
                ? (own.Index,
                    Item: own.Item with { Centre = own.Item.Centre - period * Math.Floor(own.Item.Start / period) })
                : own)
            .OrderBy(own => own.Item.Start).ToArray();
        for (int at = 0; at < ridges.Length; at++)
        {
            var ((i, ridge), (j, next)) = (ridges[at], ridges[(at + 1) % ridges.Length]);
            string name = Invariant($"{noun} {i + 1}, at {along} = {layer.Ridges[i].Centre:G8},");
            double width = structure.Concentric && ridge.IsDisc ? 2 * ridge.End : ridge.Width;
            double gap =
                next.Start - ridge.End + (at + 1 < ridges.Length ? 0 : structure.Period ?? double.PositiveInfinity);
            if (width < least)
            {
                Refuse($"{noun}s", [i], $"{name} ends in a point", width);
            }
            else if (gap < least)
            {
                Refuse($"{noun}s", [i, j], Invariant($"{name} runs into {noun} {j + 1}"), gap);
            }
            else if (structure.Concentric && !ridge.IsDisc && 2 * ridge.Start < least)
            {
                Refuse($"{noun}s", [i], $"the hole of {name} closes", 2 * ridge.Start);
            }
        }

        Validation.Require(
            !problem.Orders.Contains(Order.Series(0)) || FitsCells(problem, structure),
            "solver.orders",
            "Order 0 needs each leaning wall to stay within one cell of the pitch, and some reach into the next. "
            + "Write orders = [\"exact\"].");
    }

    /// <summary>
    /// A size and a gap at half height that leave a layer's walls room, with some to spare; 0 if they do not taper.
    /// </summary>
    public static double Needed(Layer layer, Problem problem, bool ofPillars) => layer.Sidewall == 0 ? 0
        : Math.Abs(Lean.Of(layer.Slant, layer.Sidewall).Taper) * layer.Thickness
            + (ofPillars ? 3e-3 : 2 * Least) * problem.Wavelength;

    /// <summary>Whether no leaning wall of a ridge or a ring crosses the end of a cell of order 0.</summary>
    public static bool FitsCells(Problem problem, Structure structure)
    {
        var slicer = new Slicer(problem, structure);
        if (slicer.Grid() is not CellGrid grid)
        {
            return true;
        }

        return structure.Layers.Index().All(own => own.Item.Lean.Taper == 0
            || (Math.Abs(own.Item.Lean.Taper) * own.Item.Thickness + Least * problem.Wavelength) / 2 is var half
            && slicer.Sheared(own.Index) is var shift
            && own.Item.Ridges.Where(ridge => ridge.Width > 0)
                .SelectMany(
                    ridge => structure.Concentric && ridge.IsDisc ? [ridge.End] : new[] { ridge.Start, ridge.End })
                .All(x => grid.At(problem.K * (x - shift - half)) == grid.At(problem.K * (x - shift + half))));
    }

    /// <summary>
    /// See <see cref="LayerStack.Margin"/>. It is small, since it narrows the gaps, and clears the axis.
    /// </summary>
    public static double Margin(Problem problem, Structure structure)
    {
        double least = problem.Objective?.Sizes?.Least ?? double.PositiveInfinity;
        double narrowest = structure.Layers.Where(layer => layer.Lean != default).Min(layer => (double?)layer.Pillars
            .Where(own => own.Diameter > 0).Select(own => own.Diameter).Append(least)
                .Min() - Math.Abs(layer.Lean.Taper) * layer.Thickness) ?? 1;
        return Math.ScaleB(1, Math.Min(-7, Math.ILogB(Math.Max(Least, problem.K * narrowest / 8))));
    }
}
