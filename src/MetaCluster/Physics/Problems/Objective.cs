using MetaCluster.Distributed.Wire;

namespace MetaCluster;

/// <summary>A figure of the exact field whose gradient can be taken. Lengths are in the problem's unit.</summary>
internal abstract record Objective
{
    private enum Tag
    {
        Focus,
        Order,
        Beam,
        Guided,
        PupilBeam,
    }

    /// <summary>
    /// The diameters that pillars keep to while a search lasts. All its steps then share one reduced basis.
    /// </summary>
    public (double Least, double Most)? Sizes { get; init; }

    /// <summary>What else a search keeps fins to. Their sizes are the diameters of the circles round them.</summary>
    public FinBounds? Fins { get; init; }

    /// <summary>The <see cref="Sensitivity.Hint"/> of a layout like this one, or nothing.</summary>
    public ReadOnlyMemory<byte> Hint { get; init; }

    /// <summary>Whether a solver may leave out the gradient.</summary>
    public bool ValueAlone { get; init; }

    public static Objective Read(WireReader r) => ReadOwn(r) with
    {
        Fins = r.Flag() ? new(r.Number(), r.Number(), r.Flag()) : null,
        Sizes = r.Flag() ? (r.Number(), r.Number()) : null,
        Hint = r.Array<byte>(),
        ValueAlone = r.Flag(),
    };

    public void Write(WireWriter w) => (this switch
    {
        FocusObjective o => w.Integer((int)Tag.Focus).Number(o.At.X).Number(o.At.Y).Number(o.Across),
        OrderObjective o => w.Integer((int)Tag.Order).Integer(o.Harmonic).Flag(o.Reflected).Integer(o.Second),
        BeamObjective o => w.Integer((int)Tag.Beam).Number(o.Angle).Flag(o.Reflected).Number(o.Start).Number(o.End),
        GuidedObjective o =>
            w.Integer((int)Tag.Guided).Integer(o.Mode).Integer(o.Direction).Number(o.Start).Number(o.End),
        PupilBeamObjective o => w.Integer((int)Tag.PupilBeam).Number(o.Angle).Number(o.Azimuth).Flag(o.Reflected)
            .Number(o.Centre.X).Number(o.Centre.Y).Number(o.Width).Optional(o.Length, length => w.Number(length))
            .Number(o.Supplied),
        _ => throw new InvalidOperationException("The objective is of an unknown kind."),
    }).Optional(Fins, own => w.Number(own.LeastAspect).Number(own.MostAspect).Flag(own.OnlyTurn))
        .Optional(Sizes, sizes => w.Number(sizes.Least).Number(sizes.Most)).Array(Hint.Span).Flag(ValueAlone);

    /// <summary>
    /// The problem whose solution is this figure and its gradient, and nothing else. It is solved on the first level
    /// of its tolerance alone, so that the figure is a smooth function of the scatterer, and has no error estimate.
    /// </summary>
    public Problem Pose(Problem problem) => Watch(problem.Bare()) with { Objective = this };

    public Objective WithoutHint() => this with { Hint = default };

    /// <summary>Adds the point or the direction in which the figure is read.</summary>
    public virtual Problem Watch(Problem problem) => problem;

    private static Objective ReadOwn(WireReader r) => r.Choice<Tag>() switch
    {
        Tag.Focus => new FocusObjective(new(r.Number(), r.Number())) { Across = r.Number() },
        Tag.Order => new OrderObjective(r.Integer(), r.Flag()) { Second = r.Integer() },
        Tag.Beam => new BeamObjective(r.Number(), r.Flag(), r.Number(), r.Number()),
        Tag.Guided => new GuidedObjective(r.Integer(), r.Integer(), r.Number(), r.Number()),
        _ => new PupilBeamObjective(
            r.Number(), r.Number(), r.Flag(), new(r.Number(), r.Number()), r.Number(), r.Flag() ? r.Number() : null,
            r.Number()),
    };
}

/// <summary>The range of a fin's short side over its long one. Fins that only turn need no slopes by size.</summary>
internal readonly record struct FinBounds(double LeastAspect, double MostAspect, bool OnlyTurn);

/// <summary>|u|² or |E|² at a point in a half space. On the lit side, the incident field is left out.</summary>
internal sealed record FocusObjective(Point At) : Objective
{
    /// <summary>In three dimensions At.Y is the z of the point, and this is its y.</summary>
    public double Across { get; init; }

    public static FocusObjective Of(Location at) => new(new Point(at.X, at.Z)) { Across = at.Y };

    public override Problem Watch(Problem problem) => problem.Dimensions == 2
        ? problem with { Points = [At] }
        : problem with { Locations = [new(At.X, Across, At.Y)] };
}

/// <summary>The efficiency of a diffraction order of a periodic scatterer.</summary>
internal sealed record OrderObjective(int Harmonic, bool Reflected) : Objective
{
    /// <summary>Its number along a lattice's second vector.</summary>
    public int Second { get; init; }
}

/// <summary>
/// The share of the power that leaves a finite device as a flat beam from Start to End, at an angle in degrees from the
/// normal. The power is that of a beam, of a line source on its own, or of a plane wave on that stretch.
/// </summary>
internal sealed record BeamObjective(double Angle, bool Reflected, double Start, double End) : Objective;

/// <summary>The same in three dimensions: a flat beam of any polarization that fills a disc or a rectangle.</summary>
/// <param name="Angle">Degrees from the normal.</param>
/// <param name="Azimuth">Degrees from x towards y.</param>
/// <param name="Reflected">Whether it leaves on the lit side.</param>
/// <param name="Centre">Of the disc or the rectangle.</param>
/// <param name="Width">Along x, or the diameter.</param>
/// <param name="Length">Along y. Null for a disc.</param>
/// <param name="Supplied">The power of which it is a share. A unit wave in vacuum brings 1 to a unit area.</param>
internal sealed record PupilBeamObjective(
    double Angle, double Azimuth, bool Reflected, Vertex Centre, double Width, double? Length, double Supplied)
    : Objective
{
    /// <summary>A pattern lies in the plane of incidence, which light along the normal is free to turn.</summary>
    /// <exception cref="ProblemException">The light is oblique, and the beam leaves its plane.</exception>
    public override Problem Watch(Problem problem)
    {
        var wave = problem.Source.Central!;
        var ((sin, cos), (p, s)) = (double.SinCosPi((Azimuth - wave.Azimuth) / 180), wave.Jones);
        if (Math.Abs(Angle * sin) < 1e-9)
        {
            return problem with { Pattern = new(Angle * cos, Angle * cos, 1) };
        }

        Validation.Require(
            wave.Angle == 0, "design.azimuth",
            "Under oblique light, a beam is optimised only in the plane of incidence. Give both one azimuth.");

        // Rings are the same all round, so it is enough to turn the polarization.
        var turned = new PlaneWave(0, wave.From)
        {
            Azimuth = problem.Scatterer.IsAxisymmetric ? 0 : Azimuth,
            Jones = new(p * cos + s * sin, s * cos - p * sin),
        };
        return problem with { Source = problem.Source.Along(turned), Pattern = new(Angle, Angle, 1) };
    }
}

/// <summary>
/// The share of that power which a guided wave of the background carries away towards ±x, taken at Start or End.
/// Mode 0 has the highest wavenumber.
/// </summary>
internal sealed record GuidedObjective(int Mode, int Direction, double Start, double End) : Objective;

/// <summary>
/// An objective's value and its gradient, in the solver's own numbering. Each pattern of the scatterer finds in that
/// the derivatives by the parameters of its shapes.
/// </summary>
internal sealed record Sensitivity(double Value, double[] Gradient)
{
    /// <summary>What an iterative solver would start a like problem from. Only that solver reads it.</summary>
    public ReadOnlyMemory<byte> Hint { get; init; }

    public Sensitivity Times(double factor) => factor == 1
        ? this
        : this with { Value = factor * Value, Gradient = Array.ConvertAll(Gradient, slope => factor * slope) };
}
