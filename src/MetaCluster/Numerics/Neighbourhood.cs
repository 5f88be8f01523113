namespace MetaCluster.Numerics;

/// <summary>Finds which of many points lie near one, by sorting them into square cells.</summary>
internal sealed class Neighbourhood
{
    /// <summary>Cells grow until there are no more than this along a side.</summary>
    private const double MostCells = 1 << 30;

    private const long CellsToAPoint = 8;

    private readonly Complex[] _points;
    private readonly Complex _corner;
    private readonly double _cell;
    private readonly long[] _keys;
    private readonly int[] _order;
    private readonly long _columns;

    /// <summary>Where each cell starts in the order, row by row; or none, if most cells are empty.</summary>
    private readonly int[] _starts = [];

    /// <summary>Points are x + iy. `cell` is best about the usual radius of a search.</summary>
    public Neighbourhood(Complex[] points, double cell)
    {
        _corner = points.Length == 0 ? 0 : new Complex(points.Min(at => at.Real), points.Min(at => at.Imaginary));
        var far = points.Length == 0 ? 0 : new Complex(points.Max(at => at.Real), points.Max(at => at.Imaginary));
        double span = (far - _corner).Magnitude;
        (_points, _cell) = (points, Math.Max(Math.Max(cell, span / MostCells), double.Epsilon));
        _keys =
            Array.ConvertAll(points, at => Key(Cell(at.Imaginary - _corner.Imaginary), Cell(at.Real - _corner.Real)));
        (_order, _columns) = ([.. Enumerable.Range(0, points.Length)], Cell(far.Real - _corner.Real) + 1);
        long cells = _columns * (Cell(far.Imaginary - _corner.Imaginary) + 1);
        if (cells > CellsToAPoint * points.Length)
        {
            Array.Sort(_keys, _order);
            return;
        }

        _starts = new int[cells + 1];
        Array.ForEach(_keys, key => _starts[Place(key)]++);
        for (int i = 1; i < _starts.Length; i++)
        {
            _starts[i] += _starts[i - 1];
        }

        long[] keys = [.. _keys];
        for (int p = keys.Length - 1; p >= 0; p--)
        {
            int at = --_starts[Place(keys[p])];
            (_keys[at], _order[at]) = (keys[p], p);
        }
    }

    /// <summary>Fills a list with the points within a radius.</summary>
    public List<int> Within(Complex centre, double radius, List<int> found)
    {
        var local = centre - _corner;
        long left = Cell(local.Real - radius), right = Cell(local.Real + radius), top = Cell(local.Imaginary + radius);
        found.Clear();
        for (int i = First(Key(Cell(local.Imaginary - radius), left)); i < _keys.Length && _keys[i] >> 32 <= top;)
        {
            long row = _keys[i] >> 32, column = (uint)_keys[i];
            if (column < left || column > right)
            {
                i = First(Key(column < left ? row : row + 1, left));
                continue;
            }

            var step = _points[_order[i]] - centre;
            if (step.Real * step.Real + step.Imaginary * step.Imaginary <= radius * radius)
            {
                found.Add(_order[i]);
            }

            i++;
        }

        return found;
    }

    private static long Key(long row, long column) => row << 32 | column;

    private long Cell(double offset) => (long)Math.Clamp(offset / _cell, 0, MostCells + 1);

    private long Place(long key) =>
        Math.Min((key >> 32) * _columns + Math.Min((uint)key, _columns), _starts.Length - 1);

    private int First(long key)
    {
        if (_starts.Length > 0)
        {
            return _starts[Place(key)];
        }

        var (low, high) = (0, _keys.Length);
        while (low < high)
        {
            int middle = low + (high - low) / 2;
            (low, high) = _keys[middle] < key ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
