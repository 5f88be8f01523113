using MetaCluster.Observing;

namespace MetaCluster.Refining;

/// <summary>One result as the levels go by: its latest observation, and how that has changed.</summary>
internal sealed class Convergence(int knobs, double erratic, ObservedRows rows)
{
    private Observation? _latest;

    public Observation Latest => _latest ?? throw new InvalidOperationException("No level has been solved.");

    public ErrorHistory History { get; private set; } = ErrorHistory.Empty(knobs) with { Erratic = erratic };

    /// <summary>The change on the advisory grids at the last turn of knob 0.</summary>
    public double AdvisoryError { get; private set; }

    /// <summary>Takes a new level's observation. A field weaker than `dark` counts as that.</summary>
    public void Record(Observation observation, int knob, double dark, double floor)
    {
        if (_latest is not null)
        {
            History = History.After(knob, observation.Distance(_latest, rows.Decisive, dark));
            if (knob == 0)
            {
                AdvisoryError = rows.Advisory.Length > 0 ? observation.Distance(_latest, rows.Advisory, dark) : 0;
                History = History with { AuxiliaryError = observation.AuxiliaryDistance(_latest) };
            }
        }

        (_latest, History) = (observation, History with { Floor = floor, Residual = observation.Residual });
    }
}
