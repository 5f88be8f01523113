using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaCluster.Sheets.Lattices;
using MetaCluster.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = System.Numerics.Vector<double>;

namespace MetaCluster.Sheets.Fields;

/// <summary>
/// Nodes that each send out E(ρ)·exp(iρ)/√ρ·c/((1 + r)c + 1 − r) times their density, with c = |y|/ρ, and the direct
/// sum of that over a few of them. The odd half problem takes the sign of y.
/// </summary>
/// <param name="level">The level.</param>
/// <param name="range">The nodes. The methods count them from 0.</param>
/// <param name="samples">The r of each node, or null for the background's.</param>
/// <param name="densities">The densities.</param>
/// <param name="envelope">E, or null for 1.</param>
internal sealed unsafe class RaySources(
    Discretisation level, NodeRange range, SheetSamples? samples, Halves[] densities, HankelEnvelope? envelope)
{
    /// <summary>The most nodes of one direct sum. Timed on lenses: it balances the sums against the cells.</summary>
    public const int MostNodes = 32;

    private readonly AntiAliasing _filter = new(level);

    public Discretisation Level => level;

    public int Densities => densities.Length;

    /// <summary>The point of the sheet that phases are referred to.</summary>
    public double Origin { get; } = level.Lattice[range.Start + range.Count / 2];

    /// <summary>h·exp(iπ/4)/(2√(2π)), which makes the sum a field: equations (1) and (10) of method.md.</summary>
    public Complex Scale => new Complex(1, 1) * level.Lattice.Step / (4 * Math.Sqrt(Math.PI));

    /// <summary>The nodes from the first that sends anything to the last.</summary>
    public (int First, int End) Support { get; } = (
        densities.Min(pair => Math.Min(Silence(pair.Even), Silence(pair.Odd))),
        densities.Max(pair => Math.Max(EndOf(pair.Even), EndOf(pair.Odd))));

    /// <summary>The most sources that stand for one node in one half problem.</summary>
    public int MostTerms => _filter.Rates.Length;

    public double Position(int node) => level.Lattice[range.Start + node];

    public Complex Density(int index, Parity parity, int node) => densities[index][(int)parity][node];

    /// <summary>The most by which |r|² exceeds 1, or 0.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Gain(int first, int end)
    {
        double most = 1;
        for (int i = 2 * first; i < 2 * end; i++)
        {
            var r = Reflection(i >> 1, (Parity)(i & 1));
            most = Math.Max(most, r.Real * r.Real + r.Imaginary * r.Imaginary);
        }

        return most - 1;
    }

    /// <summary>Writes the sources that stand for a node, and returns their count: 0 if it sends nothing.</summary>
    [MethodImpl(AggressiveOptimization)]
    public int Expand(int node, Parity parity, Span<Complex> reflections, Span<Complex> weights) =>
        IsSilent(node, parity)
            ? 0
            : _filter.Expand(Reflection(node, parity), samples?.Winding(parity)[node] ?? 0, reflections, weights);

    /// <summary>Adds the rays of at most <see cref="MostNodes"/> nodes to the targets' sums.</summary>
    [MethodImpl(AggressiveOptimization)]
    [SkipLocalsInit]
    public void Add(int first, int end, RayTargets targets)
    {
        int count = end - first;
        var terms = stackalloc Term[2 * count * MostTerms];
        Span<int> ends = stackalloc int[2 * count];
        Span<double> positions = stackalloc double[count];
        Span<Lanes> cosines = stackalloc Lanes[count], inverses = stackalloc Lanes[count];
        Span<ComplexPart> waves = stackalloc ComplexPart[count], kernels = stackalloc ComplexPart[2 * count];
        Prepare(first, positions, terms, ends);
        if (ends[^1] == 0)
        {
            return;
        }

        Span<Lanes> x = RayTargets.Lanes(targets.X), y = RayTargets.Lanes(targets.Height);
        Span<Lanes> reference = RayTargets.Lanes(targets.Reference), sign = RayTargets.Lanes(targets.Sign);
        for (int t = 0; t * Lanes.Count < targets.Count; t++)
        {
            Travel(positions, x[t], y[t], reference[t], cosines, inverses, waves);
            envelope?.Multiply(inverses, waves);
            Leave(terms, ends, cosines, waves, kernels);
            for (int v = 0; v < densities.Length; v++)
            {
                fixed (Complex* even = &densities[v].Even[first], odd = &densities[v].Odd[first])
                {
                    var sum = Dot(kernels, (double*)even, (double*)odd, sign[t]);
                    RayTargets.Lanes(targets.Re(v))[t] += sum.Re;
                    RayTargets.Lanes(targets.Im(v))[t] += sum.Im;
                }
            }
        }
    }

    private static int Silence(Complex[] density) =>
        density.AsSpan().IndexOfAnyExcept(Complex.Zero) is >= 0 and var first ? first : density.Length;

    private static int EndOf(Complex[] density) => density.AsSpan().LastIndexOfAnyExcept(Complex.Zero) + 1;

    /// <summary>kernel = wave·c·Σ 1/(A·c + B) for each node, in the even half problem and then in the odd.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Leave(
        Term* terms,
        ReadOnlySpan<int> ends,
        ReadOnlySpan<Lanes> cosines,
        ReadOnlySpan<ComplexPart> waves,
        Span<ComplexPart> kernels)
    {
        // Read as plain numbers, they are broadcast straight from memory.
        double* term = (double*)terms;
        for (int i = 0; i < kernels.Length; i++)
        {
            int node = i < waves.Length ? i : i - waves.Length;
            Lanes c = cosines[node], re = default, im = default;
            double* end = (double*)(terms + ends[i]);

            // Two terms share a division.
            for (; term + 4 < end; term += 8)
            {
                ComplexPart a = Denominator(term, c), b = Denominator(term + 4, c);
                Lanes first = a.NormSquared, second = b.NormSquared, scale = c / (first * second);
                re = Vector.FusedMultiplyAdd(Vector.FusedMultiplyAdd(a.Re, second, b.Re * first), scale, re);
                im = Vector.FusedMultiplyAdd(Vector.FusedMultiplyAdd(a.Im, second, b.Im * first), scale, im);
            }

            for (; term < end; term += 4)
            {
                var a = Denominator(term, c);
                Lanes scale = c / a.NormSquared;
                (re, im) = (Vector.FusedMultiplyAdd(a.Re, scale, re), Vector.FusedMultiplyAdd(a.Im, scale, im));
            }

            kernels[i] = waves[node] * new ComplexPart(re, -im);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ComplexPart Denominator(double* term, Lanes c) => new(
        Vector.FusedMultiplyAdd(new(term[0]), c, new(term[2])), Vector.FusedMultiplyAdd(new(term[1]), c, new(term[3])));

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static ComplexPart Dot(ReadOnlySpan<ComplexPart> kernels, double* even, double* odd, Lanes sign)
    {
        ComplexPart evens = default, odds = default;
        for (int j = 0, count = kernels.Length / 2; j < count; j++, even += 2, odd += 2)
        {
            evens = ComplexPart.MultiplyAdd(kernels[j], new(new(even[0]), new(even[1])), evens);
            odds = ComplexPart.MultiplyAdd(kernels[count + j], new(new(odd[0]), new(odd[1])), odds);
        }

        return evens + odds * sign;
    }

    /// <summary>wave = exp(i(ρ − reference))/√ρ, with the difference taken from that of the squares.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Travel(
        ReadOnlySpan<double> positions,
        Lanes x,
        Lanes y,
        Lanes reference,
        Span<Lanes> cosines,
        Span<Lanes> inverses,
        Span<ComplexPart> waves)
    {
        Lanes square = y * y, fromOrigin = x - new Lanes(Origin);
        for (int j = 0; j < positions.Length; j++)
        {
            Lanes dx = x - new Lanes(positions[j]), rho = Vector.SquareRoot(Vector.FusedMultiplyAdd(dx, dx, square));
            Lanes both = rho + reference, shared = Lanes.One / (rho * both), inverse = shared * both;
            (cosines[j], inverses[j]) = (y * inverse, inverse);
            waves[j] = new((dx + fromOrigin) * (Origin - positions[j]) * (shared * rho), Vector.SquareRoot(inverse));
        }

        // A loop of its own is short enough for the processor to overlap several turns.
        foreach (ref var wave in waves)
        {
            var (sin, cos) = LaneFunctions.SinCos(wave.Re);
            wave = new(cos * wave.Im, sin * wave.Im);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Prepare(int first, Span<double> positions, Term* terms, Span<int> ends)
    {
        Span<Complex> r = stackalloc Complex[MostTerms], weights = stackalloc Complex[MostTerms];
        for (int i = 0, end = 0; i < ends.Length; i++)
        {
            int node = i % positions.Length;
            int count = Expand(first + node, i < positions.Length ? Parity.Even : Parity.Odd, r, weights);
            for (int term = 0; term < count; term++)
            {
                var w = weights[term];
                var scale = Complex.Conjugate(w) * (1 / (w.Real * w.Real + w.Imaginary * w.Imaginary));
                terms[end++] = new((1 + r[term]) * scale, (1 - r[term]) * scale);
            }

            (positions[node], ends[i]) = (Position(first + node), end);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Complex Reflection(int node, Parity parity) =>
        samples is null ? level.Background(parity) : samples.Reflection(parity)[node];

    [MethodImpl(AggressiveOptimization)]
    private bool IsSilent(int node, Parity parity)
    {
        foreach (var density in densities)
        {
            if (density[(int)parity][node] != 0)
            {
                return false;
            }
        }

        return true;
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Term(Complex A, Complex B);
}
