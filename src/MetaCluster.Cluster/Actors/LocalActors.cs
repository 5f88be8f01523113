using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace MetaCluster.Cluster.Actors;

/// <summary>
/// The process's home for coordinators and workers. It opens no port, keeps no thread and is never shut down.
/// A cluster reaches it through a second actor system, which can be replaced while work goes on.
/// </summary>
internal static class LocalActors
{
    private static readonly Lazy<Task<ActorSystem>> s_system = new(() => DedicatedThread.Run("actors", Create));

    /// <summary>The first use starts it in the background.</summary>
    public static Task<ActorSystem> System => s_system.Value;

    private static ActorSystem Create() => ActorSystem.Create("local", ConfigurationFactory.ParseString($$"""
        akka {
          loggers = []
          loglevel = OFF
          stdout-loglevel = OFF
          log-dead-letters = off
          scheduler.tick-duration = 10s
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          actor {
            default-dispatcher.executor = "{{typeof(CallerRuns).AssemblyQualifiedName}}"
            internal-dispatcher.executor = "{{typeof(CallerRuns).AssemblyQualifiedName}}"
            serializers.json = "{{typeof(NoSerializer).AssemblyQualifiedName}}"
            serializers.bytes = "{{typeof(NoSerializer).AssemblyQualifiedName}}"
          }
        }
        """));

    /// <summary>
    /// Stands in for Akka's serializers, which are slow to load and have nothing to do in one process.
    /// </summary>
    private sealed class NoSerializer(ExtendedActorSystem system, Config? settings) : Serializer(system)
    {
        public NoSerializer(ExtendedActorSystem system)
            : this(system, null)
        {
        }

        public override int Identifier => 1;

        public override bool IncludeManifest => false;

        public Config? Settings => settings;

        public override byte[] ToBinary(object obj) => throw new NotSupportedException();

        public override object FromBinary(byte[] bytes, Type type) => throw new NotSupportedException();
    }
}
