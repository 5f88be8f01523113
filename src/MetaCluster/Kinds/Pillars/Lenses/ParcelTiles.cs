using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Transforms;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// Where the pieces of each line lie in the parcels of a <see cref="LatticeTranspose{T}"/>, which it holds in place. A
/// line below 0 is missing, and is passed over. If they are packed, each tile of a line is one run of
/// <see cref="PackedBatches"/>.
/// </summary>
internal sealed unsafe class ParcelTiles<T>(Parcel[] parcels, int count, bool isPacked) : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly MemoryHandle[] _pins = Array.ConvertAll(parcels, parcel => parcel.Data.Pin());

    /// <summary>Each one's address in line 0, its step in bytes from line to line, and its rows.</summary>
    private readonly (nint Start, int Step, int Rows)[] _tiles = new (nint, int, int)[count];

    private static int Lanes => ComplexBatch<T>.Lanes;

    private int Size => SizeOf(isPacked);

    /// <summary>The bytes of a batch in a parcel.</summary>
    public static int SizeOf(bool isPacked) => sizeof(ComplexBatch<T>) / (isPacked ? 2 : 1);

    public void Place(int tile, int parcel, int offset, int step, int rows) =>
        _tiles[tile] = ((nint)_pins[parcel].Pointer + (nint)offset * Size, step * Size, rows);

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
            int used = rows - first < Lanes ? rows - first : isPacked ? Lanes : 0;
            nint place = start + (nint)line * step + first * Size;
            var tile = used > 0 ? partial : (ComplexBatch<T>*)place;
            Move(place, tile, putting ? 0 : used, putting);
            T* from = (T*)(putting ? values : tile), to = (T*)(putting ? tile : values);
            LaneTiles<T>.Transpose(from, 2 * Lanes, to, 2 * Lanes);
            LaneTiles<T>.Transpose(from + Lanes, 2 * Lanes, to + Lanes, 2 * Lanes);
            Move(place, tile, putting ? used : 0, putting);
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
            Move(start + (nint)line * step, values, rows, putting);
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
                ahead.Add((void*)(start + (nint)line * step + first * Size), RowBands.Width / (isPacked ? 2 : 1));
            }
        }
    }

    public void Dispose() => Array.ForEach(_pins, pin => pin.Dispose());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(nint place, ComplexBatch<T>* values, nint count, bool putting)
    {
        if (!isPacked || count == 0)
        {
            ComplexBatch<T>* from = putting ? values : (ComplexBatch<T>*)place;
            ComplexBatch<T>* to = putting ? (ComplexBatch<T>*)place : values;
            for (nint i = 0; i < count; i++)
            {
                to[i] = from[i];
            }
        }
        else if (putting)
        {
            PackedBatches.Pack((ComplexBatch<float>*)values, (Vector256<int>*)place, count);
        }
        else
        {
            PackedBatches.Unpack((Vector256<int>*)place, (ComplexBatch<float>*)values, count);
        }
    }
}
