namespace MetaCluster.Designs;

/// <summary>
/// What a designer wants to know of a solution. Each part is null or empty where the case lacks what it needs.
/// </summary>
internal sealed record Assessment(Verdict? Verdict, IReadOnlyList<Figures> Figures)
{
    /// <summary>The figures that the device's goal has, which tables to read show.</summary>
    public IReadOnlyList<Merit> Merits { get; init; } = [];

    /// <summary>Those that result files have.</summary>
    public IEnumerable<Merit> Columns =>
        Figures is [{ Plane: not null }, ..] ? Merits.Append(Merit.FocalPlane) : Merits;

    /// <inheritdoc cref="Goal.Definition"/>
    public string? Definition { get; init; }
}

/// <summary>Whether the approximations can be trusted.</summary>
/// <param name="Reference">
/// The order of the full model that the others are measured from: the exact field, or else the highest order.
/// </param>
/// <param name="Tolerance">The distance that counts as close enough.</param>
/// <param name="Departures">One for each other result.</param>
/// <param name="Sufficient">
/// The lowest order of the full model that is within the tolerance, as are all after it.
/// </param>
/// <param name="Decided">False when the numerical error is too large to say which order suffices.</param>
/// <param name="Baseline">
/// The departure of ray optics, or of order 0 of the full model where the ray model was not solved.
/// </param>
/// <param name="Local">Where along the surface the approximation fails.</param>
/// <param name="Sentences">The verdict in words.</param>
internal sealed record Verdict(
    Order Reference,
    double Tolerance,
    IReadOnlyList<Departure> Departures,
    Order? Sufficient,
    bool Decided,
    Departure Baseline,
    LocalError? Local,
    IReadOnlyList<string> Sentences)
{
    /// <summary>An order that is within the tolerance, perhaps by chance, since a later one is not.</summary>
    public Order? Stray { get; init; }

    /// <summary>In two dimensions, if this leaves out a common phase: the same verdict with it left in.</summary>
    public Verdict? WithPhase { get; init; }

    /// <summary>What stood for the exact field, if the device was not solved whole.</summary>
    public PatchEvidence? Patches { get; init; }
}

/// <summary>
/// The largest |u − u_reference| over the largest |u_reference|, the numerical error of that figure,
/// and for order 0 the like distance from the first corrected order.
/// </summary>
internal sealed record Departure(Order Order, Model Model, double Distance, double Uncertainty, double? FromCorrected)
{
    /// <summary>
    /// If Distance has taken it out: the phase in degrees by which the result leads the reference, and the distance
    /// with it left in.
    /// </summary>
    public (double Degrees, double Distance)? CommonPhase { get; init; }

    /// <summary>Whether the distance is within a limit, whatever its numerical error.</summary>
    public bool IsWithin(double limit) => Distance + Uncertainty <= limit;

    /// <summary>Whether the distance exceeds a limit, whatever its numerical error.</summary>
    public bool IsBeyond(double limit) => !double.IsFinite(Distance) || Distance - Uncertainty > limit;
}

/// <summary>
/// The baseline's error along a row at height Y, over the incident amplitude, and the stretches where it is large.
/// In three dimensions X is the radius, and the error is its root mean square at that radius on a plane.
/// </summary>
internal sealed record LocalError(
    double Y, double[] X, double[] Error, IReadOnlyList<Stretch> Failing, double FailingShare)
{
    /// <summary>In three dimensions: the plane, and the error at each of its points.</summary>
    public (Grid Grid, double[] Errors)? Plane { get; init; }

    /// <summary>Whether it is only of the light that goes where the layout means it to.</summary>
    public bool IsAimed { get; init; }

    /// <summary>The error above which a stretch counts as failing.</summary>
    public double Threshold { get; init; }

    /// <summary>The numerical error of Error.</summary>
    public double Uncertainty { get; init; }

    /// <summary>Whether the row is left out of the distances.</summary>
    public bool Advisory { get; init; }
}

/// <summary>A part of the surface, and the largest error on it.</summary>
internal readonly record struct Stretch(double From, double To, double Peak);

/// <summary>
/// The figures of merit of one result. Efficiencies are shares of the power that falls on the device.
/// </summary>
internal sealed record Figures(Order Order, Model Model)
{
    /// <summary>Where |u|² is largest near the nominal focus; in three dimensions, in the focal plane.</summary>
    public Point? Focus { get; init; }

    /// <summary>The height of the plane in which the spot is measured.</summary>
    public double? Plane { get; init; }

    /// <summary>Whether the light comes to no focus where a lens was expected to have one.</summary>
    public bool IsAstray { get; init; }

    /// <summary>The height at which |E|² is largest on the axial cut.</summary>
    public double? FocusZ { get; init; }

    /// <summary>The largest |E|² in the nominal focal plane, over the source's.</summary>
    public double? Peak { get; init; }

    /// <summary>The full width along x at half of the largest |u|², in the nominal focal plane.</summary>
    public double? SpotWidth { get; init; }

    /// <summary>The same along y, in three dimensions.</summary>
    public double? SpotWidthY { get; init; }

    /// <summary>The flux through a segment or a disc three spot widths across, centred on the spot.</summary>
    public double? FocusingEfficiency { get; init; }

    /// <summary>
    /// The largest |u|² in the nominal focal plane, over that of a lossless aperture with the ideal phase.
    /// </summary>
    public double? Strehl { get; init; }

    /// <summary>The highest lobe beside the main one, in decibels from it.</summary>
    public double? SideLobeDb { get; init; }

    /// <summary>Degrees from the normal, positive towards +x.</summary>
    public double? DeflectionAngle { get; init; }

    /// <summary>In three dimensions: degrees from x towards y.</summary>
    public double? DeflectionAzimuth { get; init; }

    /// <summary>The power within three beam widths, or in the intended diffraction order.</summary>
    public double? DeflectionEfficiency { get; init; }

    /// <summary>The part of the efficiency that keeps the source's polarization.</summary>
    public double? CoEfficiency { get; init; }

    /// <summary>The part that has the orthogonal one.</summary>
    public double? CrossEfficiency { get; init; }

    /// <summary>All the power that leaves on the working side with the orthogonal polarization.</summary>
    public double? ConversionEfficiency { get; init; }

    /// <summary>Of a periodic cell: the power in all its transmitted orders, by polarization.</summary>
    public (double Co, double Cross)? Transmitted { get; init; }

    /// <summary>The same for its reflected orders.</summary>
    public (double Co, double Cross)? Reflected { get; init; }

    /// <summary>Whichever the goal has.</summary>
    public double? Efficiency => FocusingEfficiency ?? DeflectionEfficiency;
}
