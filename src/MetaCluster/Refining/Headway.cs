namespace MetaCluster.Refining;

/// <summary>
/// The share of a whole solve that is done, which never falls. The levels to come are not known, so each piece of
/// work takes of what is left its own share of the time that is then expected.
/// </summary>
internal sealed class Headway(Action<string, double> report)
{
    private double _start, _end, _done;

    /// <summary>Begins the next piece of work: so many seconds, after which so many more are expected.</summary>
    public void Begin(double seconds, double after) =>
        (_start, _end) = (_end, _end + (1 - _end) * (seconds > 0 ? seconds / (seconds + after) : 0));

    /// <summary>Takes the share of the present piece that is done.</summary>
    public void Report(string stage, double fraction)
    {
        _done = double.MaxNumber(Math.Max(_done, _start), double.Lerp(_start, _end, Math.Clamp(fraction, 0, 1)));
        report(stage, _done);
    }
}
