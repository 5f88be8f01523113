using System.Runtime.CompilerServices;

namespace MetaCluster.Designs;

/// <summary>The phases in radians that the cells of one row should give, in the problem's time convention.</summary>
internal delegate double[] RowPhases(double[] x, double y);

/// <summary>Cells, with the phase in radians that each should give and the coefficient that it does.</summary>
internal sealed record ChosenCells(ShapeSet Cells, double[] Wanted, Complex[] Given)
{
    /// <summary>The same cells under the orthogonal polarization, if that has a target too.</summary>
    public ChosenCells? Orthogonal { get; init; }

    public double[] Sizes => Cells.Column(Cells.Kind.Having(ParameterRole.Size)[0]);

    /// <summary>By how much a cell misses its phase, in degrees.</summary>
    public double Miss(int cell) =>
        double.RadiansToDegrees(Math.IEEERemainder(Given[cell].Phase - Wanted[cell], Math.Tau));

    public static ChosenCells Join(ShapeKind kind, IReadOnlyList<ChosenCells> rows)
    {
        if (rows is [var only])
        {
            return only;
        }

        var cells = ShapeSet.Join(kind, [.. rows.Select(row => row.Cells)]);
        ChosenCells Of(List<ChosenCells> parts) =>
            new(cells, [.. parts.SelectMany(row => row.Wanted)], [.. parts.SelectMany(row => row.Given)]);
        List<ChosenCells> others = [.. rows.Select(row => row.Orthogonal).OfType<ChosenCells>()];
        return Of([.. rows]) with { Orthogonal = others.Count > 0 ? Of(others) : null };
    }
}

/// <summary>
/// A layout as a function of the site: it gives any row or patch on demand, so that a device too large to hold can
/// still be written out and sampled. Thread-safe.
/// </summary>
internal sealed class CellMap
{
    /// <summary>Of a device too large to hold, rows with about this many cells stand for it.</summary>
    private const int SampledCells = 200_000;

    /// <summary>Runs this short stay in the young heap.</summary>
    private const int LongestRun = 2048;

    private const long CellsAhead = 20_000;

    private readonly Func<double[], double, ChosenCells> _row;
    private readonly Lazy<Palette> _palette;

    /// <summary>Of cells that a function chooses, for the sites of one row.</summary>
    public CellMap(Sites sites, Func<double[], double, ChosenCells> row, Func<Palette> palette)
    {
        (Sites, _row, _palette) = (sites, row, new(palette));
        Sample = ChosenCells.Join(sites.Kind, [.. SampledRows(sites).Select(own => row(own.X, own.Y))]);
    }

    public Sites Sites { get; }

    /// <summary>Whether the cells are few enough for <see cref="Sample"/> to be all of them.</summary>
    public bool IsHeld => Sites.Count <= CellPlan.MostCells;

    /// <summary>All the cells, or else evenly spaced rows of them.</summary>
    public ChosenCells Sample { get; }

    /// <summary>For a lattice.</summary>
    public Palette Palette => _palette.Value;

    /// <summary>Of cells with one size. A free target gains the constant that makes the most of the library.</summary>
    public static CellMap BySize(Sites sites, RowPhases target, bool isFree, CellChooser chooser)
    {
        double offset =
            isFree ? chooser.BestOffset([.. SampledRows(sites).SelectMany(row => target(row.X, row.Y))]) : 0;
        return new(sites, (x, y) => Choose(sites, chooser, x, y, target(x, y), offset), () => new(
            sites.Shapes(new double[chooser.Table.Length], 0, Array.ConvertAll(chooser.Table, cell => cell.Size)),
            (x, y) => Array.ConvertAll(target(x, y), phase => Palette.Entry(phase + offset, chooser.Table.Length))));
    }

    /// <summary>All the cells, a run at a time. The next are found while one is in use.</summary>
    public IEnumerable<ChosenCells> Runs()
    {
        if (IsHeld)
        {
            yield return Sample;
            yield break;
        }

        int rows = (int)(CellsAhead * Sites.Rows / Sites.Count) + 1;
        List<ChosenCells> Some(int first) =>
        [
            .. from row in Enumerable.Range(first, Math.Min(rows, Sites.Rows - first))
               from x in Sites.X(row).Chunk(LongestRun)
               select At(x, Sites.Y(row)),
        ];
        var next = Task.Run(() => Some(0));
        for (int first = 0; first < Sites.Rows; first += rows)
        {
            var (ready, later) = (next.GetAwaiter().GetResult(), first + rows);
            next = later < Sites.Rows ? Task.Run(() => Some(later)) : next;
            foreach (var run in ready)
            {
                yield return run;
            }
        }
    }

    /// <summary>The cells whose centres lie in a rectangle.</summary>
    public ChosenCells Patch((double From, double To) x, (double From, double To) y) => ChosenCells.Join(
        Sites.Kind,
        [
            .. from row in Enumerable.Range(0, Sites.Rows)
               where Sites.Y(row) >= y.From && Sites.Y(row) <= y.To
               select At(Sites.X(row, x.From, x.To), Sites.Y(row)),
        ]);

    /// <summary>The cells that these points of one row would have.</summary>
    public ChosenCells At(double[] x, double y) => x.Length > 0 ? _row(x, y) : new(new(Sites.Kind, []), [], []);

    private static IEnumerable<(double[] X, double Y)> SampledRows(Sites sites)
    {
        int stride = sites.Count <= CellPlan.MostCells ? 1 : (int)Math.Min(sites.Rows, sites.Count / SampledCells);
        return Enumerable.Range(0, sites.Rows).Where(row => (row - sites.Rows / 2) % stride == 0)
            .Select(row => (X: sites.X(row), Y: sites.Y(row))).Where(row => row.X.Length > 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ChosenCells Choose(
        Sites sites, CellChooser chooser, double[] x, double y, double[] wanted, double offset)
    {
        var (sizes, given) = (new double[x.Length], new Complex[x.Length]);
        var table = sites is LatticeSites ? chooser.Table : null;
        for (int i = 0; i < x.Length; i++)
        {
            wanted[i] += offset;
            (sizes[i], given[i]) = table?[Palette.Entry(wanted[i], table.Length)] ?? chooser.Cell(wanted[i]);
        }

        return new(sites.Shapes(x, y, sizes), wanted, given);
    }
}
