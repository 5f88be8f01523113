using MetaCluster.Numerics;
using Microsoft.Win32.SafeHandles;

namespace MetaCluster.Files.Input;

/// <summary>
/// A large text file, held as its bytes in pages of whole lines. Nothing looks at the lines. A thread reads the pages
/// in turn, and one that is wanted sooner is read at once, so that the first are on the wire while the rest are read.
/// </summary>
internal sealed class PagedFile
{
    /// <summary>A shorter file is parsed sooner than it is shared out.</summary>
    public const long FewestBytes = 1 << 20, MostBytes = 8L << 30;

    private const int PageBytes = 128 << 10, LongestLine = 2048, RoomBytes = PageBytes + LongestLine, PagesAtOnce = 128;

    /// <summary>Stands for a page that has a long line or cannot be read. It is no row of any table.</summary>
    private static readonly byte[] s_unread = [0];

    private readonly Lazy<ReadOnlyMemory<byte>>[] _pages;
    private readonly Task<bool> _reading;

    /// <summary>Takes over the file.</summary>
    private PagedFile(SafeFileHandle file, long length)
    {
        (_pages, Length) = (new Lazy<ReadOnlyMemory<byte>>[(length + PageBytes - 1) / PageBytes], length);
        for (int first = 0; first < Count; first += PagesAtOnce)
        {
            var memory = new StreamedMemory(Math.Min(PagesAtOnce, Count - first) * RoomBytes);
            for (int i = 0; i * RoomBytes < memory.Length; i++)
            {
                var (page, room) = (first + i, memory.Slice(i * RoomBytes, RoomBytes));
                _pages[page] = new(() => Read(file, page, room) ?? s_unread);
            }
        }

        bool ReadAll()
        {
            using var owned = file;
            return Array.FindAll(_pages, page => page.Value.Equals(s_unread)) is [];
        }

        _reading = Task.Factory.StartNew(ReadAll, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public long Length { get; }

    public int Count => _pages.Length;

    /// <summary>Whether the pages hold all of the file. It waits until that is known.</summary>
    public bool IsWhole => _reading.GetAwaiter().GetResult();

    public ReadOnlyMemory<byte> this[int page] => _pages[page].Value;

    /// <summary>Null for a file that is small, or cannot be opened.</summary>
    /// <exception cref="InputException">It is too large.</exception>
    public static PagedFile? Open(string path, Place namedAt)
    {
        SafeFileHandle? file = null;
        try
        {
            // A pipe has no length, and must not be opened twice.
            if (new FileInfo(path) is var named && (named.ResolveLinkTarget(true) ?? named) is not FileInfo
                { Exists: true, Length: >= FewestBytes })
            {
                return null;
            }

            file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            long length = RandomAccess.GetLength(file), most = Math.Min(MostBytes, Room / RoomBytes * PageBytes);
            if (length > most)
            {
                throw new InputException(namedAt, $"{path}: The file is larger than "
                    + $"{(most < MostBytes ? "the memory that is free," : "the limit of")} {most >> 20:N0} MiB.");
            }

            (var pages, file) = (new PagedFile(file, length), null);
            return pages;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
        finally
        {
            file?.Dispose();
        }
    }

    private static long Room => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes - GC.GetTotalMemory(false);

    /// <summary>The number of the first line of a page, counted from 1.</summary>
    public long LineOf(int page) => 1 + _pages[..page].Sum(own => (long)own.Value.Span.Count((byte)'\n'));

    /// <summary>For a file that is whole.</summary>
    public void CopyTo(Stream destination) => Array.ForEach(_pages, page => destination.Write(page.Value.Span));

    /// <summary>A page ends after the first line end from its last byte on.</summary>
    private ReadOnlyMemory<byte>? Read(SafeFileHandle file, int page, Memory<byte> room)
    {
        long origin = Math.Max(0, (long)page * PageBytes - 1);
        var bytes = room[..(int)Math.Min(Length - origin, RoomBytes)];
        try
        {
            for (int filled = 0, count; filled < bytes.Length; filled += count)
            {
                if ((count = RandomAccess.Read(file, bytes.Span[filled..], origin + filled)) == 0)
                {
                    return null;
                }
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }

        int Start(int own)
        {
            int size = bytes.Length, from = (int)Math.Clamp((long)own * PageBytes - 1 - origin, 0, size);
            int end = bytes.Span[from..Math.Min(size, from + LongestLine)].IndexOf((byte)'\n');
            return own == 0 ? 0 : end >= 0 ? from + end + 1 : origin + from + LongestLine >= Length ? size : -1;
        }

        return (Start(page), Start(page + 1)) is ( >= 0 and var start, >= 0 and var end)
            ? bytes[start..end]
            : default(ReadOnlyMemory<byte>?);
    }
}
