using MetaCluster.Distributed.Wire;

namespace MetaCluster.Distributed.Blocks;

/// <summary>
/// A branch's part in a scan whose crown is too large for the coordinator. The branches form groups, which are
/// subtrees. Each sends its reply as a parcel to the first of its group, which joins them and answers for all. What
/// enters comes back the same way.
/// </summary>
internal sealed class ScanRelay<TBlock, TOut, TIn>(
    IScan<TBlock, TOut, TIn> scan, IBranchView<TBlock> branch, BlockRange asked)
{
    private int Own => branch.Blocks.First;

    private Parcel[] Arrived => branch.Post.Incoming.For(Own);

    public Pass Run(Leg leg, WireReader input) => leg switch
    {
        Leg.SendUp => SendUp(Group(input)),
        Leg.JoinGroup => JoinGroup(Group(input)),
        Leg.SplitGroup => SplitGroup(scan.ReadEntering(input)),
        _ => scan.Descend(branch, new(Arrived.Single().Data)),
    };

    /// <summary>Reads the number of all blocks, and of the groups.</summary>
    private BlockRange Group(WireReader input) =>
        Array.Find(new BlockRange(0, input.Integer()).Cut(input.Integer()), group => group.Contains(Own));

    private Pass SendUp(BlockRange group)
    {
        var climb = scan.Start(branch, asked);
        return climb with
        {
            Reply = _ =>
            {
                var reply = new WireWriter().Integer(branch.Blocks.End);
                climb.Reply!(reply);
                branch.Post.Outgoing.Add([new(Own, group.First, reply.Written)]);
            },
        };
    }

    private Pass JoinGroup(BlockRange group)
    {
        var fold = scan.Climb(group, asked, branch.Joints);
        foreach (var parcel in Arrived)
        {
            var reply = new WireReader(parcel.Data);
            fold.Add(new(parcel.From, reply.Integer()), scan.ReadReply(reply));
        }

        branch.Led = fold;
        return new(_ => { }, w => scan.WriteReply(w, fold.Result));
    }

    private Pass SplitGroup(TIn entering)
    {
        var parcels = new List<Parcel>();
        foreach (var (subtree, value) in scan.Descend((Fold<TOut>)branch.Led!, branch.Joints, entering))
        {
            var w = new WireWriter();
            scan.WriteEntering(w, value);
            parcels.Add(new(Own, subtree.First, w.Written));
        }

        branch.Led = null;
        branch.Post.Outgoing.Add([.. parcels]);
        return new(_ => { });
    }
}
