using Akka.Actor;

namespace MetaCluster.Cluster.Actors;

internal static class Spawn
{
    /// <summary>
    /// Creates an actor from a delegate, which starts faster than Akka's expression trees and reflection.
    /// </summary>
    public static IActorRef Actor<T>(
        IActorRefFactory parent, Func<T> create, string? name = null, string? dispatcher = null)
        where T : ActorBase
    {
        var props = Props.CreateBy(new Producer<T>(create));
        return parent.ActorOf(dispatcher is null ? props : props.WithDispatcher(dispatcher), name);
    }

    private sealed class Producer<T>(Func<T> create) : IIndirectActorProducer
        where T : ActorBase
    {
        public Type ActorType => typeof(T);

        public ActorBase Produce() => create();

        public void Release(ActorBase actor)
        {
        }
    }
}
