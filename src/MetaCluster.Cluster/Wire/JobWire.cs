using MetaCluster.Cluster.Messages;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;

namespace MetaCluster.Cluster.Wire;

/// <summary>The messages that travel along a link. A tag of this list is all that a peer can say about types.</summary>
internal static class JobWire
{
    private enum JobTag
    {
        Welcome, Leaving, Begin, End, Place, Save, Drop, Execute, Executed, Done, Failed, Next, StateChunk, History,
        Distribute, Harvest, Claim, Verdict, Load, Route, New, Hello, Goodbye,
    }

    public static ReadOnlyMemory<byte> Pack(object message)
    {
        var w = new WireWriter();
        WireWriter Head(JobTag tag) => w.Integer((int)tag).Integer((message as JobMessage)?.Job ?? 0);
        return (message switch
        {
            Welcome m =>
                Head(JobTag.Welcome).Integer(m.Threads).Integer(m.Memory).Optional(m.SharedHost, host => w.Text(host)),
            Leaving => Head(JobTag.Leaving),
            Hello m => NodeSerializer.Write(Head(JobTag.Hello), m.Release).Text(m.Address.ToString()),
            Goodbye m => Head(JobTag.Goodbye).Text(m.Reason),
            Begin m => Head(JobTag.Begin).Problem(m.Problem).Integer(m.Ticket),
            End => Head(JobTag.End),
            PlaceBranch m => Head(JobTag.Place).Integer(m.Branch).Integer(m.Blocks.First).Integer(m.Blocks.End)
                .Flag(m.HasState).Flag(m.HasHistory),
            NewBranches m => Head(JobTag.New).Array<int>(m.Branches).Array<BlockRange>(m.Blocks),
            Save m => Head(JobTag.Save).Integer(m.Branch),
            Drop m => Head(JobTag.Drop).Array<int>(m.Branches),
            Execute m => Head(JobTag.Execute).Array<int>(m.Branches).Commands(m.Commands).Integer(m.Round),
            Executed m => Head(JobTag.Executed).Array<int>(m.Branches).List(m.Replies, reply => w.Array<byte>(reply)),
            Done m => Head(JobTag.Done).Integer(m.Branch),
            Failed m => Head(JobTag.Failed).Array<int>(m.Branches).Fault(m.Fault),
            Next m => Head(JobTag.Next).Integer(m.Branch),
            StateChunk m => Head(JobTag.StateChunk).Integer(m.Branch).Array<byte>(m.Bytes),
            History m => Head(JobTag.History).Integer(m.Branch).Commands(m.Commands),
            Distribute m => Head(JobTag.Distribute).Array<int>(m.Points).List(m.Problems, problem => w.Problem(problem))
                .Number(m.MaxSeconds).Integer(m.Batch).Text(m.Owner),
            Harvest m => Head(JobTag.Harvest).List(m.Answers, answer => w.Answer(answer)).Number(m.Seconds),
            Claim m => Head(JobTag.Claim).Number(m.Share).Integer(m.Since).Text(m.Owner).Integer((int)m.Stance),
            Ruling m => Head(JobTag.Verdict).Flag(m.Granted).List(m.Rivals, rival => w.Text(rival)),
            LoadBranch m => Head(JobTag.Load).Integer(m.Branch),
            Route m => Head(JobTag.Route).Array<int>(m.Ends).Array<int>(m.Holders).List(m.Nodes, node => w.Text(node))
                .Integer(m.Own),
            _ => throw new ArgumentException($"{message.GetType().Name} is not a message of a link."),
        }).Written;
    }

    /// <exception cref="InvalidDataException">The bytes are no such message.</exception>
    public static object Unpack(ReadOnlyMemory<byte> bytes) => WireReader.Parse<object>(bytes, r =>
    {
        var tag = r.Choice<JobTag>();
        long job = r.Long();
        return tag switch
        {
            JobTag.Welcome => new Welcome(r.Integer(), r.Long(), r.Flag() ? r.Text() : null)
                is { Threads: > 0, Memory: > 0 } m ? m : throw Invalid(tag),
            JobTag.Leaving => new Leaving(),
            JobTag.Hello => new Hello(NodeSerializer.ReadRelease(r), NodeSerializer.ReadAddress(r)),
            JobTag.Goodbye => new Goodbye(r.Text()),
            JobTag.Begin => new Begin(job, r.Problem()) { Ticket = r.Long() },
            JobTag.End => new End(job),
            JobTag.Place => new PlaceBranch(job, r.Integer(), new(r.Integer(), r.Integer()), r.Flag(), r.Flag())
                is { Blocks: { First: >= 0, Count: > 0 } } m ? m : throw Invalid(tag),
            JobTag.New => new NewBranches(job, r.Array<int>(), r.Array<BlockRange>()) is var m
                && m.Branches.Length == m.Blocks.Length && m.Blocks.All(own => own is { First: >= 0, Count: > 0 })
                    ? m : throw Invalid(tag),
            JobTag.Save => new Save(job, r.Integer()),
            JobTag.Drop => new Drop(job, r.Array<int>()),
            JobTag.Execute => new Execute(job, r.Array<int>(), r.Commands(), r.Long()) is var m
                && m.Branches.Length == m.Commands.Length ? m : throw Invalid(tag),
            JobTag.Executed => new Executed(job, r.Array<int>(), r.List(r.Array<byte>)) is var m
                && m.Branches.Length == m.Replies.Length ? m : throw Invalid(tag),
            JobTag.Done => new Done(job, r.Integer()),
            JobTag.Failed => new Failed(job, r.Array<int>(), r.Fault()),
            JobTag.Next => new Next(job, r.Integer()),
            JobTag.StateChunk => new StateChunk(job, r.Integer(), r.Array<byte>()),
            JobTag.History => new History(job, r.Integer(), r.Commands()),
            JobTag.Distribute =>
                new Distribute(job, r.Array<int>(), r.List(r.Problem), r.Number(), r.Integer(), r.Text()) is var m
                    && m.Points.Length == m.Problems.Length && m.Points.Length > 0 ? m : throw Invalid(tag),
            JobTag.Harvest => new Harvest(job, r.List(r.Answer), r.Number()) is { Seconds: >= 0 } m
                ? m : throw Invalid(tag),
            JobTag.Claim => new Claim(job, r.Number(), r.Long(), r.Text(), r.Choice<Stance>()),
            JobTag.Load => new LoadBranch(job, r.Integer()),
            JobTag.Route => new Route(job, r.Array<int>(), r.Array<int>(), r.List(r.Text), r.Integer()) is var m
                && m.Ends.Length == m.Holders.Length && m.Holders.Append(m.Own).All(node => (uint)node < m.Nodes.Length)
                    ? m : throw Invalid(tag),
            _ => new Ruling(job, r.Flag(), r.List(r.Text)),
        };
    });

    private static InvalidDataException Invalid(JobTag tag) => new($"The {tag} message contradicts itself.");

    private static WireWriter Fault(this WireWriter w, Fault fault) =>
        w.Integer((int)fault.Kind).Integer(fault.Branch).Text(fault.Key).Text(fault.Message);

    private static Fault Fault(this WireReader r) => new(r.Choice<FaultKind>(), r.Integer(), r.Text(), r.Text());

    private static WireWriter Answer(this WireWriter w, PointAnswer answer) => w.Integer(answer.Point)
        .Optional(answer.Solution, solution => w.Solution(solution)).Optional(answer.Fault, fault => w.Fault(fault));

    private static PointAnswer Answer(this WireReader r) =>
        new(r.Integer(), r.Flag() ? r.Solution() : null, r.Flag() ? r.Fault() : null);

    /// <summary>An array that goes to several branches is sent once.</summary>
    private static WireWriter Commands(this WireWriter w, BranchCommand[] commands)
    {
        var numbers = new Dictionary<byte[], int>(ReferenceEqualityComparer.Instance);
        byte[][] arrays =
            [.. commands.Select(command => command.Data).Where(data => numbers.TryAdd(data, numbers.Count))];
        return w.List(arrays, data => w.Array<byte>(data))
            .List(commands, c => w.Integer(c.Operation).Integer(numbers[c.Data]).Flag(c.IsQuery).Integer((int)c.Tie));
    }

    private static BranchCommand[] Commands(this WireReader r)
    {
        byte[][] arrays = r.List(r.Array<byte>);
        byte[] Data() => arrays.ElementAtOrDefault(r.Integer()) ?? throw Invalid(JobTag.Execute);
        return r.List(() => new BranchCommand(r.Integer(), Data(), r.Flag()) { Tie = r.Choice<Tie>() });
    }
}
