using System.Runtime.CompilerServices;

namespace MetaCluster.Numerics.Dense;

/// <summary>Some rows and columns of a matrix, in any order.</summary>
internal readonly struct Selection
{
    private readonly ComplexMatrix _matrix;

    /// <summary>In doubles. Their sum leads to an entry's real part.</summary>
    private readonly int[] _rows, _columns;

    public Selection(in ComplexMatrix matrix, int[] rows, int[] columns)
    {
        var (offset, stride) = (matrix.Offset, matrix.Stride);
        (_matrix, _rows, _columns) = (matrix, Array.ConvertAll(rows, row => offset + row * stride), columns);
    }

    private Selection(in Selection other) => (_matrix, _rows, _columns) = (other._matrix, other._columns, other._rows);

    public Selection Transposed => new(this);

    /// <summary>Copies these entries into the first rows and columns of a matrix.</summary>
    public void CopyTo(in ComplexMatrix target) => Move(target, isTaking: false);

    /// <summary>The reverse.</summary>
    public void Take(in ComplexMatrix source) => Move(source, isTaking: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(in ComplexMatrix other, bool isTaking)
    {
        var (data, columns) = (_matrix.Data, _columns);
        for (int half = 0; half < 2 * _rows.Length; half++)
        {
            var line = other.Data.AsSpan(other.Offset + half * other.Plane, columns.Length);
            int start = _rows[half / 2] + half % 2 * _matrix.Plane;
            for (int j = 0; j < columns.Length && !isTaking; j++)
            {
                line[j] = data[start + columns[j]];
            }

            for (int j = 0; j < columns.Length && isTaking; j++)
            {
                data[start + columns[j]] = line[j];
            }
        }
    }
}
