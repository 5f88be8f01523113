using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Interpolants;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>
/// The currents that all pillars share, strongest first. A pillar that is driven by a carries the currents y = S·a,
/// where S is symmetric and has a block for each harmonic. That of a fin has one for each parity, in the fin's own
/// frame.
/// </summary>
internal sealed class PillarBasis : IMultipoles
{
    /// <summary>A mode that decays faster than this along the surface puts no sharp peak in a spectrum.</summary>
    private const double Narrow = 0.1;

    /// <summary>For each block of S: where it starts in a response, and its components.</summary>
    private readonly (int Start, int[] Components)[] _blocks;

    /// <summary>For each harmonic of round pillars: its first components, and the step to their odd twins.</summary>
    private readonly (int[] Components, int Twin)[] _round;

    private readonly FinBasis[] _fins;

    public PillarBasis(ReductionLevel level, HarmonicBasis[] harmonics, FinBasis[] fins)
    {
        _fins = fins;
        (Level, Harmonics, HighestHarmonic) = (level, harmonics, harmonics.Max(own => own.Harmonic));
        Radial = [.. harmonics.SelectMany(own => Enumerable.Range(0, own.Rank).Select(row => (own, row)))
            .OrderByDescending(function => function.own.Strengths[function.row])];
        static bool[] Parities(HarmonicBasis own) => own.Harmonic == 0 ? [own.IsOdd] : [false, true];
        Components = [.. Radial.SelectMany((function, number) =>
            Parities(function.Basis).Select(odd => new Multipole(function.Basis.Harmonic, number, odd)))];
        var blocks = new List<(int, int[])>();
        foreach (var (own, parity) in fins.SelectMany(own => Enumerable.Range(0, 4).Select(parity => (own, parity))))
        {
            int[] members = [.. own.Harmonics.SelectMany(each => Members(each, parity >= 2))
                .Where(i => Components[i].Harmonic % 2 == (parity is 1 or 2 ? 1 : 0))];
            blocks.Add((ResponseSize, members));
            ResponseSize += members.Length * members.Length;
        }

        foreach (var own in fins is [] ? harmonics : [])
        {
            blocks.AddRange(Parities(own).Select(odd => (ResponseSize, Members(own, odd))));
            ResponseSize += own.Rank * own.Rank;
        }

        _blocks = [.. blocks];
        _round = Array.ConvertAll(
            fins is [] ? harmonics : [], own => (Members(own, own.IsOdd), own.Harmonic == 0 ? 0 : 1));
    }

    public ReductionLevel Level { get; }

    public HarmonicBasis[] Harmonics { get; }

    /// <summary>For each function: its harmonic, and its row there.</summary>
    public (HarmonicBasis Basis, int Row)[] Radial { get; }

    public Multipole[] Components { get; }

    /// <summary>R.</summary>
    public int Count => Components.Length;

    public int Functions => Radial.Length;

    public int HighestHarmonic { get; }

    /// <summary>The numbers in one S.</summary>
    public int ResponseSize { get; }

    /// <summary>The sizes of fins that were solved for it.</summary>
    public int SolvedFins => _fins.Sum(own => own.Responses.Count);

    public LayerStack Stack => Level.Kinds.Geometry.Stack;

    public CrossSection Background => Level.Kinds.Geometry.Sections[0];

    public double Radius => Level.Kinds.Radii.Max();

    /// <summary>
    /// The strength of the last harmonic over the first, if there are more than the limit; or 0. To that is added what
    /// the interpolation of fins misses.
    /// </summary>
    public double Truncation => Harmonics.Where(own => own.Harmonic == HarmonicSeries.MostHarmonics)
        .Select(own => own.Strengths[0] / Strength(0)).Append(0).Max() + _fins.Sum(own => own.Missed);

    public (Complex Beta, bool IsTE, bool IsGuided, Complex[] Overlaps)[] Poles => field ??=
    [
        .. from m in Enumerable.Range(0, Level.Retained)
           let beta = Level.Bare.Beta[m]
           let guided = GuidedModes.IsGuided(Stack, beta, Background)
           where guided || beta.Imaginary < Narrow
           select (beta, Level.Bare.Signs[m] < 0, guided, Array.ConvertAll(Radial, own =>
               Level.Bare.Signs[m] * own.Basis.Moments[own.Row, m] * Complex.Exp(-own.Basis.Circle.Log(m))
               * Complex.FromPolarCoordinates(
                   own.Basis.Harmonic == 0 ? 1 : Math.Sqrt(2), own.Basis.Harmonic * Math.PI / 2))),
    ];

    /// <summary>Its singular value.</summary>
    public double Strength(int function) => Radial[function].Basis.Strengths[Radial[function].Row];

    /// <summary>The components that are stronger than a share of the first.</summary>
    public int Leading(double share) =>
        Components.Count(component => Strength(component.Function) >= share * Strength(0));

    /// <summary>S of a body, or its slope by the size.</summary>
    public Complex[] Response(int family, double size, bool slope = false)
    {
        var (response, start) = (new Complex[ResponseSize], 0);
        foreach (var own in Harmonics)
        {
            own.AddResponse(family, size, slope, response.AsSpan(start, own.Rank * own.Rank));
            start += own.Rank * own.Rank;
        }

        return response;
    }

    /// <summary>S of a fin at the angle 0, or a slope of it.</summary>
    public Complex[] Response(int family, FinSize size, FinSlope slope = FinSlope.None)
    {
        var (response, start) = (new Complex[ResponseSize], 0);
        foreach (var own in _fins)
        {
            own.AddResponse(family, size, slope, response.AsSpan(start, own.ResponseSize));
            start += own.ResponseSize;
        }

        return response;
    }

    /// <summary>Takes amplitudes to a frame that is turned by an angle.</summary>
    public void Turn(Span<Complex> amplitudes, double? by)
    {
        if (by is not { } angle)
        {
            return;
        }

        Span<Complex> turns = stackalloc Complex[HighestHarmonic + 1];
        (turns[0], var step) = (1, Complex.FromPolarCoordinates(1, angle));
        for (int n = 1; n < turns.Length; n++)
        {
            turns[n] = turns[n - 1] * step;
        }

        for (int i = 0; i < Count; i++)
        {
            if (Components[i] is { IsOdd: false, Harmonic: > 0 and var n })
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
        double[] cosines = [.. Enumerable.Range(0, 2 * HighestHarmonic + 1)
            .Select(k => angles.Sum(angle => Math.Cos(k * angle)))];
        var places = new (int Row, int Column)[Count];
        foreach (var (start, own) in _blocks)
        {
            Array.ForEach([.. own.Index()], each => places[each.Item] = (start + each.Index * own.Length, each.Index));
        }

        int Twin(int i) => Components[i].IsOdd ? i - 1 : i + 1;
        foreach (var (i, j) in _blocks.SelectMany(own =>
            own.Components.SelectMany(i => own.Components.Select(j => (i, j)))))
        {
            var (n, l, entry) = (Components[i].Harmonic, Components[j].Harmonic, places[i].Row + places[j].Column);
            double near = cosines[Math.Abs(n - l)], far = cosines[n + l];
            sum[entry] += (near + far) / 2 * response[entry]
                + (n * l == 0 ? 0 : (near - far) / 2 * response[places[Twin(i)].Row + places[Twin(j)].Column]);
        }
    }

    /// <summary>y = S·a, among as many leading components as the drive has. The other currents are 0.</summary>
    public void Respond(Complex[] response, ReadOnlySpan<Complex> drive, Span<Complex> currents)
    {
        currents[drive.Length..].Clear();
        if (_fins is [])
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

    /// <summary>Row i holds the currents that the neighbours feel as they do component i of another level.</summary>
    public ComplexMatrix From(PillarBasis other)
    {
        var overlaps = new Dictionary<(HarmonicBasis, HarmonicBasis), ComplexMatrix>();
        return ComplexMatrix.Of(other.Count, Count, (i, j) =>
        {
            var ((a, row), (b, column)) = (other.Radial[other.Components[i].Function], Radial[Components[j].Function]);
            return (a.Class, a.Harmonic, other.Components[i].IsOdd) != (b.Class, b.Harmonic, Components[j].IsOdd) ? 0
                : (overlaps.TryGetValue((a, b), out var known)
                    ? known
                    : overlaps[(a, b)] = MatrixProduct.Of(a.Felt, b.Felt.Adjoint()))[row, column];
        });
    }

    public (ComplexMatrix TE, ComplexMatrix TM) Drive(Side lit, double[] kappas)
    {
        const int AtOnce = 128;
        ComplexMatrix te = new(kappas.Length, Functions), tm = new(kappas.Length, Functions);
        double[] weights = new double[Level.Kappas.Length];
        for (int first = 0; first < kappas.Length; first += AtOnce)
        {
            double[] some = kappas[first..Math.Min(kappas.Length, first + AtOnce)];
            var (electric, magnetic) = Level.Profiles(lit, some);
            var overlaps = Harmonics.ToDictionary(own => own, own =>
                (MatrixProduct.Of(electric, own.Currents.Electric), MatrixProduct.Of(magnetic, own.Currents.Magnetic)));
            for (int k = 0; k < some.Length; k++)
            {
                ChebyshevPanel.Weigh(Level.Kappas, some[k], weights);
                for (int function = 0; function < Functions; function++)
                {
                    var (own, row) = Radial[function];
                    var ((s, p), across, along) = (overlaps[own], Complex.Zero, Complex.Zero);
                    for (int node = 0, column = row; node < weights.Length; node++, column += own.Rank)
                    {
                        (across, along) = (across + weights[node] * s[k, column], along + weights[node] * p[k, column]);
                    }

                    (te[first + k, function], tm[first + k, function]) = (across, along);
                }
            }
        }

        return (te, tm);
    }

    /// <summary>An even component and the odd one after it have the same S, and share a register.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void RespondRound(Complex[] response, ReadOnlySpan<Complex> drive, Span<Complex> currents)
    {
        var gathered = stackalloc Vector256<double>[2 * Functions];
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

    private int[] Members(HarmonicBasis own, bool odd) => [.. Enumerable.Range(0, Count)
        .Where(i => Radial[Components[i].Function].Basis == own && Components[i].IsOdd == odd)];
}
