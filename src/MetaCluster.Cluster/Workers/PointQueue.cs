using System.Diagnostics;
using MetaCluster.Cluster.Messages;
using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Workers;

/// <summary>
/// One worker's part in a sweep. Its threads take points one by one, and the answers go back in batches.
/// </summary>
internal sealed class PointQueue : IDisposable
{
    /// <summary>How much more memory than forecast a solve may come to need as it refines.</summary>
    private const int Growth = 8;

    /// <summary>The longest that an answer waits for others, which bounds what is lost with a node or a run.</summary>
    private static readonly TimeSpan s_holdingTime = TimeSpan.FromSeconds(5);

    private readonly long _id;
    private readonly Workshop _shop;
    private readonly Crew _crew;
    private readonly Action<JobMessage> _send;
    private readonly CancellationTokenSource _ended = new();
    private readonly List<PointAnswer> _answers = [];
    private readonly Timer _timer;
    private readonly SharedWork _shared;
    private int _unanswered, _batch;
    private double _seconds;

    public PointQueue(long id, Workshop shop, Crew crew, Action<JobMessage> send)
    {
        (_id, _shop, _crew, _send) = (id, shop, crew, send);
        _timer = new(_ => Flush());
        _shared = new(Workshop.SharedBytes(shop.Memory));
    }

    public void Add(Distribute work)
    {
        lock (_answers)
        {
            (_unanswered, _batch) = (_unanswered + work.Points.Length, work.Batch);
        }

        int taken = 0;
        _crew.Post(() => Answer(work, Interlocked.Increment(ref taken) - 1), work.Points.Length);
    }

    public void Dispose()
    {
        _ended.Cancel();
        _timer.Dispose();
    }

    private void Answer(Distribute work, int index)
    {
        if (_ended.IsCancellationRequested)
        {
            return;
        }

        long start = Stopwatch.GetTimestamp();
        PointAnswer answer;
        try
        {
            answer = new(work.Points[index], SolveAll(work.Problems[index], work), null);
        }
        catch (Exception error)
        {
            answer = new(work.Points[index], null, Fault.Of(error));
        }

        lock (_answers)
        {
            _answers.Add(answer);
            _seconds += Stopwatch.GetElapsedTime(start).TotalSeconds;
            if (--_unanswered > 0 && _answers.Count < _batch)
            {
                _ = _answers.Count == 1 && _timer.Change(s_holdingTime, Timeout.InfiniteTimeSpan);
                return;
            }
        }

        Flush();
    }

    private Solution? SolveAll(Problem problem, Distribute work)
    {
        List<Solution> solved =
            [.. problem.Companions.Prepend(problem).Select(own => Solve(own, work)!).TakeWhile(own => own is not null)];
        return solved.Count > problem.Companions.Count ? solved[0].With(solved[1..]) : null;
    }

    /// <summary>
    /// Declines whatever memory might cut short, so that a result never depends on where it was computed.
    /// </summary>
    private Solution? Solve(Problem problem, Distribute work)
    {
        var (numerics, memory) = (_shop.Numerics, _shop.Memory / _shop.Threads);
        var forecast = numerics.Check(problem, long.MaxValue);
        if (forecast.Seconds > work.MaxSeconds || forecast.Bytes > memory / Growth)
        {
            return null;
        }

        object key = new();
        try
        {
            double share = Claim.Growth * forecast.Bytes / _shop.Memory;
            var claim = new Claim(_id, share, DateTime.UtcNow.Ticks, work.Owner, Stance.Ask);
            _shop.Ledger.Await(key, claim, _send, _ended.Token);
            var blocks = new SerialExchange(all => numerics.CreateBranch(problem, all));
            var solution = _shared.Share(() => numerics.Solve(problem, blocks, memory, null, _ended.Token));
            double bytes = (double)forecast.Bytes * solution.Nodes / Math.Max(1, forecast.Nodes);
            if (!solution.ToleranceReached && bytes > memory / Growth)
            {
                return null;
            }

            _shop.Load.CountPoint();
            return solution;
        }
        finally
        {
            _shop.Ledger.Release(key);
        }
    }

    private void Flush()
    {
        Harvest harvest;
        lock (_answers)
        {
            (harvest, _seconds) = (new(_id, [.. _answers], _seconds), 0);
            _answers.Clear();
        }

        if (harvest.Answers.Length > 0 && !_ended.IsCancellationRequested)
        {
            _send(harvest);
        }
    }
}
