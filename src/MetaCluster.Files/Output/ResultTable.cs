namespace MetaCluster.Files.Output;

internal delegate void RowWriter(params ReadOnlySpan<CsvCell> cells);

/// <summary>A CSV file whose rows start with a result's order and model. Columns are the rest, with commas.</summary>
internal sealed record ResultTable(string Name, string Columns)
{
    public const string PatternColumns = "side,angle,re,im";

    public static void PatternRows(FarFieldPattern pattern, RowWriter row)
    {
        foreach (bool reflected in (bool[])[true, false])
        {
            foreach (var (i, value) in (reflected ? pattern.Reflected : pattern.Transmitted).Index())
            {
                row(Names.Side(reflected), pattern.Angles[i], value.Real, value.Imaginary);
            }
        }
    }

    /// <summary>Writes no file if no result has anything for it.</summary>
    public void Write(ResultFolder folder, Solution solution, Func<Result, bool> has, Action<Result, RowWriter> rows)
    {
        if (!solution.Results.Any(has))
        {
            return;
        }

        using var file = new CsvFile(folder.Create(Name), ["order", "model", .. Columns.Split(',')]);
        foreach (var result in solution.Results.Where(has))
        {
            CsvCell[] key = [result.Order, result.Model];
            rows(result, cells => file.Row(key, cells));
        }
    }
}
