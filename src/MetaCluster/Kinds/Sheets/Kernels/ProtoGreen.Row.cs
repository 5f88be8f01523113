using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Special;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace MetaCluster.Kinds.Sheets.Kernels;

// Eight points at a time, in the variable σ = τ√ρ, whose weight exp(−σ²) is the same for all of them.
internal sealed partial class ProtoGreen
{
    /// <summary>Nearer than this, equal steps in σ cost more than <see cref="Value"/> does.</summary>
    private const double NearDistance = 1;

    private const int MostGaussNodes = 4;

    // The positive halves of the Gauss–Hermite rules of 2, 4, 6 and 8 points: σ², then the weights.
    private static ReadOnlySpan<double> GaussSquares =>
    [
        0.4999999999999999,
        0.275255128608411, 2.7247448713915894,
        0.19016350919348812, 1.7844927485432518, 5.525343742263261,
        0.14530352150331707, 1.3390972881263614, 3.9269635013582875, 8.588635689012035,
    ];

    private static ReadOnlySpan<double> GaussWeights =>
    [
        0.8862269254527579,
        0.8049140900055127, 0.08131283544724519,
        0.7246295952243924, 0.15706732032285647, 0.004530009905508835,
        0.6611470125582415, 0.20780232581489183, 0.017077983007413467, 0.00019960407221136783,
    ];

    /// <summary>Q or a derivative at (x0 + j·step, y), for each j below the length of <paramref name="re"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Row(double x0, double step, double y, Derivative derivative, Span<double> re, Span<double> im)
    {
        // m nodes err by m!·Γ(m + ½)/|σ|^(4m) for a singularity at σ. These are the least |σ|⁴ that each rule allows.
        Span<double> gaussLimits = stackalloc double[MostGaussNodes];
        double root = Math.Exp(decay), fourthRoot = Math.Sqrt(Math.Sqrt(root)), floor = 4 * decay * decay;
        gaussLimits[0] = Math.Max(floor, 0.9 * root);
        gaussLimits[1] = Math.Max(floor, 1.7 * fourthRoot * fourthRoot);
        gaussLimits[2] = Math.Max(floor, 2.8 * Math.Exp(decay / 3));
        gaussLimits[3] = Math.Max(floor, 4.1 * fourthRoot);

        // Over a share s of the distance, the envelope's sixth Chebyshev coefficient is about (s/4)⁶.
        var row = new Points(x0, step, y, derivative);
        double share = 2 * Math.Exp(-decay / 6) / Math.Abs(step);
        for (int from = 0, to; from < re.Length; from = to)
        {
            double x = x0 + from * step, most = Math.Min(MostFitted, re.Length - from);
            int fitted = (int)Math.Min(most, share * Math.Sqrt(x * x + y * y)) & -ComplexLanes.Count;
            to = Math.Min(re.Length, from + Math.Max(fitted, FewestFitted));
            if (fitted < FewestFitted || !TryEnvelope(row, from, to, gaussLimits, re, im))
            {
                Direct(row, from, gaussLimits, re[..to], im[..to]);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Direct(in Points row, int from, ReadOnlySpan<double> gaussLimits, Span<double> re, Span<double> im)
    {
        var (x0, step, y, derivative) = row;
        for (int start = from; start < re.Length; start += ComplexLanes.Count)
        {
            int count = Math.Min(ComplexLanes.Count, re.Length - start);
            var index = Vector512.MinNative(
                Lanes.Indices + Vector512.Create((double)start), Vector512.Create(re.Length - 1.0));
            var x = Vector512.Create(x0) + index * step;
            var values = Group(x, y, derivative, gaussLimits, out ulong unsettled);
            if (count == ComplexLanes.Count && unsettled == 0)
            {
                values.Store(re, im, start);
                continue;
            }

            for (int lane = 0; lane < count; lane++)
            {
                Complex value = (unsettled >> lane & 1) == 0 ? values[lane] : Value(x[lane], y, derivative);
                (re[start + lane], im[start + lane]) = (value.Real, value.Imaginary);
            }
        }
    }

    /// <summary>
    /// Eight values. A bit of <paramref name="unsettled"/> marks a lane that must be left to <see cref="Value"/>.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private ComplexLanes Group(
        Lanes signedX, double y, Derivative derivative, ReadOnlySpan<double> gaussLimits, out ulong unsettled)
    {
        var x = Vector512.Abs(signedX);
        var rho = Vector512.Sqrt(x * x + Vector512.Create(y * y));
        unsettled = Vector512.LessThan(rho, Vector512.Create(NearDistance)).ExtractMostSignificantBits();
        if (unsettled == byte.MaxValue)
        {
            return default;
        }

        var inverse = Lanes.One / rho;

        // The branch point and the merged poles have |σ|² ≥ 0.9ρ; the margin covers their being a double pole.
        var nearest = rho * rho * 0.3;
        if (poles.Matter)
        {
            nearest = Vector512.MinNative(nearest, Vector512.MinNative(Separation(x, y, rho), Separation(-x, y, rho)));
        }

        double least = Smallest(nearest), step = 0;
        int nodes = 1;
        while (nodes <= MostGaussNodes && least < gaussLimits[nodes - 1])
        {
            nodes++;
        }

        ComplexLanes sum;
        if (nodes <= MostGaussNodes)
        {
            var rule = (nodes * (nodes - 1) / 2)..(nodes * (nodes + 1) / 2);
            sum = DescentPath.Sum(a, b, y, inverse, GaussSquares[rule], GaussWeights[rule], derivative);
        }
        else
        {
            // The midpoint rule must resolve the Gaussian, and the singularities at Im τ ≥ 0.65 that get no correction.
            step = Math.Min(
                Math.PI / Math.Sqrt(decay), 3.8 * Math.Sqrt(Math.Max(NearDistance, Smallest(rho))) / (decay + 2));
            sum = MidpointSum(y, inverse, step, derivative);
        }

        var values = sum * ComplexLanes.Phasor(rho) * (Vector512.Sqrt(inverse) * (2 / Math.PI));
        if (derivative != Derivative.None)
        {
            values = new ComplexLanes(-values.Im, values.Re) * (derivative == Derivative.X ? x * inverse : Lanes.One);
        }

        for (int side = 1; side >= -1 && poles.Matter; side -= 2)
        {
            // The imaginary part of (1 + i)·sin((φp ∓ θ)/2), up to a positive factor.
            var height = (rho + Vector512.Create(y)) * (poles.HalfSine.Real + poles.HalfSine.Imaginary)
                - x * (side * (poles.HalfCosine.Real + poles.HalfCosine.Imaginary));
            if (step > 0 || Vector512.LessThanAny(height, Lanes.Zero))
            {
                values += PoleTerms(side, x, y, rho, height, step, derivative, ref unsettled);
            }
        }

        return derivative == Derivative.X
            ? values * Vector512.AndNot(Vector512.CopySign(Lanes.One, signedX), Vector512.Equals(x, Lanes.Zero))
            : values;
    }

    [MethodImpl(AggressiveOptimization)]
    private ComplexLanes MidpointSum(double y, Lanes inverse, double step, Derivative derivative)
    {
        double weight = step * Math.Exp(-step * step / 4), ratio = Math.Exp(-2 * step * step), factor = ratio;
        int count = (int)Math.Ceiling(Math.Sqrt(decay + 3) / step - 0.5);
        Span<double> squares = stackalloc double[count], weights = stackalloc double[count];
        for (int node = 0; node < count; node++)
        {
            (squares[node], weights[node]) = ((node + 0.5) * (node + 0.5) * step * step, weight);
            weight *= factor;
            factor *= ratio;
        }

        return DescentPath.Sum(a, b, y, inverse, squares, weights, derivative);
    }

    /// <summary>
    /// One pole's wave where it is captured and, for a midpoint rule (step &gt; 0), that rule's error from it.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private ComplexLanes PoleTerms(
        int side, Lanes x, double y, Lanes rho, Lanes height, double step, Derivative derivative, ref ulong unsettled)
    {
        var phase = PolePhase(x * side, y);
        var outer = rho + Vector512.Create(y);
        var toSigma = step > 0 ? Lanes.One / Vector512.Sqrt(outer + outer) : Lanes.One;
        var counts = Vector512.LessThan(height * toSigma, Vector512.Create(decay * step / Math.PI))
            & Vector512.LessThan(phase.Im, Vector512.Create(2 * decay + 20));
        if (counts.ExtractMostSignificantBits() == 0)
        {
            return default;
        }

        var terms = ComplexLanes.Phasor(phase.Re) * Vector512.Exp(-phase.Im & counts)
            * ComplexLanes.All(poles.Amplitude(side, derivative));
        if (side < 0)
        {
            var wrapped = Vector512.LessThan(outer * poles.HalfCosine.Real, x * poles.HalfSine.Real);
            terms *= Vector512.ConditionalSelect(wrapped, -Lanes.One, Lanes.One);
        }

        if (step > 0)
        {
            var across = outer * (poles.HalfSine.Real - poles.HalfSine.Imaginary)
                - x * (side * (poles.HalfCosine.Real - poles.HalfCosine.Imaginary));
            var toTurns = toSigma * (Math.Tau / step);
            var alias = ComplexLanes.Phasor(-across * toTurns)
                * Vector512.Exp(Vector512.MaxNative(height * toTurns, Vector512.Create(-200.0)) & counts);
            var divisor = new ComplexLanes(alias.Re + Lanes.One, alias.Im);
            terms /= divisor;

            // A pole next to a node cancels against its correction, and costs digits.
            unsettled |= (Vector512.LessThan(divisor.NormSquared, Vector512.Create(decay > 26 ? 0.1 : 1e-3)) & counts)
                .ExtractMostSignificantBits();
        }

        return new(terms.Re & counts, terms.Im & counts);
    }

    /// <summary>ξp·x − γy. A pole lies at σ² = i(ρ − phase).</summary>
    [MethodImpl(AggressiveInlining)]
    private ComplexLanes PolePhase(Lanes x, double y) =>
        ComplexLanes.All(poles.Wavenumber) * x - ComplexLanes.All(poles.Gamma) * Vector512.Create(y);

    /// <summary>|σ|⁴ of a pole.</summary>
    [MethodImpl(AggressiveInlining)]
    private Lanes Separation(Lanes x, double y, Lanes rho) =>
        (PolePhase(x, y) - new ComplexLanes(rho, Lanes.Zero)).NormSquared;

    [MethodImpl(AggressiveInlining)]
    private static double Smallest(Lanes v)
    {
        var four = Vector256.MinNative(v.GetLower(), v.GetUpper());
        var two = Vector128.MinNative(four.GetLower(), four.GetUpper());
        return double.MinNative(two[0], two[1]);
    }
}
