using MetaCluster.Numerics.Simd;

namespace MetaCluster.Numerics.Dense;

/// <summary>The numerical rank of a matrix, by Gram–Schmidt on its rows, largest first.</summary>
internal static class RowSpace
{
    /// <summary>A square that has fallen by this factor still has half its digits.</summary>
    private const double Cancelled = 1e-8;

    /// <summary>
    /// Orthonormal rows that span the matrix's to within a length, and rows of zeros up to a whole tile.
    /// </summary>
    public static ComplexMatrix Of(ComplexMatrix matrix, double negligible)
    {
        var (rows, columns, rest) = (matrix.Rows, matrix.Columns, matrix.ToArray());
        Span<Complex> Row(int i) => rest.AsSpan(i * columns, columns);

        // The first rows become the basis. The squares of the others are lessened, and found afresh once they cancel.
        double[] squares = new double[rows], trusted = new double[rows];
        int rank = 0;
        for (; rank < Math.Min(rows, columns); rank++)
        {
            int longest = rank;
            for (int i = rank; i < rows; i++)
            {
                if (squares[i] <= trusted[i])
                {
                    squares[i] = Square(Row(i));
                    trusted[i] = Cancelled * squares[i];
                }

                longest = squares[i] > squares[longest] ? i : longest;
            }

            if (!(squares[longest] > negligible * negligible))
            {
                break;
            }

            var unit = Row(rank);
            Swap(unit, Row(longest));
            (squares[longest], trusted[longest]) = (squares[rank], trusted[rank]);

            // What is left of a row after many subtractions is no longer quite orthogonal to them.
            for (int i = 0; i < rank; i++)
            {
                ComplexVector.Remove(Row(i), unit);
            }

            double scale = 1 / Math.Sqrt(Square(unit));
            foreach (ref var value in unit)
            {
                value = new(value.Real * scale, value.Imaginary * scale);
            }

            for (int i = rank + 1; i < rows; i++)
            {
                var share = ComplexVector.Remove(unit, Row(i));
                squares[i] -= share.Real * share.Real + share.Imaginary * share.Imaginary;
            }
        }

        return ComplexMatrix.Of(
            ComplexMatrix.Round(Math.Max(1, rank), ComplexMatrix.Tile),
            columns,
            (i, j) => i < rank ? rest[i * columns + j] : 0);
    }

    private static double Square(ReadOnlySpan<Complex> row) => ComplexVector.Dot(row, row).Real;

    private static void Swap(Span<Complex> a, Span<Complex> b)
    {
        for (int j = 0; j < a.Length; j++)
        {
            (a[j], b[j]) = (b[j], a[j]);
        }
    }
}
