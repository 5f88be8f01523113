using MetaCluster.Blocks;
using MetaCluster.Kernels;
using MetaCluster.Operators;
using MetaCluster.Preconditioning;
using MetaCluster.Sheets;

namespace MetaCluster.Solvers;

/// <summary>A direct solve of I + diagonal·Ã over all blocks, where Ã is a low-rank stand-in for the background's kernel.</summary>
internal sealed class Preconditioner
{
    private readonly BlockTeam _team;
    private readonly SpreadVector _diagonal;
    private readonly BlockCoupling _coupling;

    public Preconditioner(BlockTeam team, Parity parity, SpreadVector diagonal)
    {
        (_team, _diagonal) = (team, diagonal);
        var (level, r) = (team.Level, team.Level.Background(parity));
        var (kernel, h) = (new ExponentialKernel(level), level.Lattice.Step);
        double? pole = GuidedPole.TryFind(r, out var xi, out _, out _) && xi.Imaginary < 0.1 * xi.Real && xi.Real * h < 2.5 ? xi.Real * h : null;
        var symbol = RationalSymbol.Fit(theta => kernel.LatticeSymbol(r, theta), h, pole, Rank(level.Lattice.Step));
        team.Queue(Instruction.Factor).AddArray<double>(symbol.ToArray()).Add(diagonal.Slot);
        _coupling = new(
            [.. team.Flush().Select(reply => reply.Array<double>().ToArray())],
            level.Closure == Lattices.Closure.Ring ? Transport.LapFactor(level, -1) : null);
    }

    /// <summary>A finer lattice spans more decades of wavenumber.</summary>
    public static int Rank(double step) => 2 * Math.PI / step > 32 ? 16 : 8;

    public SpreadVector Solve(SpreadVector rhs)
    {
        var solution = _team.NewVector();
        _team.Queue(Instruction.BeginPrecondition).Add(_diagonal.Slot, rhs.Slot, solution.Slot);
        var incoming = _coupling.Incoming([.. _team.Flush().Select(reply => reply.Array<double>().ToArray())]);
        _team.Queue(Instruction.FinishPrecondition).Add(_diagonal.Slot);
        _team.Flush((block, packet) => packet.AddArray<double>(incoming[block]).Add(solution.Slot));
        return solution;
    }
}
