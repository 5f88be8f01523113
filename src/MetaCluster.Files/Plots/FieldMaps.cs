using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MetaCluster.Files.Plots.Drawing;
using OxyPlot;

namespace MetaCluster.Files.Plots;

/// <summary>The plates of maps of one grid.</summary>
internal sealed class FieldMaps
{
    /// <summary>Raster pixels to a pixel of the plate, for dense screens and print.</summary>
    private const double Density = 1.5;

    private readonly ConcurrentDictionary<(Shown, int Result, int Columns), Lazy<Raster>> _rasters = new();
    private readonly PlottedRun _run;
    private readonly int _index;
    private readonly Grid _grid;
    private readonly MapFrame _frame;

    public FieldMaps(PlottedRun run, int index)
    {
        (_run, _index, _grid) = (run, index, run.Problem.Grids[index]);
        Scale Along(string name, Axis axis) =>
            (_run.Lengths.Axis(name) with { Min = Math.Min(axis.From, axis.To), Max = Math.Max(axis.From, axis.To) }).Spanning([], 0);
        _frame = new(Along("x", _grid.X), Along("y", _grid.Y), _grid.X.Count, _grid.Y.Count);
    }

    private enum Shown
    {
        RealPart,
        Magnitude,
        Intensity,
        Error,
    }

    private int Count => _run.Results.Count;

    /// <summary>Null where the picture or the grid is too coarse for a wavelength, since the real part would then be moiré.</summary>
    public Figure? RealPart() => RealPartColumns() is { } columns
        ? Draw("real", $"Re {_run.Field}", $"The {_run.Part(_index)} field.", columns, SharedScale(Shown.RealPart, columns, [.. Enumerable.Range(0, Count)]))
        : null;

    public Figure Magnitude() => Draw(
        "magnitude",
        $"|{_run.Field}|",
        $"The {_run.Part(_index)} field." + (RealPartColumns() is null ? " Its real part is too fine to draw." : ""),
        Columns(Count),
        SharedScale(Shown.Magnitude, Columns(Count), [.. Enumerable.Range(0, Count)]));

    /// <summary>|u|² of the reference, for a plate of so many columns.</summary>
    public Map Intensity(int columns)
    {
        Raster raster = Read(Shown.Intensity, Count - 1, columns);
        return Outlined(
            new(_run.Name(_run.Reference), _frame, raster, ColourMap.Magnitude, Visible(raster.Limit())), columns);
    }

    public Figure? Errors() => Count < 2 ? null : Draw(
        "error",
        $"Error of {_run.Field}",
        $"The absolute distance from “{_run.Name(_run.Reference)}”. Each panel has its own scale.",
        Columns(Count - 1),
        [.. Enumerable.Range(0, Count - 1).Select(i => ErrorMap(i, Columns(Count - 1), _run.Name(_run.Results[i])))]);

    /// <summary>The crudest result, the reference and their difference.</summary>
    public Figure? Comparison()
    {
        int columns = Columns(3);
        bool real = Resolves(columns);
        return Count < 2 ? null : Draw(
            "comparison",
            real ? $"Re {_run.Field}" : $"|{_run.Field}|",
            $"The {_run.Part(_index)} field, and the error of {_run.Name(_run.Results[0])}.",
            columns,
            [.. SharedScale(real ? Shown.RealPart : Shown.Magnitude, columns, [0, Count - 1]), ErrorMap(0, columns, "absolute error")]);
    }

    /// <summary>Wide maps take fewer to a row, or they would be slivers, and tall ones take more.</summary>
    private int Columns(int panels) => (panels, _frame.Aspect) switch
    {
        (1, _) or (_, < 0.25) or (3, < 0.45) => 1,
        (4 or 7 or 8 or > 9, > 1.4) => 4,
        (2 or 4, _) or (_, < 0.45) => 2,
        _ => 3,
    };

    /// <summary>A few results may take a row each, if that makes room for their waves.</summary>
    private int? RealPartColumns() => Resolves(Columns(Count)) ? Columns(Count) : Count <= 3 && Resolves(1) ? 1 : null;

    private bool Resolves(int columns)
    {
        OxySize size = _frame.Size(Plate.PanelWidth(columns));
        return FieldLines.Resolves(_grid.X, size.Width, _run.ShortestWavelength)
            && FieldLines.Resolves(_grid.Y, size.Height, _run.ShortestWavelength);
    }

    /// <summary>Outlines nearer together than a few pixels would cover the field.</summary>
    private Map Outlined(Map map, int columns)
    {
        bool inView = _frame.Y.Max >= 0 && _frame.Y.Min <= _run.Problem.Scatterer.Thickness;
        int most = inView ? (int)(_frame.Size(Plate.PanelWidth(columns)).Width / 6) : 0;
        return map with { Pieces = _run.Silhouette?.Invoke(_frame.X.Min!.Value, _frame.X.Max!.Value, most) };
    }

    /// <summary>One scale for all, but for a diverging order, which would blank the others.</summary>
    private Map[] SharedScale(Shown shown, int columns, int[] results)
    {
        var maps = new Map[results.Length];
        Parallel.For(0, maps.Length, i =>
        {
            Raster raster = Read(shown, results[i], columns);
            maps[i] = new(_run.Name(_run.Results[results[i]]), _frame, raster, shown == Shown.RealPart ? ColourMap.Diverging : ColourMap.Magnitude, raster.Limit());
        });
        double cap = 2 * maps[^1].Limit, shared = maps.Where(m => m.Limit <= cap).Max(m => m.Limit);
        return [.. maps.Select(m => m.Limit > cap ? m with { Title = m.Title + " (own scale)" } : m with { Limit = Visible(shared) })];
    }

    private Map ErrorMap(int result, int columns, string title)
    {
        Raster raster = Read(Shown.Error, result, columns);
        return new(title, _frame, raster, ColourMap.Error, Visible(raster.Limit()));
    }

    private static double Visible(double limit) => limit is > 1e-140 and < 1e140 ? limit : 1;

    private Raster Read(Shown shown, int result, int columns) => _rasters.GetOrAdd((shown, result, columns), _ => new(() =>
    {
        Complex[] field = shown == Shown.Error ? _run.Results[result].Grids[_index].Values : _run.Shown(_run.Results[result], _index);
        Complex[] reference = _run.Reference.Grids[_index].Values;
        OxySize size = _frame.Size(Plate.PanelWidth(columns));
        return Raster.Read(_frame.Columns, _frame.Rows, (int)(Density * size.Width), (int)(Density * size.Height), (row, values) =>
        {
            int start = (_grid.Y.From < _grid.Y.To ? _frame.Rows - 1 - row : row) * _frame.Columns;
            Fill(shown, field.AsSpan(start, values.Length), reference.AsSpan(start, values.Length), values);
            if (_grid.X.From > _grid.X.To)
            {
                values.Reverse();
            }
        });
    })).Value;

    // Code compiled ahead of time calls Complex's members, where this inlines them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(Shown shown, ReadOnlySpan<Complex> field, ReadOnlySpan<Complex> reference, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            double size = PlottedRun.Size(shown == Shown.Error ? field[i] - reference[i] : field[i]);
            values[i] = shown == Shown.RealPart ? field[i].Real : shown == Shown.Intensity ? size * size : size;
        }
    }

    private Figure Draw(string suffix, string quantity, string note, int columns, Map[] maps)
    {
        string title = $"{quantity} on grid “{_grid.Name}”";
        note += _run.Lengths.Note
            + (_frame.ToScale ? "" : " The axes are not to one scale.")
            + (maps[0].Raster.Width < _frame.Columns || maps[0].Raster.Height < _frame.Rows ? $" Smoothed from {_frame.Columns} × {_frame.Rows} points." : "")
            + (maps.Any(m => m.Raster.HasGaps) ? " Grey: not finite." : "")
            + _run.Omission;
        var topic = suffix == "comparison" ? Topic.Comparison : Topic.Field;
        return Figure.Of(
            $"map-{_grid.Name}-{suffix}", topic, title, note, [.. maps.Select(map => Outlined(map, columns))], columns);
    }
}
