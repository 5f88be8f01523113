using MetaCluster.Distributed.Pages;
using MetaCluster.Distributed.Wire;
using MetaCluster.Layered;

namespace MetaCluster.Kinds.Structures;

/// <summary>A ridge, a groove or a strip: the stretch of the given width about a centre.</summary>
internal readonly record struct Ridge(double Centre, double Width)
{
    public double Start => Centre - Width / 2;

    public double End => Centre + Width / 2;

    /// <summary>Whether, as a ring, it has no hole but for rounding.</summary>
    public bool IsDisc => Start <= 1e-9 * End;
}

/// <summary>A round pillar, or a hole, through the whole of its layer.</summary>
internal readonly record struct Pillar(double X, double Y, double Diameter);

/// <summary>A film of even thickness over the tops and the walls of a layer's ridges, and the floor between.</summary>
internal readonly record struct Coating(double Thickness, Complex Index);

/// <summary>A layer that has RidgeIndex in its ridges and Index elsewhere. The ridges may come in any order.</summary>
internal sealed record Layer(double Thickness, Complex Index, Complex RidgeIndex, Ridge[] Ridges)
{
    public Ridge[] Ridges
    {
        get => Table?.Ridges ?? field;
        init => (field, Table) = (value, Table?.Source.OfPillars == true ? Table : null);
    } = Ridges;

    /// <summary>In place of ridges, and of the same RidgeIndex. One of diameter 0 is none.</summary>
    public Pillar[] Pillars
    {
        get => Table?.Pillars ?? field;
        init => (field, Table) = (value, Table?.Source.OfPillars == false ? Table : null);
    } = [];

    /// <summary>
    /// If it has one, its ridges or pillars are parsed from that when asked for, until others are given.
    /// </summary>
    public ShapeTable? Table { get; init; }

    /// <summary>In place of round pillars.</summary>
    public Fin[] Fins { get; init; } = [];

    /// <summary>That of the fins, even if they are yet to be laid out. Null for round pillars.</summary>
    public FinForm? FinForm { get; init; }

    /// <summary>Degrees by which both walls of each ridge lean towards +x, going up, about half its height.</summary>
    public double Slant { get; init; }

    /// <summary>Degrees by which each wall leans into its ridge, going up.</summary>
    public double Sidewall { get; init; }

    /// <summary>Further ridges, by their corners, with heights from the layer's foot.</summary>
    public Vertex[][] Polygons { get; init; } = [];

    public Coating? Coating { get; init; }

    /// <summary>Whether anything in it is other than upright rectangles.</summary>
    public bool IsShaped => Slant != 0 || Sidewall != 0 || Polygons.Length > 0 || Coating is not null;

    /// <summary>That of its walls, if it has any. One that moves them by less than rounding is none.</summary>
    public Lean Lean =>
        RidgeCount + RoundCount > 0 && RidgeIndex != Index && Math.Abs(Slant) + Math.Abs(Sidewall) > 1e-10
        ? Lean.Of(Slant, Sidewall)
        : default;

    public int RidgeCount => Table is null ? Ridges.Length : Table.Source.OfPillars ? 0 : Table.Count;

    public int PillarCount => RoundCount + Fins.Length;

    private int RoundCount => Table is null ? Pillars.Length : Table.Count - RidgeCount;

    /// <summary>Its pillars of either kind.</summary>
    public IEnumerable<Footprint> Footprints =>
        FinForm is { } form ? Fins.Select(form.Of) : Pillars.Select(Footprint.Of);

    /// <summary>Its round pillars, or the least circle round each fin.</summary>
    public IEnumerable<Pillar> Circles => FinForm is null
        ? Pillars
        : Footprints.Select(own => new Pillar(own.Centre.Real, own.Centre.Imaginary, 2 * own.Radius));

    /// <summary>With each ridge, ring and round pillar wider by so much.</summary>
    public Layer Widened(double by) => by == 0 ? this : this with
    {
        Ridges = Array.ConvertAll<Ridge, Ridge>(Ridges, own => own.Width == 0 ? own
            : own.IsDisc ? new(own.Centre + by / 4, own.Width + by / 2) : new(own.Centre, own.Width + by)),
        Pillars = Array.ConvertAll(Pillars, own => own with { Diameter = own.Diameter + (own.Diameter > 0 ? by : 0) }),
    };
}

/// <summary>
/// A conducting sheet without thickness on a face. Impedances are in ohms a square: 0 conducts, and ∞ is nothing.
/// </summary>
/// <param name="Face">0 for y = 0, and n for the top of the nth layer.</param>
/// <param name="Impedance">Away from the strips.</param>
/// <param name="StripImpedance">On them.</param>
/// <param name="Strips">In any order.</param>
internal sealed record Film(int Face, Complex Impedance, Complex StripImpedance, Ridge[] Strips);

/// <summary>An opaque stop: a perfect conductor on a face, everywhere but from Start to End.</summary>
internal readonly record struct Stop(int Face, double Start, double End);

/// <summary>
/// Layers of rectangular ridges, from the bottom up, with films on their faces. Lengths are in the unit of the vacuum
/// wavelength, and complex values in the problem's time convention. The half spaces are the problem's media.
/// </summary>
internal sealed record Structure(Layer[] Layers) : IScatterer
{
    public const string Section = "structure";

    public Film[] Films { get; init; } = [];

    public Stop? Stop { get; init; }

    /// <summary>The ridges and strips are those of one period, anywhere along x.</summary>
    public double? Period { get; init; }

    /// <summary>
    /// The ridges and strips are rings about the z axis, whose Centre is the mean radius. An inner radius of 0, within
    /// rounding, makes a disc. The stop's opening runs from −R to R.
    /// </summary>
    public bool Concentric { get; init; }

    /// <summary>The pillars are those of one cell, anywhere in the plane. Period is then null.</summary>
    public LatticeVectors? Lattice { get; init; }

    /// <summary>Whether it is made of pillars. A lattice may be empty.</summary>
    public bool IsOfPillars => Lattice is not null || Layers.Any(layer => layer.PillarCount > 0);

    public bool IsShaped => Layers.Any(layer => layer.IsShaped);

    /// <summary>Whether it has polygons or a coating.</summary>
    public bool HasOutlines => Layers.Any(layer => layer.Polygons.Length > 0 || layer.Coating is not null);

    /// <summary>
    /// Whether it is a grating that is meshed in triangles. Any other leaning wall is solved between modes.
    /// </summary>
    public bool IsMeshed => HasOutlines || (IsShaped && Period is not null && Films is [] && !IsRound);

    public bool HasFins => Layers.Any(layer => layer.Fins.Length > 0);

    /// <summary>Whether its pillars do not repeat.</summary>
    public bool IsLensOfPillars => Lattice is null && IsOfPillars;

    /// <summary>Whether it is of rings or of pillars, and so not the same all along y.</summary>
    public bool IsRound => Concentric || IsOfPillars;

    /// <summary>The table that holds all its shapes, if these are finite and upright.</summary>
    public ShapeTable? Table => Array.Find(Layers, layer => layer.Table is not null) is { } own
        && this is { Period: null, Lattice: null, Stop: null, Concentric: false, IsShaped: false }
        && Layers.Count(layer => layer.RidgeCount + layer.PillarCount > 0) == 1 && Films.All(film => film.Strips is [])
            ? own.Table
            : null;

    /// <summary>The same with a sample in place of that table.</summary>
    public Structure Sampled =>
        Table is null ? this : this with { Layers = Array.ConvertAll(Layers, own => own.Table?.Sampled(own) ?? own) };

    /// <summary>The width of the cells of the locally periodic approximation.</summary>
    public double? Pitch { get; init; }

    /// <summary>The x at which some cell starts. By default one is centred on <see cref="FirstCentre"/>.</summary>
    public double? CellStart { get; init; }

    /// <summary>That of the leftmost ridge or strip, or of the innermost ring that is no disc; or 0.</summary>
    public double FirstCentre => Sampled.Features.Where(ridge => !Concentric || !ridge.IsDisc)
        .Select(ridge => ridge.Centre).DefaultIfEmpty().Min();

    public double Thickness => Layers.Sum(layer => layer.Thickness);

    /// <summary>From the first edge to the last, with the stop's. Rings reach from −R to R.</summary>
    public (double Start, double End)? Extent =>
        Period is null && Span(Sampled.Patterns) is var (start, end) ? (Concentric ? -end : start, end) : null;

    /// <summary>Every ridge and strip that has a width.</summary>
    public IEnumerable<Ridge> Features =>
        Layers.SelectMany(layer => layer.Ridges).Concat(Films.SelectMany(film => film.Strips))
            .Where(ridge => ridge.Width > 0);

    /// <summary>
    /// The ridges of each layer, the strips of each film, and last the stop's opening, if there is one.
    /// </summary>
    public Ridge[][] Patterns =>
    [
        .. Layers.Select(layer => layer.Ridges), .. Films.Select(film => film.Strips),
        Stop is { } stop ? [new((stop.Start + stop.End) / 2, stop.End - stop.Start)] : [],
    ];

    string IScatterer.Section => Section;

    bool IScatterer.CanTravel => true;

    PageReader? IScatterer.Pages => Table?.Source.Pages;

    IReadOnlyList<Vertex> IScatterer.Repeats =>
        Lattice is var (a, b) ? [a, b] : Period is { } period ? [new(period, 0)] : [];

    bool IScatterer.IsPlain => Period is null && !IsRound && Sampled.Patterns.All(ridges => ridges is [])
        && !IsShaped && Layers.All(own => own.RidgeIndex == own.Index);

    bool IScatterer.IsAxisymmetric => Concentric;

    bool IScatterer.IsBirefringent => Layers.Any(layer => layer.FinForm is not null);

    bool IScatterer.TakesAnyBeam => IsOfPillars && Lattice is null;

    /// <summary>From the first edge to the last, of ridges that have a width.</summary>
    public static (double Start, double End)? Span(Ridge[][] patterns)
    {
        var (start, end) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var ridges in patterns)
        {
            foreach (var ridge in ridges)
            {
                if (ridge.Width > 0)
                {
                    (start, end) = (Math.Min(start, ridge.Start), Math.Max(end, ridge.End));
                }
            }
        }

        return start > end ? null : (start, end);
    }

    /// <summary>Its table, if blocks can read their own shares of that for a problem. A gradient needs all.</summary>
    public ShapeTable? TableFor(Problem problem) =>
        problem.Objective is null && Table is { } own && own.Source.Wavelength == problem.Wavelength ? own : null;

    /// <summary>
    /// Where a layer starts in a gradient, which has the diameter of each round pillar, and the width, the length and
    /// the angle of each fin.
    /// </summary>
    public int FirstSlope(int layer) => Layers[..layer].Sum(below => below.Pillars.Length + 3 * below.Fins.Length);

    public static Structure Read(WireReader r) =>
        new(r.List(() => new Layer(r.Number(), r.Complex(), r.Complex(), r.Array<Ridge>())
        {
            Pillars = r.Array<Pillar>(),
            Fins = r.Array<Fin>(),
            FinForm = r.Flag() ? new(r.Flag(), r.Number()) : null,
            Slant = r.Number(),
            Sidewall = r.Number(),
            Polygons = r.List(r.Array<Vertex>),
            Coating = r.Flag() ? new(r.Number(), r.Complex()) : null,
        }))
        {
            Films = r.List(() => new Film(r.Integer(), r.Complex(), r.Complex(), r.Array<Ridge>())),
            Stop = r.Flag() ? new(r.Integer(), r.Number(), r.Number()) : null,
            Period = r.Flag() ? r.Number() : null,
            Pitch = r.Flag() ? r.Number() : null,
            CellStart = r.Flag() ? r.Number() : null,
            Concentric = r.Flag(),
            Lattice = r.Flag() ? new(new(r.Number(), r.Number()), new(r.Number(), r.Number())) : null,
        };

    public void Write(WireWriter w) => w
        .List(
            Layers,
            layer => w.Number(layer.Thickness).Complex(layer.Index).Complex(layer.RidgeIndex)
                .Array<Ridge>(layer.Ridges).Array<Pillar>(layer.Pillars).Array<Fin>(layer.Fins)
                .Optional(layer.FinForm, form => w.Flag(form.IsEllipse).Number(form.CornerRadius))
                .Number(layer.Slant).Number(layer.Sidewall).List(layer.Polygons, corners => w.Array<Vertex>(corners))
                .Optional(layer.Coating, coating => w.Number(coating.Thickness).Complex(coating.Index)))
        .List(
            Films,
            film => w.Integer(film.Face).Complex(film.Impedance).Complex(film.StripImpedance).Array<Ridge>(film.Strips))
        .Optional(Stop, stop => w.Integer(stop.Face).Number(stop.Start).Number(stop.End))
        .Optional(Period, period => w.Number(period))
        .Optional(Pitch, pitch => w.Number(pitch))
        .Optional(CellStart, start => w.Number(start))
        .Flag(Concentric)
        .Optional(Lattice, cell => w.Number(cell.A.X).Number(cell.A.Y).Number(cell.B.X).Number(cell.B.Y));

    public void Identify(WireWriter w)
    {
        Sampled.Write(w);
        w.Optional(Table, table => table.Source.Rows.Write(w).Array<uint>(table.Checksums));
    }

    public (Complex Reflected, Complex Transmitted) Background(Problem problem, PlaneWave wave)
    {
        var slicer = new Slicer(problem, Sampled);
        return LayeredMedium.Outgoing(slicer.Stack, slicer.Background, problem, wave);
    }
}
