namespace MetaCluster.Distributed.Blocks;

/// <summary>Runs every block on the calling thread: how one worker solves a small problem whole.</summary>
internal sealed class SerialExchange(Func<BlockRange, IBranch> createBranch, int branches = 1) : IBlockExchange
{
    private readonly Post _post = new();
    private IBranch[] _branches = [];

    public static void InTurn(int count, Action<int> work)
    {
        for (int i = 0; i < count; i++)
        {
            work(i);
        }
    }

    public BlockRange[] Open(int blocks, bool areGraded = false)
    {
        var ranges = new BlockRange(0, blocks).Cut(branches);
        _branches = [.. ranges.Select(createBranch)];
        Array.ForEach(_branches, branch => branch.Attach(_post));
        return ranges;
    }

    public byte[][] Step(IReadOnlyList<BranchCommand?> commands)
    {
        _post.BeginStep(_post.Outgoing);
        return [.. commands.Select((command, i) => command is null ? [] : _branches[i].Execute(command, InTurn))];
    }

    public void Milestone()
    {
    }
}
