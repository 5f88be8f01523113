using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;
using MetaCluster.Cluster.Wire;

namespace MetaCluster.Cluster.Network;

/// <summary>The actor system that faces the network: Akka's remoting and membership, and our links.</summary>
internal static class ClusterSystem
{
    public const string Name = "metacluster", WorkerRole = "worker", GateName = "gate";

    /// <summary>Akka drops a larger message without a word to the sender.</summary>
    public const int FrameBytes = 512 << 10;

    /// <exception cref="RunException">The address cannot be listened on.</exception>
    public static ExtendedActorSystem Create(NetworkSettings settings, Binding binding, bool isWorker, Action<string> notice)
    {
        CheckFree(binding.Listen);
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(Configure(binding, isWorker, settings.Tls is not null)), SerializerGuard.Setup(settings.Release));
        if (settings.Tls is { } tls)
        {
            setup = setup.And(new DotNettySslSetup(tls.Certificate, suppressValidation: false, requireMutualAuthentication: true, (certificate, _, _, _, _) =>
            {
                string? objection = tls.Objection(certificate);
                if (objection is not null)
                {
                    notice($"Refused a peer: {objection}.");
                }

                return objection is null;
            }));
        }

        try
        {
            return (ExtendedActorSystem)ActorSystem.Create(Name, setup);
        }
        catch (Exception error) when (error.GetBaseException() is SocketException cause)
        {
            throw CannotListen(binding.Listen, cause);
        }
    }

    public static IPEndPoint EndPoint(Address address) => new(IPAddress.Parse(address.Host!), address.Port!.Value);

    public static Address AddressOf(ActorSystem system, IPEndPoint peer) => ((ExtendedActorSystem)system).Provider.DefaultAddress
        .WithHost(peer.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{peer.Address}]" : peer.Address.ToString())
        .WithPort(peer.Port);

    public static ActorSelection GateOf(ActorSystem system, IPEndPoint peer) => system.ActorSelection(new RootActorPath(AddressOf(system, peer)) / "user" / GateName);

    public static RunException CannotListen(IPEndPoint address, SocketException cause) => new($"Cannot listen on {address}: {cause.Message}.", cause);

    /// <summary>Akka takes seconds to give up on a port, and hides the reason.</summary>
    private static void CheckFree(IPEndPoint address)
    {
        try
        {
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(address);
        }
        catch (SocketException error)
        {
            throw CannotListen(address, error);
        }
    }

    private static Config Configure(Binding binding, bool isWorker, bool tls)
    {
        string level = Environment.GetEnvironmentVariable("METACLUSTER_AKKA_LOG")?.ToUpperInvariant() is ("DEBUG" or "INFO" or "WARNING" or "ERROR") and var given ? given : "OFF";
        return ConfigurationFactory.ParseString($$"""
            # Heartbeats keep threads of their own, whatever floods the pool.
            dedicated { executor = fork-join-executor, fork-join-executor { parallelism-min = 2, parallelism-factor = 0.5, parallelism-max = 8 } }
            akka {
              loglevel = {{level}}
              stdout-loglevel = OFF
              log-dead-letters = off
              log-serializer-override-on-start = off
              scheduler.tick-duration = 30ms
              coordinated-shutdown { run-by-clr-shutdown-hook = off, run-by-actor-system-terminate = off, default-phase-timeout = 2s }
              actor {
                provider = cluster
                serialization-settings.allow-unregistered-types = off
                default-dispatcher = ${dedicated}
                internal-dispatcher = ${dedicated}
              }
              remote {
                untrusted-mode = on
                trusted-selection-paths = ["/user/{{GateName}}", "/system/cluster/core/daemon", "/system/cluster/heartbeatReceiver"]
                default-remote-dispatcher = ${dedicated}
                startup-timeout = 60s
                shutdown-timeout = 2s
                flush-wait-on-shutdown = 300ms
                retry-gate-closed-for = 500ms

                # A connection that was cut without a reset is dropped and dialled afresh.
                transport-failure-detector { heartbeat-interval = 2s, acceptable-heartbeat-pause = 12s }
                dot-netty.tcp {
                  hostname = "{{binding.Listen.Address}}"
                  port = {{binding.Listen.Port}}
                  public-hostname = "{{binding.Advertise.Address}}"
                  public-port = {{binding.Advertise.Port}}
                  enable-ssl = {{(tls ? "on" : "off")}}
                  maximum-frame-size = {{FrameBytes}}b
                  send-buffer-size = 0b
                  receive-buffer-size = 0b
                  connection-timeout = 10s

                  # On Linux, .NET would let a second node share the port.
                  tcp-reuse-addr = off
                }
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
                split-brain-resolver { active-strategy = keep-majority, stable-after = 10s, down-all-when-unstable = off }
              }
            }
            """);
    }
}
