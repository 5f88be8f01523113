using MetaCluster.Blocks;
using MetaCluster.Sheets;

namespace MetaCluster.Solvers;

/// <summary>Dense kernel rows, at quadratic cost. The blocks exchange whole vectors.</summary>
internal sealed class DirectOperator(BlockTeam team, Parity parity) : ISheetOperator
{
    public SpreadVector Uniform(SpreadVector x)
    {
        var (whole, y) = (Whole(x), team.NewVector());
        team.Queue(Instruction.DirectUniform).Add((int)parity).AddArray<Complex>(whole).Add(y.Slot);
        team.Flush();
        return y;
    }

    public SpreadVector[] Local(params SpreadVector[] inputs)
    {
        Complex[][] wholes = [.. inputs.Select(Whole)];
        SpreadVector[] outputs = [.. inputs.Select(_ => team.NewVector())];
        var packet = team.Queue(Instruction.DirectLocal).Add((int)parity).AddArray<double>(BlockTeam.Slots(outputs));
        Array.ForEach(wholes, whole => packet.AddArray<Complex>(whole));
        team.Flush();
        return outputs;
    }

    private Complex[] Whole(SpreadVector x) => team.Fetch(x, 0, team.Level.Lattice.Blocks);
}
