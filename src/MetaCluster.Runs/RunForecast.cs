using MetaCluster.Files.Cases;
using MetaCluster.Files.Reports;
using MetaCluster.Refining;
using MetaCluster.Solvers;

namespace MetaCluster.Runs;

/// <summary>
/// What a whole run takes in one process, from its start to its last file. Times are processor times on the reference
/// core of <see cref="CoreSpeed"/>. The constants are fitted to the runs of `benchmarks/forecasts.py`.
/// </summary>
internal sealed class RunForecast
{
    /// <summary>The code and stacks of the process, which no limit on its heap counts.</summary>
    public const long NativeBytes = 150_000_000;

    /// <summary>The runtime, the actors, and the compilation of the solver's inner loops.</summary>
    private const double StartSeconds = 1.4;

    /// <summary>
    /// Resident bytes over those that are alive, since the collector is slow to give large arrays back.
    /// </summary>
    private const double Garbage = 1.4;

    /// <summary>
    /// The young generation fills before its first collection: bytes, and the forecast seconds that may fill it, since
    /// a hard problem takes several times as long.
    /// </summary>
    private const double YoungBytes = 300e6, YoungSeconds = 3;

    private readonly Outlook _solve, _picture;

    /// <summary>The limit is the bytes that the solver may fill.</summary>
    /// <exception cref="ProblemException">The problem is not valid, or its first levels exceed the limit.</exception>
    public RunForecast(LoadedCase @case, long memoryLimit)
    {
        (var start, _solve) = @case.IsSolved ? Engine.Foresee(@case.Problem, memoryLimit)
            : @case.HasFields ? SurveyRun.Foresee(@case, memoryLimit)
            : (new(0, 0, 0, 0, []), new(0, 0, 0));
        _solve = _solve with { Seconds = _solve.Seconds * (1 + @case.Whole.Companions.Count) };
        (Blocks, Warnings, Output) = (start.Blocks, start.Warnings, OutputSize.Of(@case));
        _picture = Report.BeamProblem(@case) is { } rough ? Engine.Foresee(rough, long.MaxValue).Outlook : new(0, 0, 0);
    }

    public long Nodes => _solve.Nodes;

    public int Blocks { get; }

    /// <summary>The solver's, known before it starts.</summary>
    public IReadOnlyList<string> Warnings { get; }

    public OutputSize Output { get; }

    /// <summary>A bound on the process's resident memory, where the heap has room to grow.</summary>
    public long Bytes => Resident(_solve.MostBytes + _picture.MostBytes, Garbage, YoungBytes);

    /// <summary>What it is likely to be, if the levels that are expected meet the tolerance.</summary>
    public long UsualBytes => Resident(Math.Max(_solve.UsualBytes, _picture.UsualBytes), 1.2, YoungBytes / 6);

    public double Seconds => StartSeconds + _solve.Seconds + _picture.Seconds + Output.Seconds;

    /// <summary>The time of a sweep of so many points, each solved in so many seconds.</summary>
    public static double SweepSeconds(int points, double each) => StartSeconds + points * each;

    /// <summary>
    /// A bound on the resident memory of a sweep that solves some points at once, and the part of it that they share.
    /// </summary>
    /// <param name="atOnce">The points that are solved side by side.</param>
    /// <param name="groups">How many sets of points may have their factors in common.</param>
    /// <param name="mostShared">What a worker keeps at most.</param>
    public (long Bytes, long Shared) OfSweep(int atOnce, int groups, long mostShared)
    {
        // The levels below the last add up to less than it.
        double shared = Math.Min(mostShared, 2 * groups * _solve.MostBytes);
        return ((long)(NativeBytes + YoungBytes + Garbage * (atOnce * _solve.MostBytes + shared)), (long)shared);
    }

    private long Resident(double solving, double garbage, double young) =>
        (long)(NativeBytes + garbage * (solving + Output.Memory)
            + young * Math.Min(1, (Seconds - StartSeconds) / YoungSeconds));
}
