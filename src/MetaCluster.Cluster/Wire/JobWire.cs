using MetaCluster.Blocks;
using MetaCluster.Cluster.Messages;
using MetaCluster.Wire;

namespace MetaCluster.Cluster.Wire;

/// <summary>The messages that travel along a link. A tag of this list is all that a peer can say about types.</summary>
internal static class JobWire
{
    private enum Tag
    {
        Welcome, Leaving, Begin, End, Place, Save, Drop, Execute, Executed, Done, Failed, Next, StateChunk, History,
        Deal, Harvest, Claim, Verdict,
    }

    public static ReadOnlyMemory<byte> Pack(object message)
    {
        var w = new WireWriter();
        WireWriter Head(Tag tag) => w.Integer((int)tag).Integer((message as JobMessage)?.Job ?? 0);
        return (message switch
        {
            Welcome m =>
                Head(Tag.Welcome).Integer(m.Threads).Integer(m.Memory).Optional(m.SharedHost, host => w.Text(host)),
            Leaving => Head(Tag.Leaving),
            Begin m => Head(Tag.Begin).Problem(m.Problem),
            End => Head(Tag.End),
            Place m => Head(Tag.Place).Integer(m.Branch).Integer(m.Blocks.First).Integer(m.Blocks.End)
                .Flag(m.HasState).Flag(m.HasHistory),
            Save m => Head(Tag.Save).Integer(m.Branch),
            Drop m => Head(Tag.Drop).Array<int>(m.Branches),
            Execute m => Head(Tag.Execute).Array<int>(m.Branches).Commands(m.Commands),
            Executed m => Head(Tag.Executed).Array<int>(m.Branches).List(m.Replies, reply => w.Array<double>(reply)),
            Done m => Head(Tag.Done).Integer(m.Branch),
            Failed m => Head(Tag.Failed).Array<int>(m.Branches).Fault(m.Fault),
            Next m => Head(Tag.Next).Integer(m.Branch),
            StateChunk m => Head(Tag.StateChunk).Integer(m.Branch).Array<byte>(m.Bytes),
            History m => Head(Tag.History).Integer(m.Branch).Commands(m.Commands),
            Deal m => Head(Tag.Deal).Array<int>(m.Points).List(m.Problems, problem => w.Problem(problem))
                .Number(m.MaxSeconds).Integer(m.Batch).Text(m.Owner),
            Harvest m => Head(Tag.Harvest).List(m.Answers, answer => w.Answer(answer)).Number(m.Seconds),
            Claim m => Head(Tag.Claim).Number(m.Share).Integer(m.Since).Text(m.Owner).Integer((int)m.Stance),
            Verdict m => Head(Tag.Verdict).Flag(m.Granted).List(m.Rivals, rival => w.Text(rival)),
            _ => throw new ArgumentException($"{message.GetType().Name} is not a message of a link."),
        }).Written;
    }

    /// <exception cref="InvalidDataException">The bytes are no such message.</exception>
    public static object Unpack(ReadOnlyMemory<byte> bytes) => WireReader.Parse<object>(bytes, r =>
    {
        var tag = r.Choice<Tag>();
        long job = r.Long();
        return tag switch
        {
            Tag.Welcome => new Welcome(r.Integer(), r.Long(), r.Flag() ? r.Text() : null)
                is { Threads: > 0, Memory: > 0 } m ? m : throw Invalid(tag),
            Tag.Leaving => new Leaving(),
            Tag.Begin => new Begin(job, r.Problem()),
            Tag.End => new End(job),
            Tag.Place => new Place(job, r.Integer(), new(r.Integer(), r.Integer()), r.Flag(), r.Flag())
                is { Blocks: { First: >= 0, Count: > 0 } } m ? m : throw Invalid(tag),
            Tag.Save => new Save(job, r.Integer()),
            Tag.Drop => new Drop(job, r.Array<int>()),
            Tag.Execute => new Execute(job, r.Array<int>(), r.Commands()) is var m
                && m.Branches.Length == m.Commands.Length ? m : throw Invalid(tag),
            Tag.Executed => new Executed(job, r.Array<int>(), r.List(r.Array<double>)) is var m
                && m.Branches.Length == m.Replies.Length ? m : throw Invalid(tag),
            Tag.Done => new Done(job, r.Integer()),
            Tag.Failed => new Failed(job, r.Array<int>(), r.Fault()),
            Tag.Next => new Next(job, r.Integer()),
            Tag.StateChunk => new StateChunk(job, r.Integer(), r.Array<byte>()),
            Tag.History => new History(job, r.Integer(), r.Commands()),
            Tag.Deal => new Deal(job, r.Array<int>(), r.List(r.Problem), r.Number(), r.Integer(), r.Text()) is var m
                && m.Points.Length == m.Problems.Length && m.Points.Length > 0 ? m : throw Invalid(tag),
            Tag.Harvest => new Harvest(job, r.List(r.Answer), r.Number()) is { Seconds: >= 0 } m
                ? m : throw Invalid(tag),
            Tag.Claim => new Claim(job, r.Number(), r.Long(), r.Text(), r.Choice<Stance>()),
            _ => new Verdict(job, r.Flag(), r.List(r.Text)),
        };
    });

    private static InvalidDataException Invalid(Tag tag) => new($"The {tag} message contradicts itself.");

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
        var numbers = new Dictionary<double[], int>(ReferenceEqualityComparer.Instance);
        double[][] arrays =
            [.. commands.Select(command => command.Data).Where(data => numbers.TryAdd(data, numbers.Count))];
        return w.List(arrays, data => w.Array<double>(data))
            .List(commands, c => w.Integer(c.Operation).Integer(numbers[c.Data]).Flag(c.IsQuery));
    }

    private static BranchCommand[] Commands(this WireReader r)
    {
        double[][] arrays = r.List(r.Array<double>);
        return r.List(() => new BranchCommand(
            r.Integer(), arrays.ElementAtOrDefault(r.Integer()) ?? throw Invalid(Tag.Execute), r.Flag()));
    }
}
