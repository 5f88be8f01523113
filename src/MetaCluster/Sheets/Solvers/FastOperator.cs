using MetaCluster.Krylov;
using MetaCluster.Sheets.Blocks;
using MetaCluster.Sheets.Operators;
using MetaCluster.Transforms;
using static MetaCluster.Sheets.Blocks.OperatorMessages;

namespace MetaCluster.Sheets.Solvers;

/// <summary>
/// Sweeps of exponentials, at linear cost: equation (9) of method.md. The blocks exchange a few dozen states each way,
/// and guided waves that outlive them.
/// </summary>
internal sealed class FastOperator : ISheetOperator
{
    /// <summary>The most waves that one step delivers, which bounds the coordinator's memory: 40 MiB.</summary>
    private const int WavesPerStep = 1 << 20;

    private readonly SheetTeam _team;
    private readonly Parity _parity;
    private readonly Transport _uniform, _local;

    public FastOperator(SheetTeam team, Parity parity)
    {
        var kernel = new ExponentialKernel(team.Level);
        (_team, _parity) = (team, parity);
        _uniform = new(team.Level, new UniformKernel(kernel, team.Level, team.Level.Background(parity)).Exponents);
        _local = new(team.Level, kernel.Exponents);
    }

    public SpreadVector Uniform(SpreadVector x)
    {
        var (entering, y) = (_uniform.Entering(_team.Blocks.Ask(new BeginUniform(_parity, x.Slot))), _team.NewVector());
        _team.Blocks.SendEach(
            block => block < entering.Length ? new FinishUniform(_parity, x.Slot, entering[block], y.Slot) : null);
        return y;
    }

    public SpreadVector[] Local(params SpreadVector[] inputs)
    {
        SpreadVector[] outputs = [.. inputs.Select(_ => _team.NewVector())];
        var replies = _team.Blocks.Ask(
            new BeginLocal(_parity, SpreadVector.Slots(inputs), SpreadVector.Slots(outputs)));
        foreach (var (v, output) in outputs.Index())
        {
            Deliver([.. replies.Select(reply => reply[v])], output);
        }

        return outputs;
    }

    private void Deliver(Outflow[] flows, SpreadVector output)
    {
        var entering = _local.Entering([.. flows.Select(flow => flow.States)]);
        double threshold = flows.Max(flow => flow.Threshold);
        var right = new TravellingWaves(_team.Level, flows.Select(flow => flow.Right), 1, threshold);
        var left = new TravellingWaves(_team.Level, flows.Select(flow => flow.Left), -1, threshold);

        // A message is written out before the next is made, so two lists serve all blocks.
        var message = new FinishLocal([], [], threshold, output.Slot);
        int Gather(List<Wave> arriving, TravellingWaves waves, int block, int direction)
        {
            arriving.Clear();
            waves.AddArriving(block, arriving);
            arriving.AddRange(_local.AsWaves(entering[block], direction));
            return arriving.Count;
        }

        for (int next = 0; next < flows.Length;)
        {
            long sent = 0;
            _team.Blocks.SendEach(block =>
            {
                if (block != next || block == flows.Length || sent >= WavesPerStep)
                {
                    return null;
                }

                sent += Gather(message.Right, right, block, 1) + Gather(message.Left, left, block, -1);
                next++;
                return message;
            });
        }
    }
}
