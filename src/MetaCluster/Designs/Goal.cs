using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Designs;

/// <summary>
/// A result under one of the polarizations that add up to a source, with the goal in that light. `Passed` is the share
/// of the source's power that reaches the device.
/// </summary>
internal sealed record Exposure(Goal? Goal, Problem Problem, Result Result, double Passed = 1);

/// <summary>What a device is meant to do: it says what to observe, and measures how well a result does it.</summary>
internal abstract class Goal
{
    /// <summary>The figures that this kind of goal has, in the order in which they are shown.</summary>
    public abstract IReadOnlyList<Merit> Merits { get; }

    /// <summary>What the figures mean, where that must be said beside them.</summary>
    public virtual string? Definition => null;

    /// <summary>The figure by which an optimiser pursues it. It remarks if that is out of reach.</summary>
    public abstract Objective Pursue(Remarks remarks);

    /// <summary>Adds what <c>Measure</c> needs.</summary>
    public abstract Problem Observe(Problem problem);

    public abstract Figures Measure(Problem problem, Result result);

    /// <summary>Under light that is an even mixture. A beam or an order leaves the same way in each part.</summary>
    public virtual Figures Measure(IReadOnlyList<Exposure> lights)
    {
        var parts = lights.Select(own => (Figures: own.Goal!.Measure(own.Problem, own.Result), own.Passed)).ToList();
        double? Mean(Func<Figures, double?> of) =>
            parts.Aggregate((double?)0, (sum, own) => sum + own.Passed * of(own.Figures)) / parts.Count;
        return parts.MaxBy(own => own.Figures.Efficiency).Figures with
        {
            DeflectionEfficiency = Mean(f => f.DeflectionEfficiency),
            CoEfficiency = Mean(f => f.CoEfficiency),
            CrossEfficiency = Mean(f => f.CrossEfficiency),
            ConversionEfficiency = Mean(f => f.ConversionEfficiency),
            SideLobeDb = parts.Max(own => own.Figures.SideLobeDb),
        };
    }

    /// <summary>That of the wave that is meant to leave a finite device, with time as exp(−iωt).</summary>
    public virtual double Phase(Location at) => 0;

    /// <summary>
    /// The reflected field alone, on a grid of this goal's that lies in the incident light; null on any other.
    /// </summary>
    public virtual Complex[][]? Reflected(Problem problem, Result result, string grid) => null;

    /// <summary>The field on a grid in a half space, without the incident wave, and with time as exp(−iωt).</summary>
    public static Complex[][]? Leaving(Problem problem, Result result, Grid grid)
    {
        var (x, y, z) = (grid.X, grid.Y, grid.Z ?? grid.Y);
        var total = result.Find(Datasets.Grids + grid.Name)?.Components()
            .Select(own => Array.ConvertAll(own, problem.InPhysics)).ToArray();
        if (total is null || z.From > 0 != (problem.Source.From == Side.Above))
        {
            return total;
        }

        if (problem.Dimensions == 2)
        {
            var sides = IncidentLight.Of(problem);
            return [[.. total[0].Zip(Values(y).SelectMany(at => sides.Row(Values(x), at).U), Complex.Subtract)]];
        }

        var light = new PupilLight(problem);
        Complex Incident(int i) =>
            light.Amplitude(x[i % x.Count], y[i / x.Count % y.Count], z[i / (x.Count * y.Count)]);
        return [.. total.Select((own, c) => own.Select((e, i) => e - light.Vector[c] * Incident(i)).ToArray())];
    }

    public static double[] Intensities(Complex[][] field) =>
        [.. field[0].Select((_, i) => field.Sum(component => Square(component[i])))];

    public static double[] Values(Axis axis) => [.. Enumerable.Range(0, axis.Count).Select(i => axis[i])];
}

/// <summary>
/// One figure of merit: its name in result files, its heading, and where it stands in <see cref="Figures"/>.
/// </summary>
internal sealed record Merit(string Name, string Heading, Func<Figures, double?> Of)
{
    public static Merit FocusX { get; } = new("focus_x", "focus x", f => f.Focus?.X);

    public static Merit FocusY { get; } = new("focus_y", "focus y", f => f.Focus?.Y);

    public static Merit FocusZ { get; } = new("focus_z", "focus z", f => f.FocusZ);

    public static Merit Peak { get; } = new("peak_intensity", "peak", f => f.Peak);

    public static Merit SpotWidthX { get; } = new("spot_width_x", "width x", f => f.SpotWidth);

    public static Merit SpotWidthY { get; } = new("spot_width_y", "width y", f => f.SpotWidthY);

    public static Merit SpotWidth { get; } = new("spot_width", "spot width", f => f.SpotWidth);

    public static Merit FocusingEfficiency { get; } =
        new("focusing_efficiency", "efficiency", f => f.FocusingEfficiency);

    public static Merit Strehl { get; } = new("strehl", "Strehl", f => f.Strehl);

    public static Merit DeflectionAngle { get; } = new("deflection_angle", "angle", f => f.DeflectionAngle);

    public static Merit DeflectionAzimuth { get; } = new("deflection_azimuth", "azimuth", f => f.DeflectionAzimuth);

    public static Merit DeflectionEfficiency { get; } =
        new("deflection_efficiency", "efficiency", f => f.DeflectionEfficiency);

    public static Merit CoEfficiency { get; } = new("co_efficiency", "co", f => f.CoEfficiency);

    public static Merit CrossEfficiency { get; } = new("cross_efficiency", "cross", f => f.CrossEfficiency);

    public static Merit ConversionEfficiency { get; } =
        new("conversion_efficiency", "conversion", f => f.ConversionEfficiency);

    public static Merit SideLobe { get; } = new("side_lobe_db", "side lobe", f => f.SideLobeDb);

    /// <summary>The height at which a spot was measured. Tables to read leave it to the definition.</summary>
    public static Merit FocalPlane { get; } = new("focal_plane", "plane", f => f.Plane);

    /// <summary>Whether it is an efficiency.</summary>
    public bool IsShare => Name.EndsWith("_efficiency", StringComparison.Ordinal);

    public bool IsLength => new[] { FocusX, FocusY, FocusZ, SpotWidth, SpotWidthX, SpotWidthY }.Contains(this);
}
