using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Interpolants;
using MetaCluster.Numerics.Simd;
using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// The coupling of pillars off any lattice, pair by pair. Blocks hold runs of them, in order. Sources at nearly one
/// distance from a target go through the table side by side, and far ones with their strongest currents alone.
/// </summary>
internal sealed unsafe class DirectCoupling<T>(
    PillarBasis basis, CouplingTable table, Complex[] centres, Complex[] own, int block, int blocks) : ICoupling
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The panels in this precision, which the blocks of a process share.</summary>
    private static readonly ConditionalWeakTable<CouplingTable, TablePanel?[]> s_panels = [];

    private readonly TablePanel?[] _panels = s_panels.GetValue(table, key => new TablePanel?[key.Count]);
    private readonly int _harmonics = basis.HighestHarmonic + 1;
    private Complex[] _drive = [];

    private static int Lanes => ComplexBatch<T>.Lanes;

    public Parcel[] AskForKernel() => [];

    public void HearRequests(Parcel[] parcels)
    {
    }

    public Parcel[] SendKernel(int pass, int passes) => [];

    public void ReceiveKernel(Parcel[] parcels, int pass, int passes)
    {
    }

    public Parcel[] Send(Complex[] currents, Complex[] echo, Product product)
    {
        byte[] data = MemoryMarshal.AsBytes(currents.AsSpan()).ToArray();
        return [.. Enumerable.Range(0, blocks).Select(to => new Parcel(block, to, data))];
    }

    public void Multiply(Parcel[] parcels, Product product)
    {
        using var scratch = new Scratch();
        var (rank, filled) = (basis.Count, 0);
        var all = scratch.Array<Complex>(centres.Length * rank);
        foreach (var parcel in parcels)
        {
            MemoryMarshal.Cast<byte, Complex>(parcel.Data.Span).CopyTo(all.AsSpan(filled));
            filled += parcel.Data.Length / sizeof(Complex);
        }

        var sums = scratch.Aligned<ComplexBatch<T>>(rank).Pointer;
        var work = scratch.Aligned<ComplexBatch<T>>(4 * basis.Functions + _harmonics + table.Order).Pointer;
        var (waiting, counts) = (scratch.Array<int>(table.Count * Lanes), new int[table.Count]);
        _drive = new Complex[own.Length * rank];
        for (int target = 0; target < own.Length; target++)
        {
            void Flush(int panel)
            {
                Add(panel, own[target], waiting.AsSpan(panel * Lanes, counts[panel]), all, sums, work);
                counts[panel] = 0;
            }

            new Span<ComplexBatch<T>>(sums, rank).Clear();
            for (int source = 0; source < centres.Length; source++)
            {
                if (own[target] != centres[source] && table.Find(Length(own[target] - centres[source])) is var panel)
                {
                    waiting[panel * Lanes + counts[panel]++] = source;
                    if (counts[panel] == Lanes)
                    {
                        Flush(panel);
                    }
                }
            }

            for (int panel = 0; panel < counts.Length; panel++)
            {
                if (counts[panel] > 0)
                {
                    Flush(panel);
                }
            }

            for (int i = 0; i < rank * Lanes; i++)
            {
                _drive[target * rank + i / Lanes] += sums[i / Lanes][i % Lanes];
            }
        }
    }

    public Parcel[] Return() => [];

    public void Collect(Parcel[] parcels, Product product, DriveSink take)
    {
        for (int site = 0; site < own.Length; site++)
        {
            take(site, _drive.AsSpan(site * basis.Count, basis.Count));
        }
    }

    /// <summary>to = Z·from for the even and the odd part, where Z = C·(−1)ⁿ is symmetric.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply(TablePanel panel, ComplexBatch<T>* weights, ComplexBatch<T>* from, ComplexBatch<T>* to)
    {
        fixed (T* start = panel.Values)
        {
            T* entry = start;
            for (nint f = 0, nodes = panel.Nodes.Length; f < 2 * panel.Functions; f++)
            {
                ComplexBatch<T> sum = default, source = from[f];
                for (nint g = f & 1, end = 2 * panel.Lengths[f / 2]; g < end; g += 2)
                {
                    ComplexBatch<T> value = default;
                    for (nint node = 0; node < nodes; node++, entry += 2)
                    {
                        value.Real = ComplexBatch<T>.Fused(weights[node].Real, Vector256.Create(entry[0]), value.Real);
                        value.Imaginary =
                            ComplexBatch<T>.Fused(weights[node].Real, Vector256.Create(entry[1]), value.Imaginary);
                    }

                    sum += value * from[g];
                    to[g] += value * source;
                }

                to[f] = sum;
            }
        }
    }

    /// <summary>In a frame that is turned onto the step from a source, even and odd components do not mix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(
        int number, Complex target, ReadOnlySpan<int> sources, Complex[] all, ComplexBatch<T>* sums,
            ComplexBatch<T>* work)
    {
        var (panel, components) = (_panels[number] ??= Convert(number), basis.Components);
        ComplexBatch<T>* from = work, to = from + 2 * panel.Functions, turns = to + 2 * panel.Functions;
        var weights = turns + _harmonics;
        Span<double> lagrange = stackalloc double[panel.Nodes.Length];
        ComplexBatch<T> direction = default, currents = default;
        new Span<ComplexBatch<T>>(work, (int)(weights + lagrange.Length - work)).Clear();
        for (int lane = 0; lane < sources.Length; lane++)
        {
            var step = target - centres[sources[lane]];
            double distance = Length(step);
            direction[lane] = step / distance;
            ChebyshevPanel.Weigh(panel.Nodes, Math.Max(distance, panel.Nodes[0]), lagrange);
            for (int node = 0; node < lagrange.Length; node++)
            {
                weights[node][lane] = lagrange[node];
            }
        }

        turns[0] = new(Vector256<T>.One, default);
        for (int n = 1; n < _harmonics; n++)
        {
            turns[n] = turns[n - 1] * direction;
        }

        int count = 0;
        for (; count < components.Length && components[count] is var (n, f, odd) && f < panel.Functions; count++)
        {
            for (int lane = 0; lane < sources.Length; lane++)
            {
                currents[lane] = all[sources[lane] * components.Length + count];
            }

            var (cos, sin) = n % 2 == 0 ? (turns[n].Real, turns[n].Imaginary) : (-turns[n].Real, -turns[n].Imaginary);
            from[2 * f] += currents * (odd ? sin : cos);
            from[2 * f + 1] += currents * (odd ? cos : -sin);
        }

        Apply(panel, weights, from, to);
        for (int c = 0; c < count; c++)
        {
            var (n, f, odd) = components[c];
            var (cos, sin) = (turns[n].Real, turns[n].Imaginary);
            sums[c] += to[2 * f] * (odd ? sin : cos) + to[2 * f + 1] * (odd ? cos : -sin);
        }
    }

    /// <summary>Threads that race make the same.</summary>
    private TablePanel Convert(int number)
    {
        var ((nodes, values), lengths) = (table[number], table.Lengths(number));
        int functions = Array.FindLastIndex(lengths, length => length > 0) + 1;
        return new(nodes, functions, lengths,
        [
            .. from f in Enumerable.Range(0, functions)
               from parity in Enumerable.Range(0, 2)
               from g in Enumerable.Range(0, lengths[f])
               from node in Enumerable.Range(0, nodes.Length)
               let value = values[node, f * (f + 1) + 2 * g + parity] * (1 - basis.Radial[g].Basis.Harmonic % 2 * 2)
               from part in (double[])[value.Real, value.Imaginary]
               select T.CreateTruncating(part),
        ]);
    }

    private sealed record TablePanel(double[] Nodes, int Functions, int[] Lengths, T[] Values);
}
