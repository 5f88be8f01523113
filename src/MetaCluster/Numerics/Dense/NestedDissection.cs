namespace MetaCluster.Numerics.Dense;

/// <summary>
/// Solves a sum of small dense systems, such as finite elements, by the multifrontal method. Parts are joined in a
/// tree, and an unknown is eliminated as soon as all the parts that share it have been joined.
/// </summary>
/// <param name="unknowns">How many there are.</param>
/// <param name="loads">The number of right-hand sides.</param>
/// <param name="parts">The unknowns of every part. −1 is one that is held at 0.</param>
internal sealed class NestedDissection(int unknowns, int loads, IEnumerable<int[]> parts)
{
    private readonly int[] _sharing = Tally(unknowns, parts), _place = [.. Enumerable.Repeat(-1, unknowns)];
    private readonly List<(int[] Inner, int[] Outer, ComplexMatrix Solved)> _steps = [];

    /// <summary>What the eliminations hold.</summary>
    public long Bytes => _steps.Sum(step => 16L * step.Inner.Length * (step.Inner.Length + step.Outer.Length + loads));

    /// <summary>A part, whose matrix has its loads as further columns.</summary>
    public static Front Part(int[] numbers, ComplexMatrix matrix) => new(numbers, null, matrix);

    public Front Join(params Front[] fronts)
    {
        List<int> all = [], counts = [];
        foreach (var front in fronts)
        {
            foreach (var (i, number) in front.Unknowns.Index().Where(own => own.Item >= 0))
            {
                if (_place[number] < 0)
                {
                    _place[number] = all.Count;
                    all.Add(number);
                    counts.Add(0);
                }

                counts[_place[number]] += front.Counts?[i] ?? 1;
            }
        }

        int[] inner = [.. all.Where((number, i) => counts[i] == _sharing[number])];
        int[] outer = [.. all.Where((number, i) => counts[i] < _sharing[number])];
        int[] kept = Array.ConvertAll(outer, number => counts[_place[number]]), order = [.. inner, .. outer];
        for (int i = 0; i < order.Length; i++)
        {
            _place[order[i]] = i;
        }

        var (n, m) = (inner.Length, outer.Length);
        ComplexMatrix own = new(n, n), across = new(n, m + loads), back = new(m, n), rest = new(m, m + loads);
        foreach (var (numbers, _, matrix) in fronts)
        {
            int[] at = [.. numbers.Select(i => i < 0 ? -1 : _place[i]), .. Enumerable.Range(n + m, loads)];
            for (int i = 0; i < numbers.Length; i++)
            {
                if (at[i] >= 0)
                {
                    var (left, right, row) = at[i] < n ? (own, across, at[i]) : (back, rest, at[i] - n);
                    double sign = at[i] < n ? 1 : -1;
                    Scatter(matrix.Real(i), at, sign, left.Real(row), right.Real(row));
                    Scatter(matrix.Imaginary(i), at, sign, left.Imaginary(row), right.Imaginary(row));
                }
            }
        }

        Array.ForEach(order, number => _place[number] = -1);
        if (n > 0)
        {
            _steps.Add((inner, outer, GaussJordan.Solve(own, across)));
            MatrixProduct.Add(back, _steps[^1].Solved, rest);
        }

        return new(outer, kept, rest);
    }

    /// <summary>The solution under one load, once all parts are joined.</summary>
    public Complex[] Solution(int load)
    {
        var values = new Complex[unknowns];
        foreach (var (inner, outer, solved) in Enumerable.Reverse(_steps))
        {
            for (int i = 0; i < inner.Length; i++)
            {
                var sum = solved[i, outer.Length + load];
                for (int j = 0; j < outer.Length; j++)
                {
                    sum -= solved[i, j] * values[outer[j]];
                }

                values[inner[i]] = sum;
            }
        }

        return values;
    }

    /// <summary>
    /// With no loads: the unknowns as rows, from those of the last front, which were never eliminated. A column is one
    /// solution. Only the rows that are wanted need be there.
    /// </summary>
    public ComplexMatrix[] Extend(int[] kept, ComplexMatrix values, IEnumerable<int>? wanted = null)
    {
        var (rows, needed) = (new ComplexMatrix[unknowns], wanted?.ToHashSet());
        var steps = _steps.FindAll(step =>
        {
            bool counts = needed?.Overlaps(step.Inner) ?? true;
            needed?.UnionWith(counts ? step.Outer : []);
            return counts;
        });
        for (int i = 0; i < kept.Length; i++)
        {
            rows[kept[i]] = values.Row(i);
        }

        var gathered = new ComplexMatrix(steps.Select(step => step.Outer.Length).Append(0).Max(), values.Columns);
        foreach (var (inner, outer, solved) in Enumerable.Reverse(steps))
        {
            for (int j = 0; j < outer.Length; j++)
            {
                Entrywise.Set(-1, rows[outer[j]], gathered.Row(j));
            }

            var found = MatrixProduct.Of(solved, gathered.Corner(outer.Length, values.Columns));
            for (int i = 0; i < inner.Length; i++)
            {
                rows[inner[i]] = found.Row(i);
            }
        }

        return rows;
    }

    private static void Scatter(ReadOnlySpan<double> row, int[] at, double sign, Span<double> left, Span<double> right)
    {
        for (int j = 0; j < at.Length; j++)
        {
            if (at[j] >= left.Length)
            {
                right[at[j] - left.Length] += row[j];
            }
            else if (at[j] >= 0)
            {
                left[at[j]] += sign * row[j];
            }
        }
    }

    private static int[] Tally(int unknowns, IEnumerable<int[]> parts)
    {
        int[] counts = new int[unknowns];
        foreach (int number in parts.SelectMany(own => own).Where(own => own >= 0))
        {
            counts[number]++;
        }

        return counts;
    }

    /// <summary>Joined parts, reduced to the unknowns that others share, with how often they have each.</summary>
    internal sealed record Front(int[] Unknowns, int[]? Counts, ComplexMatrix Matrix);
}
