using MetaCluster.Files.Input;

namespace MetaCluster.Files.Pixels;

/// <summary>Pixels that are set or clear, line after line as a file has them.</summary>
internal sealed record PixelGrid(int Lines, int Length, bool[] Values)
{
    public const int MostPixels = 20_000_000;

    public const long MostBytes = 256 << 20;

    public bool this[int line, int place] => Values[line * Length + place];

    public static InputException TooMany(Place place) =>
        new(place, $"There are more pixels than the limit of {MostPixels:N0}.");
}

/// <summary>Tells set pixels from clear ones: 1 from 0, or 1 from −1.</summary>
internal sealed class PixelValues
{
    private const double Rounding = 1e-9;

    private double? _clear;

    /// <summary>Null if the value is neither.</summary>
    public bool? IsSet(double value)
    {
        double whole = Math.Round(value);
        return !(Math.Abs(value - whole) <= Rounding) ? null
            : whole == 1 ? true
            : whole is 0 or -1 && (_clear ??= whole) == whole ? false
            : null;
    }

    public static string Fault(string pixel, double value) =>
        $"{pixel} is {value:G10}. Pixels are all 0 and 1, or all −1 and 1."
        + (value is > -1 and < 1 and not 0 ? " Round a grey pattern first, at the threshold it was made for." : "");
}
