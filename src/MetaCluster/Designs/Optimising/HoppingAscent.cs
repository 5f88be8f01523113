using MetaCluster.Distributed.Wire;

namespace MetaCluster.Designs.Optimising;

/// <summary>
/// Climbs, and where that levels off, hops from the best point and climbs again. A lens does not care for its common
/// phase, so its optima lie along the line on which all sizes grow together, parted by the resonances that single cells
/// must cross. The hops follow that line while they gain, and the best point is then climbed to its end.
/// </summary>
/// <param name="variables">What is free.</param>
/// <param name="start">A feasible point.</param>
/// <param name="hops">Whether to hop, if the variables have a <see cref="ShapeVariables.Hop"/>.</param>
internal sealed class HoppingAscent(ShapeVariables variables, double[] start, bool hops)
{
    /// <summary>A climb has levelled off once so many rounds add less than Slight to the logarithm.</summary>
    private const int Patience = 6;

    private const double Slight = 2e-3;

    /// <summary>The best value of this climb, after each of its last rounds.</summary>
    private readonly List<double> _recent = [];

    private readonly double[] _start = start;
    private Ascent _ascent = From(variables, start);
    private double[] _best = start;

    /// <summary>The value there, and the best before this climb.</summary>
    private double _value = double.NegativeInfinity, _before = double.NegativeInfinity;

    /// <summary>±1 for the way of the hops, once one is chosen; and the ways that are left, with that one.</summary>
    private int _way, _ways = hops && variables.Hop > 0 ? 2 : 0;

    public double[] Trial => _ascent.Trial;

    public bool HasEnded => _ascent.HasEnded;

    /// <summary>The parameters of the process are last, and do not hop.</summary>
    private int Sizes => _start.Length - variables.Process.Count;

    public void Tell(double value, double[] gradient)
    {
        (_best, _value) = value > _value ? (Trial, value) : (_best, _value);
        _ascent.Tell(value, gradient);
        _recent.Add(double.MaxNumber(value, _recent.LastOrDefault(double.NegativeInfinity)));
        _recent.RemoveRange(0, Math.Max(0, _recent.Count - Patience - 1));
        if (_ways > 0 && (_ascent.HasEnded || (_recent.Count > Patience && _recent[^1] < _recent[0] + Slight)))
        {
            Hop();
        }
    }

    public void Write(WireWriter w) => _ascent.Write(
        w.Array<double>([.. _recent]).Array<double>(_best).Number(_value).Number(_before).Integer(_way).Integer(_ways));

    public void Read(WireReader r)
    {
        _recent.Clear();
        _recent.AddRange(r.Array<double>());
        (_best, _value, _before, _way, _ways) = (r.Array<double>(), r.Number(), r.Number(), r.Integer(), r.Integer());
        _ascent.Read(r);
    }

    private static Ascent From(ShapeVariables variables, double[] point) =>
        new(variables.Feasible, variables.Scale, point, variables.Process.Count > 0);

    /// <summary>The first hop goes the way that the sizes have drifted. After a gain, the other way is known.</summary>
    private void Hop()
    {
        (_way, _ways) = _way == 0 ? (_best.Zip(_start, (a, b) => a - b).Take(Sizes).Sum() < 0 ? -1 : 1, _ways)
            : _value > _before + Slight ? (_way, 1)
            : (-_way, _ways - 1);
        double shift = _ways > 0 ? _way * variables.Hop : 0;
        _ascent = From(variables, variables.Feasible.Project([.. _best.Select((x, i) => i < Sizes ? x + shift : x)]));
        _before = _value;
        _recent.Clear();
    }
}
