using MetaCluster.Interpolants;
using MetaCluster.Surfaces;

namespace MetaCluster.Designs;

/// <summary>The reflection and transmission of a unit cell against its size, at one wavelength.</summary>
internal sealed class CellLibrary(double[] sizes, Complex[] reflection, Complex[] transmission)
{
    private readonly TableProfile _curve = new(Quantities.ReflectionTransmission, sizes, reflection, transmission, Interpolation.Smooth, null);

    /// <summary>Ascending.</summary>
    public double[] Sizes => _curve.X;

    /// <summary>Whether the cells reflect more than they transmit.</summary>
    public bool MostlyReflects => _curve.First.Sum(z => z.Magnitude) > _curve.Second.Sum(z => z.Magnitude);

    public Complex[] Listed(bool reflected) => reflected ? _curve.First : _curve.Second;

    public (Complex[] Reflection, Complex[] Transmission) At(double[] chosen)
    {
        Complex[] r = new Complex[chosen.Length], t = new Complex[chosen.Length];
        _curve.Sample(chosen, r, t);
        return (r, t);
    }

    public Complex At(double size, bool reflected)
    {
        Span<Complex> pair = stackalloc Complex[2];
        _curve.Sample([size], pair[..1], pair[1..]);
        return pair[reflected ? 0 : 1];
    }

    /// <summary>The largest step of phase, in radians, between two neighbouring rows that have one of the sizes between them.</summary>
    public (double Step, double Size) CoarsestStep(double[] chosen, bool reflected)
    {
        double[] phases = ComplexCurve.Unwrap(Listed(reflected));
        return chosen.Select(size => (Above: ~Array.BinarySearch(Sizes, size), Size: size))
            .Where(cell => cell.Above > 0 && cell.Above < Sizes.Length)
            .Select(cell => (Step: Math.Abs(phases[cell.Above] - phases[cell.Above - 1]), cell.Size))
            .DefaultIfEmpty()
            .MaxBy(cell => cell.Step);
    }
}
