using System.Globalization;
using MetaCluster.Files.Input;

namespace MetaCluster.Files.Pixels;

/// <summary>Reads pixels from lines of numbers, or of bare digits such as 00110.</summary>
internal static class PixelText
{
    private const string Separators = " \t,;[]";

    public static PixelGrid Read(string text, string file)
    {
        var (pixels, values, length, number) = (new List<bool>(), new PixelValues(), 0, 0);
        foreach (var whole in text.AsSpan().EnumerateLines())
        {
            var (place, before) = (new Place(file, ++number), pixels.Count);
            var line = (whole.IndexOfAny('#', '%') is >= 0 and int comment ? whole[..comment] : whole).Trim(Separators);
            void Add(double value) => pixels.Add(pixels.Count == PixelGrid.MostPixels
                ? throw PixelGrid.TooMany(place)
                : values.IsSet(value)
                    ?? throw new InputException(place, PixelValues.Fault($"Pixel {pixels.Count - before + 1}", value)));
            if (!line.ContainsAnyExcept('0', '1'))
            {
                foreach (char digit in line)
                {
                    Add(digit - '0');
                }
            }
            else
            {
                foreach (var range in line.SplitAny(Separators))
                {
                    if (!line[range].IsEmpty)
                    {
                        Add(Number(line[range], place));
                    }
                }
            }

            int count = pixels.Count - before;
            length = length == 0 ? count : length;
            if (count != 0 && count != length)
            {
                throw new InputException(place, $"This line has {count:N0} pixels, but the first has {length:N0}.");
            }
        }

        return length > 0
            ? new(pixels.Count / length, length, [.. pixels])
            : throw new InputException(new(file), "There are no pixels in this file.");
    }

    private static double Number(ReadOnlySpan<char> word, Place place) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : throw new InputException(place, $"Expected a pixel, 0 or 1, but this is {Spelling.Quote(word.ToString())}. "
            + "A heading or a comment starts with #.");
}
