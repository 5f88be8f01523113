using System.Runtime.CompilerServices;
using MetaCluster.Numerics.Simd;
using static MetaCluster.Numerics.Simd.ComplexPart;

namespace MetaCluster.Kinds.Sheets.Operators;

/// <summary>
/// The exponentials of the cut that hardly decay over a tile of nodes, which are most of them. Within a tile eight
/// proxies stand for them, by Chebyshev interpolation in the rate of decay. Their own states move once a tile.
/// </summary>
internal sealed unsafe class SlowTerms
{
    public const int Proxies = 8;

    private const int Lanes = ComplexLanes.Count;

    /// <summary>The share of the accuracy that interpolation may take.</summary>
    private const double Share = 0.05;

    private readonly int _tile;
    private readonly Complex[] _ratios = new Complex[Proxies], _weights = new Complex[Proxies];
    private readonly Complex[] _overTile, _overRest;

    /// <summary>What the proxies keep over a tile, and then over the last one.</summary>
    private readonly Complex[] _kept = new Complex[2 * Proxies];

    /// <summary>At term·Proxies + proxy: the Lagrange weight, and the term's share of the proxy's weight.</summary>
    private readonly double[] _lagrange;
    private readonly Complex[] _shares;

    /// <summary>Takes the first terms of a kernel, for a sweep of so many nodes.</summary>
    public SlowTerms(UniformKernel kernel, int count, int tile, int nodes)
    {
        var (exponents, weights) = (kernel.Exponents[..count], kernel.Weights);
        double Rate(int proxy) => exponents[^1].Real * (1 - double.CosPi((proxy + 0.5) / Proxies)) / 2;
        (Count, _tile, _lagrange, _shares) = (count, tile, new double[count * Proxies], new Complex[count * Proxies]);
        _overTile = Array.ConvertAll(exponents, exponent => Complex.Exp(exponent * tile));
        _overRest = Array.ConvertAll(exponents, exponent => Complex.Exp(exponent * (nodes % tile)));
        double[] rates = [.. Enumerable.Range(0, Proxies).Select(Rate)];
        for (int proxy = 0; proxy < Proxies; proxy++)
        {
            var exponent = new Complex(rates[proxy], exponents[0].Imaginary);
            _ratios[proxy] = Complex.Exp(exponent);
            _kept[proxy] = Complex.Exp(exponent * tile);
            _kept[Proxies + proxy] = Complex.Exp(exponent * (nodes % tile));
            for (int term = 0; term < count; term++)
            {
                double lagrange = 1, rate = exponents[term].Real;
                for (int other = 0; other < Proxies; other++)
                {
                    lagrange *= other == proxy ? 1 : (rate - rates[other]) / (rates[proxy] - rates[other]);
                }

                _weights[proxy] += weights[term] * (_lagrange[term * Proxies + proxy] = lagrange);
            }

            for (int term = 0; term < count; term++)
            {
                _shares[term * Proxies + proxy] = weights[term] * _lagrange[term * Proxies + proxy] / _weights[proxy];
            }
        }
    }

    public int Count { get; }

    /// <summary>The slow terms of a kernel, in whole groups; null if they are too few to pay.</summary>
    public static SlowTerms? Of(UniformKernel kernel, int tile, int nodes)
    {
        // Over a decay of a, the interpolant errs by 2·(a/4)⁸/8!.
        double fastest = 4 * Math.Pow(Share * kernel.Accuracy * 40320 / 2, 1.0 / Proxies) / tile;
        int count = Array.FindIndex(kernel.Exponents, e => -e.Real > fastest || e.Imaginary != kernel.Step);
        count &= -Recurrences.Terms;
        return count > 2 * Proxies && nodes > 2 * tile ? new(kernel, count, tile, nodes) : null;
    }

    /// <summary>As <see cref="Recurrences.Gather"/>, over one tile, which is whole unless it is the last.</summary>
    public void Gather(ComplexLanes* states, ComplexLanes* x, nint step, int length)
    {
        var own = stackalloc ComplexLanes[Proxies];
        fixed (Complex* ratios = _ratios)
        {
            for (int proxy = 0; proxy < Proxies; proxy += Recurrences.Terms)
            {
                Recurrences.Gather(ratios + proxy, own + proxy, x, step, length);
            }
        }

        Advance(states, own, length);
    }

    /// <summary>As <see cref="Recurrences.Sweep"/>, over such a tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(ComplexLanes* states, ComplexLanes* x, ComplexLanes* y, nint step, int length)
    {
        ComplexLanes* entering = stackalloc ComplexLanes[2 * Proxies], own = entering + Proxies;
        Enter(states, entering);
        new Span<ComplexLanes>(entering, Proxies).CopyTo(new(own, Proxies));
        fixed (Complex* ratios = _ratios, weights = _weights)
        {
            for (int proxy = 0; proxy < Proxies; proxy += Recurrences.Terms)
            {
                Recurrences.Sweep(ratios + proxy, weights + proxy, own + proxy, x, y, step, length);
            }
        }

        // Less what is left of the states that entered, the proxies hold what the tile itself has added.
        for (int proxy = 0, first = length == _tile ? 0 : Proxies; proxy < Proxies; proxy++)
        {
            for (int lane = 0; lane < Lanes; lane += ComplexPart.Count)
            {
                (Load(own + proxy, lane) - Load(entering + proxy, lane) * All(_kept[first + proxy]))
                    .Store(own + proxy, lane);
            }
        }

        Advance(states, own, length);
    }

    /// <summary>The states of the proxies that give the field of the terms' own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Enter(ComplexLanes* states, ComplexLanes* entering)
    {
        fixed (Complex* shares = _shares)
        {
            for (int lane = 0; lane < Lanes; lane += ComplexPart.Count)
            {
                for (int proxy = 0; proxy < Proxies; proxy += 4)
                {
                    ComplexPart a = default, b = default, c = default, d = default;
                    var share = shares + proxy;
                    for (ComplexLanes* term = states, end = states + Count; term < end; term++, share += Proxies)
                    {
                        var state = Load(term, lane);
                        a = MultiplyAdd(All(share[0]), state, a);
                        b = MultiplyAdd(All(share[1]), state, b);
                        c = MultiplyAdd(All(share[2]), state, c);
                        d = MultiplyAdd(All(share[3]), state, d);
                    }

                    a.Store(entering + proxy, lane);
                    b.Store(entering + proxy + 1, lane);
                    c.Store(entering + proxy + 2, lane);
                    d.Store(entering + proxy + 3, lane);
                }
            }
        }
    }

    /// <summary>Takes the terms' states over a tile, given what that adds to the proxies'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Advance(ComplexLanes* states, ComplexLanes* own, int length)
    {
        fixed (Complex* decay = length == _tile ? _overTile : _overRest)
        fixed (double* lagrange = _lagrange)
        {
            for (int lane = 0; lane < Lanes; lane += ComplexPart.Count)
            {
                for (nint term = 0, count = Count; term < count; term += 4)
                {
                    ComplexLanes* state = states + term, added = own;
                    ComplexPart a = Load(state, lane) * All(decay[term]);
                    ComplexPart b = Load(state + 1, lane) * All(decay[term + 1]);
                    ComplexPart c = Load(state + 2, lane) * All(decay[term + 2]);
                    ComplexPart d = Load(state + 3, lane) * All(decay[term + 3]);
                    for (double* share = lagrange + term * Proxies; added < own + Proxies; added++, share++)
                    {
                        var value = Load(added, lane);
                        a = ScaleAdd(value, Vector.Create(share[0]), a);
                        b = ScaleAdd(value, Vector.Create(share[Proxies]), b);
                        c = ScaleAdd(value, Vector.Create(share[2 * Proxies]), c);
                        d = ScaleAdd(value, Vector.Create(share[3 * Proxies]), d);
                    }

                    a.Store(state, lane);
                    b.Store(state + 1, lane);
                    c.Store(state + 2, lane);
                    d.Store(state + 3, lane);
                }
            }
        }
    }
}
