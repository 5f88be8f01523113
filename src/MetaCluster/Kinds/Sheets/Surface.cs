using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Sheets;
using MetaCluster.Profiles;

namespace MetaCluster;

/// <summary>
/// A sheet on y = 0. It is unbounded until <see cref="Periodic"/> or <see cref="Finite"/> gives it a span.
/// The functions of x are called from several threads.
/// </summary>
public sealed class Surface : IScatterer
{
    internal const string Section = "surface";

    internal Surface(Profile profile, double? period = null, (double Start, double End)? extent = null) =>
        (Profile, Period, Extent) = (profile, period, extent);

    internal Profile Profile { get; }

    /// <summary>The profile is read on [0, Period) and repeated.</summary>
    internal double? Period { get; }

    internal (double Start, double End)? Extent { get; }

    /// <summary>
    /// For a sheet of cells: the same with other sizes, and with its <see cref="Slopes"/>. It does not travel.
    /// </summary>
    internal Func<double[], Surface>? Resize { get; init; }

    internal CellSlopes? Slopes { get; init; }

    string IScatterer.Section => Section;

    double? IScatterer.Period => Period;

    (double Start, double End)? IScatterer.Extent => Extent;

    double IScatterer.Thickness => 0;

    bool IScatterer.IsScalar => true;

    bool IScatterer.CanTravel => SurfaceWire.CanTravel(this);

    /// <summary>A sheet from its dimensionless parameters α and β, which may be zero or infinite.</summary>
    public static Surface FromAlphaBeta(Func<double, Complex> alpha, Func<double, Complex> beta) =>
        new(new DelegateProfile(Quantities.AlphaBeta, alpha, beta));

    /// <summary>A sheet from its impedance in ohms and its admittance in siemens.</summary>
    public static Surface FromImpedanceAdmittance(Func<double, Complex> impedance, Func<double, Complex> admittance) =>
        new(new DelegateProfile(Quantities.ImpedanceAdmittance, impedance, admittance));

    /// <summary>A sheet from its local reflection and transmission coefficients at normal incidence.</summary>
    public static Surface FromReflectionTransmission(
        Func<double, Complex> reflection, Func<double, Complex> transmission) =>
        new(new DelegateProfile(Quantities.ReflectionTransmission, reflection, transmission));

    /// <summary>The profile on [0, period), repeated without end.</summary>
    public Surface Periodic(double period) => new(Profile, period);

    /// <summary>The profile on [start, end]. Beyond, the sheet keeps its value at the nearer end.</summary>
    public Surface Finite(double start, double end) => new(Profile, null, (start, end));

    (Complex Reflected, Complex Transmitted) IScatterer.Background(Problem problem, PlaneWave wave)
    {
        // Each half problem reflects (S + r)/(1 + rS), where S = (cos θ − 1)/(cos θ + 1).
        var sheet = new Sheet(problem);
        var (even, odd) = sheet.At(sheet.Extent?.Start ?? 0);
        double s = -Math.Pow(Math.Tan(double.DegreesToRadians(wave.Angle) / 2), 2);
        Complex Oblique(Complex r) => (s + r) / (1 + r * s);
        return ((Oblique(even) + Oblique(odd)) / 2, (Oblique(even) - Oblique(odd)) / 2);
    }

    void IScatterer.Write(WireWriter writer) => SurfaceWire.Write(writer, this);
}
