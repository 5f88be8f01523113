using Akka.Configuration;
using Akka.Dispatch;

namespace MetaCluster.Cluster.Actors;

/// <summary>
/// Runs a mailbox on the thread that posts to it. Its actors only pass messages on, so a step then wakes the
/// compute threads and the solver and nothing else, and no pool thread spins on a core that the blocks need.
/// </summary>
internal sealed class CallerRuns(Config config, IDispatcherPrerequisites prerequisites)
    : ExecutorServiceConfigurator(config, prerequisites)
{
    public override ExecutorService Produce(string id) => new Executor(id);

    private sealed class Executor(string id) : ExecutorService(id)
    {
        [ThreadStatic]
        private static Queue<IRunnable>? t_waiting;

        [ThreadStatic]
        private static bool t_running;

        public override void Execute(IRunnable run)
        {
            // A mailbox woken by another waits its turn, so that the stack stays shallow.
            var waiting = t_waiting ??= new();
            waiting.Enqueue(run);
            if (t_running)
            {
                return;
            }

            t_running = true;
            try
            {
                while (waiting.TryDequeue(out var next))
                {
                    next.Run();
                }
            }
            finally
            {
                t_running = false;
            }
        }

        public override void Shutdown()
        {
        }
    }
}
