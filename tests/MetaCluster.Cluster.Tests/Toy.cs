using System.Runtime.InteropServices;
using MetaCluster.Blocks;
using MetaCluster.Cluster.Workers;
using MetaCluster.Formulas;
using MetaCluster.Solvers;
using MetaCluster.Surfaces;

namespace MetaCluster.Cluster.Tests;

/// <summary>A chaotic stand-in for the numerics: a command that is lost, repeated or out of order changes every later digit.</summary>
internal sealed class Toy
{
    public const int Levels = 2, Iterations = 12, Steps = Levels * Iterations * 2;

    private int _executed;

    public int Blocks { get; init; } = 7;

    public int StateLength { get; init; } = 50;

    /// <summary>Called on the solver's thread before each step, with its number.</summary>
    public Action<int>? BeforeStep { get; set; }

    /// <summary>Called on a compute thread before each command, with the problem and the block.</summary>
    public Action<Problem, int>? BeforeExecute { get; set; }

    /// <summary>Changes the solver's commands without changing the problem.</summary>
    public double Bias { get; init; }

    /// <summary>The forecast's memory.</summary>
    public long Bytes { get; init; } = 1000;

    public int Executed => _executed;

    /// <summary>The forecast's seconds are the problem's wavelength.</summary>
    public Numerics Numerics => new(
        (problem, _) => new Forecast(100, Blocks, Bytes, problem.Wavelength, []),
        Solve,
        (problem, index) => new Block(this, problem, index));

    public static Problem Problem(double wavelength = 1)
    {
        var zero = new Formula([new(Operation.Constant)]);
        return new(wavelength, new Surface(new FormulaProfile(Quantities.AlphaBeta, zero, zero)), new PlaneWave());
    }

    public static void ThrowIf(bool condition, Exception error)
    {
        if (condition)
        {
            throw error;
        }
    }

    public IReadOnlyList<Complex> Expected(Problem? problem = null)
    {
        problem ??= Problem();
        var quiet = new Toy { Blocks = Blocks, StateLength = StateLength, Bias = Bias };
        return quiet.Numerics.Solve(problem, new SerialExchange(index => new Block(quiet, problem, index)), 0, null, default).Results[0].Points;
    }

    private Solution Solve(Problem problem, IBlockExchange exchange, long memory, Action<SolveProgress>? progress, CancellationToken cancellation)
    {
        var sums = new List<Complex>();
        double value = 0.3 + Bias;
        int step = 0;
        for (int level = 0; level < Levels; level++)
        {
            int blocks = Blocks + level;
            exchange.Open(blocks);
            for (int iteration = 0; iteration < Iterations; iteration++)
            {
                foreach (bool query in (bool[])[false, true])
                {
                    BeforeStep?.Invoke(step++);
                    double[] shared = [value, iteration];
                    double[][] replies = exchange.Step([.. Enumerable.Range(0, blocks).Select(b => (b + iteration) % 5 == 0 ? null : new BlockCommand(query ? 1 : 0, shared, query))]);
                    sums.Add(value = Math.Sin(100 * replies.Select((reply, b) => (b + 1) * reply.Sum()).Sum()));
                }

                if (iteration % 4 == 3)
                {
                    exchange.Milestone();
                }
            }
        }

        return new([new Result(Order.Exact, Model.Full, sums, 0)], 100, true, []);
    }

    private sealed class Block(Toy toy, Problem problem, int index) : IBlock
    {
        private readonly double[] _state = new double[toy.StateLength];

        public double[] Execute(BlockCommand command)
        {
            toy.BeforeExecute?.Invoke(problem, index);
            Interlocked.Increment(ref toy._executed);
            for (int i = 0; i < _state.Length && !command.IsQuery; i++)
            {
                _state[i] = (3.7 * _state[i] + command.Data[0] + 0.1 * index + 1e-3 * i + problem.Wavelength) % 1;
            }

            return [_state.Sum(), command.Operation];
        }

        public void Save(Stream destination) => destination.Write(MemoryMarshal.AsBytes(_state.AsSpan()));

        public void Load(Stream source) => source.ReadExactly(MemoryMarshal.AsBytes(_state.AsSpan()));
    }
}
