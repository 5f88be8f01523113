using System.Text.Json.Nodes;
using MetaCluster.Designs;
using MetaCluster.Designs.Optimising;
using MetaCluster.Designs.Structures;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Masks;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>What only a structure has to show: its cross-section, its materials and its ridges.</summary>
internal sealed record StructurePresenter : Presenter
{
    public override Wording Wording => StructureDesign.Wording;

    public bool OfPillars { get; init; }

    public bool IsMeshed { get; init; }

    /// <summary>Pillars that are too many for the structure to hold, and their layer.</summary>
    public (CellMap Map, int Layer)? Unheld { get; init; }

    public override string Unknowns => OfPillars || IsMeshed ? "unknowns" : "unknowns (edges × modes)";

    public override string Caveat(Problem problem) => problem switch
    {
        { Dimensions: 2 } => "The model is two-dimensional: every ridge and strip runs along z for ever.",
        { Scatterer: Structure { Concentric: true } } =>
            "The fields are vectors in three dimensions, and the layers go on for ever beyond the rings.",
        { Scatterer.Repeats: [] } when OfPillars =>
            "The fields are vectors in three dimensions, and the layers go on for ever beyond the pillars.",
        _ when OfPillars => "The fields are vectors in three dimensions, and the cell repeats for ever.",
        _ => "The fields are vectors in three dimensions, and every ridge and strip runs along y for ever.",
    };

    public override Figure Portrait(Problem problem, Lengths lengths) => ((Structure)problem.Scatterer).IsRound
        ? new RoundPlot(problem, lengths).Draw()
        : StructurePlot.Draw(problem, lengths);

    public override Silhouette Silhouette(Problem problem) => new StructurePieces(problem).On;

    public override Adjustment Adjust(Brief brief, Remarks remarks)
    {
        bool ofFins = ((Structure)brief.Conditions[0].Problem.Scatterer).HasFins;
        brief.Section.Refuse(ofFins ? [] : FinAdjustment.Keys, "This is for ellipses and rectangles.");
        return ofFins ? new FinAdjustment(brief, remarks)
            : OfPillars ? new PillarAdjustment(brief, remarks)
            : new RidgeAdjustment(brief, remarks);
    }

    public override ProcessParameter[] ProcessOf(Brief brief) => StructureAdjustment.ProcessOf(brief);

    public override IScatterer Disturb(Problem problem, Func<(double Size, double Position)> next) => OfPillars
        ? PillarErrors.Apply((Structure)problem.Scatterer, next)
        : RidgeErrors.Apply((Structure)problem.Scatterer, next);

    public override IEnumerable<(string Name, string Value)> Describe(Problem problem, Lengths lengths)
    {
        var structure = (Structure)problem.Scatterer;
        string Features(long count, string noun, string matter) => count == 0 ? ""
            : $", with {count:N0} {noun}{(count > 1 ? "s" : "")} of {matter}";
        string each = structure.Lattice is null ? "," : " to a cell,";
        string Range(IEnumerable<double> sizes) => (sizes.Min(), sizes.Max()) is var (least, most) && least < most
            ? $"{Numerals.Format(least, 6)} to {lengths.Of(most)}"
            : lengths.Of(sizes.First());
        string Sizes(Layer layer) => layer.PillarCount == 0 ? ""
            : layer.FinForm is not { } form ? $"{each} {Range(layer.Pillars.Select(own => own.Diameter))} across"
            : $"{each} {form.Noun}s {Range(layer.Fins.Select(fin => fin.Width))} wide "
                + $"and {Range(layer.Fins.Select(fin => fin.Length))} long"
                + (form.CornerRadius > 0 ? $", with corners of radius {lengths.Of(form.CornerRadius)}" : "");

        yield return ("Above", StructurePieces.Index(problem.Media.Above));
        foreach (var (i, layer) in structure.Layers.Index().Reverse())
        {
            yield return ($"Layer {i + 1}", $"{lengths.Of(layer.Thickness)} of {StructurePieces.Index(layer.Index)}"
                + Features(Count(layer, i), Noun(structure), StructurePieces.Index(layer.RidgeIndex))
                + Sizes(layer));
        }

        yield return ("Below", problem.Media.Below is { } below ? StructurePieces.Index(below) : "a mirror");
        foreach (var (i, film) in structure.Films.Index())
        {
            string strip = structure.Concentric ? "ring" : "strip";
            yield return ($"Film {i + 1}", $"On face {film.Face}: {StructurePieces.Impedance(film.Impedance)}"
                + Features(film.Strips.Length, strip, StructurePieces.Impedance(film.StripImpedance)));
        }

        if (structure.Stop is var (face, start, end))
        {
            yield return ("Stop", structure.Concentric
                ? $"On face {face}, open within a radius of {lengths.Of(end)}"
                : $"On face {face}, open from x = {Numerals.Format(start, 6)} to {lengths.Of(end)}");
        }
    }

    public override IReadOnlyList<IPattern> Patterns(Problem problem) =>
        OfPillars ? PillarPattern.All((Structure)problem.Scatterer) : RidgePattern.All((Structure)problem.Scatterer);

    public override IReadOnlyList<ShapeSet> Outlines(Problem problem)
    {
        var structure = (Structure)problem.Scatterer;
        ShapeSet[] drawn =
            [.. structure.IsRound ? RoundShapes.All(structure) : Patterns(problem).Select(pattern => pattern.Shapes)];
        return drawn.Length > 0 && structure.Stop is { } stop
            ? [.. drawn, structure.Concentric ? RingShape.Disc(stop.End) : RidgeShape.Between(stop.Start, stop.End)]
            : drawn;
    }

    public override (double Least, double AspectRatio)? Finest(Problem problem) => Unheld is var (map, layer)
        ? FeatureSizes.Of(new Pattern(layer, false).Fill((Structure)problem.Scatterer, map.Sample.Cells))
        : FeatureSizes.Of((Structure)problem.Scatterer);

    public override IReadOnlyList<MaskPattern> Masked(Problem problem)
    {
        if (problem.Scatterer is Structure { Table: { } table } tabled)
        {
            // The query parses the table only when it is read.
            var all = Enumerable.Repeat(problem, 1).SelectMany(Outlines);
            var sample = Outlines(problem with { Scatterer = tabled.Sampled })[0];
            return [new(sample, table.Count, all) { Finest = table.Finest }];
        }

        var patterns = base.Masked(problem).ToList();
        if (Unheld is var (map, layer))
        {
            int below = ((Structure)problem.Scatterer).Layers[..layer].Count(one => one.PillarCount > 0);
            patterns.Insert(below, MaskPattern.Of(map));
        }

        return patterns;
    }

    /// <summary>The materials as they were at this wavelength, which a file or a formula does not show.</summary>
    public override void Summarise(Problem problem, Solution solution, JsonObject summary)
    {
        var structure = (Structure)problem.Scatterer;
        summary["structure"] = new JsonObject
        {
            ["above"] = Json.Pair(problem.Media.Above),
            ["below"] = Json.Pair(problem.Media.Below),
            ["period"] = structure.Lattice is var (a, b)
                ? new JsonArray(new JsonArray(a.X, a.Y), new JsonArray(b.X, b.Y))
                : Json.Of(structure.Period),
            ["pitch"] = Json.Of(structure.Pitch),
            ["layers"] = new JsonArray([.. structure.Layers.Select((layer, i) => new JsonObject
            {
                ["thickness"] = layer.Thickness,
                ["index"] = Json.Pair(layer.Index),
                [$"{Noun(structure)}_index"] = Json.Pair(layer.RidgeIndex),
                [$"{Noun(structure)}s"] = Count(layer, i),
            })]),
            ["films"] = new JsonArray([.. structure.Films.Select(film => new JsonObject
            {
                ["face"] = film.Face,
                ["impedance"] = Json.Pair(film.Impedance),
                ["strip_impedance"] = Json.Pair(film.StripImpedance),
                [structure.Concentric ? "rings" : "strips"] = film.Strips.Length,
            })]),
            ["stop"] = structure.Stop is var (face, start, end)
                ? structure.Concentric
                    ? new JsonObject { ["face"] = face, ["radius"] = end }
                    : new JsonObject { ["face"] = face, ["from"] = start, ["to"] = end }
                : null,
        };
    }

    private long Count(Layer layer, int number) =>
        Unheld?.Layer == number ? Unheld.Value.Map.Sites.Count : layer.RidgeCount + layer.PillarCount;

    private string Noun(Structure structure) => OfPillars ? "pillar" : structure.Concentric ? "ring" : "ridge";
}
