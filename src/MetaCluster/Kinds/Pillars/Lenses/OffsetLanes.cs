using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Transforms;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>Turns the coupling along x onto the offsets of a grid, for some entries, with a row in each lane.</summary>
internal sealed unsafe class OffsetLanes<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Smaller entries count for nothing, and would slow single precision down.</summary>
    private const double Vanishing = 1e-20;

    /// <summary>Each of the two transforms that follow doubles its values.</summary>
    private const double Weight = 0.25;

    private readonly PillarBasis _basis;
    private readonly CouplingTable _table;
    private readonly SiteGrid _grid;
    private readonly KernelEntry[] _entries;

    /// <summary>The runs of the table's columns that the entries need.</summary>
    private readonly (int First, int Count)[] _runs;

    private readonly int _width;
    private readonly T* _rows;
    private readonly Vector256<T>* _values;

    /// <summary>exp(inθ); and the shares of each component in the even and the odd one of the turned frame.</summary>
    private readonly ComplexBatch<T>* _turns, _shares;

    public OffsetLanes(PillarBasis basis, CouplingTable table, SiteGrid grid, KernelEntry[] entries, Scratch scratch)
    {
        (_basis, _table, _grid, _entries) = (basis, table, grid, new KernelEntry[entries.Length]);
        bool[] needed = new bool[2 * table.Pairs / Tile + 1];
        Array.ForEach(entries, entry => needed[entry.Pair / Tile] = true);
        var (runs, places) = (new List<(int First, int Count)>(), new int[needed.Length]);
        for (int tile = 0; tile < needed.Length; tile++)
        {
            if (needed[tile])
            {
                (places[tile], _width) = (_width, _width + Tile);
                if (tile == 0 || !needed[tile - 1])
                {
                    runs.Add((tile * Tile, 0));
                }

                runs[^1] = (runs[^1].First, runs[^1].Count + Tile);
            }
        }

        for (int i = 0; i < entries.Length; i++)
        {
            _entries[i] = entries[i] with { Pair = places[entries[i].Pair / Tile] + entries[i].Pair % Tile };
        }

        _runs = [.. runs];
        _rows = scratch.Aligned<T>(2 * _width * Lanes).Pointer;
        _values = scratch.Aligned<Vector256<T>>(2 * _width).Pointer;
        _turns = scratch.Aligned<ComplexBatch<T>>(basis.HighestHarmonic + 1).Pointer;
        _shares = scratch.Aligned<ComplexBatch<T>>(2 * basis.Count).Pointer;
    }

    private static int Lanes => ComplexBatch<T>.Lanes;

    private static int Tile => ComplexMatrix.Tile;

    /// <summary>Writes C·(−1)ⁿ of the rows from `top` on into a column of the entries' lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Stage(int column, int top, BatchLines<T> lines)
    {
        var taper = Interpolate(column, top);
        var components = _basis.Components;
        for (int i = 0; i < components.Length; i++)
        {
            var turn = _turns[components[i].Harmonic];
            _shares[2 * i] = components[i].IsOdd ? new(turn.Imaginary, turn.Real) : new(turn.Real, -turn.Imaginary);
            _shares[2 * i + 1] =
                _shares[2 * i] * Vector256.Create(components[i].Harmonic % 2 == 0 ? T.One : T.NegativeOne);
        }

        var (least, to) = (Vector256.Create(T.CreateTruncating(Vanishing)), (nint)(lines[0] + column));
        foreach (ref readonly var entry in _entries.AsSpan())
        {
            ComplexBatch<T> a = _shares[2 * entry.Row], b = _shares[2 * entry.Column + 1];
            a = entry.IsTapered ? a * taper : a;
            Vector256<T> even = a.Real * b.Real, odd = a.Imaginary * b.Imaginary;
            Vector256<T>* real = _values + entry.Pair, imaginary = real + _width;
            var x = ComplexBatch<T>.Fused(even, real[0], odd * real[1]);
            var y = ComplexBatch<T>.Fused(even, imaginary[0], odd * imaginary[1]);
            var vanishes = Vector256.LessThan(Vector256.Abs(x) + Vector256.Abs(y), least);
            *(ComplexBatch<T>*)to = new(Vector256.AndNot(x, vanishes), Vector256.AndNot(y, vanishes));
            to += lines.Stride * sizeof(ComplexBatch<T>);
        }
    }

    /// <summary>Reads the table and the direction of each lane's offset, and returns their tapers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<T> Interpolate(int column, int top)
    {
        ComplexBatch<T> taper = default;
        for (int lane = 0, line = top; lane < Lanes; lane++, line++)
        {
            var offset = new Complex(column * _grid.StepX, line * _grid.StepY);
            double distance = Math.Sqrt(offset.Real * offset.Real + offset.Imaginary * offset.Imaginary);
            bool counts = line < _grid.Rows && column + line > 0 && !(_grid.Centred && (column + line) % 2 != 0);
            Complex turn = 1, step = counts ? offset * (1 / distance) : 0;
            for (int n = 0; n <= _basis.HighestHarmonic; n++, turn *= step)
            {
                _turns[n][lane] = turn;
            }

            taper[lane] = (1 - (double)column / _grid.Columns) * (1 - (double)line / _grid.Rows);
            T* row = _rows + 2 * _width * lane;
            if (counts)
            {
                _table.At(distance, _runs, Weight, row, row + _width);
            }
            else
            {
                new Span<T>(row, 2 * _width).Clear();
            }
        }

        for (int i = 0; i < 2 * _width; i += Lanes)
        {
            LaneTiles<T>.Transpose(_rows + i, 2 * _width, (T*)(_values + i), Lanes);
        }

        return taper.Real;
    }
}
