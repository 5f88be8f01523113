using System.Buffers;
using System.Runtime.InteropServices;

namespace MetaCluster.Files.Arrays;

/// <summary>A complex number as h5py knows it: a compound of two doubles named r and i.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct ComplexPair
{
    public double r, i;
}

/// <summary>Shows an array of Complex as pairs, so that a large grid is written without a copy.</summary>
internal sealed class ComplexPairs(Complex[] values) : MemoryManager<ComplexPair>
{
    public override Span<ComplexPair> GetSpan() => MemoryMarshal.Cast<Complex, ComplexPair>(values.AsSpan());

    public override MemoryHandle Pin(int elementIndex = 0) => values.AsMemory(elementIndex).Pin();

    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }
}
