using Akka.Actor;
using MetaCluster.Cluster.Messages;
using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Workers;

/// <summary>
/// Holds branches and computes on them, for any number of coordinators. Each of these gets its own threads,
/// so that the operating system shares the cores between runs and one run's long step never holds up another.
/// It has a port if there can be other workers.
/// </summary>
internal sealed class Worker(BranchFactory numerics, int threads, long memory, WorkerLoad load, ParcelPort? port = null)
    : UntypedActor
{
    /// <summary>The large points of a sweep follow each other within this time.</summary>
    private static readonly TimeSpan s_keepingTime = TimeSpan.FromSeconds(10);

    private readonly SharedWork _shared = new(Workshop.SharedBytes(memory));
    private readonly Workshop _shop = new(numerics, threads, memory, load);
    private readonly Dictionary<IActorRef, Client> _clients = [];

    /// <summary>Lets go of what solves have shared, once none has followed.</summary>
    private Timer Idle => field ??= new(_ => _shared.Clear());

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Begin begin:
                Open(begin.Job, begin.Problem);
                break;
            case Distribute work:
                QueueFor(work.Job).Add(work);
                break;
            case Claim claim:
                Enter(claim);
                break;
            case End end when _clients.TryGetValue(Sender, out var client):
                Close(client, end.Job);
                break;
            case Disconnected:
                Disconnect(Sender);
                break;
            case JobMessage request
                when _clients.TryGetValue(Sender, out var client) && client.Jobs.TryGetValue(request.Job, out var job):
                Handle(job, request);
                break;
        }
    }

    protected override void PostStop()
    {
        foreach (var sender in _clients.Keys.ToArray())
        {
            Disconnect(sender);
        }

        Idle.Dispose();
    }

    private static void Handle(Job job, JobMessage request)
    {
        switch (request)
        {
            case Execute execute:
                job.Execute(execute);
                break;
            case NewBranches fresh:
                job.Take(fresh);
                break;
            case PlaceBranch place:
                job.Place(place);
                break;
            case LoadBranch restore:
                job.Load(restore.Branch);
                break;
            case Route route:
                job.Follow(route);
                break;
            case Save save:
                job.Save(save.Branch);
                break;
            case Transfer transfer:
                job.Deliver(transfer);
                break;
            case Drop drop:
                job.Drop(drop.Branches);
                job.Collect(Job.WorthCollecting);
                break;
        }
    }

    private Client SendersClient() =>
        _clients.GetValueOrDefault(Sender) ?? (_clients[Sender] = new(new Crew(_shop.Threads)));

    private Action<JobMessage> Replier()
    {
        var (sender, self) = (Sender, Self);
        return reply => sender.Tell(reply, self);
    }

    private void Open(long id, Problem problem)
    {
        var client = SendersClient();
        Close(client, id);
        _shop.Load.AddJobs(1);
        Idle.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        client.Jobs[id] = new Job(id, problem, _shop.Numerics, client.Crew, _shop.Load, _shared, port, Replier());
        client.Jobs[id].Listen();
    }

    private PointQueue QueueFor(long id)
    {
        var client = SendersClient();
        if (!client.Sweeps.TryGetValue(id, out var queue))
        {
            _shop.Load.AddJobs(1);
            client.Sweeps[id] = queue = new(id, _shop, client.Crew, Replier());
        }

        return queue;
    }

    private void Enter(Claim claim)
    {
        var client = SendersClient();
        client.Claims.Add(claim.Job);
        var verdict = _shop.Ledger.Enter((client, claim.Job), claim);
        if (claim.Stance == Stance.Ask)
        {
            Sender.Tell(verdict, Self);
        }
    }

    private void Close(Client client, long id)
    {
        if (client.Jobs.Remove(id, out var job))
        {
            job.Dispose();
            _shop.Load.AddJobs(-1);
            job.Collect(Job.WellWorthCollecting);
            if (_clients.Values.All(other => other.Jobs.Count == 0))
            {
                Idle.Change(s_keepingTime, Timeout.InfiniteTimeSpan);
            }
        }

        if (client.Sweeps.Remove(id, out var queue))
        {
            queue.Dispose();
            _shop.Load.AddJobs(-1);
        }

        if (client.Claims.Remove(id))
        {
            _shop.Ledger.Release((client, id));
        }
    }

    private void Disconnect(IActorRef sender)
    {
        if (_clients.Remove(sender, out var client))
        {
            foreach (long id in client.Jobs.Keys.Concat(client.Sweeps.Keys).Concat(client.Claims).ToArray())
            {
                Close(client, id);
            }

            client.Crew.Dispose();
        }
    }

    private sealed class Client(Crew crew)
    {
        public Crew Crew => crew;

        public Dictionary<long, Job> Jobs { get; } = [];

        public Dictionary<long, PointQueue> Sweeps { get; } = [];

        public HashSet<long> Claims { get; } = [];
    }
}
