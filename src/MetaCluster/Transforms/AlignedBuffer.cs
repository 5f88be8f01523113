using System.Runtime.InteropServices;

namespace MetaCluster.Transforms;

/// <summary>Uninitialised work space on a cache line's boundary, which the collector's arrays do not offer.</summary>
internal readonly unsafe ref struct AlignedBuffer<T>(int length)
    where T : unmanaged
{
    public T* Pointer { get; } = (T*)NativeMemory.AlignedAlloc((nuint)length * (nuint)sizeof(T), 64);

    public Span<T> Span => new(Pointer, length);

    public void Dispose() => NativeMemory.AlignedFree(Pointer);
}
