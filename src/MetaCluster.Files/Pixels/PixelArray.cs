using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using MetaCluster.Files.Input;

namespace MetaCluster.Files.Pixels;

/// <summary>Reads pixels from a NumPy array of booleans, integers or reals, as numpy.save writes it.</summary>
internal static partial class PixelArray
{
    public static bool IsNamed(string path) => path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase);

    public static PixelGrid Read(byte[] bytes, string file)
    {
        InputException Fault(string cause) => new(new(file), cause);
        var (start, size) = bytes is [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', _, _, _, _, _, _, ..]
            ? bytes[6] == 1
                ? (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8)))
                : (12, (long)BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(8)))
            : throw Fault("This is not a NumPy array. Write it with numpy.save.");
        string header = start + size <= bytes.Length
            ? Encoding.Latin1.GetString(bytes, start, (int)size)
            : throw Fault("The file is cut short.");
        var (type, shape) = (Type().Match(header), Shape().Match(header));
        if (!type.Success || !shape.Success)
        {
            throw Fault("Pixels are an array of booleans, integers or reals. Save it as pattern.astype(int).");
        }

        double[] axes =
        [
            .. shape.Groups[1].Captures.Select(axis => double.Parse(axis.Value, CultureInfo.InvariantCulture))
                .Where(axis => axis != 1),
        ];
        var (lines, length) = axes.Contains(0) ? throw Fault("There are no pixels in this file.")
            : axes.Length > 2 ? throw Fault($"The array has {axes.Length} axes. Pixels have one or two: x, and height.")
            : axes.Aggregate(1.0, (a, b) => a * b) > PixelGrid.MostPixels ? throw PixelGrid.TooMany(new(file))
            : ((int)axes.SkipLast(1).LastOrDefault(1), (int)axes.LastOrDefault(1));
        var (kind, width, first) = (type.Groups[2].Value[0], type.Groups[2].Value[1] - '0', (int)(start + size));
        if (bytes.Length - first < (long)lines * length * width)
        {
            throw Fault("The file is cut short.");
        }

        var (pixels, values, byColumns) = (new bool[lines * length], new PixelValues(), ByColumns().IsMatch(header));
        bool isBigEndian = type.Groups[1].Value == ">";
        for (int n = 0; n < pixels.Length; n++)
        {
            var (i, j) = byColumns ? (n % lines, n / lines) : (n / length, n % length);
            double value = Number(bytes.AsSpan(first + n * width, width), kind, isBigEndian);
            pixels[i * length + j] = values.IsSet(value)
                ?? throw Fault(PixelValues.Fault(lines > 1 ? $"The pixel [{i}, {j}]" : $"The pixel [{j}]", value));
        }

        return new(lines, length, pixels);
    }

    private static double Number(ReadOnlySpan<byte> bytes, char kind, bool isBigEndian)
    {
        ulong bits = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            bits = bits << 8 | bytes[isBigEndian ? i : bytes.Length - 1 - i];
        }

        int spare = 64 - 8 * bytes.Length;
        return (kind, bytes.Length) switch
        {
            ('f', 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', _) => BitConverter.UInt64BitsToDouble(bits),
            ('i', _) => (long)(bits << spare) >> spare,
            _ => bits,
        };
    }

    [GeneratedRegex(@"'descr':\s*'([<>|=]?)(b1|[iu][1248]|f[248])'")]
    private static partial Regex Type();

    [GeneratedRegex(@"'shape':\s*\(\s*(?:([0-9]{1,20})L?\s*(?:,\s*|(?=\))))*\)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"'fortran_order':\s*True")]
    private static partial Regex ByColumns();
}
