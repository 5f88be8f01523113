using MetaCluster.Blocks;
using MetaCluster.Fields;
using MetaCluster.Kernels;
using MetaCluster.Lattices;

namespace MetaCluster.Observing;

/// <summary>
/// The total field on rows. For a few points each block sums over its own nodes. For many, the rows are dealt out instead,
/// and the densities are passed round a stretch at a time.
/// </summary>
internal sealed class FieldObserver(BlockTeam team)
{
    /// <summary>With more points than this, observation is worth spreading over blocks of its own.</summary>
    public const int FewPoints = 64;

    private const int StretchNodes = 1 << 17;
    private readonly Discretisation _level = team.Level;

    /// <summary>The field of each emission, with the rows laid end to end.</summary>
    public Complex[][] Total(Row[] rows, Model model, Derivative derivative, Emission[] emissions)
    {
        var given = Illuminate(rows, derivative, _level.Closure == Closure.Background && model != Model.Ray ? model : null);
        Complex[][] fields = [.. emissions.Select(_ => given.ToArray())];
        (SpreadVector, SpreadVector)[] Pick(Func<HalfEmission, SpreadVector> part) => [.. emissions.Select(e => (part(e.Even), part(e.Odd)))];
        if (model == Model.Ray)
        {
            Radiate(Radiator.Ray, derivative, Pick(half => half.Density!), rows, fields);
        }
        else if (_level.Closure == Closure.Ring)
        {
            SumHarmonics(rows, model == Model.Asymptotic ? 0 : 40 / rows.Min(row => row.Height), derivative, emissions, fields);
        }
        else if (model == Model.Full)
        {
            Radiate(Radiator.Background, derivative, Pick(half => half.Radiating), rows, fields);
        }
        else
        {
            Radiate(Radiator.AsymptoticBackground, derivative, Pick(half => half.Compact?.Uniform ?? half.Radiating), rows, fields);
            using var zero = team.Load(Quantity.Zero);
            Radiate(Radiator.AsymptoticLocal, derivative, Pick(half => half.Compact?.Local ?? zero), rows, fields);
        }

        return fields;
    }

    /// <summary>What the device adds to the background's field.</summary>
    public Complex[] Departure(Row row, Emission emission)
    {
        var field = new Complex[row.Count];
        Radiate(Radiator.Background, Derivative.None, [(emission.Even.Radiating, emission.Odd.Radiating)], [row], [field]);
        return field;
    }

    /// <summary>The incident field, with what the background scatters in the given model, if one is given.</summary>
    public Complex[] Illuminate(Row[] rows, Derivative derivative, Model? background)
    {
        var field = new Complex[rows.Sum(row => row.Count)];
        Deal(BlockTeam.Start(Instruction.Illuminate).Add((int)derivative, (int?)background ?? FieldSteps.NoBackground), rows, [field]);
        return field;
    }

    private void SumHarmonics(Row[] rows, double fastestDecay, Derivative derivative, Emission[] emissions, Complex[][] fields)
    {
        var harmonics = new Harmonics(team, fastestDecay);
        for (int v = 0; v < emissions.Length; v++)
        {
            var amplitudes = harmonics.Amplitudes(emissions[v]);
            var question = BlockTeam.Start(Instruction.SumWaves).Add((int)derivative).AddArray<double>(harmonics.Wavenumbers);
            Deal(question.AddArray<Complex>(amplitudes.Even).AddArray<Complex>(amplitudes.Odd), rows, [fields[v]]);
        }
    }

    private void Radiate(Radiator radiator, Derivative derivative, (SpreadVector Even, SpreadVector Odd)[] densities, Row[] rows, Complex[][] fields)
    {
        var lattice = _level.Lattice;
        long points = fields[0].Length;
        bool convolves = radiator == Radiator.Background && rows.Any(row => row.Count > 8);
        Packet Question(bool own) => BlockTeam.Start(Instruction.Radiate).Add((int)radiator, (int)derivative, densities.Length, own ? 1 : 0);
        if (!convolves && (points <= FewPoints || (lattice.Blocks == team.Size && points * lattice.Blocks <= 1 << 20)))
        {
            var question = Question(true).Add([.. densities.SelectMany(pair => BlockTeam.Slots([pair.Even, pair.Odd]))]);
            var replies = team.Query(lattice.Blocks, FieldSteps.Write(question, rows, 1));
            Array.ForEach(fields, field => Simd.ComplexVector.AddScaled(1, BlockTeam.Sum(replies), field));
            return;
        }

        // Only a convolution gains from long rows. Cut short, they spread over all blocks.
        int longest = convolves ? int.MaxValue : (int)Math.Max(1, points / (4 * team.Size));
        Row[] pieces = [.. rows.SelectMany(row => Enumerable.Range(0, (row.Count - 1) / longest + 1)
            .Select(i => row with { X = row[i * longest], Count = Math.Min(longest, row.Count - i * longest) }))];
        double stretch = Math.Clamp(convolves ? rows.Max(row => row.Right - row.Left) / lattice.Step / 2 : 0, StretchNodes, 16 * StretchNodes);
        int together = (int)Math.Max(1, stretch * lattice.Blocks / lattice.Count);
        for (int first = 0; first < lattice.Blocks; first += together)
        {
            int end = Math.Min(first + together, lattice.Blocks);
            var question = Question(false).Add(lattice.Block(first).Start, lattice.Block(end - 1).End - lattice.Block(first).Start);
            foreach (var (even, odd) in densities)
            {
                question.AddArray<Complex>(team.Fetch(even, first, end)).AddArray<Complex>(team.Fetch(odd, first, end));
            }

            Deal(question, pieces, fields);
        }
    }

    /// <summary>Deals the rows out to the blocks in turn, and adds their answers to the fields.</summary>
    private void Deal(Packet question, Row[] rows, Complex[][] fields)
    {
        int shares = Math.Min(team.Size, rows.Length);
        var offsets = new int[rows.Length];
        for (int i = 1; i < rows.Length; i++)
        {
            offsets[i] = offsets[i - 1] + rows[i - 1].Count;
        }

        foreach (var (block, reply) in team.Query(shares, FieldSteps.Write(question, rows, shares)).Index())
        {
            foreach (var field in fields)
            {
                var values = reply.Array<Complex>();
                for (int i = block; i < rows.Length; values = values[rows[i].Count..], i += shares)
                {
                    Simd.ComplexVector.AddScaled(1, values, field.AsSpan(offsets[i], rows[i].Count));
                }
            }
        }
    }
}
