namespace MetaCluster.Blocks;

/// <summary>Runs every block on the calling thread: how one worker solves a small problem whole.</summary>
internal sealed class SerialExchange(Func<int, IBlock> createBlock) : IBlockExchange
{
    private IBlock[] _blocks = [];

    public void Open(int blocks) => _blocks = [.. Enumerable.Range(0, blocks).Select(createBlock)];

    public double[][] Step(IReadOnlyList<BlockCommand?> commands) =>
        [.. commands.Select((command, index) => command is null ? [] : _blocks[index].Execute(command))];

    public void Milestone()
    {
    }
}
