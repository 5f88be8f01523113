using System.Runtime.InteropServices;

namespace MetaCluster.Sheets.Preconditioning;

/// <summary>
/// Joins the blocks' <see cref="QuasiseparableFactor"/>s into an exact solve of the whole lattice: from the states that
/// leave each block when it is solved alone, it finds those that enter it. Elimination runs from left to right, as
/// within a block.
/// </summary>
internal sealed class BlockCoupling
{
    private readonly int rank;
    private readonly Link[] links;
    private readonly Complex phase = 1;
    private readonly SmallMatrix? ring;

    /// <param name="scattering">Each block's <see cref="QuasiseparableFactor.Scattering"/>, from left to right.</param>
    /// <param name="blochPhase">On a periodic lattice, q[n + nodes]/q[n]; otherwise null.</param>
    public BlockCoupling(IReadOnlyList<double[]> scattering, Complex? blochPhase = null)
    {
        rank = (int)Math.Round(Math.Sqrt(scattering[0].Length / 6));
        links = new Link[scattering.Count];
        SmallMatrix identity = SmallMatrix.Identity(rank), behind = new(rank, rank);
        for (int b = 0; b < links.Length; b++)
        {
            SmallMatrix p = Part(scattering[b], 0, rank);
            SmallMatrix leftward = Part(scattering[b], 1, rank), r = Part(scattering[b], 2, rank);
            var echoes = (identity - behind * r).Solve(identity);
            links[b] = new(behind, echoes, echoes * behind * leftward, leftward.Transpose(), leftward, r, p);
            behind = p + links[b].Rightward * links[b].Returned;
        }

        if (blochPhase is { } bloch)
        {
            phase = bloch;
            var silence = new double[links.Length][];
            Array.Fill(silence, new double[4 * rank]);
            SmallMatrix whole = SmallMatrix.Identity(2 * rank), loop = new(2 * rank, 2 * rank);
            for (int k = 0; k < 2 * rank; k++)
            {
                Sweep(silence, whole.Column(k), new double[links.Length][]).CopyTo(loop.Column(k));
            }

            ring = (whole - loop).Solve(whole);
        }
    }

    /// <summary>The states that enter each block, given what each returned from a solve with none entering.</summary>
    public double[][] Incoming(IReadOnlyList<double[]> outgoing)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(outgoing.Count, links.Length);
        var incoming = new double[links.Length][];
        var around = Sweep(outgoing, new Complex[2 * rank], incoming);
        if (ring is not null)
        {
            Sweep(outgoing, (ring * SmallMatrix.From(around, 2 * rank)).Column(0), incoming);
        }

        return incoming;
    }

    /// <summary>
    /// Solves the open chain with these states entering its ends, and returns what would come round a ring.
    /// </summary>
    private Complex[] Sweep(IReadOnlyList<double[]> outgoing, ReadOnlySpan<Complex> ends, double[][] incoming)
    {
        SmallMatrix f = SmallMatrix.From(ends[..rank], rank), h = SmallMatrix.From(ends[rank..], rank);
        var entering = new SmallMatrix[links.Length];
        for (int b = 0; b < links.Length; b++)
        {
            entering[b] = links[b].Echoes * (links[b].Behind * Part(outgoing[b], 1, 1) + f);
            f = Part(outgoing[b], 0, 1) + links[b].Rightward * entering[b];
        }

        f += links[^1].Rightward * (links[^1].Returned * h) + links[^1].RightReflection * h;
        for (int b = links.Length - 1; b >= 0; b--)
        {
            entering[b] += links[b].Returned * h;
            incoming[b] = [.. MemoryMarshal.Cast<Complex, double>([.. entering[b].Column(0), .. h.Column(0)])];
            h = Part(outgoing[b], 1, 1) + links[b].Leftward * h + links[b].LeftReflection * entering[b];
        }

        return [.. (1 / phase * f).Column(0), .. (phase * h).Column(0)];
    }

    private SmallMatrix Part(ReadOnlySpan<double> data, int index, int columns) =>
        SmallMatrix.From(MemoryMarshal.Cast<double, Complex>(data).Slice(index * rank * columns, rank * columns), rank);

    /// <summary>
    /// One block. Behind is the reflection of all blocks to its left, Echoes sums the bounces between them and it, and
    /// Returned maps the state that enters on its right to what then enters on its left. The rest are Φ, Φᵀ, R and P.
    /// </summary>
    private sealed record Link(
        SmallMatrix Behind, SmallMatrix Echoes, SmallMatrix Returned,
        SmallMatrix Rightward, SmallMatrix Leftward, SmallMatrix LeftReflection, SmallMatrix RightReflection);
}
