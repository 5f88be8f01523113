using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>
/// How a pillar's response S lies in an array, and acts on the components of a basis. It is symmetric, and has a block
/// for each harmonic. That of a fin has one for each parity, in the fin's own frame.
/// </summary>
internal sealed class ResponseForm
{
    /// <summary>For each block of S: where it starts in a response, and its components.</summary>
    private readonly (int Start, int[] Components)[] _blocks;

    /// <summary>For each harmonic of round pillars: its first components, and the step to their odd twins.</summary>
    private readonly (int[] Components, int Twin)[] _round;

    private readonly Multipole[] _components;
    private readonly int _highest;

    /// <summary>`owners` has the harmonic of each radial function.</summary>
    public ResponseForm(Multipole[] components, HarmonicBasis[] owners, HarmonicBasis[] harmonics, FinBasis[] fins)
    {
        (_components, _highest) = (components, harmonics.Max(own => own.Harmonic));
        int[] Members(HarmonicBasis own, bool odd) => [.. Enumerable.Range(0, Count)
            .Where(i => owners[components[i].Function] == own && components[i].IsOdd == odd)];
        var blocks = new List<(int, int[])>();
        foreach (var (own, parity) in fins.SelectMany(own => Enumerable.Range(0, 4).Select(parity => (own, parity))))
        {
            int[] members = [.. own.Harmonics.SelectMany(each => Members(each, parity >= 2))
                .Where(i => components[i].Harmonic % 2 == (parity is 1 or 2 ? 1 : 0))];
            blocks.Add((Size, members));
            Size += members.Length * members.Length;
        }

        foreach (var own in fins is [] ? harmonics : [])
        {
            blocks.AddRange(own.Parities.Select(odd => (Size, Members(own, odd))));
            Size += own.Rank * own.Rank;
        }

        _blocks = [.. blocks];
        _round = Array.ConvertAll(
            fins is [] ? harmonics : [], own => (Members(own, own.IsOdd), own.Harmonic == 0 ? 0 : 1));
    }

    /// <summary>The numbers in one S.</summary>
    public int Size { get; }

    private int Count => _components.Length;

    /// <summary>Takes amplitudes to a frame that is turned by an angle.</summary>
    public void Turn(Span<Complex> amplitudes, double? by)
    {
        if (by is not { } angle)
        {
            return;
        }

        Span<Complex> turns = stackalloc Complex[_highest + 1];
        (turns[0], var step) = (1, Complex.FromPolarCoordinates(1, angle));
        for (int n = 1; n < turns.Length; n++)
        {
            turns[n] = turns[n - 1] * step;
        }

        for (int i = 0; i < Count; i++)
        {
            if (_components[i] is { IsOdd: false, Harmonic: > 0 and var n })
            {
                var (even, odd, cos, sin) = (amplitudes[i], amplitudes[i + 1], turns[n].Real, turns[n].Imaginary);
                (amplitudes[i], amplitudes[i + 1]) = (cos * even + sin * odd, cos * odd - sin * even);
            }
        }
    }

    /// <summary>y = S·a for a fin at an angle, or a round pillar. The drive is used up.</summary>
    public void Respond(Complex[] response, double? angle, Span<Complex> drive, Span<Complex> currents)
    {
        Turn(drive, angle);
        Respond(response, drive, currents);
        Turn(currents, -angle);
    }

    /// <summary>Adds S of a fin at each of some angles, but only what has the mirror planes of the frame.</summary>
    public void AddTurned(Complex[] response, double[] angles, Complex[] sum)
    {
        double[] cosines = [.. Enumerable.Range(0, 2 * _highest + 1)
            .Select(k => angles.Sum(angle => Math.Cos(k * angle)))];
        var places = new (int Row, int Column)[Count];
        foreach (var (start, own) in _blocks)
        {
            Array.ForEach([.. own.Index()], each => places[each.Item] = (start + each.Index * own.Length, each.Index));
        }

        int Twin(int i) => _components[i].IsOdd ? i - 1 : i + 1;
        foreach (var (i, j) in _blocks.SelectMany(own =>
            own.Components.SelectMany(i => own.Components.Select(j => (i, j)))))
        {
            var (n, l, entry) = (_components[i].Harmonic, _components[j].Harmonic, places[i].Row + places[j].Column);
            double near = cosines[Math.Abs(n - l)], far = cosines[n + l];
            sum[entry] += (near + far) / 2 * response[entry]
                + (n * l == 0 ? 0 : (near - far) / 2 * response[places[Twin(i)].Row + places[Twin(j)].Column]);
        }
    }

    /// <summary>y = S·a, among as many leading components as the drive has. The other currents are 0.</summary>
    public void Respond(Complex[] response, ReadOnlySpan<Complex> drive, Span<Complex> currents)
    {
        currents[drive.Length..].Clear();
        if (_round is not [])
        {
            RespondRound(response, drive, currents);
            return;
        }

        Span<Complex> gathered = stackalloc Complex[Count];
        foreach (var (start, components) in _blocks)
        {
            var own = gathered[..components.Length];
            for (int j = 0; j < own.Length; j++)
            {
                own[j] = components[j] < drive.Length ? drive[components[j]] : 0;
            }

            for (int i = 0; i < own.Length; i++)
            {
                currents[components[i]] = components[i] < drive.Length
                    ? ComplexVector.Sum(response.AsSpan(start + i * own.Length, own.Length), own)
                    : 0;
            }
        }
    }

    /// <summary>S as a matrix, among the leading components.</summary>
    public ComplexMatrix Matrix(Complex[] response, int count)
    {
        var matrix = new ComplexMatrix(count, count);
        foreach (var (start, components) in _blocks)
        {
            for (int entry = 0, rank = components.Length; entry < rank * rank; entry++)
            {
                if ((components[entry / rank], components[entry % rank]) is var (i, j) && Math.Max(i, j) < count)
                {
                    matrix[i, j] = response[start + entry];
                }
            }
        }

        return matrix;
    }

    /// <summary>All of S, for a fin at an angle or for a round pillar.</summary>
    public ComplexMatrix Turned(Complex[] response, double? angle)
    {
        var matrix = Matrix(response, Count);
        for (int side = 0; side < 2 && angle is not null; side++)
        {
            Complex[] entries = matrix.Transposed().ToArray();
            for (int row = 0; row < Count; row++)
            {
                Turn(entries.AsSpan(row * Count, Count), -angle);
            }

            matrix = ComplexMatrix.Of(Count, entries);
        }

        return matrix;
    }

    /// <summary>An even component and the odd one after it have the same S, and share a register.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void RespondRound(Complex[] response, ReadOnlySpan<Complex> drive, Span<Complex> currents)
    {
        var gathered = stackalloc Vector256<double>[2 * Count];
        fixed (Complex* first = response, from = drive, to = currents)
        {
            double* row = (double*)first;
            foreach (var (components, twin) in _round)
            {
                var end = gathered;
                nint used = 0, stride = 2 * components.Length;
                for (; used < components.Length && components[used] < drive.Length; used++, end += 2)
                {
                    Vector128<double> even = Vector128.Load((double*)(from + components[used]));
                    Vector128<double> odd = Vector128.Load((double*)(from + components[used] + twin));
                    end[0] = Vector256.Create(even, odd);
                    end[1] = Vector256.Create(TimesI(even), TimesI(odd));
                }

                // Two rows at a time, or the last one twice.
                for (nint i = 0; i < used; i += 2)
                {
                    nint next = i + 1 < used ? 1 : 0;
                    double* upper = row + i * stride, lower = upper + next * stride;
                    Vector256<double> a = default, b = default, c = default, d = default;
                    for (var x = gathered; x < end; x += 2, upper += 2, lower += 2)
                    {
                        a = Vector256.FusedMultiplyAdd(Vector256.Create(upper[0]), x[0], a);
                        b = Vector256.FusedMultiplyAdd(Vector256.Create(upper[1]), x[1], b);
                        c = Vector256.FusedMultiplyAdd(Vector256.Create(lower[0]), x[0], c);
                        d = Vector256.FusedMultiplyAdd(Vector256.Create(lower[1]), x[1], d);
                    }

                    Put(a + b, to + components[i], twin);
                    Put(c + d, to + components[i + next], twin);
                }

                row += components.Length * stride;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Put(Vector256<double> both, Complex* even, int twin)
        {
            both.GetUpper().Store((double*)(even + twin));
            both.GetLower().Store((double*)even);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<double> TimesI(Vector128<double> z) =>
            Vector128.Shuffle(z, Vector128.Create(1L, 0)) * Vector128.Create(-1.0, 1);
    }
}
