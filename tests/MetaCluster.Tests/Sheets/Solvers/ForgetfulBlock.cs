using MetaCluster.Blocks;
using MetaCluster.Solvers;

namespace MetaCluster.Tests.Sheets.Solvers;

/// <summary>Lives on only as its saved state, and forgets what queries did.</summary>
internal sealed class ForgetfulBlock(Problem problem, int index) : IBlock
{
    private byte[]? _state;

    public double[] Execute(BlockCommand command)
    {
        var block = Engine.CreateBlock(problem, index);
        if (_state is not null)
        {
            block.Load(new MemoryStream(_state));
        }

        double[] reply = block.Execute(command);
        using var saved = new MemoryStream();
        block.Save(saved);
        _state = command.IsQuery ? _state : saved.ToArray();
        return reply;
    }

    public void Save(Stream destination) => destination.Write(_state);

    public void Load(Stream source) => throw new NotSupportedException();
}
