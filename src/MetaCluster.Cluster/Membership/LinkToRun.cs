using Akka.Actor;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Network;

namespace MetaCluster.Cluster.Membership;

/// <summary>A node's end of a link. To the worker it is a run's coordinators.</summary>
internal sealed class LinkToRun(IActorRef run, Workplace workplace, Func<bool> isSuspect)
    : Link(isSuspect, workplace.Traffic)
{
    protected override void PreStart()
    {
        base.PreStart();
        Peer = run;
        Send(workplace.Welcome);
    }

    protected override void PostStop()
    {
        base.PostStop();
        workplace.Worker.Tell(new Disconnected(), Self);
        _ = workplace.TidyAsync();
    }

    protected override void Deliver(object message)
    {
        if (message is JobMessage)
        {
            workplace.Worker.Tell(message, Self);
        }
    }

    protected override void Accept(object message)
    {
        if (message is JobMessage or Leaving)
        {
            Send(message);
        }
    }
}
