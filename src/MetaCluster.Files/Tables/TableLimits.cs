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

    /// <summary>The largest magnitude of a position, a size, a frequency or a coefficient.</summary>
    public const double Magnitude = 1e30;

    public static void CheckLine(Place place, int length)
    {
        if (length > LineLength || place.Line > Lines)
        {
            throw new InputException(
                place, length > LineLength ? $"A line of a table may have at most {LineLength:N0} characters." : $"A table may have at most {Lines:N0} lines.");
        }
    }
}
