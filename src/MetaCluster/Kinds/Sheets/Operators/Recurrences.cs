using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Kinds.Sheets.Operators;

/// <summary>The inner loops of <see cref="UniformSweep"/>: four exponentials at a time, along eight segments.</summary>
internal static unsafe class Recurrences
{
    public const int Terms = 4;

    private const int Lanes = ComplexLanes.Count;

    /// <summary>state = ratio·state + x at each of count rows, which lie step apart.</summary>
    public static void Gather(Complex* ratios, ComplexLanes* states, ComplexLanes* x, nint step, int count)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            RecurrenceKernel<Register512, Vector512<double>>.Gather((double*)ratios, states, x, step, count);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            RecurrenceKernel<Register256, Vector256<double>>.Gather((double*)ratios, states, x, step, count);
        }
        else
        {
            RecurrenceKernel<Register128, Vector128<double>>.Gather((double*)ratios, states, x, step, count);
        }
    }

    /// <summary>The same, and y += Σ weight·state.</summary>
    public static void Sweep(
        Complex* ratios, Complex* weights, ComplexLanes* states, ComplexLanes* x, ComplexLanes* y, nint step, int count)
    {
        double* l = (double*)ratios, w = (double*)weights;
        if (Vector512.IsHardwareAccelerated)
        {
            RecurrenceKernel<Register512, Vector512<double>>.Sweep(l, w, states, x, y, step, count);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            RecurrenceKernel<Register256, Vector256<double>>.Sweep(l, w, states, x, y, step, count);
        }
        else
        {
            RecurrenceKernel<Register128, Vector128<double>>.Sweep(l, w, states, x, y, step, count);
        }
    }

    /// <summary>
    /// y[n] = Σ taps[j]·(x[n + j] + x[n − j]) for j from 0 to the reach. The count is rounded up to whole fours.
    /// </summary>
    public static void Convolve(Complex* taps, int reach, ComplexLanes* x, ComplexLanes* y, int count)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            RecurrenceKernel<Register512, Vector512<double>>.Convolve((double*)taps, reach, x, y, count);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            RecurrenceKernel<Register256, Vector256<double>>.Convolve((double*)taps, reach, x, y, count);
        }
        else
        {
            RecurrenceKernel<Register128, Vector128<double>>.Convolve((double*)taps, reach, x, y, count);
        }
    }

    // The states take eight registers of AVX2's sixteen, so ratios and weights are broadcast from memory at each use.
    private static class RecurrenceKernel<TRegister, T>
        where TRegister : IRegister<T>
        where T : struct
    {
        [MethodImpl(AggressiveOptimization | NoInlining)]
        public static void Gather(double* ratios, ComplexLanes* states, ComplexLanes* x, nint step, int count)
        {
            for (int lane = 0; lane < Lanes; lane += TRegister.Count)
            {
                double* state = (double*)states + lane, input = (double*)x + lane;
                Values a = new(state), b = new(state + 16), c = new(state + 32), d = new(state + 48);
                for (int left = count; left > 0; left--, input += 2 * Lanes * step)
                {
                    Values value = new(input);
                    a = value.AddProduct(ratios, a);
                    b = value.AddProduct(ratios + 2, b);
                    c = value.AddProduct(ratios + 4, c);
                    d = value.AddProduct(ratios + 6, d);
                }

                Store(a, b, c, d, state);
            }
        }

        [MethodImpl(AggressiveOptimization | NoInlining)]
        public static void Sweep(
            double* ratios,
            double* weights,
            ComplexLanes* states,
            ComplexLanes* x,
            ComplexLanes* y,
            nint step,
            int count)
        {
            for (int lane = 0; lane < Lanes; lane += TRegister.Count)
            {
                double* state = (double*)states + lane, input = (double*)x + lane, output = (double*)y + lane;
                Values a = new(state), b = new(state + 16), c = new(state + 32), d = new(state + 48);
                for (int left = count; left > 0; left--, input += 2 * Lanes * step, output += 2 * Lanes * step)
                {
                    Values value = new(input);
                    a = value.AddProduct(ratios, a);
                    b = value.AddProduct(ratios + 2, b);
                    c = value.AddProduct(ratios + 4, c);
                    d = value.AddProduct(ratios + 6, d);
                    new Values(output).AddProduct(weights, a).AddProduct(weights + 2, b)
                        .AddProduct(weights + 4, c).AddProduct(weights + 6, d).Store(output);
                }

                Store(a, b, c, d, state);
            }
        }

        [MethodImpl(AggressiveOptimization | NoInlining)]
        public static void Convolve(double* taps, nint reach, ComplexLanes* x, ComplexLanes* y, int count)
        {
            for (int row = 0; row < count; row += 4)
            {
                for (int lane = 0; lane < Lanes; lane += TRegister.Count)
                {
                    double* ahead = (double*)(x + row) + lane, behind = ahead, end = taps + 2 * reach;
                    Values a = default, b = default, c = default, d = default;
                    for (double* tap = taps; tap <= end; tap += 2, ahead += 16, behind -= 16)
                    {
                        T re = TRegister.All(tap[0]), im = TRegister.All(tap[1]);
                        a = a.AddProduct(re, im, new(ahead, behind));
                        b = b.AddProduct(re, im, new(ahead + 16, behind + 16));
                        c = c.AddProduct(re, im, new(ahead + 32, behind + 32));
                        d = d.AddProduct(re, im, new(ahead + 48, behind + 48));
                    }

                    Store(a, b, c, d, (double*)(y + row) + lane);
                }
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static void Store(Values a, Values b, Values c, Values d, double* state)
        {
            a.Store(state);
            b.Store(state + 16);
            c.Store(state + 32);
            d.Store(state + 48);
        }

        [method: MethodImpl(AggressiveInlining)]
        private readonly struct Values(T real, T imaginary)
        {
            private readonly T re = real, im = imaginary;

            [MethodImpl(AggressiveInlining)]
            public Values(double* source)
                : this(TRegister.Load(source), TRegister.Load(source + Lanes))
            {
            }

            /// <summary>The sum of two.</summary>
            [MethodImpl(AggressiveInlining)]
            public Values(double* one, double* other)
                : this(
                    TRegister.Add(TRegister.Load(one), TRegister.Load(other)),
                    TRegister.Add(TRegister.Load(one + Lanes), TRegister.Load(other + Lanes)))
            {
            }

            [MethodImpl(AggressiveInlining)]
            public Values AddProduct(T factorRe, T factorIm, Values z) => new(
                TRegister.AddProduct(factorRe, z.re, TRegister.SubtractProduct(factorIm, z.im, re)),
                TRegister.AddProduct(factorRe, z.im, TRegister.AddProduct(factorIm, z.re, im)));

            /// <summary>This + factor·z.</summary>
            [MethodImpl(AggressiveInlining)]
            public Values AddProduct(double* factor, Values z)
            {
                T first = TRegister.All(factor[1]);
                T x = TRegister.SubtractProduct(first, z.im, re), y = TRegister.AddProduct(first, z.re, im);
                T second = TRegister.All(factor[0]);
                return new(TRegister.AddProduct(second, z.re, x), TRegister.AddProduct(second, z.im, y));
            }

            [MethodImpl(AggressiveInlining)]
            public void Store(double* target)
            {
                TRegister.Store(re, target);
                TRegister.Store(im, target + Lanes);
            }
        }
    }
}
