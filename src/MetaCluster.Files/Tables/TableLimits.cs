using MetaCluster.Files.Input;

namespace MetaCluster.Files.Tables;

/// <summary>Bounds on tables, far above real use, so that a wrong file is refused quickly.</summary>
internal static class TableLimits
{
    public const long Bytes = 128 << 20;

    public const int Rows = 2_000_000, Columns = 1_000, LineLength = 100_000;

    /// <summary>With comments and empty ones.</summary>
    public const int Lines = 10_000_000;

    /// <summary>Distinct cell sizes in a library.</summary>
    public const int Sizes = 20_000;

    /// <summary>Values in an unfolded export: as many as a file of the largest size could hold.</summary>
    public const int Cells = 50_000_000;

    /// <summary>Ports of a Touchstone file.</summary>
    public const int Ports = 200;

    /// <summary>Stretches of one file with headings of their own.</summary>
    public const int Blocks = 100_000;

    /// <summary>The largest magnitude of a position, a size, a frequency or a coefficient.</summary>
    public const double Magnitude = 1e30;

    public static void CheckBlocks(Place place, int count)
    {
        if (count > Blocks)
        {
            throw new InputException(place, $"A table may have at most {Blocks:N0} blocks.");
        }
    }

    public static void CheckLine(Place place, int length)
    {
        if (length > LineLength || place.Line > Lines)
        {
            throw new InputException(
                place, length > LineLength ? $"A line of a table may have at most {LineLength:N0} characters." : $"A table may have at most {Lines:N0} lines.");
        }
    }
}
