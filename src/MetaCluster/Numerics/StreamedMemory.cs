using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MetaCluster.Numerics;

/// <summary>
/// Uninitialised bytes that are streamed through. They start on a cache line and never move, but they last only as
/// long as this object, or a <see cref="Slice"/> of it.
/// </summary>
internal sealed unsafe partial class StreamedMemory
{
    public const int Line = 64;

    /// <summary>Linux's huge page, and its advice to use them: they are first touched three times as fast.</summary>
    private const int HugePage = 2 << 20, AdviseHuge = 14;

    private readonly byte[] _array;
    private readonly int _offset;

    public StreamedMemory(long bytes)
    {
        _array = GC.AllocateUninitializedArray<byte>(checked((int)bytes + Line), pinned: true);
        nint first = (nint)Unsafe.AsPointer(ref _array[0]), page = (first + HugePage - 1) & -HugePage;
        (_offset, Length) = ((int)(-first & (Line - 1)), (int)bytes);
        Start = (byte*)first + _offset;
        if (OperatingSystem.IsLinux() && ((first + Length - page) & -HugePage) is > 0 and var whole)
        {
            _ = Advise(page, whole, AdviseHuge);
        }
    }

    public byte* Start { get; }

    public int Length { get; }

    public Memory<byte> Slice(int start, int length) => _array.AsMemory(_offset + start, length);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);
}
