using System.Net;
using Akka.Actor;
using MetaCluster.Cluster.Coordination;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Network;
using MetaCluster.Cluster.Workers;

namespace MetaCluster.Cluster.Membership;

/// <summary>
/// A run's end of a link. To coordinators it is the node's worker, and it is on the roster for as long as it is open.
/// </summary>
internal sealed class LinkToNode(
    IPEndPoint node, Func<Task<Connection>> connect, Roster roster, Lender lender, Func<bool> isSuspect,
    Action<string> notice)
    : Link(connect, isSuspect, new Traffic())
{
    private readonly Dictionary<long, IActorRef> _owners = [];
    private readonly Dictionary<long, long> _tickets = [];
    private bool _welcomed, _leaving;

    protected override void PostStop()
    {
        base.PostStop();
        _tickets.Values.ToList().ForEach(lender.Recall);
        if (_welcomed && roster.Failure is null)
        {
            notice(_leaving ? $"Node {node} has left." : $"Lost node {node}. Its work will be redone elsewhere.");
            roster.Remove(Self);
        }
    }

    protected override void Deliver(object message)
    {
        switch (message)
        {
            case Welcome welcome when !_welcomed:
                _welcomed = true;
                notice($"Using node {node}, with {welcome.Threads} thread{(welcome.Threads == 1 ? "" : "s")}.");
                roster.Add(new WorkerHandle(Self, $"node {node}", welcome.Threads, welcome.Memory)
                {
                    Address = node.ToString(),
                    SharedHost = welcome.SharedHost,
                });
                break;
            case Leaving:
                _leaving = true;
                roster.MarkLeaving(Self);
                break;
            case JobMessage answer when _owners.TryGetValue(answer.Job, out var owner):
                owner.Tell(answer, Self);
                break;
        }
    }

    protected override void Accept(object message)
    {
        if (message is not JobMessage request)
        {
            return;
        }

        if (request is Begin or Distribute or Claim)
        {
            _owners[request.Job] = Sender;
        }
        else if (request is End)
        {
            _owners.Remove(request.Job);
            lender.Recall(_tickets.Remove(request.Job, out long ticket) ? ticket : 0);
        }

        if (request is Begin { Problem.Pages: { } pages } begin)
        {
            request = begin with { Ticket = _tickets[request.Job] = lender.Lend(pages) };
        }

        try
        {
            Send(request);
        }
        catch (Exception error) when (error is ProblemException or OutOfMemoryException)
        {
            Sender.Tell(new Failed(request.Job, (request as Distribute)?.Points ?? [], Fault.Of(error)), Self);
        }
    }

    protected override void Broken(string reason)
    {
        foreach (var (job, owner) in _owners)
        {
            owner.Tell(new Failed(job, [], new Fault(FaultKind.Link, 0, "", reason)), Self);
        }
    }
}
