using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MetaCluster.Cli;

/// <summary>
/// Asks Linux for huge pages under the managed heap. Touching fresh small ones takes a tenth of a short run. The
/// runtime's own setting needs pages that an administrator has set aside.
/// </summary>
internal static unsafe partial class HugePages
{
    private const int Size = 2 << 20, AdviseHuge = 14, AdviseDump = 17, ReadWrite = 3;

    /// <summary>
    /// The collector opens its address space in steps that are too small for a huge page, so this much is opened ahead
    /// of it. That takes no memory until it is touched. Beyond it, only large arrays gain.
    /// </summary>
    private const int Opened = 1 << 30;

    /// <summary>No other reserve of the runtime is as large.</summary>
    private const long LeastReserve = 4L << 30;

    /// <summary>Does nothing under a limit on the heap, where the pages' unused ends could break it.</summary>
    public static void Request()
    {
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess
            || GC.GetConfigurationVariables().GetValueOrDefault("GCHeapHardLimit") is not 0L)
        {
            return;
        }

        try
        {
            long inside = (long)Unsafe.AsPointer(ref GC.AllocateArray<byte>(1, pinned: true)[0]);
            if (Heap(File.ReadLines("/proc/self/maps"), inside) is var (start, end)
                && Advise((nint)start, (nint)(end - start), AdviseHuge) == 0
                && Advise((nint)start, Opened, AdviseDump) == 0)
            {
                _ = Protect((nint)start, Opened, ReadWrite);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Small pages serve as well.
        }
    }

    /// <summary>
    /// The whole huge pages from an address in the heap to the end of its reserve. Null unless the lines of the
    /// process's map show only unnamed memory there, with no gap.
    /// </summary>
    internal static (long Start, long End)? Heap(IEnumerable<string> map, long inside)
    {
        long reached = inside;
        foreach (string line in map)
        {
            string[] words = line.Split([' ', '-'], 3);
            long start = long.Parse(words[0], NumberStyles.HexNumber, null);
            long end = long.Parse(words[1], NumberStyles.HexNumber, null);
            if (end <= inside)
            {
                continue;
            }

            string rest = words[2].TrimEnd();
            if (start > reached || rest is not ("rw-p 00000000 00:00 0" or "---p 00000000 00:00 0"))
            {
                break;
            }

            if (rest[0] == '-' && end - start >= LeastReserve)
            {
                return ((inside + Size - 1) & -Size, end & -Size);
            }

            reached = end;
        }

        return null;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(nint start, nint length, int protection);
}
