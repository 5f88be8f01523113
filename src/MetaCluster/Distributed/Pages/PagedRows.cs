using System.Buffers.Text;
using System.Runtime.CompilerServices;
using MetaCluster.Distributed.Wire;

namespace MetaCluster.Distributed.Pages;

/// <summary>Gives a page of a table, which is some whole lines of its text. On a node it asks the run for it.</summary>
internal delegate ReadOnlyMemory<byte> PageReader(int page);

/// <summary>Why the workers cannot share a table. It arose in a row of a page, or else Page is −1.</summary>
internal sealed class UnsharedTableException(string cause, int page = -1, int row = 0) : Exception(cause)
{
    public int Page => page;

    public int Row => row;
}

/// <summary>How to read a table whose every line is a row of plain numbers, one page at a time.</summary>
/// <param name="Pages">Their number.</param>
/// <param name="Separator">A space stands for any run of spaces and tabs.</param>
/// <param name="Width">The numbers in a row.</param>
/// <param name="Columns">Those that are wanted.</param>
/// <param name="Factors">What each of these is multiplied by.</param>
internal sealed record PagedRows(int Pages, char Separator, int Width, int[] Columns, double[] Factors)
{
    public const string NotPlain = "This line is not a row of plain numbers";

    /// <summary>The limits of any table: on the numbers in a row, the letters of one, and its size.</summary>
    private const int MostWidth = 1000, Longest = 200;

    private const double Largest = 1e30;

    public static PagedRows Read(WireReader r) =>
        new(r.Integer(), (char)r.Integer(), r.Integer(), r.Array<int>(), r.Array<double>());

    public WireWriter Write(WireWriter w) =>
        w.Integer(Pages).Integer(Separator).Integer(Width).Array<int>(Columns).Array<double>(Factors);

    /// <summary>One of so many nearly equal runs of the pages.</summary>
    public IEnumerable<int> Share(int index, int shares)
    {
        var (first, end) = ((int)((long)Pages * index / shares), (int)((long)Pages * (index + 1) / shares));
        return Enumerable.Range(first, end - first);
    }

    /// <summary>The wanted numbers of each row of a page, up to the first line that is no such row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Parse(ReadOnlySpan<byte> page, out bool isWhole)
    {
        int lines = page.Count((byte)'\n') + (page is [.., not (byte)'\n'] ? 1 : 0), row = 0;
        double[] numbers = new double[lines * Columns.Length];
        Span<double> cells = stackalloc double[Math.Clamp(Width, 1, MostWidth)];
        for (int at = 0; row < lines && ParseLine(page, ref at, cells); row++)
        {
            for (int i = 0; i < Columns.Length; i++)
            {
                numbers[row * Columns.Length + i] = Factors[i] * cells[Columns[i]];
            }
        }

        return (isWhole = row == lines) ? numbers : numbers[..(row * Columns.Length)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ParseLine(ReadOnlySpan<byte> page, ref int at, Span<double> cells)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            bool isParted = SkipBlanks(page, ref at) && Separator == ' ';
            if (i > 0 && !isParted && !Skip(page, ref at, Separator))
            {
                return false;
            }

            SkipBlanks(page, ref at);
            if (!Utf8Parser.TryParse(page[at..], out cells[i], out int length) || length > Longest
                || !(Math.Abs(cells[i]) <= Largest))
            {
                return false;
            }

            at += length;
        }

        SkipBlanks(page, ref at);
        Skip(page, ref at, '\r');
        return at == page.Length || Skip(page, ref at, '\n');
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SkipBlanks(ReadOnlySpan<byte> page, ref int at)
    {
        int start = at;
        while (Skip(page, ref at, ' ') || (Separator == ' ' && Skip(page, ref at, '\t')))
        {
        }

        return at > start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Skip(ReadOnlySpan<byte> page, ref int at, char letter)
    {
        bool isThere = at < page.Length && page[at] == letter;
        at += isThere ? 1 : 0;
        return isThere;
    }
}
