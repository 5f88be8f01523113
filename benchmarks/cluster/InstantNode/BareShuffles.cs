using System.Diagnostics;
using MetaCluster.Cluster.Workers;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Profiles;
using MetaCluster.Profiles.Formulas;
using MetaCluster.Solvers;

namespace MetaCluster.Benchmarks;

/// <summary>A solve in which each of 64 blocks sends each a parcel and computes nothing. It prints its times.</summary>
internal static class BareShuffles
{
    private const int Blocks = 64;

    private static readonly byte[] s_data = new byte[256 << 10];
    private static readonly Protocol<Sender> s_protocol =
        new Protocol<Sender>().With(r => new ToAll(r.Integer())).With(_ => new Idle());
    private static readonly Formula s_zero = new([new(Operation.Constant)]);

    public static Problem Problem { get; } =
        new(1, new Surface(new FormulaProfile(Quantities.AlphaBeta, s_zero, s_zero)), new PlaneWave());

    /// <summary>The sizes of a parcel, in turn.</summary>
    public static int[] Sizes { get; set; } = [16, 1 << 10, 16 << 10, 256 << 10];

    /// <summary>If not 0, it prints instead the processor time of so many steps that carry nothing.</summary>
    public static int Steps { get; set; }

    public static BranchFactory Numerics { get; } = new(
        (_, _) => new Sizing(1, Blocks, 1 << 30, 1, []),
        (_, exchange, _, _, token) => Time(new BlockTeam<Sender>(exchange, s_protocol, Blocks, 0, token)),
        (_, blocks) => new Branch<Sender>(s_protocol, blocks, index => new(index)));

    private static Solution Time(BlockTeam<Sender> team)
    {
        if (Steps > 0)
        {
            team.Broadcast(new Idle());
            var before = Environment.CpuUsage.TotalTime;
            for (int step = 0; step < Steps; step++)
            {
                team.Broadcast(new Idle());
            }

            Console.WriteLine($"Stepped in {(Environment.CpuUsage.TotalTime - before).TotalSeconds}");
        }

        foreach (int bytes in Steps > 0 ? [] : Sizes)
        {
            var seconds = new List<double>();
            for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < 4 || seconds.Count < 3;)
            {
                long start = Stopwatch.GetTimestamp();
                team.Shuffle(new ToAll(bytes));
                seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
            }

            Console.WriteLine($"Shuffled {bytes * Blocks * Blocks} in {seconds.Order().ElementAt(seconds.Count / 2)}");
        }

        return new([], 1, true, []);
    }

    private sealed record Sender(int Index) : IRestorable
    {
        public void Save(Stream destination) => destination.WriteByte(0);

        public void Load(Stream source) => source.ReadByte();
    }

    private sealed record Idle : ICommand<Sender>
    {
        public void Write(WireWriter w)
        {
        }

        public void Run(Sender block)
        {
        }
    }

    private sealed record ToAll(int Bytes) : IShuffle<Sender>
    {
        public void Write(WireWriter w) => w.Integer(Bytes);

        public Parcel[] Send(Sender block)
        {
            var parcels = new Parcel[Blocks];
            for (int to = 0; to < Blocks; to++)
            {
                parcels[to] = new(block.Index, to, s_data.AsMemory(0, Bytes));
            }

            return parcels;
        }

        public void Receive(Sender block, Parcel[] parcels)
        {
            if (parcels.Length != Blocks)
            {
                throw new InvalidDataException("A parcel is missing.");
            }
        }
    }
}
