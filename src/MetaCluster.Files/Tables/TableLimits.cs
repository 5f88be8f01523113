using MetaCluster.Files.Input;

namespace MetaCluster.Files.Tables;

/// <summary>The most that a table's file may hold. Lines count comments and empty ones.</summary>
internal sealed record TableSize(long Bytes, int Rows, int Lines)
{
    public static TableSize Usual { get; } = new(TableLimits.Bytes, TableLimits.Rows, TableLimits.Lines);

    /// <summary>As many as a structure may have, in as much as one string holds.</summary>
    public static TableSize OfRidges { get; } = new(1000 << 20, 50_000_000, 100_000_000);

    public void CheckLine(string file, int line, int length)
    {
        if (length > TableLimits.LineLength || line > Lines)
        {
            throw new InputException(new(file, line), line > Lines
                ? $"A table may have at most {Lines:N0} lines."
                : $"A line of a table may have at most {TableLimits.LineLength:N0} characters.");
        }
    }
}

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
}
