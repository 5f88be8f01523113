using MetaCluster.Surfaces;

namespace MetaCluster.Designs;

/// <summary>What lies beyond a finite device.</summary>
internal enum Surround
{
    Empty,
    Absorber,

    /// <summary>A perfect electric conductor.</summary>
    Mirror,
}

/// <summary>Cells side by side from Start, each Pitch wide. A size that is NaN marks a place that the surround takes.</summary>
internal sealed record Layout(double Start, double Pitch, double[] Sizes)
{
    public double End => Start + Sizes.Length * Pitch;

    public static (Complex Reflection, Complex Transmission) Coefficients(Surround surround, Polarization polarization) => surround switch
    {
        Surround.Empty => (0, 1),
        Surround.Absorber => (0, 0),
        _ => (polarization == Polarization.Ez ? -1 : 1, 0),
    };

    public double Centre(int cell) => Start + (cell + 0.5) * Pitch;

    /// <summary>The largest change of phase from one cell to the next, in radians, and where it is.</summary>
    public (double Step, double At) LargestStep(CellLibrary library, bool reflected, bool periodic)
    {
        var (reflection, transmission) = library.At(Sizes);
        Complex[] values = reflected ? reflection : transmission;
        return Enumerable.Range(0, periodic ? Sizes.Length : Sizes.Length - 1)
            .Select(i => (From: i, To: (i + 1) % Sizes.Length))
            .Where(pair => !double.IsNaN(Sizes[pair.From] + Sizes[pair.To]))
            .Select(pair => (Step: Math.Abs((values[pair.To] * Complex.Conjugate(values[pair.From])).Phase), At: Centre(pair.From) + Pitch / 2))
            .DefaultIfEmpty()
            .MaxBy(join => join.Step);
    }

    /// <summary>The sheet. A finite one reaches a little into the surround, whose value it keeps beyond.</summary>
    public Surface Build(CellLibrary library, (Complex Reflection, Complex Transmission) surround, Interpolation interpolation, bool periodic)
    {
        int margin = periodic ? 0 : interpolation == Interpolation.Smooth ? 2 : 1;
        double[] sizes = [.. Enumerable.Repeat(double.NaN, margin), .. Sizes, .. Enumerable.Repeat(double.NaN, margin)];
        double[] x = [.. Enumerable.Range(-margin, sizes.Length).Select(Centre)];
        var (reflection, transmission) = library.At(sizes);
        for (int i = 0; i < sizes.Length; i++)
        {
            (reflection[i], transmission[i]) = double.IsNaN(sizes[i]) ? surround : (reflection[i], transmission[i]);
        }

        double? period = periodic ? Sizes.Length * Pitch : null;
        var profile = new TableProfile(Quantities.ReflectionTransmission, x, reflection, transmission, interpolation, period);
        return periodic ? new(profile, period) : new(profile, null, (Start - Pitch, End + Pitch));
    }
}
