using System.Net;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using MetaCluster.Cluster.Actors;
using MetaCluster.Cluster.Wire;

namespace MetaCluster.Cluster.Network;

/// <summary>The actor system that faces the network: Akka's remoting and membership, and our links.</summary>
internal static class ClusterSystem
{
    public const string Name = "metacluster", WorkerRole = "worker", GateName = "gate", LinkDispatcher = "links";

    public static ExtendedActorSystem Create(
        NetworkSettings settings, Listener listener, Dialer dialer, bool isWorker) =>
        (ExtendedActorSystem)ActorSystem.Create(Name, ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(Configure(isWorker)),
            SerializerGuard.Setup(settings.Release),
            new TransportSetup(listener, dialer, settings.Tls is not null)));

    public static IPEndPoint EndPoint(Address address) => SocketTransport.EndPoint(address);

    public static Address AddressOf(ActorSystem system, IPEndPoint peer) =>
        ((ExtendedActorSystem)system).Provider.DefaultAddress.WithHost(SocketTransport.Host(peer)).WithPort(peer.Port);

    public static ActorSelection GateOf(ActorSystem system, IPEndPoint peer) =>
        system.ActorSelection(new RootActorPath(AddressOf(system, peer)) / "user" / GateName);

    private static Config Configure(bool isWorker)
    {
        string? given = Environment.GetEnvironmentVariable("METACLUSTER_AKKA_LOG")?.ToUpperInvariant();
        string level = given is "DEBUG" or "INFO" or "WARNING" or "ERROR" ? given : "OFF";
        return ConfigurationFactory.ParseString($$"""
            # Heartbeats keep threads of their own, whatever floods the pool.
            dedicated.executor = "{{typeof(SleepingThreads).AssemblyQualifiedName}}"
            {{LinkDispatcher}}.executor = "{{typeof(CallerRuns).AssemblyQualifiedName}}"
            akka {
              loglevel = {{level}}
              stdout-loglevel = OFF
              log-dead-letters = off
              log-serializer-override-on-start = off
              scheduler.tick-duration = 30ms
              coordinated-shutdown { run-by-clr-shutdown-hook = off, run-by-actor-system-terminate = off }
              coordinated-shutdown.default-phase-timeout = 2s
              actor {
                provider = cluster
                serialization-settings.allow-unregistered-types = off
                default-dispatcher = ${dedicated}
                internal-dispatcher = ${dedicated}
              }
              remote {
                untrusted-mode = on
                trusted-selection-paths = [
                  "/user/{{GateName}}", "/system/cluster/core/daemon", "/system/cluster/heartbeatReceiver"]
                default-remote-dispatcher = ${dedicated}
                startup-timeout = 60s
                shutdown-timeout = 2s
                flush-wait-on-shutdown = 300ms
                retry-gate-closed-for = 500ms

                # A connection that was cut without a reset is dropped and dialled afresh.
                transport-failure-detector { heartbeat-interval = 2s, acceptable-heartbeat-pause = 12s }
                enabled-transports = ["akka.remote.sockets"]
                sockets.transport-class = "{{typeof(SocketTransport).AssemblyQualifiedName}}"
              }
              cluster {
                roles = [{{(isWorker ? WorkerRole : "")}}]
                periodic-tasks-initial-delay = 100ms
                gossip-interval = 300ms
                leader-actions-interval = 200ms
                unreachable-nodes-reaper-interval = 500ms
                retry-unsuccessful-join-after = off
                failure-detector.acceptable-heartbeat-pause = 5s

                # Nodes that come and go all day must not bring down the rest.
                split-brain-resolver { active-strategy = keep-majority, stable-after = 10s }
                split-brain-resolver.down-all-when-unstable = off

                # Runs have no vote: a closed terminal ends several at once.
                split-brain-resolver.keep-majority.role = {{WorkerRole}}
              }
            }
            """);
    }
}
