using MetaCluster.Designs;
using MetaCluster.Designs.Structures;
using MetaCluster.Files.Input;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Materials;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>A layer with a ridge_index and no ridges, or a film whose strips are missing.</summary>
internal sealed record Blank(Pattern Pattern, Section Section, StructureForm Form)
{
    /// <summary>The error where nothing fills it.</summary>
    public InputException Unfilled(int dimensions)
    {
        string remedy = dimensions == 2 || Form != StructureForm.Ridges
            ? "Give them, or a [design] with a 'pitch' and 'sizes' to lay them out."
            : "Give them.";
        return Pattern.OfFilm
            ? Section.Error($"This film has no '{Form.FilmKey}'. {remedy} A uniform film has an 'impedance' alone.")
            : Section[Form.IndexKey].Error(
                $"This layer has no '{Form.ListKey}'. {remedy} A uniform layer has an 'index' alone.");
    }
}

/// <summary>
/// Reads [structure], with its layers and films. Lengths are those at the case's own wavelength, and materials those
/// at the run's, so that a sweep of the wavelength keeps one device.
/// </summary>
internal sealed class StructureSection
{
    private static readonly string[] MaskKeys = [MaskPillars.LayerKey, MaskPillars.CellKey];

    private readonly Conditions _run;
    private readonly Remarks _remarks;
    private readonly StructureForm _form;
    private readonly Dictionary<string, ShapeList> _lists = [];
    private readonly List<Blank> _blanks = [];

    public StructureSection(Conditions run, Conditions nominal, Remarks remarks)
    {
        (_run, _remarks) = (run, remarks);
        Section = nominal.Root[Structure.Section].Section();
        if (Section.Find("extent") is { } extent)
        {
            throw extent.Error("A structure needs no extent: without a period, it ends where its ridges do.");
        }

        Section.Allow("above", "below", "period", "pitch", "stop", "stop_face", "layer", "film");
        _form = StructureForm.Of(Section, Each(Section, "layer"), Each(Section, "film"), run.Dimensions);
        var matter = run.Root[Structure.Section].Section();
        IEnumerable<(Section Shape, Section Matter)> Both(string key) => Each(Section, key).Zip(Each(matter, key));
        Layer[] layers = [.. Both("layer").Select((layer, i) => ReadLayer(layer.Shape, layer.Matter, i))];
        var structure = new Structure(layers)
        {
            Films = [.. Both("film").Select((film, i) => ReadFilm(film.Shape, film.Matter, i, layers.Length))],
            Concentric = _form == StructureForm.Rings,
            Period = _form == StructureForm.Pillars ? null : ReadPeriod(),
            Lattice = _form == StructureForm.Pillars && Section.Find("period") is { } cell ? ReadLattice(cell) : null,
            Pitch = Section.Find("pitch")?.Positive(),
        };
        var media = new Media(
            HalfSpace(matter.Find("above")) ?? throw matter["above"].Error("A mirror can only lie below."),
            HalfSpace(matter.Find("below")));
        Problem = new(run.Setting.Wavelength, structure with { Stop = ReadStop(structure, media) }, run.Source)
        {
            Dimensions = run.Dimensions,
            Media = media,
            Polarization = run.Setting.Polarization,
            Convention = run.Setting.Convention,
            Orders = [Order.Exact],
        };
        Check();
        Problem = PixelLayers.Expand(Problem, Each(Section, "layer"), _blanks.Count > 0, remarks);
    }

    public Section Section { get; }

    public ShapeKind Kind => _form.Kind;

    /// <summary>The valid structure as it is written, in its light. What is to be laid out is empty.</summary>
    public Problem Problem { get; }

    public Structure Structure => (Structure)Problem.Scatterer;

    public IReadOnlyList<Blank> Blanks => _blanks;

    private static IEnumerable<Section> Each(Section structure, string key) =>
        structure.Find(key)?.OneOrMany() is not { } items ? []
        : items.Count <= StructureChecks.MostLayers ? items.Select(item => item.Section())
        : throw items[StructureChecks.MostLayers].Error(
            $"There are more {key}s than the limit of {StructureChecks.MostLayers}.");

    private static LatticeVectors ReadLattice(Entry entry)
    {
        var fault = entry.Error($"Pillars repeat in two directions. Write {PillarChecks.PeriodForms}.");
        Vertex Vector(Entry row) => row.List() is [var x, var y] ? new(x.Number(), y.Number()) : throw fault;
        return entry.OneOrMany() switch
        {
            [{ IsList: true } a, { IsList: true } b] => new(Vector(a), Vector(b)),
            [{ IsList: false } x, { IsList: false } y] => new(new(x.Positive(), 0), new(0, y.Positive())),
            _ => throw fault,
        };
    }

    private static FinForm? ReadFinForm(Section layer)
    {
        var form = layer.Find(StructureForm.ShapeKey)
            ?.Choice<FinForm?>(("circle", null), ("ellipse", new(true)), ("rectangle", new(false)));
        return layer.Find(StructureForm.CornerKey) is not { } corner ? form
            : form is { IsEllipse: false } ? new(false, corner.Number())
            : throw corner.Error($"This goes with {StructureForm.ShapeKey} = \"rectangle\" only.");
    }

    private double? ReadPeriod() => Section.Find("period") switch
    {
        { } entry when _form == StructureForm.Rings => throw entry.Error("Rings do not repeat. Leave out the period."),
        { IsList: true } entry => throw entry.Error(
            "The period of ridges is one number, along x. A lattice is for pillars, with dimensions = 3."),
        var entry => entry?.Positive(),
    };

    /// <summary>The solver checks again, but cannot tell on which line a ridge stands.</summary>
    private void Check()
    {
        try
        {
            // Until its pillars are laid out, nothing says that a structure takes any beam.
            var problem = _form == StructureForm.Pillars && _blanks.Count > 0
                ? Problem with { Source = Problem.Source.Central! }
                : Problem;
            Validation.Check(problem);
            StructureChecks.Check(problem, Structure);
            if (Structure.HasOutlines && _blanks is [var blank, ..])
            {
                throw blank.Section.Error(
                    "A design lays out no ridges among polygons or under a coating. Give the shapes of every layer.");
            }

            if (Structure.IsShaped && (Structure.Features.Any() || Structure.IsOfPillars || _blanks.Count > 0)
                && _run.Setting.Unit is not null)
            {
                _remarks.Notes.Add(
                    "A mask has each shape as it is at half its height"
                    + (Structure.HasOutlines ? ", and no polygon or coating." : "."));
            }
        }
        catch (ProblemException e) when (e.Items.Count > 0 && _lists.TryGetValue(e.Key, out var list))
        {
            throw list.Locate(e, e.OtherKey is null ? null : _lists[e.OtherKey]);
        }
    }

    /// <summary>Null for a mirror.</summary>
    private Complex? HalfSpace(Entry? entry) => entry is null ? 1
        : entry.Is("mirror") ? null
        : RefractiveIndex.ReadHalfSpace(entry, _run.Setting, _remarks);

    private Layer ReadLayer(Section layer, Section matter, int number)
    {
        Complex? Index(string key) =>
            matter.Find(key) is { } entry ? RefractiveIndex.Read(entry, _run.Setting, _remarks) : null;

        var (listKey, indexKey) = (_form.ListKey, _form.IndexKey);
        layer.Allow([
            "thickness", "index", .. StructureForm.AllLayerKeys, "columns", .. MaskKeys, .. WallKeys.All,
            .. PixelLayers.Keys]);
        if (layer.Has(listKey) && !layer.Has(indexKey))
        {
            throw layer[listKey].Error($"{VerdictWords.Capital(listKey)} need a '{indexKey}' in the same layer. "
                + $"For {(_form == StructureForm.Pillars ? "holes" : "grooves")}, it is that of their filling.");
        }

        Complex index = Index("index") ?? 1, ridgeIndex = Index(indexKey) ?? index;
        var fins = ReadFinForm(layer);
        var form = fins is null ? _form : StructureForm.Of(fins.Value);
        var table = layer.Has(listKey) && _run.Employer is { } employ
            && SharedTable.Suits(Section, [.. Each(Section, "layer")], Each(Section, "film"), form)
                ? new SharedTable(layer, form, _run, Section.Find("pitch")?.Positive()).Read(employ, _remarks)
                : null;
        var list = table is not null ? null
            : ReadPattern(
                layer, new(number, OfFilm: false), form, layer.Has(indexKey) && !layer.Has(WallKeys.Polygons));
        var upright = new Layer(layer["thickness"].Positive(), index, ridgeIndex, list?.Ridges ?? [])
        {
            Pillars = list?.Pillars ?? [],
            Fins = list?.Fins ?? [],
            FinForm = fins,
            Table = table,
        };
        return WallKeys.Read(upright, layer, () =>
            RefractiveIndex.Read(matter[WallKeys.Coating].Section()["index"], _run.Setting, _remarks));
    }

    private Film ReadFilm(Section film, Section matter, int number, int layers)
    {
        film.Allow("face", "impedance", "strip_impedance", "strips", "rings", "columns");
        bool expected = film.Has("strip_impedance") || !film.Has("impedance");
        if (expected && _form == StructureForm.Pillars)
        {
            throw film.Error("Among pillars a film is uniform: give it an 'impedance' alone.");
        }

        return new(
            film.Find("face")?.Integer(0, layers) ?? layers,
            matter.Find("impedance")?.Complex() ?? double.PositiveInfinity,
            matter.Find("strip_impedance")?.Complex() ?? 0,
            ReadPattern(film, new(number, OfFilm: true), _form, expected)?.Ridges ?? []);
    }

    private ShapeList? ReadPattern(Section section, Pattern pattern, StructureForm form, bool expected)
    {
        double? pitch = Section.Find("pitch")?.Positive();
        if (ShapeList.Read(section, ListKey(pattern), form, _run.Setting.Unit, pitch, _remarks) is { } list)
        {
            return _lists[Key(pattern)] = list;
        }

        _blanks.AddRange(expected ? [new(pattern, section, form)] : []);
        return null;
    }

    private string ListKey(Pattern pattern) => pattern.OfFilm ? _form.FilmKey : _form.ListKey;

    private string Key(Pattern pattern) => $"{pattern.Table}.{ListKey(pattern)}";

    private (double Start, double End)? ReadOpening() => Section.Find("stop") switch
    {
        null => null,
        var entry when _form == StructureForm.Pillars => throw entry.Error("A periodic cell of pillars has no stop."),
        var entry when _form == StructureForm.Ridges => entry.Interval(),
        { IsList: true } entry => throw entry.Error(
            "The stop of rings is round. Write the radius of its opening, as in stop = 5."),
        var entry => (-entry.Positive(), entry.Positive()),
    };

    private Stop? ReadStop(Structure structure, Media media)
    {
        if (ReadOpening() is not var (start, end))
        {
            return Section.Find("stop_face") is { } idle ? throw idle.Error("This goes with a 'stop' only.") : null;
        }

        var lowest = Pattern.All(structure)
            .Where(pattern => _lists.ContainsKey(Key(pattern)) || _blanks.Exists(blank => blank.Pattern == pattern))
            .OrderBy(pattern => pattern.Foot(structure)).Cast<Pattern?>().FirstOrDefault();
        int? face = Section.Find("stop_face")?.Integer(0, structure.Layers.Length);
        return new(face ?? Pattern.StopFace(lowest, structure, media), start, end);
    }
}
