using Akka.Actor;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Network;
using MetaCluster.Cluster.Workers;

namespace MetaCluster.Cluster.Membership;

/// <summary>A node's end of a link. To the worker it is a run's coordinators.</summary>
/// <param name="run">Leads to the other end.</param>
/// <param name="workplace">This node's.</param>
/// <param name="dial">Connects to the run's port, with a ticket for pages.</param>
/// <param name="isSuspect">As for any link.</param>
internal sealed class LinkToRun(
    Connection run, Workplace workplace, Func<long, CancellationToken, Task<Stream>> dial, Func<bool> isSuspect)
    : Link(() => Task.FromResult(run), isSuspect, workplace.Traffic)
{
    private readonly Dictionary<long, Borrower> _borrowers = [];

    protected override void PreStart()
    {
        base.PreStart();
        Send(workplace.Welcome);
    }

    protected override void PostStop()
    {
        base.PostStop();
        workplace.Worker.Tell(new Disconnected(), Self);
        _borrowers.Values.ToList().ForEach(borrower => borrower.Dispose());
        _ = workplace.TidyAsync();
    }

    protected override void Deliver(object message)
    {
        if (message is not JobMessage request)
        {
            return;
        }

        var ended = request is Begin or End && _borrowers.Remove(request.Job, out var own) ? own : null;
        if (request is Begin { Ticket: not 0 and var ticket } begin)
        {
            var borrower = _borrowers[begin.Job] =
                new(cancellation => dial(ticket, cancellation), bytes => workplace.Traffic.Count(bytes, 0));
            request = begin with { Problem = begin.Problem with { Pages = borrower.Read } };
        }

        workplace.Worker.Tell(request, Self);
        ended?.Dispose();
    }

    protected override void Accept(object message)
    {
        if (message is JobMessage or Leaving)
        {
            Send(message);
        }
    }
}
