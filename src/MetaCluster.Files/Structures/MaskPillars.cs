using MetaCluster.Designs;
using MetaCluster.Designs.Structures;
using MetaCluster.Files.Input;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>Reads the pillars on one layer of a GDSII file, through all the cells that its top cell places.</summary>
internal sealed class MaskPillars
{
    public const string LayerKey = "mask_layer", CellKey = "mask_cell";

    private const long MostBytes = 1000 << 20;
    private const int MostPillars = 10_000_000, MostDepth = 32;

    private readonly GdsiiLibrary _library;
    private readonly Dictionary<GdsiiCell, (double Pillars, int Depth)> _sizes = [];
    private readonly (int Layer, int Datatype) _layer;
    private readonly FinForm? _form;
    private readonly double _steps;
    private readonly double[] _numbers;
    private int _filled;

    private MaskPillars(
        GdsiiLibrary library, Section section, string file, string? unit, FinForm? form, Remarks remarks)
    {
        (_library, _form) = (library, form);
        var top = Top(section, file);
        _layer = Layer(top, section, file);
        double count = Size(top, 0).Pillars;
        _numbers = count <= MostPillars ? new double[(form is null ? 3 : 5) * (int)count] : throw library.Fault(
            $"The layer has {count:G4} shapes once its cells are placed, and the limit is {MostPillars:N0}.");
        if (Units.Metres(unit) is null)
        {
            remarks.Notes.Add($"The case has no unit of length, so the lengths of {file} are read in µm.");
        }

        _steps = (Units.Metres(unit) ?? 1e-6) / library.Grid;
        _steps = Math.Abs(_steps - Math.Round(_steps)) < 1e-9 * _steps ? Math.Round(_steps) : _steps;
        Flatten(top, default, new(1, 0), new(0, 1));
        remarks.Notes.Add($"{file}: {count:N0} pillars were read from layer {_layer.Layer}/{_layer.Datatype}, "
            + $"each as the {form?.Noun ?? "circle"} with its polygon's {(form is null ? "area" : "moments")}.");
    }

    public static bool IsNamed(Entry entry) =>
        entry.IsText && Path.GetExtension(entry.Text()).ToLowerInvariant() is ".gds" or ".gds2" or ".gdsii" or ".oas";

    /// <summary>The unit is the case's. Without a form the pillars are round.</summary>
    /// <exception cref="InputException">The file is not GDSII, is past a limit, or holds other shapes.</exception>
    public static ShapeSet Read(Section section, Entry entry, string? unit, Remarks remarks, FinForm? form = null)
    {
        string path = entry.Path();
        double metres = Units.Metres(unit) ?? 1e-6;
        var library = new GdsiiLibrary(
            section.Files.ReadBytes(path, MostBytes, entry.Place),
            path,
            form is { } own ? own with { CornerRadius = metres * own.CornerRadius } : null);
        return new(
            form is null ? PillarShape.Kind : new FinShape(form.Value),
            new MaskPillars(library, section, Path.GetFileName(path), unit, form, remarks)._numbers);
    }

    private static string Some(IEnumerable<string> names) =>
        names.Take(9).ToList() is var first && first.Count > 8 ? $"{string.Join(", ", first[..8])} and more"
            : string.Join(", ", first);

    private GdsiiCell Top(Section section, string file)
    {
        if (section.Find(CellKey) is { } given)
        {
            return _library.Cells.FirstOrDefault(cell => cell.Name == given.Text()) ?? throw given.Error(
                $"{file} has no such cell.{Spelling.Hint(given.Text(), _library.Cells.Take(20).Select(c => c.Name))}");
        }

        // KLayout keeps notes of its own in a cell that starts with $$$.
        var tops = _library.Cells
            .Where(cell => !cell.IsPlaced && !cell.Name.StartsWith("$$$", StringComparison.Ordinal)).ToList();
        return tops is [var only] ? only : throw (tops is []
            ? _library.Fault("The file has no top cell: it is empty, or its cells place each other in a circle.")
            : section.Error($"{file} has the top cells {Some(tops.Select(cell => Spelling.Quote(cell.Name)))}. "
                + $"Choose one with {CellKey}."));
    }

    private static (int Layer, int Datatype) Layer(GdsiiCell top, Section section, string file)
    {
        List<GdsiiCell> reached = [top];
        HashSet<GdsiiCell> seen = [top];
        for (int i = 0; i < reached.Count; i++)
        {
            reached.AddRange(reached[i].Copies.Select(copies => copies.Cell).Where(seen.Add));
        }

        var layers = reached.SelectMany(cell => cell.Shapes).Select(shape => (shape.Layer, shape.Datatype))
            .Distinct().Order().ToList();
        var given = section.Find(LayerKey);
        int[] asked = [.. (given?.OneOrMany() ?? []).Select(number => number.Integer(0, ushort.MaxValue))];
        string cause = layers is [] ? $"{file} has no shapes." : $"{file} has shapes on the layers "
            + $"{Some(layers.Select(one => $"{one.Layer}/{one.Datatype}"))}. "
            + $"Choose one, as in {LayerKey} = [{layers[0].Layer}, {layers[0].Datatype}].";
        return layers.FindAll(one => asked.SequenceEqual(new[] { one.Layer, one.Datatype }.Take(asked.Length)))
            is [var only] ? only : throw (given?.Error(cause) ?? section.Error(cause));
    }

    /// <summary>Counts before anything is built, since arrays of arrays make more than any memory holds.</summary>
    private (double Pillars, int Depth) Size(GdsiiCell cell, int above)
    {
        if (!_sizes.TryGetValue(cell, out var size) && above <= MostDepth)
        {
            size.Pillars = cell.Shapes.Count(shape => (shape.Layer, shape.Datatype) == _layer);
            foreach (var copies in cell.Copies)
            {
                var (pillars, depth) = Size(copies.Cell, above + 1);
                size = (size.Pillars + pillars * copies.Columns * copies.Rows, Math.Max(size.Depth, depth + 1));
            }

            // What is of other layers is dropped, so that placing a cell costs only what it yields.
            cell.Shapes.RemoveAll(shape => (shape.Layer, shape.Datatype) != _layer);
            cell.Copies.RemoveAll(copies => _sizes[copies.Cell].Pillars == 0);
            _sizes[cell] = size;
        }

        return above + size.Depth <= MostDepth ? size : throw _library.Fault(
            $"The cell {Spelling.Quote(cell.Name)} places itself, or lies more than {MostDepth} cells deep.");
    }

    private void Flatten(GdsiiCell cell, Vertex origin, Vertex x, Vertex y)
    {
        Vertex Turn(Vertex own) => new(own.X * x.X + own.Y * y.X, own.X * x.Y + own.Y * y.Y);
        Vertex Put(Vertex own) => new(origin.X + Turn(own).X, origin.Y + Turn(own).Y);

        foreach (var (_, _, drawn) in cell.Shapes)
        {
            var (at, scale) = (Put(new(drawn.X, drawn.Y)), double.Hypot(x.X, x.Y));
            at = new(at.X / _steps, at.Y / _steps);
            _numbers[_filled++] = at.X;
            _numbers[_filled++] = at.Y;
            _numbers[_filled++] = !double.IsNaN(drawn.Width) ? drawn.Width * scale / _steps : throw Stranger(cell, at);
            if (_form is not null)
            {
                var axis = Turn(new(double.CosPi(drawn.Angle / 180), double.SinPi(drawn.Angle / 180)));
                _numbers[_filled++] = drawn.Length * scale / _steps;
                _numbers[_filled++] = Math.Round(180 * double.Atan2Pi(axis.Y, axis.X) + 180, 6) % 180;
            }
        }

        foreach (var (inner, first, columns, rows, (column, row, across, up)) in cell.Copies)
        {
            for (int i = 0; i < columns * rows; i++)
            {
                var (n, m) = Math.DivRem(i, columns);
                var at = new Vertex(first.X + m * column.X + n * row.X, first.Y + m * column.Y + n * row.Y);
                Flatten(inner, Put(at), Turn(across), Turn(up));
            }
        }
    }

    private InputException Stranger(GdsiiCell cell, Vertex at) => _library.Fault(
        $"The shape at ({at.X:G8}, {at.Y:G8}), in the cell {Spelling.Quote(cell.Name)}, is not "
        + _form switch
        {
            null => "a circle",
            { IsEllipse: true } => "an ellipse",
            { CornerRadius: var radius } => $"a rectangle with a corner_radius of {radius:G6}",
        }
        + ". Give the layer the pillar_shape that it has, and keep other shapes on another layer.");
}
