using System.Net;
using MetaCluster.Cluster.Messages;

namespace MetaCluster.Cluster.Membership;

/// <summary>
/// Decides whom to ask about a cluster, when to found one, and which of two gives way. Nodes keep nothing that cannot
/// be recomputed, so two clusters for a while do no harm, as long as they find each other. Times are in seconds.
/// </summary>
/// <param name="isWorker">A run never founds a cluster.</param>
/// <param name="hasSeeds">A node without seeds founds one at once.</param>
internal sealed class Discovery(bool isWorker, bool hasSeeds)
{
    /// <summary>How long a would-be founder listens for others.</summary>
    private const double Listening = 3;

    /// <summary>How long a node that vanished is still looked for.</summary>
    private const double Remembering = 600;

    private const int MaxAsked = 8;

    private readonly Dictionary<IPEndPoint, double> _known = [];
    private double _deferredAt;
    private bool _wasMember;

    public IReadOnlyList<IPEndPoint> Seeds { get; set; } = [];

    /// <summary>Whether a seed has led back to this process, though it is not the address that it advertises.</summary>
    public bool IsOwnSeed { get; set; }

    /// <summary>Whether two members are in different clusters and the first's should join the second's.</summary>
    public static bool GivesWay(Card own, Card other)
    {
        // Of two members of one cluster that are both up, the later has heard of the earlier.
        if (own.Self?.State != MemberState.Up || other.Self?.State != MemberState.Up || own.Find(other) is not null
            || other.Find(own) is not null)
        {
            return false;
        }

        // Nodes count before runs. A run that outlived its nodes has no cluster that a new node could find again.
        MemberView[] ours = Present(own), theirs = Present(other);
        static (int Nodes, int Members) Size(MemberView[] members) => (members.Count(m => m.IsWorker), members.Length);
        static string? Lowest(MemberView[] members) =>
            members.Select(member => member.Address.ToString()).Min(StringComparer.Ordinal);
        int larger = Size(theirs).CompareTo(Size(ours));
        return larger != 0 ? larger > 0 : string.CompareOrdinal(Lowest(theirs), Lowest(ours)) < 0;
    }

    public bool MayFound(IPEndPoint self) => isWorker && (!hasSeeds || _wasMember || IsOwnSeed || Seeds.Contains(self));

    /// <summary>A process starts, or starts again, outside any cluster.</summary>
    public void Restart(double now) => _deferredAt = now;

    public void Observe(Card own, double now)
    {
        _wasMember |= own.Self is not null;
        foreach (var member in own.Members.Where(member => member.IsWorker && member.State != MemberState.Unreachable))
        {
            if (member.State == MemberState.Leaving)
            {
                _known.Remove(member.Address);
            }
            else
            {
                _known[member.Address] = now;
            }
        }
    }

    public void Hear(Card own, Card other, double now)
    {
        if (other.Worker is not null)
        {
            _known[other.Address] = now;
        }

        // Whoever gives way must know where to go, even if it has heard only from a run.
        foreach (var member in GivesWay(own, other) ? Present(other).Where(member => member.IsWorker) : [])
        {
            _known[member.Address] = now;
        }

        if (other.Self is not null
            || (other.MayFound && string.CompareOrdinal(other.Address.ToString(), own.Address.ToString()) < 0))
        {
            _deferredAt = now;
        }
    }

    /// <summary>
    /// Seeds and former members that are not in touch: the lowest, where would-be founders meet, and a few at random.
    /// </summary>
    public IPEndPoint[] Strangers(Card own, double now)
    {
        foreach (var (address, _) in _known.Where(known => now - known.Value > Remembering).ToArray())
        {
            _known.Remove(address);
        }

        var present = own.Members.Where(member => member.State != MemberState.Unreachable)
            .Select(member => member.Address).Append(own.Address);
        IPEndPoint[] all = [.. Seeds.Concat(_known.Keys).Except(present)
            .OrderBy(address => address.ToString(), StringComparer.Ordinal)];
        Random.Shared.Shuffle(all.AsSpan(Math.Min(1, all.Length)));
        return [.. all.Take(MaxAsked)];
    }

    public bool ShouldFound(Card own, double now) =>
        MayFound(own.Address) && (Strangers(own, now).Length == 0 || now - _deferredAt >= Listening);

    private static MemberView[] Present(Card card) =>
        [.. card.Members.Where(member => member.State != MemberState.Unreachable)];
}
