using System.Buffers.Binary;
using System.Text;
using MetaCluster.Files.Input;
using MetaCluster.Files.Masks;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>The cells of a GDSII file, with each polygon reduced to the pillar that it stands for.</summary>
internal sealed class GdsiiLibrary
{
    public const int MostElements = 10_000_000, MostCells = 1_000_000;

    private readonly Dictionary<string, GdsiiCell> _cells = [];
    private readonly string _path;
    private readonly FinForm? _form;
    private GdsiiCell? _open;
    private OpenElement _element;

    /// <summary>The form is that of fins, with lengths in metres, or null for round pillars.</summary>
    /// <exception cref="InputException">The bytes are not those of a whole GDSII file.</exception>
    public GdsiiLibrary(ReadOnlyMemory<byte> bytes, string path, FinForm? form)
    {
        (_path, _form) = (path, form);
        if (bytes.Span is not [0, 6, 0, 2, ..])
        {
            throw Fault(bytes.Span.StartsWith("%SEMI-OASIS"u8) ? "This is OASIS, which is not read. Save it as GDSII."
                : bytes.Span is [0x1f, 0x8b, ..] ? "This is compressed. Unpack it first."
                : "This is not a GDSII file: it does not start with a header record.");
        }

        for (int at = 0, elements = 0, length; ; at += length)
        {
            length = at + 4 <= bytes.Length ? BinaryPrimitives.ReadUInt16BigEndian(bytes.Span[at..]) : 4;
            if (at + length > bytes.Length)
            {
                throw Fault($"The file is cut short: it stops at byte {bytes.Length:N0}, before its last record.");
            }

            var record = (GdsiiRecord)BinaryPrimitives.ReadUInt16BigEndian(bytes.Span[(at + 2)..]);
            if (length < 4 || !Take(record, bytes.Slice(at + 4, length - 4)))
            {
                throw Fault($"The file is damaged: the record at byte {at:N0} is malformed or out of place.");
            }

            if ((elements += record == GdsiiRecord.EndElement ? 1 : 0) > MostElements || _cells.Count > MostCells)
            {
                throw Fault($"The limits are {MostElements:N0} elements and {MostCells:N0} cells, and this has more.");
            }

            if (record == GdsiiRecord.EndLibrary)
            {
                break;
            }
        }

        if (Cells.FirstOrDefault(cell => !cell.IsDefined) is { } missing)
        {
            throw Fault($"The cell {Spelling.Quote(missing.Name)} is placed, but the file does not define it.");
        }
    }

    /// <summary>The database unit, in metres.</summary>
    public double Grid { get; private set; }

    public IEnumerable<GdsiiCell> Cells => _cells.Values;

    public InputException Fault(string cause) => new(new(_path), cause);

    private static double Real(ReadOnlySpan<byte> data) => (data[0] < 128 ? 1 : -1)
        * Math.ScaleB(BinaryPrimitives.ReadInt64BigEndian(data) & 0xffffffffffffff, 4 * ((data[0] & 127) - 64) - 56);

    private static Vertex Corner(ReadOnlySpan<byte> points, int i) => new(
        BinaryPrimitives.ReadInt32BigEndian(points[(8 * i)..]),
        BinaryPrimitives.ReadInt32BigEndian(points[(8 * i + 4)..]));

    private Fin Outline(ReadOnlySpan<byte> points)
    {
        int count = points.Length / 8;
        Span<Complex> corners = count <= 256 ? stackalloc Complex[count] : new Complex[count];
        for (int i = 0; i < count; i++)
        {
            corners[i] = Corner(points, i) is var (x, y) ? new(x, y) : default;
        }

        return DrawnOutline.Of(corners, _form is { } own ? own with { CornerRadius = own.CornerRadius / Grid } : null);
    }

    private GdsiiCell Named(ReadOnlySpan<byte> data)
    {
        string name = Encoding.Latin1.GetString(data.TrimEnd((byte)0));
        return _cells.TryGetValue(name, out var cell) ? cell : _cells[name] = new(name);
    }

    /// <summary>False for a record that is malformed or out of place.</summary>
    private bool Take(GdsiiRecord record, ReadOnlyMemory<byte> memory)
    {
        var data = memory.Span;
        switch (record, data.Length)
        {
            case (GdsiiRecord.Units, 16):
                return (Grid = Real(data[8..])) is > 1e-15 and < 1;
            case (GdsiiRecord.StructureName, > 0):
                _open = Named(data);
                _open.IsDefined = !_open.IsDefined
                    ? true
                    : throw Fault($"The cell {Spelling.Quote(_open.Name)} is defined twice.");
                return Grid > 0;
            case (GdsiiRecord.EndStructure, _):
                _open = null;
                return true;
            case (GdsiiRecord.Boundary or GdsiiRecord.Path or GdsiiRecord.Box or GdsiiRecord.Reference
                or GdsiiRecord.Array or GdsiiRecord.Text or GdsiiRecord.Node, _):
                _element = new() { Kind = record, Magnification = 1, Columns = 1, Rows = 1 };
                return _open is not null;
            case (GdsiiRecord.Layer, 2):
                _element.Layer = BinaryPrimitives.ReadUInt16BigEndian(data);
                return true;
            case (GdsiiRecord.Datatype or GdsiiRecord.BoxType, 2):
                _element.Datatype = BinaryPrimitives.ReadUInt16BigEndian(data);
                return true;
            case (GdsiiRecord.Points, > 0):
                // A polygon too long for one record goes on in the next.
                _element.Points = _element.Points.IsEmpty ? memory : (byte[])[.. _element.Points.Span, .. data];
                return data.Length % 8 == 0 && _element.Points.Length < 1 << 20;
            case (GdsiiRecord.ReferenceName, > 0):
                (_element.Cell = Named(data)).IsPlaced = true;
                return true;
            case (GdsiiRecord.ColumnsAndRows, 4):
                _element.Columns = BinaryPrimitives.ReadUInt16BigEndian(data);
                _element.Rows = BinaryPrimitives.ReadUInt16BigEndian(data[2..]);
                return _element is { Columns: > 0, Rows: > 0 };
            case (GdsiiRecord.Transformation, 2):
                _element.IsMirrored = data[0] >= 128;
                return (data[1] & 6) == 0 || _element.Kind == GdsiiRecord.Text
                    ? true
                    : throw Fault("A cell is placed with an absolute angle or magnification. Flatten it first.");
            case (GdsiiRecord.Magnification, 8):
                return (_element.Magnification = Real(data)) > 0 || _element.Kind == GdsiiRecord.Text;
            case (GdsiiRecord.Angle, 8):
                _element.Degrees = Real(data);
                return true;
            case (GdsiiRecord.EndElement, _):
                bool isWhole = _open is not null && Close(_open, _element);
                _element = default;
                return isWhole;
            default:
                return !Enum.IsDefined(record) || record is GdsiiRecord.Header or GdsiiRecord.BeginLibrary
                    or GdsiiRecord.LibraryName or GdsiiRecord.BeginStructure or GdsiiRecord.EndLibrary;
        }
    }

    private bool Close(GdsiiCell cell, OpenElement element)
    {
        var points = element.Points.Span;
        switch (element.Kind, points.Length / 8, element.Cell)
        {
            case (GdsiiRecord.Boundary or GdsiiRecord.Path or GdsiiRecord.Box, > 0, _):
                var pillar = Outline(element.Kind == GdsiiRecord.Path ? points[..8] : points);
                cell.Shapes.Add(new(element.Layer, element.Datatype, pillar));
                return true;
            case (GdsiiRecord.Reference, 1, not null) or (GdsiiRecord.Array, 3, not null):
                var origin = Corner(points, 0);
                var (sin, cos) = double.SinCosPi(element.Degrees / 180);
                double size = element.Magnification, flip = element.IsMirrored ? -size : size;
                Vertex Step(int corner, int count) => element.Kind == GdsiiRecord.Array
                    && Corner(element.Points.Span, corner) is var end
                    ? new((end.X - origin.X) / count, (end.Y - origin.Y) / count)
                    : default;
                var axes = element is { Kind: GdsiiRecord.Reference, Degrees: 0, Magnification: 1, IsMirrored: false }
                    ? null
                    : new CopyAxes(
                        Step(1, element.Columns),
                        Step(2, element.Rows),
                        new(size * cos, size * sin),
                        new(-flip * sin, flip * cos));
                cell.Copies.Add(new(element.Cell!, origin, element.Columns, element.Rows, axes ?? CopyAxes.Plain));
                return true;
            default:
                return element.Kind is GdsiiRecord.Text or GdsiiRecord.Node;
        }
    }

    private struct OpenElement
    {
        public GdsiiRecord Kind;
        public int Layer, Datatype, Columns, Rows;
        public double Magnification, Degrees;
        public bool IsMirrored;
        public GdsiiCell? Cell;
        public ReadOnlyMemory<byte> Points;
    }
}
