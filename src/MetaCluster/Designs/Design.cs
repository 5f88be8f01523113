using MetaCluster.Profiles.Formulas;

namespace MetaCluster.Designs;

/// <summary>What a designer asks for, of any kind of scatterer. Its faults are reported under design.*.</summary>
internal sealed record Design(Aim Aim)
{
    /// <summary>A field that is off by this share of its peak moves an efficiency by a point or two.</summary>
    public const double CloseEnough = 0.01;

    /// <summary>The width of a finite device, which is centred on x = 0 if its cells are chosen.</summary>
    public double? Width { get; init; }

    /// <summary>What stands for the width in three dimensions.</summary>
    public Pupil? Pupil { get; init; }

    /// <summary>Null where the scatterer is given whole, and is only to be judged.</summary>
    public CellPlan? Cells { get; init; }

    /// <summary>The distance from the exact field that counts as close enough. Null for the default.</summary>
    public double? Tolerance { get; init; }
}

/// <summary>What a device is for: a focus, a beam at an angle, or neither.</summary>
/// <param name="Focus">In the coordinates of the problem.</param>
/// <param name="Angle">Degrees from the normal, in the medium that the beam leaves into.</param>
/// <param name="Reflected">The side that the device works on. Null leaves it to the focus or the library.</param>
internal sealed record Aim(Point? Focus = null, double? Angle = null, bool? Reflected = null)
{
    /// <summary>In three dimensions, the y of the focus. Focus then holds its x and z.</summary>
    public double Across { get; init; }

    /// <summary>In three dimensions, that of the beam: degrees from x towards y.</summary>
    public double Azimuth { get; init; }

    /// <summary>Null where a lens is measured at its own focus.</summary>
    public SensorPlan? Sensor { get; init; }

    /// <summary>The index beyond a wafer, in which the designer thinks of the angles on that side.</summary>
    public double? Outside { get; init; }
}

/// <summary>How a device is made of cells, each Pitch wide: they are given, or chosen for the aim or a phase.</summary>
internal sealed record CellPlan(double Pitch)
{
    /// <summary>Far above any real device, and few enough that a slip in a unit cannot exhaust the machine.</summary>
    public const int MostCells = 2_000_000;

    /// <summary>Null for a finite device.</summary>
    public double? Period { get; init; }

    public Layout? Given { get; init; }

    /// <summary>The phase that the cells must give, in radians and the problem's time convention.</summary>
    public Formula? Phase { get; init; }

    /// <summary>The same from a file, or from a ray tracer's coefficients.</summary>
    public RowPhases? Map { get; init; }

    /// <summary>Whether pillars stand on a hexagonal lattice, and not on a square one.</summary>
    public bool Hexagonal { get; init; }

    /// <summary>The step of which every size must be a multiple, if there is one.</summary>
    public double? Grid { get; init; }

    /// <summary>Whether a structure's cells may have sizes at which they resonate narrowly.</summary>
    public bool MayResonate { get; init; }

    /// <summary>Whether only the sizes that the library lists may be chosen.</summary>
    public bool Snap { get; init; }

    /// <summary>The cells in one period; null for a finite device.</summary>
    /// <exception cref="ProblemException">The period is not a whole number of pitches.</exception>
    public int? CellsPerPeriod()
    {
        if (Period is not { } period)
        {
            return null;
        }

        int count = CellsIn(period, "design.period");
        return Fills(count, period) ? count : throw new ProblemException(
            "design.period", $"The period must be a whole number of pitches, such as {count * Pitch:G8}.");
    }

    /// <exception cref="ProblemException">The length, which is the value of that key, has too few or many.</exception>
    public int CellsIn(double length, string key) => Math.Round(length / Pitch) is >= 1 and <= MostCells and var count
        ? (int)count
        : throw new ProblemException(
            key, $"This is {length / Pitch:G4} pitches. A device has from 1 to {MostCells:N0} cells.");

    /// <summary>Whether so many cells make up a length that was typed to six digits.</summary>
    public bool Fills(int count, double length) => Math.Abs(count * Pitch / length - 1) <= 1e-6;
}

/// <summary>
/// A problem but for its scatterer: what a device is designed for, or lit by at one point of a sweep.
/// </summary>
internal sealed record Lighting(double Wavelength, Source Source, Polarization Polarization, TimeConvention Convention);
