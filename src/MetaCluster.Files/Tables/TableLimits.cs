namespace MetaCluster.Files.Tables;

/// <summary>Bounds on tables, far above real use, so that a wrong file is refused quickly.</summary>
internal static class TableLimits
{
    public const long Bytes = 128 << 20;

    public const int Rows = 2_000_000, Columns = 1_000, LineLength = 100_000;

    /// <summary>Distinct cell sizes in a library.</summary>
    public const int Sizes = 20_000;

    /// <summary>The largest magnitude of a position, a size, a frequency or a coefficient.</summary>
    public const double Magnitude = 1e30;
}
