using MetaCluster.Observing;

namespace MetaCluster.Solvers;

/// <summary>What refinement changes from one level to the next.</summary>
internal enum Knob
{
    Nodes,
    Window,
}

/// <summary>The measured error of one result: the change that the last turn of each knob made.</summary>
internal sealed class Convergence(bool windowed)
{
    private readonly List<double>[] _changes = [[], windowed ? [] : [0]];
    private double _floor;

    public Observation? Latest { get; private set; }

    /// <summary>The change in the densities at the last refinement of the nodes.</summary>
    public double DensityError { get; private set; }

    /// <summary>The same on the advisory grids.</summary>
    public double AdvisoryError { get; private set; }

    public double Estimate => Error(Knob.Nodes) + Error(Knob.Window) + _floor;

    /// <summary>The knob that is behind most of the error.</summary>
    public Knob Worst => Error(Knob.Window) > Error(Knob.Nodes) ? Knob.Window : Knob.Nodes;

    /// <summary>By how much the last refinement of the nodes cut the change; 0 before there were two.</summary>
    public double Rate => _changes[0] is [.., var before, var last] ? last / before : 0;

    /// <summary>Whether more of the worst knob has stopped helping: three turns have not halved the change, or what is left is no matter of resolution.</summary>
    public bool Stalled => (_changes[(int)Worst] is [.., var early, _, _, var last] && !(last < 0.5 * early)) || Error(Worst) < 0.1 * _floor;

    /// <summary>Takes a new level's observation. `floor` is the error that no change between levels would show.</summary>
    public void Record(Observation observation, Knob knob, Layout layout, double dark, double floor)
    {
        if (Latest is not null)
        {
            _changes[(int)knob].Add(observation.Distance(Latest, layout.Decisive, dark));
            AdvisoryError = knob == Knob.Nodes && layout.Advisory.Length > 0 ? observation.Distance(Latest, layout.Advisory, dark) : AdvisoryError;
            DensityError = knob == Knob.Nodes ? observation.DensityDistance(Latest) : DensityError;
        }

        (Latest, _floor) = (observation, floor);
    }

    /// <summary>The last change bounds what is left only if the changes fall quickly. If they fall by q a level, q/(1 − q) of it is left.</summary>
    private double Error(Knob knob) => _changes[(int)knob] switch
    {
        [] => double.PositiveInfinity,
        [.., var before, var last] when last > 0.5 * before && last > 1e-13 => last * (last < 0.75 * before ? last / (before - last) : 3),
        [.., var last] => last,
    };
}
