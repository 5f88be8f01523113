using MetaCluster.Designs.Structures;
using MetaCluster.Files.Input;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Materials;
using MetaCluster.Files.Toml;
using MetaCluster.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>Reads [structure], with its layers and films, at one wavelength.</summary>
internal sealed class StructureSection
{
    private readonly Conditions _conditions;
    private readonly Remarks _remarks;
    private readonly Dictionary<string, RidgeList> _lists = [];
    private readonly List<(Pattern Pattern, Section Section)> _blanks = [];

    public StructureSection(Conditions conditions, Remarks remarks)
    {
        (_conditions, _remarks) = (conditions, remarks);
        Section = conditions.Root[Structure.Section].Section();
        if (Section.Find("extent") is { } extent)
        {
            throw extent.Error("A structure needs no extent: without a period, it ends where its ridges do.");
        }

        Section.Allow("above", "below", "period", "pitch", "stop", "stop_face", "layer", "film");
        Layer[] layers = [.. Each("layer", StructureChecks.MostLayers).Select(ReadLayer)];
        var structure = new Structure(layers)
        {
            Films = [.. Each("film", StructureChecks.MostLayers + 1).Select((film, i) => ReadFilm(film, i, layers.Length))],
            Period = Section.Find("period")?.Positive(),
            Pitch = Section.Find("pitch")?.Positive(),
        };
        var media = new Media(
            IsMirror("above") ? throw Section["above"].Error("A mirror can only lie below.") : HalfSpace("above"),
            IsMirror("below") ? null : HalfSpace("below"));
        Problem = new(conditions.Setting.Wavelength, structure, conditions.Source)
        {
            Media = media,
            Polarization = conditions.Setting.Polarization,
            Convention = conditions.Setting.Convention,
            Orders = [Order.Exact],
        };
        Problem = Problem with { Scatterer = structure with { Stop = ReadStop(structure) } };
    }

    public Section Section { get; }

    /// <summary>The structure as it is written, in its light. A layer or film that is to be laid out is empty.</summary>
    public Problem Problem { get; }

    /// <summary>The layers with a ridge_index and no ridges, and the films whose strips are missing.</summary>
    public IReadOnlyList<(Pattern Pattern, Section Section)> Blanks => _blanks;

    /// <summary>Checks a problem made from this one, so that a faulty ridge is found at its own line.</summary>
    public void Check(Problem problem)
    {
        try
        {
            StructureChecks.Check(problem, (Structure)problem.Scatterer);
        }
        catch (ProblemException e) when (e.Items.Count > 0 && _lists.TryGetValue(e.Key, out var list))
        {
            throw list.Locate(e);
        }
    }

    /// <summary>The error for a blank that nothing fills.</summary>
    public static InputException Unfilled((Pattern Pattern, Section Section) blank) => blank.Pattern.OfFilm
        ? blank.Section.Error("This film has no 'strips'. Give them, or a [design] with 'sizes' to lay them out. "
            + "A uniform film has an 'impedance' alone.")
        : blank.Section["ridge_index"].Error("This layer has no 'ridges'. Give them, or a [design] with 'sizes' "
            + "to lay them out. A uniform layer has an 'index' alone.");

    private IEnumerable<Section> Each(string key, int most) =>
        Section.Find(key)?.OneOrMany() is not { } items ? []
        : items.Count <= most ? items.Select(item => item.Section())
        : throw items[most].Error($"There are more {key}s than the limit of {most}.");

    private bool IsMirror(string key) => Section.Find(key) is { IsText: true } entry
        && entry.Text().Trim().Equals("mirror", StringComparison.OrdinalIgnoreCase);

    private Complex HalfSpace(string key) =>
        Section.Find(key) is { } entry ? RefractiveIndex.ReadHalfSpace(entry, _conditions.Setting, _remarks) : 1;

    private Layer ReadLayer(Section layer, int number)
    {
        Complex? Index(string key) =>
            layer.Find(key) is { } entry ? RefractiveIndex.Read(entry, _conditions.Setting, _remarks) : null;

        layer.Allow("thickness", "index", "ridge_index", "ridges", "columns");
        if (layer.Has("ridges") && !layer.Has("ridge_index"))
        {
            throw layer["ridges"].Error("Ridges need a 'ridge_index' in the same layer. For grooves, it is that of their filling.");
        }

        var index = Index("index") ?? 1;
        var ridges = ReadPattern(layer, new(number, OfFilm: false), expected: layer.Has("ridge_index"));
        return new(layer["thickness"].Positive(), index, Index("ridge_index") ?? index, ridges);
    }

    private Film ReadFilm(Section film, int number, int layers)
    {
        film.Allow("face", "impedance", "strip_impedance", "strips", "columns");
        return new(
            film.Find("face")?.Integer(0, layers) ?? layers,
            film.Find("impedance")?.Complex() ?? double.PositiveInfinity,
            film.Find("strip_impedance")?.Complex() ?? 0,
            ReadPattern(film, new(number, OfFilm: true), expected: film.Has("strip_impedance") || !film.Has("impedance")));
    }

    private Ridge[] ReadPattern(Section section, Pattern pattern, bool expected)
    {
        if (RidgeList.Read(section, $"{pattern.Noun}s", _conditions.Setting.Unit, _remarks) is { } list)
        {
            return (_lists[pattern.Key] = list).Ridges;
        }

        _blanks.AddRange(expected ? [(pattern, section)] : []);
        return [];
    }

    private Stop? ReadStop(Structure structure)
    {
        if (Section.Find("stop")?.Interval() is not var (start, end))
        {
            return Section.Find("stop_face") is { } idle ? throw idle.Error("This goes with a 'stop' only.") : null;
        }

        var lowest = Pattern.All(structure).Where(p => _lists.ContainsKey(p.Key) || _blanks.Exists(b => b.Pattern == p))
            .Select(p => (Pattern?)p).MinBy(p => p!.Value.Foot(structure));
        int face = Section.Find("stop_face")?.Integer(0, structure.Layers.Length)
            ?? Pattern.StopFace(lowest, structure, Problem.Media);
        return new(face, start, end);
    }
}
