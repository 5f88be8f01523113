using System.Net;
using System.Reflection;

namespace MetaCluster.Cluster.Messages;

/// <summary>What one process sends another through Akka. All else travels along links.</summary>
internal abstract record NodeMessage;

/// <summary>Asks for a <see cref="Card"/>. A peer shows its own; `status` has none.</summary>
internal sealed record Inquiry(Release Release, Card? Card) : NodeMessage;

/// <summary>The answer to an inquiry of another release, and all that is read of any message of one.</summary>
internal sealed record Foreign(Release Release, bool IsInquiry, bool IsMember) : NodeMessage;

/// <summary>
/// Who a process is, and which cluster it believes it is in. Members is empty until it has joined one.
/// </summary>
internal sealed record Card(
    IPEndPoint Address,
    int Incarnation,
    bool MayFound,
    IReadOnlyList<MemberView> Members,
    WorkerReport? Worker) : NodeMessage
{
    public MemberView? Self => Find(this);

    public MemberView? Find(Card other) => Members.FirstOrDefault(
        member => member.Incarnation == other.Incarnation && member.Address.Equals(other.Address));
}

internal enum MemberState
{
    Joining,
    Up,
    Leaving,
    Unreachable,
}

internal sealed record MemberView(IPEndPoint Address, int Incarnation, bool IsWorker, MemberState State);

/// <summary>
/// A node's size and what it is doing. The totals are since it started, and the bytes are those of its links.
/// </summary>
internal sealed record WorkerReport(
    int Threads, long Memory, int Jobs, int Blocks, long Steps, long Points, long BytesIn, long BytesOut);

/// <summary>The first frame of a link, from the run that advertises that address.</summary>
internal sealed record Hello(Release Release, IPEndPoint Address);

/// <summary>Closes a link for a reason, where opening it again would not help.</summary>
internal sealed record Goodbye(string Reason);

/// <summary>The first message on a link, from the node.</summary>
internal sealed record Welcome(int Threads, long Memory, string? SharedHost);

/// <summary>The node has been told to stop, and asks to be relieved.</summary>
internal sealed record Leaving;

/// <summary>
/// The version of the messages and of the program. Commands and states mean something only to the numerics that made
/// them, so peers must agree in both, and in the commit too where both builds know theirs.
/// </summary>
internal sealed record Release(int Protocol, string Version)
{
    public static Release Current { get; } = new(
        6, typeof(Problem).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion);

    public bool WorksWith(Release other) =>
        Protocol == other.Protocol
        && Version.Split('+').Zip(other.Version.Split('+')).All(parts => parts.First == parts.Second);

    public override string ToString() => $"{Version} (protocol {Protocol})";
}
