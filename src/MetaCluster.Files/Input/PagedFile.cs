using MetaCluster.Numerics;
using Microsoft.Win32.SafeHandles;

namespace MetaCluster.Files.Input;

/// <summary>A large text file, held as its bytes in pages of whole lines. Nothing looks at the lines.</summary>
internal sealed class PagedFile
{
    /// <summary>A shorter file is parsed sooner than it is shared out.</summary>
    public const long FewestBytes = 1 << 20, MostBytes = 8L << 30;

    private const int PageBytes = 128 << 10, LongestLine = 2048, PagesAtOnce = 128;

    private readonly ReadOnlyMemory<byte>[] _pages;

    private PagedFile(ReadOnlyMemory<byte>[] pages, long length) => (_pages, Length) = (pages, length);

    public long Length { get; }

    public int Count => _pages.Length;

    public ReadOnlyMemory<byte> this[int page] => _pages[page];

    /// <summary>Null for a file that is small, has long lines, or cannot be read so.</summary>
    /// <exception cref="InputException">It is too large.</exception>
    public static PagedFile? Open(string path, Place namedAt)
    {
        try
        {
            // A pipe has no length, and must not be opened twice.
            if (new FileInfo(path) is var named && (named.ResolveLinkTarget(true) ?? named) is not FileInfo
                { Exists: true, Length: >= FewestBytes })
            {
                return null;
            }

            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            long length = RandomAccess.GetLength(file), most = Math.Min(MostBytes, Room);
            if (length > most)
            {
                throw new InputException(namedAt, $"{path}: The file is larger than "
                    + $"{(most < MostBytes ? "the memory that is free," : "the limit of")} {most >> 20:N0} MiB.");
            }

            var pages = new ReadOnlyMemory<byte>[(length + PageBytes - 1) / PageBytes];
            var reading = Parallel.For(0, (pages.Length + PagesAtOnce - 1) / PagesAtOnce, (run, loop) =>
            {
                if (!Fill(file, length, pages, run * PagesAtOnce))
                {
                    loop.Stop();
                }
            });
            return reading.IsCompleted ? new(pages, length) : null;
        }
        catch (Exception e)
            when (e.GetBaseException() is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    private static long Room => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes - GC.GetTotalMemory(false);

    /// <summary>The number of the first line of a page, counted from 1.</summary>
    public long LineOf(int page) => 1 + _pages[..page].Sum(own => (long)own.Span.Count((byte)'\n'));

    public void CopyTo(Stream destination) => Array.ForEach(_pages, page => destination.Write(page.Span));

    /// <summary>Reads some pages. Each ends after the first line end from its last byte on.</summary>
    private static bool Fill(SafeFileHandle file, long length, ReadOnlyMemory<byte>[] pages, int first)
    {
        long origin = Math.Max(0, (long)first * PageBytes - 1);
        int size = (int)Math.Min(length - origin, PagesAtOnce * PageBytes + LongestLine);
        var bytes = new StreamedMemory(size).Slice(0, size);
        for (int filled = 0, count; filled < size; filled += count)
        {
            if ((count = RandomAccess.Read(file, bytes.Span[filled..], origin + filled)) == 0)
            {
                return false;
            }
        }

        int Start(int page)
        {
            int from = (int)Math.Clamp((long)page * PageBytes - 1 - origin, 0, size);
            int end = bytes.Span[from..Math.Min(size, from + LongestLine)].IndexOf((byte)'\n');
            return page == 0 ? 0 : end >= 0 ? from + end + 1 : origin + from + LongestLine >= length ? size : -1;
        }

        for (int page = first; page < Math.Min(pages.Length, first + PagesAtOnce); page++)
        {
            if ((Start(page), Start(page + 1)) is not ( >= 0 and var start, >= 0 and var end))
            {
                return false;
            }

            pages[page] = bytes[start..end];
        }

        return true;
    }
}
