using System.Runtime.InteropServices;

namespace MetaCluster.Files.Pixels;

/// <summary>A pattern of pixels as rows from the bottom up, with equal neighbours merged.</summary>
/// <param name="Columns">The pixels along x.</param>
/// <param name="Rows">The pixels in height.</param>
/// <param name="Bands">How many equal rows each band has, and the runs of set pixels in them.</param>
/// <param name="Distinct">How many of the columns differ.</param>
internal sealed record PixelRows(int Columns, int Rows, (int Rows, (int Start, int End)[] Runs)[] Bands, int Distinct)
{
    /// <param name="grid">The file's pixels. One line of them, or one on each line, is a single row.</param>
    /// <param name="isIndexed">Whether it is an array [x, height], and not a picture with its top line first.</param>
    /// <param name="mostBands">Reading stops with one band more than this.</param>
    public static PixelRows Of(PixelGrid grid, bool isIndexed, int mostBands)
    {
        isIndexed = grid.Length == 1 || (isIndexed && grid.Lines > 1);
        var (columns, rows) = isIndexed ? (grid.Lines, grid.Length) : (grid.Length, grid.Lines);
        var bands = new List<(int Rows, (int Start, int End)[] Runs)>();
        bool[] row = new bool[columns], last = new bool[columns];

        // Columns that are alike so far share a kind, and each band splits the kinds further.
        var (kinds, distinct) = (new int[columns], 1);
        for (int y = 0; y < rows && bands.Count <= mostBands; y++, (row, last) = (last, row))
        {
            for (int x = 0; x < columns; x++)
            {
                row[x] = isIndexed ? grid[x, y] : grid[rows - 1 - y, x];
            }

            if (y > 0 && row.AsSpan().SequenceEqual(last))
            {
                CollectionsMarshal.AsSpan(bands)[^1].Rows++;
                continue;
            }

            bands.Add((1, [.. Runs(row)]));
            int[] split = new int[2 * distinct];
            distinct = 0;
            for (int x = 0; x < columns; x++)
            {
                ref int kind = ref split[2 * kinds[x] + (row[x] ? 1 : 0)];
                kinds[x] = (kind = kind == 0 ? ++distinct : kind) - 1;
            }
        }

        return new(columns, rows, [.. bands], distinct);
    }

    private static IEnumerable<(int Start, int End)> Runs(bool[] row)
    {
        for (int end = 0; Array.IndexOf(row, true, end) is >= 0 and int start;)
        {
            end = Array.IndexOf(row, false, start) is >= 0 and int clear ? clear : row.Length;
            yield return (start, end);
        }
    }
}
