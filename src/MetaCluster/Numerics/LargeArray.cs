using System.Runtime.InteropServices;

namespace MetaCluster.Numerics;

/// <summary>
/// Arrays that are about to be filled. Linux is asked to back them with huge pages, since faulting in small ones can
/// cost as much as the sums that fill them.
/// </summary>
internal static unsafe partial class LargeArray
{
    private const int HugePage = 2 << 20, AdviseHugePages = 14;

    /// <summary>So many values, which are not cleared.</summary>
    public static T[] Of<T>(int length)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* first = array)
        {
            nint start = ((nint)first + HugePage - 1) & -HugePage, end = (nint)(first + length) & -HugePage;
            if (end > start && OperatingSystem.IsLinux())
            {
                _ = Advise(start, end - start, AdviseHugePages);
            }
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint bytes, int advice);
}
