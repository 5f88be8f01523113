using System.Buffers;
using System.Runtime.CompilerServices;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Transforms;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// Where the pieces of each line lie in the parcels of a <see cref="LatticeTranspose{T}"/>, which it holds in place. A
/// line below 0 is missing, and is passed over.
/// </summary>
internal sealed unsafe class ParcelTiles<T>(Parcel[] parcels, int count) : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly MemoryHandle[] _pins = Array.ConvertAll(parcels, parcel => parcel.Data.Pin());

    /// <summary>Each one's address in line 0, its step from line to line, and its rows.</summary>
    private readonly (nint Start, int Step, int Rows)[] _tiles = new (nint, int, int)[count];

    private static int Lanes => ComplexBatch<T>.Lanes;

    public void Place(int tile, int parcel, int offset, int step, int rows) =>
        _tiles[tile] = ((nint)((ComplexBatch<T>*)_pins[parcel].Pointer + offset), step, rows);

    /// <summary>
    /// Puts in the parcels one line of the batch of rows that starts at `first`, or takes it out. The values have room
    /// for whole tiles.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Across(int line, int first, ComplexBatch<T>* values, bool putting)
    {
        var partial = stackalloc ComplexBatch<T>[Lanes];
        foreach (var (start, step, rows) in line < 0 ? [] : _tiles)
        {
            int used = rows - first < Lanes ? rows - first : 0;
            ComplexBatch<T>* packed = (ComplexBatch<T>*)start + line * step + first, tile = used > 0 ? partial : packed;
            Copy(packed, tile, putting ? 0 : used);
            T* from = (T*)(putting ? values : tile), to = (T*)(putting ? tile : values);
            LaneTiles<T>.Transpose(from, 2 * Lanes, to, 2 * Lanes);
            LaneTiles<T>.Transpose(from + Lanes, 2 * Lanes, to + Lanes, 2 * Lanes);
            Copy(tile, packed, putting ? used : 0);
            values += Lanes;
        }
    }

    /// <summary>
    /// The same for a line of columns. Those of each batch are numbered after those of the one before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Along(int line, ComplexBatch<T>* values, bool putting)
    {
        foreach (var (start, step, rows) in line < 0 ? [] : _tiles)
        {
            var packed = (ComplexBatch<T>*)start + line * step;
            Copy(putting ? values : packed, putting ? packed : values, rows);
            values += rows;
        }
    }

    /// <summary>Notes what either will touch of two lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Foresee(LinePair pair, int first, Lookahead ahead)
    {
        foreach (int line in (ReadOnlySpan<int>)[pair.Even, pair.Odd])
        {
            foreach (var (start, step, _) in line < 0 ? [] : _tiles)
            {
                ahead.Add((ComplexBatch<T>*)start + line * step + first, RowBands.Width);
            }
        }
    }

    public void Dispose() => Array.ForEach(_pins, pin => pin.Dispose());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(ComplexBatch<T>* from, ComplexBatch<T>* to, nint count)
    {
        for (nint i = 0; i < count; i++)
        {
            to[i] = from[i];
        }
    }
}
