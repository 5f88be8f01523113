using MetaCluster.Designs.Optimising;
using MetaCluster.Kinds.Structures;
using static System.FormattableString;

namespace MetaCluster.Designs.Structures;

/// <summary>What may change of the ridges of one layer, or the strips of one film.</summary>
/// <param name="Pattern">The layer or the film.</param>
/// <param name="Edges">Whether each edge is free, rather than each width about its centre.</param>
/// <param name="MinFeature">The least ridge, and the least gap.</param>
/// <param name="Span">What the edges of a finite device must stay within.</param>
internal sealed record Freedom(Pattern Pattern, bool Edges, double MinFeature, (double Start, double End)? Span)
{
    /// <summary>Whether the slant varies too, so that no layout stays its own mirror image.</summary>
    public bool MaySlant { get; init; }
}

/// <summary>
/// Frees the widths or the edges of a pattern, so that no ridge or gap gets too small. Where the conditions are mirror
/// images of themselves, only the left half is free. Rings are the ridges that a diameter meets.
/// </summary>
internal sealed class RidgeConstraints
{
    private const string Key = "optimize.min_feature";

    private readonly Freedom _freedom;
    private readonly Ridge[] _ridges;
    private readonly double _least, _middle, _room;
    private readonly int _all;
    private readonly bool _ofRings;

    /// <exception cref="ProblemException">No layout keeps the constraints.</exception>
    public RidgeConstraints(Freedom freedom, IReadOnlyList<Condition> conditions)
    {
        var structure = (Structure)conditions[0].Problem.Scatterer;
        (_freedom, _ofRings) = (freedom, structure.Concentric);
        Ridge[] given = [.. freedom.Pattern.In(structure).Where(ridge => ridge.Width > 0).OrderBy(r => r.Centre)];
        _ridges = structure.Concentric ? RingVariables.Across(given) : given;
        _all = _ridges.Length * (freedom.Edges ? 2 : 1);
        Validation.Require(_ridges.Length > 0, "optimize", "There are no ridges to vary.");
        Validation.Require(freedom.MinFeature > 0, Key, "The least feature must be a positive length.");
        Validation.Require(
            conditions.All(condition => Math.Abs(condition.Bias) < freedom.MinFeature),
            Key,
            "The least feature must exceed the etch bias, or a ridge or a gap would vanish.");

        // The margin outweighs the rounding of an edge into a centre and a width, and back.
        var (start, end) = freedom.Span ?? (_ridges[0].Start, _ridges[^1].End);
        _least = freedom.MinFeature + 1e-14 * (
            Math.Abs(start) + Math.Abs(end) + (structure.Period ?? 0) + freedom.MinFeature);
        if (structure.Period is { } period)
        {
            start = (_ridges[0].Start + _ridges[^1].End - period + _least) / 2;
            end = start + period - _least;
        }

        (_middle, _room) = ((start + end) / 2, (end - start) / (2 * _ridges.Length));
        IsSymmetric = structure.Concentric
            || (structure.Period is null && IsMirrored(_ridges) && conditions.All(IsMirrored));
        var own = new RidgePattern(freedom.Pattern.Fill(structure, given), freedom.Pattern);
        var pattern = structure.Concentric ? new(new([new(0, 1, 1, _ridges)]), new(0, OfFilm: false)) : own;
        double scale = Math.Min(_room, conditions.Min(condition => condition.Problem.Wavelength) / 4);
        ShapeVariables line = freedom.Edges
            ? OfEdges(pattern, scale, start, end)
            : OfWidths(pattern, scale, start, end, structure.Period);
        Variables = structure.Concentric ? new RingVariables(own, line) : line;
    }

    /// <summary>Their shapes are the ridges that have a width, from left to right.</summary>
    public ShapeVariables Variables { get; }

    public bool IsSymmetric { get; }

    private int Count => IsSymmetric ? (_all + 1) / 2 : _all;

    private EdgeVariables OfEdges(RidgePattern pattern, double scale, double start, double end)
    {
        double highest = (IsSymmetric ? _middle - _least / 2 : end) - (Count - 1) * _least;
        double margin = _least - _freedom.MinFeature;
        Validation.Require(
            highest - start > 2 * margin,
            Key,
            Invariant($"{_ridges.Length:N0} ridges{(_ofRings ? " across the rings" : "")} ")
            + "and their gaps leave no room to move: "
            + Invariant($"the least feature must be below {LargestFeature(end - start):G4}."));
        var edges = _ridges.SelectMany(ridge => new[] { ridge.Start, ridge.End }).Take(Count);
        double[] given = [.. edges.Select((edge, i) => edge - i * _least)];
        return new(pattern, new(Count, start + margin, highest - margin), scale, given, _least, _middle);
    }

    private double LargestFeature(double span) => _freedom.Span is null ? (span + _least) / _all : span / (_all - 1);

    /// <summary>Each ridge keeps to its own half of the distance to each neighbour.</summary>
    private ParameterVariables OfWidths(RidgePattern pattern, double scale, double start, double end, double? period)
    {
        double wrap = period is null ? double.NaN : _ridges[0].Centre + period.Value - _ridges[^1].Centre - _least;
        double Room(int left) => left >= 0 && left < _all - 1 ? _ridges[left + 1].Centre - _ridges[left].Centre - _least
            : period is not null ? wrap
            : 2 * (left < 0 ? _ridges[0].Centre - start : end - _ridges[^1].Centre) - (_least - _freedom.MinFeature);
        double[] most = [.. Enumerable.Range(0, Count).Select(i => Math.Min(Room(i - 1), Room(i)))];
        Validation.Require(
            most.Min() > _least,
            Key,
            "A ridge and its gap do not fit in a cell: "
            + Invariant($"the least feature must be below {(most.Min() + _least) / 2:G4}."));
        int[] groups = [.. Enumerable.Range(0, _all).Select(i => i < Count ? i : _all - 1 - i)];
        return new(pattern, [new(RidgeShape.Width, [.. most.Select(_ => _least)], most)], scale, groups);
    }

    private bool IsMirrored(Ridge[] ridges)
    {
        Ridge[] sorted = [.. ridges.Where(ridge => ridge.Width > 0).OrderBy(ridge => ridge.Centre)];
        return sorted.Zip(Enumerable.Reverse(sorted)).All(pair => IsMiddle((pair.First.Start + pair.Second.End) / 2));
    }

    private bool IsMiddle(double x) => Math.Abs(x - _middle) < 1e-5 * _room;

    private bool IsMirrored(Condition condition) =>
        condition.Problem.Scatterer is Structure own && own.Patterns.All(IsMirrored)
        && own.Layers.All(layer => layer.Slant == 0) && !_freedom.MaySlant
        && condition.Problem.Source switch
        {
            GaussianBeam beam => beam.Angle == 0 && IsMiddle(beam.Focus.X),
            LineSource line => IsMiddle(line.Position.X),
            var wave => ((PlaneWave)wave).Angle == 0,
        }
        && condition.Objective switch
        {
            FocusObjective focus => IsMiddle(focus.At.X),
            BeamObjective beam => beam.Angle == 0 && IsMiddle((beam.Start + beam.End) / 2),
            _ => false,
        };
}
