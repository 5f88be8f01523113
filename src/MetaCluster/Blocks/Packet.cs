using System.Runtime.InteropServices;

namespace MetaCluster.Blocks;

/// <summary>Builds the numbers of a command or a reply.</summary>
internal sealed class Packet
{
    private readonly List<double> _data = [];

    public int Length => _data.Count;

    public ReadOnlySpan<double> Span => CollectionsMarshal.AsSpan(_data);

    public Packet Add(params ReadOnlySpan<double> values)
    {
        _data.AddRange(values);
        return this;
    }

    public Packet Add(Complex value) => Add(value.Real, value.Imaginary);

    /// <summary>Adds a counted array of values that consist of doubles and longs.</summary>
    public Packet AddArray<T>(ReadOnlySpan<T> values)
        where T : struct => Add(values.Length).Add(MemoryMarshal.Cast<T, double>(values));

    public Packet Clear()
    {
        _data.Clear();
        return this;
    }

    public double[] ToArray()
    {
        var data = GC.AllocateUninitializedArray<double>(_data.Count);
        _data.CopyTo(data);
        return data;
    }
}

/// <summary>Reads what a <see cref="Packet"/> wrote, in the same order.</summary>
internal sealed class PacketReader(double[] data)
{
    private int _position;

    public bool AtEnd => _position == data.Length;

    public double Double() => data[_position++];

    public int Int() => checked((int)Double());

    public Complex Complex() => new(Double(), Double());

    public ReadOnlySpan<T> Array<T>()
        where T : struct
    {
        int count = Int();
        var values = MemoryMarshal.Cast<double, T>(data.AsSpan(_position))[..count];
        _position += MemoryMarshal.Cast<T, double>(values).Length;
        return values;
    }
}
