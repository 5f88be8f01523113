using System.Threading.Channels;
using Akka.Actor;
using MetaCluster.Cluster.Actors;
using MetaCluster.Cluster.Messages;

namespace MetaCluster.Cluster.Coordination;

/// <summary>
/// Lets code that is no actor write to workers, and read their answers and the roster's changes in turn.
/// </summary>
internal sealed class Inbox : IDisposable
{
    private readonly Channel<(IActorRef, JobMessage)?> _events = Channel.CreateUnbounded<(IActorRef, JobMessage)?>();
    private readonly Roster _roster;
    private readonly IActorRef _actor;

    public Inbox(ActorSystem system, Roster roster)
    {
        _roster = roster;
        _actor = Spawn.Actor(system, () => new Reader(_events.Writer));
        roster.Changed += Wake;
    }

    public void Send(IActorRef worker, JobMessage message) => worker.Tell(message, _actor);

    /// <summary>Ends the one job that an inbox has with a worker.</summary>
    public void End(IActorRef worker, long job)
    {
        worker.Tell(new End(job), _actor);
        worker.Tell(new Disconnected(), _actor);
    }

    /// <summary>The next answer, or null if the roster has changed.</summary>
    public ValueTask<(IActorRef Worker, JobMessage Answer)?> ReadAsync(CancellationToken cancellation) =>
        _events.Reader.ReadAsync(cancellation);

    public void Dispose()
    {
        _roster.Changed -= Wake;
        _actor.Tell(PoisonPill.Instance);
    }

    private void Wake() => _events.Writer.TryWrite(null);

    private sealed class Reader(ChannelWriter<(IActorRef, JobMessage)?> events) : UntypedActor
    {
        protected override void OnReceive(object message) =>
            _ = message is JobMessage answer && events.TryWrite((Sender, answer));
    }
}
