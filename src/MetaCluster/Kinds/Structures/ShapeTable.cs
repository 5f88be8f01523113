using System.Runtime.InteropServices;
using MetaCluster.Distributed.Pages;

namespace MetaCluster.Kinds.Structures;

/// <summary>
/// The shapes of a layer, left as the text of their table. Workers have checked it at one wavelength, and each block
/// reads its own share. The run parses all of it only for what cannot do without, such as a mask.
/// </summary>
internal abstract class ShapeTable(UnreadTable source)
{
    private readonly Lock _lock = new();
    private Array? _all;

    public UnreadTable Source => source;

    /// <summary>Of its rows.</summary>
    public required int Count { get; init; }

    /// <summary>The checksums of its text, which stand for it in a fingerprint.</summary>
    public required uint[] Checksums { get; init; }

    /// <summary>No size or gap is less.</summary>
    public required double Finest { get; init; }

    /// <summary>Whether this process has had to parse all of it.</summary>
    public bool IsHeld => _all is not null;

    public virtual Ridge[] Ridges => [];

    public virtual Pillar[] Pillars => [];

    /// <summary>The layer with a few of them, among which is every extreme that checks and plans depend on.</summary>
    public abstract Layer Sampled(Layer layer);

    protected T[] All<T>()
        where T : unmanaged
    {
        lock (_lock)
        {
            return (T[])(_all ??= ParseAll<T>());
        }
    }

    private T[] ParseAll<T>()
        where T : unmanaged
    {
        var (all, filled) = (GC.AllocateUninitializedArray<T>(Count), 0);
        for (int page = 0; page < source.Rows.Pages; page++)
        {
            var own = MemoryMarshal.Cast<double, T>(source.Rows.Parse(source.Pages!(page).Span, out _));
            own.CopyTo(all.AsSpan(filled));
            filled += own.Length;
        }

        return all;
    }
}
