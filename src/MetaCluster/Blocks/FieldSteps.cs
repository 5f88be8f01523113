using MetaCluster.Fields;
using MetaCluster.Kernels;
using MetaCluster.Lattices;
using MetaCluster.Sheets;

namespace MetaCluster.Blocks;

/// <summary>A block's part in observing the field. None of it changes the block.</summary>
internal readonly struct FieldSteps(BlockContext block)
{
    /// <summary>In place of a model: the incident field alone.</summary>
    public const int NoBackground = -1;

    /// <summary>Writes rows that are dealt out in turn to `shares` blocks. With one share, every block takes them all.</summary>
    public static Packet Write(Packet packet, IEnumerable<Row> rows, int shares) =>
        packet.Add(shares).AddArray<double>([.. rows.SelectMany(row => new[] { row.X, row.Step, row.Count, row.Y })]);

    public void Run(Instruction instruction, PacketReader input, Packet reply)
    {
        var (level, range) = (block.Level, block.Range);
        switch (instruction)
        {
            case Instruction.Illuminate:
                Illuminate(input, reply);
                break;
            case Instruction.Radiate:
                Radiate(input, reply);
                break;
            case Instruction.SumWaves:
                SumWaves(input, reply);
                break;
            case Instruction.Transform:
                reply.AddArray<Complex>(Spectra.Transform(level, range, block.Vectors[input.Int()], input.Array<double>().ToArray()));
                break;
            case Instruction.LocalTransform:
                reply.AddArray<Complex>(Spectra.LocalTransform(level, range, block.Samples, (Parity)input.Int(), block.Vectors[input.Int()], input.Array<double>().ToArray()));
                break;
            case Instruction.Launch:
                reply.AddArray<Complex>([Spectra.Launch(level.Lattice, range, block.Vectors[input.Int()], input.Complex(), input.Double())]);
                break;
            case Instruction.Interpolate:
                reply.AddArray<Complex>(Interpolate(block.Vectors[input.Int()], input.Array<double>()));
                break;
            default:
                throw new InvalidDataException($"Unknown instruction {instruction}.");
        }
    }

    private Row[] ReadRows(PacketReader input)
    {
        int shares = input.Int(), mine = block.Index % shares;
        return [.. input.Array<double>().ToArray().Chunk(4).Where((_, i) => i % shares == mine).Select(a => new Row(a[0], a[1], (int)a[2], a[3]))];
    }

    private static Halves ReadHalves(PacketReader input) => new(input.Array<Complex>().ToArray(), input.Array<Complex>().ToArray());

    private static void ReplyByRow(Row[] rows, Packet reply, Action<Row, Span<Complex>> fill)
    {
        var field = new Complex[rows.Sum(row => row.Count)];
        int offset = 0;
        foreach (var row in rows)
        {
            fill(row, field.AsSpan(offset, row.Count));
            offset += row.Count;
        }

        reply.AddArray<Complex>(field);
    }

    private void Illuminate(PacketReader input, Packet reply)
    {
        var (derivative, model, context) = ((Derivative)input.Int(), input.Int(), block);
        ReplyByRow(ReadRows(input), reply, (row, field) => context.Illumination.Field(context.Level, row, derivative, model == NoBackground ? null : (Model)model, field));
    }

    private void SumWaves(PacketReader input, Packet reply)
    {
        var (derivative, xi, amplitudes, level) = ((Derivative)input.Int(), input.Array<double>().ToArray(), ReadHalves(input), block.Level);
        ReplyByRow(ReadRows(input), reply, (row, field) => Spectra.AddWaves(level, xi, amplitudes, row, derivative, field));
    }

    /// <summary>The field of densities that are either the block's own, by slot, or sent along with the nodes they stand on.</summary>
    private void Radiate(PacketReader input, Packet reply)
    {
        var (radiator, derivative, densities, own) = ((Radiator)input.Int(), (Derivative)input.Int(), new Halves[input.Int()], input.Int() == 1);
        var range = own ? block.Range : new NodeRange((long)input.Double(), input.Int());
        for (int v = 0; v < densities.Length; v++)
        {
            densities[v] = own ? new(block.Vectors[input.Int()], block.Vectors[input.Int()]) : ReadHalves(input);
        }

        var rows = ReadRows(input);
        var fields = densities.Select(_ => new Complex[rows.Sum(row => row.Count)]).ToArray();
        if (radiator == Radiator.Background)
        {
            new Potential(block.Level, range, densities, derivative).Add(rows, fields);
        }
        else if (radiator == Radiator.Ray)
        {
            BlochRows.Add(block.Level, rows, fields, new RayPotential(block.Sheet, block.Level, range, densities).Add);
        }
        else
        {
            AsymptoticPotential.Add(block.Level, range, radiator == Radiator.AsymptoticLocal ? new(block.Sheet, block.Level, range) : null, densities, rows, fields);
        }

        Array.ForEach(fields, field => reply.AddArray<Complex>(field));
    }

    /// <summary>The block's share of a vector's values at any positions, through the laps of a ring.</summary>
    private Complex[] Interpolate(Complex[] vector, ReadOnlySpan<double> x)
    {
        var (level, range, interpolation) = (block.Level, block.Range, new Interpolation(block.Level.Depth));
        var (values, taps) = (new Complex[x.Length], new double[2 * interpolation.Reach]);
        for (int i = 0; i < x.Length; i++)
        {
            long first = interpolation.Weights((x[i] - level.Lattice.Origin) / level.Lattice.Step, taps);
            for (int tap = 0; tap < taps.Length; tap++)
            {
                long lap = level.Closure == Closure.Ring ? (long)Math.Floor((double)(first + tap) / level.Lattice.Count) : 0;
                if (first + tap - lap * level.Lattice.Count - range.Start is >= 0 and var node && node < range.Count)
                {
                    values[i] += taps[tap] * vector[node] * Complex.FromPolarCoordinates(1, level.Bloch * lap * level.Lattice.Length);
                }
            }
        }

        return values;
    }
}
