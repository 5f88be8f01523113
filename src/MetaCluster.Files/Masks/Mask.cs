using System.Runtime.InteropServices;
using MetaCluster.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Tables;
using static MetaCluster.Validation;

namespace MetaCluster.Files.Masks;

/// <summary>Shapes seen from above: polygons with their corners on a grid, and a layer for each pattern.</summary>
internal sealed class Mask
{
    public const string FileName = "layout.gds", OasisName = "layout.oas";

    /// <summary>Of a periodic mask: 640 MB of rectangles.</summary>
    public const int MostShapes = 10_000_000;

    /// <summary>Of a mask of rings: 800 MB, and 40 MB unless the case has a [mask].</summary>
    private const long MostCorners = 100_000_000, UsualCorners = 5_000_000;

    /// <summary>More pillars than this, 1.5 GB of GDSII, are written as OASIS unless the case says otherwise.</summary>
    private const long MostInGdsii = 50_000_000;

    /// <summary>In steps: a wider pillar has more corners than a polygon holds.</summary>
    private const double WidestPillar = 3e7;

    /// <summary>About what a placement takes.</summary>
    private const double GdsiiBytes = 30, OasisBytes = 6;

    /// <summary>One with an angle counts for so many.</summary>
    private const double TurnedWeight = 1.6;

    private const double Micron = 1e-6, Nanometre = 1e-9;

    /// <summary>A default grid has at least this many steps to a wavelength.</summary>
    private const double FewestSteps = 100;

    /// <summary>A default grid stops short of 2³¹ steps, to leave an editor room to move or size the shapes.</summary>
    private const double MostSteps = 2e9;

    private readonly MaskSection _section;
    private readonly IReadOnlyList<MaskPattern> _patterns;
    private readonly IReadOnlyList<Vertex> _repeats;
    private readonly double _grid, _metres;
    private readonly int _periods;
    private readonly bool _hasUnit;
    private readonly double _curvedCorners, _placements;
    private readonly IReadOnlyList<string> _files;
    private readonly GridPen _pen;

    /// <summary>The patterns and the problem's period are in the case's unit.</summary>
    /// <exception cref="ProblemException">GDSII cannot hold the patterns as the section asks.</exception>
    public Mask(MaskSection section, IReadOnlyList<MaskPattern> patterns, Problem problem, string? unit)
    {
        (_section, _patterns, _periods) = (section, patterns, section.Periods ?? 1);
        _repeats = problem.Scatterer.Repeats;
        double copies = Math.Pow(_periods, _repeats.Count);
        (_hasUnit, _metres) = (Units.Metres(unit) is not null, Units.Metres(unit) ?? Micron);
        Require(patterns.Count > 0, "mask", "There are no ridges or strips to draw.");
        Require(
            section.Periods is null || _repeats.Count > 0,
            "mask.periods",
            "This repeats a period, and the device has none.");
        Require(
            section.Length is null || !patterns[0].Kind.IsCurved,
            "mask.length",
            $"This is the length of ridges, and {patterns[0].Kind.Noun}s have none.");
        Require(
            _periods == 1 || copies * patterns.Sum(pattern => pattern.Count) <= MostShapes,
            "mask.periods",
            $"That makes more shapes than the limit of {MostShapes:N0}.");
        Require(
            section.Layers.Count == patterns.Count
                || (section.Layers.Count == 1 && section.Layers[0] + patterns.Count - 1 <= MaskSection.MostLayers),
            "mask.layer",
            $"Give one layer for each of the {patterns.Count} patterns, or the first alone.");

        var (left, right, bottom, top) = Bounds(patterns);
        foreach (var (x, y) in _repeats)
        {
            (left, right) = (left + (_periods - 1) * Math.Min(x, 0), right + (_periods - 1) * Math.Max(x, 0));
            (bottom, top) = (bottom + (_periods - 1) * Math.Min(y, 0), top + (_periods - 1) * Math.Max(y, 0));
        }

        double length = section.Length ?? Math.Max(right - left, _periods * (problem.Scatterer.Period ?? 0));

        // Editors hold the differences of coordinates in 32 bits too.
        double span = new[] { -left, right, right - left, -bottom, top, top - bottom, length }.Max();
        _grid = section.Grid ?? DefaultGrid(problem.Wavelength, span, unit);
        Require(
            span / _grid <= int.MaxValue - 1,
            "mask.grid",
            $"GDSII counts to {int.MaxValue:N0} steps, and the mask takes {span / _grid:G3}. Use a coarser grid.");
        _pen = new(_grid, length);
        Require(
            section.Length is null || _pen.Steps(length) > 0,
            "mask.length",
            $"This is less than the grid, {_grid:G6}.");
        _curvedCorners = copies * patterns.Where(pattern => pattern is { Kind.IsCurved: true, IsPlaced: false })
            .Select(pattern => pattern.Sample)
            .Sum(rings => Enumerable.Range(0, rings.Count).Sum(i => rings.Kind.Corners(rings[i], _grid)));
        _placements = copies * patterns.Where(pattern => pattern.IsPlaced)
            .Sum(pattern => pattern.Count * (pattern.Kind.IsTurned ? TurnedWeight : 1));
        _files = section.Files ?? [_placements > MostInGdsii ? OasisName : FileName];
        Require(
            patterns.Where(pattern => pattern.IsPlaced)
                .All(pillars => pillars.Kind.Having(ParameterRole.Size)
                    .All(size => pillars.Sample.Column(size).Max() < WidestPillar * _grid)),
            "mask.grid",
            $"A pillar may be {WidestPillar:N0} steps wide. Use a coarser grid.");
        Require(
            !section.IsGiven || _curvedCorners <= MostCorners,
            "mask",
            $"The curves take {_curvedCorners:N0} corners, and the limit is {MostCorners:N0}. Use a coarser grid.");
    }

    /// <summary>About how many bytes its pillars take.</summary>
    public double PlacedBytes => _placements * _files.Sum(name => name == FileName ? GdsiiBytes : OasisBytes);

    /// <summary>Whether it is too large to write without being asked.</summary>
    private bool IsLeftOut => !_section.IsGiven && _curvedCorners > UsualCorners;

    /// <summary>In the case's unit, for a mask that spans so much.</summary>
    public static double DefaultGrid(double wavelength, double span, string? unit)
    {
        double metres = Units.Metres(unit) ?? Micron;
        return Math.Pow(10, Math.Max(
            Math.Min(Math.Log10(Nanometre), Math.Floor(Math.Log10(wavelength * metres / FewestSteps))),
            Math.Ceiling(Math.Log10(span * metres / MostSteps)))) / metres;
    }

    /// <summary>Says what the mask assumes, and what its grid loses.</summary>
    public void Remark(Remarks remarks)
    {
        if (IsLeftOut)
        {
            remarks.Notes.Add($"{_files[0]} would take about {8e-6 * _curvedCorners:N0} MB, and is left out. "
                + "Add a [mask] to have it.");
            return;
        }

        if (!_hasUnit)
        {
            remarks.Notes.Add($"The case has no unit of length, so {_files[0]} takes its lengths as µm.");
        }

        if (_section.Files is null && _files[0] == OasisName)
        {
            remarks.Notes.Add($"The mask is written as {OasisName}, of about {PlacedBytes / 1e9:N1} GB. "
                + $"For GDSII, of about {GdsiiBytes * _placements / 1e9:N1} GB, set mask.format = \"gds\".");
        }

        int lost = 0, closed = 0;
        foreach (var pattern in _patterns.Select(pattern => pattern.AtRisk(_grid)))
        {
            for (int i = 0; i < pattern.Count; i++)
            {
                bool isSlight = pattern.Kind.LeastSize(pattern[i]) / _grid is > 0 and < GridPen.SafeSteps;
                lost += isSlight && _pen.Draw(pattern, i, 0, default).IsEmpty ? 1 : 0;
            }

            closed += pattern.Kind.Gaps(pattern, 3 * _grid)
                .Count(gap => _pen.Closes(gap.From, gap.To, pattern.Kind.IsCurved));
        }

        if (lost + closed > 0)
        {
            string nouns = string.Join(" or ", _patterns.Select(pattern => $"{pattern.Kind.Noun}s").Distinct());
            (_section.Grid is null ? remarks.Notes : remarks.Warnings).Add(
                $"On the grid of {_files[0]}, {_grid:G6}, "
                    + (_patterns.Any(own => own.Finest is null && own.Sample.Count < own.Count) ? "at least " : "")
                    + $"{lost:N0} {nouns} and {closed:N0} gaps vanish. Set a finer mask.grid.");
        }
    }

    public void Write(ResultFolder folder)
    {
        foreach (string name in IsLeftOut ? [] : _files)
        {
            using MaskWriter file = name == FileName
                ? new GdsiiWriter(folder.Create(name), _section.Cell, _grid * _metres)
                : new OasisWriter(folder.Create(name), _section.Cell, _grid * _metres);
            var placed = new PlacedShapes(file, _grid);
            foreach (var (number, pattern) in _patterns.Index())
            {
                int layer = _section.Layers.Count > 1 ? _section.Layers[number] : _section.Layers[0] + number;
                foreach (var (shapes, shift) in Copies(pattern))
                {
                    if (pattern.IsPlaced)
                    {
                        placed.Add(shapes, layer, shift);
                    }
                    else
                    {
                        Draw(shapes, shift, layer, file);
                    }
                }
            }

            placed.Finish(_section.Datatype);
            file.Finish();
        }
    }

    /// <summary>Of all corners, but for their coordinates at infinity.</summary>
    private static (double Left, double Right, double Bottom, double Top) Bounds(IReadOnlyList<MaskPattern> patterns)
    {
        double left = double.PositiveInfinity, right = -left, bottom = left, top = right;
        List<Vertex> outline = [];
        foreach (var (pattern, isPlaced) in patterns.Select(one => (one.Sample, one.IsPlaced)))
        {
            for (int i = 0; i < pattern.Count; i++)
            {
                outline.Clear();
                if (isPlaced && pattern[i] is [var middle, var height, var size, .. var more])
                {
                    size = more is [var length, _] ? Math.Max(size, length) : size;
                    outline.AddRange([new(middle - size, height - size), new(middle + size, height + size)]);
                }

                for (int part = 0; !isPlaced && part < pattern.Kind.Parts(pattern[i], double.PositiveInfinity); part++)
                {
                    // The coarsest polygon of a curve reaches the farthest.
                    pattern.Kind.Trace(pattern[i], part, double.PositiveInfinity, outline);
                }

                foreach (var (x, y) in CollectionsMarshal.AsSpan(outline))
                {
                    (left, right) = (x < left ? x : left, x > right ? x : right);
                    (bottom, top) = double.IsFinite(y) ? (Math.Min(bottom, y), Math.Max(top, y)) : (bottom, top);
                }
            }
        }

        return (left, right, bottom, top);
    }

    private void Draw(ShapeSet shapes, Vertex shift, int layer, MaskWriter file)
    {
        for (int i = 0; i < shapes.Count; i++)
        {
            for (int part = 0, parts = shapes.Kind.Parts(shapes[i], _grid); part < parts; part++)
            {
                // Each corner is rounded where it lies, so that a period off the grid does not drift.
                if (_pen.Draw(shapes, i, part, shift) is { IsEmpty: false } corners)
                {
                    file.Polygon(layer, _section.Datatype, corners);
                }
            }
        }
    }

    /// <summary>The copies of one pillar of a lattice come together, so that they make arrays.</summary>
    private IEnumerable<(ShapeSet Shapes, Vertex Shift)> Copies(MaskPattern pattern) =>
        from run in pattern.Runs
        from shapes in pattern.IsPlaced && _periods > 1
            ? Enumerable.Range(0, run.Count).Select(i => new ShapeSet(run.Kind, run[i].ToArray()))
            : [run]
        from shift in Shifts()
        select (shapes, shift);

    /// <summary>Where each copy of a periodic device lies.</summary>
    private IEnumerable<Vertex> Shifts() => _repeats.Reverse().Aggregate(
        Enumerable.Repeat(default(Vertex), 1),
        (shifts, step) =>
            from shift in shifts
            from n in Enumerable.Range(0, _periods)
            select new Vertex(shift.X + n * step.X, shift.Y + n * step.Y));
}
