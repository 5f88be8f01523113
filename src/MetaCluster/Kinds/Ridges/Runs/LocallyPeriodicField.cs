using MetaCluster.Kinds.Ridges.Faces;
using MetaCluster.Layered;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>
/// The locally periodic approximation on a run of cells. Each is solved as a grating under the ray that meets it, and
/// its zeroth harmonic multiplies the load. On a finite device this is the departure from the background.
/// </summary>
internal sealed class LocallyPeriodicField : IField
{
    private readonly Geometry _geometry, _window;
    private readonly CellGrid _grid;
    private readonly UnitCells _cells;
    private readonly Load _load;
    private readonly CellResponse?[] _responses;
    private readonly Dictionary<(long Cell, double Xi), (Geometry Cell, RunField Field)> _solved = [];

    /// <summary>Takes a run of the cells, and the window of the geometry that they lie on.</summary>
    public LocallyPeriodicField(
        Geometry geometry, Stretches window, CellGrid grid, (long First, long End) run, UnitCells cells, Load load)
    {
        (_geometry, _grid, _cells, _load) = (geometry, grid, cells, load);
        _window = geometry with { Edges = window.Cuts[..^1], After = window.Sections[..^1], Period = null };
        var (first, end) = run;
        var ends = Enumerable.Range(0, (int)(end - first) + 1).Select(i => grid.Start(first + i));
        double[] cuts = [.. ends.Union(load.Cuts.Where(x => x > grid.Start(first) && x < grid.Start(end))).Order()];
        (Stretches, _responses) = (new(cuts, new int[cuts.Length]), new CellResponse?[cuts.Length - 1]);
    }

    public Stretches Stretches { get; }

    public double Gain => Enumerable.Range(0, Stretches.Count).Select(j => Response(j).Gain).DefaultIfEmpty().Max();

    public Func<int, Trace> OnFace(Side side, FieldComponent component) => stretch =>
    {
        double xi = CellOf(stretch).Xi;
        var background = _geometry.Period is null ? _cells.Response(Background(), _load.Side, xi).On(side) : 0;
        return LoadOn(stretch, Response(stretch).On(side) - background);
    };

    public Func<int, double, Complex> Inside(double y, FieldComponent component, Derivative derivative)
    {
        var readers = new Dictionary<RunField, Func<double, Complex>>();
        Complex Read(long number, double xi, double offset)
        {
            if (!_solved.TryGetValue((number, xi), out var solved))
            {
                var cell = number == long.MinValue ? Background() : Cell(number);
                _solved[(number, xi)] = solved = (cell, _cells.Solve(cell, _load.Side, xi));
            }

            readers[solved.Field] =
                readers.GetValueOrDefault(solved.Field)
                    ?? UnitCells.Inside(solved.Cell, solved.Field, xi, y, derivative);
            return readers[solved.Field](offset);
        }

        return (stretch, x) =>
        {
            var (number, xi) = CellOf(stretch);
            double offset = x - _grid.Start(number);
            var background = _geometry.Period is null ? Read(long.MinValue, xi, offset) : 0;
            return (Read(number, xi, offset) - background) * LoadOn(stretch, 1).At(x, slope: false);
        };
    }

    private CellResponse Response(int stretch) =>
        _responses[stretch] ??= _cells.Response(Cell(CellOf(stretch).Number), _load.Side, CellOf(stretch).Xi);

    private Geometry Cell(long number) => _cells.Cell(_window, _grid.Start(number), _grid.Pitch);

    private Geometry Background() => _geometry.With([(0, 0)], _grid.Pitch);

    private (long Number, double Xi) CellOf(int stretch)
    {
        long number = _grid.At(Stretches.Middle(stretch));
        return (number, _load.Ray(_grid.Start(number) + _grid.Pitch / 2));
    }

    private Trace LoadOn(int stretch, Complex factor)
    {
        var (waves, start) = (_load.At(Stretches.Middle(stretch)), Stretches.Cuts[stretch]);
        var forward = ComplexLanes.Pack(
            [.. waves.Amplitudes.Select((amplitude, q) => factor * amplitude * waves.Phase(q, start))]);
        return new(start, Stretches.Width(stretch), waves.Lanes(), forward, new ComplexLanes[forward.Length]);
    }
}
