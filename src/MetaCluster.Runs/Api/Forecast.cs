using MetaCluster.Cluster;
using MetaCluster.Runs;
using MetaCluster.Runs.Text;

namespace MetaCluster.Api;

/// <summary>What one run of a valid case will take in this process.</summary>
public sealed class Forecast
{
    private readonly CaseCheck _check;
    private readonly double _slowness;

    internal Forecast(Case input)
    {
        _check = CaseCheck.Of(input.File, input.Amend, Memory.Usable);
        _slowness = CoreSpeed.Slowness();
        (Bytes, Time) = (CheckText.Bytes(_check), TimeSpan.FromSeconds(_slowness * _check.Forecast.Seconds));
        Notes = [.. _check.Case.Notes.Union(_check.Search?.Plan.Remarks.Notes ?? [])];
        Warnings =
        [
            .. _check.Case.Warnings.Union(_check.Forecast.Warnings).Union(_check.Search?.Plan.Remarks.Warnings ?? []),
            .. _check.Forecast.Output.Warnings("."),
        ];
    }

    /// <summary>Of memory, at most.</summary>
    public long Bytes { get; }

    /// <summary>On one core.</summary>
    public TimeSpan Time { get; }

    /// <summary>What was assumed where the case is silent.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Those that are known before a solve.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The text that the command prints, fitted to so many columns.</summary>
    public string Describe(int? width = null) =>
        Boundary.Print(width, printer => CheckText.Print(_check, _slowness, printer));
}
