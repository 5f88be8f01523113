using Akka.Actor;
using MetaCluster.Cluster.Messages;

namespace MetaCluster.Cluster.Workers;

/// <summary>
/// Holds blocks and computes on them, for any number of coordinators. Each of these gets its own threads,
/// so that the operating system shares the cores between runs and one run's long step never holds up another.
/// </summary>
internal sealed class Worker(Numerics numerics, int threads, long memory, WorkerLoad load) : UntypedActor
{
    private const long WorthCollecting = 64 << 20;

    private readonly Dictionary<IActorRef, Client> _clients = [];

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Begin begin:
                Open(begin.Job, begin.Problem);
                break;
            case SolveWhole whole:
                Open(whole.Job, whole.Problem).SolveWhole(whole.MaxSeconds, memory / threads);
                break;
            case Disconnected:
                Disconnect(Sender);
                break;
            case JobMessage request when _clients.TryGetValue(Sender, out var client) && client.Jobs.TryGetValue(request.Job, out var job):
                Handle(client, job, request);
                break;
        }
    }

    protected override void PostStop()
    {
        foreach (var sender in _clients.Keys.ToArray())
        {
            Disconnect(sender);
        }
    }

    private void Handle(Client client, Job job, JobMessage request)
    {
        switch (request)
        {
            case Execute execute:
                job.Execute(execute);
                break;
            case Place place:
                job.Place(place);
                break;
            case Save save:
                job.Save(save.Block);
                break;
            case Transfer transfer:
                job.Deliver(transfer);
                break;
            case Drop drop:
                job.Drop(drop.Blocks);
                Collect(job);
                break;
            case End:
                Close(client, request.Job);
                break;
        }
    }

    private Job Open(long id, Problem problem)
    {
        if (!_clients.TryGetValue(Sender, out var client))
        {
            _clients[Sender] = client = new Client(new Crew(threads), []);
        }

        Close(client, id);
        var (sender, self) = (Sender, Self);
        load.AddJobs(1);
        return client.Jobs[id] = new Job(id, problem, numerics, client.Crew, load, reply => sender.Tell(reply, self));
    }

    private void Close(Client client, long id)
    {
        if (client.Jobs.Remove(id, out var job))
        {
            job.Dispose();
            load.AddJobs(-1);
            Collect(job);
        }
    }

    private void Disconnect(IActorRef sender)
    {
        if (_clients.Remove(sender, out var client))
        {
            foreach (long id in client.Jobs.Keys.ToArray())
            {
                Close(client, id);
            }

            client.Crew.Dispose();
        }
    }

    /// <summary>Left to itself, the collector would hold the blocks of one discretisation beside those of the next.</summary>
    private static void Collect(Job job)
    {
        long allocated = GC.GetTotalAllocatedBytes();
        if (allocated - job.AllocatedAtCollection > WorthCollecting && GC.GetTotalMemory(false) > WorthCollecting)
        {
            job.AllocatedAtCollection = allocated;
            GC.Collect();
        }
    }

    private sealed record Client(Crew Crew, Dictionary<long, Job> Jobs);
}
