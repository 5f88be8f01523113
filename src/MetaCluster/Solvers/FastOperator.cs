using System.Runtime.InteropServices;
using MetaCluster.Blocks;
using MetaCluster.Operators;
using MetaCluster.Sheets;
using MetaCluster.Transforms;

namespace MetaCluster.Solvers;

/// <summary>Sweeps of exponentials, at linear cost. The blocks exchange a few dozen states each way, and guided waves that outlive them.</summary>
internal sealed class FastOperator : ISheetOperator
{
    /// <summary>The most waves that one step delivers, which bounds the coordinator's memory.</summary>
    private const int WavesPerStep = 1 << 20;

    private readonly BlockTeam _team;
    private readonly Parity _parity;
    private readonly Transport _uniform, _local;

    public FastOperator(BlockTeam team, Parity parity)
    {
        var kernel = new ExponentialKernel(team.Level);
        (_team, _parity) = (team, parity);
        _uniform = new(team.Level, new UniformKernel(kernel, team.Level, team.Level.Background(parity)).Exponents);
        _local = new(team.Level, kernel.Exponents);
    }

    public SpreadVector Uniform(SpreadVector x)
    {
        _team.Queue(Instruction.BeginUniform).Add((int)_parity, x.Slot);
        var entering = _uniform.Entering([.. _team.Flush().Select(reply => reply.Array<Complex>().ToArray())]);
        var y = _team.NewVector();
        _team.Queue(Instruction.FinishUniform).Add((int)_parity, x.Slot);
        _team.Flush((block, packet) => packet.AddArray<Complex>(entering[block]).Add(y.Slot));
        return y;
    }

    public SpreadVector[] Local(params SpreadVector[] inputs)
    {
        SpreadVector[] outputs = [.. inputs.Select(_ => _team.NewVector())];
        _team.Queue(Instruction.BeginLocal).Add((int)_parity).AddArray<double>(BlockTeam.Slots(inputs)).AddArray<double>(BlockTeam.Slots(outputs));
        var replies = _team.Flush();
        foreach (var output in outputs)
        {
            Deliver([.. replies.Select(r => (r.Array<Complex>().ToArray(), r.Double(), r.Array<Wave>().ToArray(), r.Array<Wave>().ToArray()))], output);
        }

        return outputs;
    }

    private void Deliver((Complex[] States, double Threshold, Wave[] Right, Wave[] Left)[] flows, SpreadVector output)
    {
        var entering = _local.Entering([.. flows.Select(flow => flow.States)]);
        double threshold = flows.Max(flow => flow.Threshold);
        TravellingWaves right = new(_team.Level, flows.Select(flow => flow.Right), 1, threshold), left = new(_team.Level, flows.Select(flow => flow.Left), -1, threshold);
        var arriving = new List<Wave>();
        for (int next = 0; next < flows.Length;)
        {
            var (first, sent) = (next, 0L);
            _team.Flush((block, packet) =>
            {
                if (block == next && (block == first || sent < WavesPerStep))
                {
                    packet.Add((int)Instruction.FinishLocal);
                    foreach (var (waves, direction) in new[] { (right, 1), (left, -1) })
                    {
                        arriving.Clear();
                        waves.AddArriving(block, arriving);
                        arriving.AddRange(_local.AsWaves(entering[block], direction));
                        packet.AddArray<Wave>(CollectionsMarshal.AsSpan(arriving));
                    }

                    sent += packet.Add(threshold, output.Slot).Length / 5;
                    next++;
                }
            });
        }
    }
}
