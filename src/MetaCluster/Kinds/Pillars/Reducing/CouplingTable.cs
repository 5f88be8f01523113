using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Interpolants;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>
/// How the currents of one pillar drive another that lies along x from it, at any distance: (4) of
/// docs/lens-method.md. Even and odd components do not mix there, and C[g, f] = (−1)^(n + l)·C[f, g].
/// </summary>
internal sealed class CouplingTable
{
    /// <summary>Over the level's cut. By trial, this costs less than the cut does.</summary>
    private const double Dropped = 0.1;

    private readonly PillarBasis _basis;
    private readonly double[] _cuts;
    private readonly Lazy<(double[] Nodes, ComplexMatrix Values)>[] _panels;
    private readonly bool[] _begun;

    /// <summary>For each harmonic: its moments over Hₙ at the wall, their transpose, and its functions.</summary>
    private readonly (ComplexMatrix Rows, ComplexMatrix Columns, int[] Functions)[] _scaled;

    /// <summary>Panels have `order` nodes: more make fewer of them, and each value dearer.</summary>
    public CouplingTable(PillarBasis basis, double farthest, int order)
    {
        var (level, radii) = ((_basis = basis).Level, basis.Level.Kinds.Radii);
        double share = 4 * Math.Pow(Math.Exp(-level.Basis.MeshLevel.Depth), 1.0 / order);
        double fastest = level.Bare.Beta.Where(beta => beta.Imaginary < 1).Select(beta => beta.Real).Append(1).Max();
        double longest = share * order / Math.E / fastest;
        double[] sums = [.. radii.SelectMany(a => radii.Select(b => a + b)).Distinct().Order()];
        var cuts = new List<double> { sums[0] };
        while (cuts.Count < 2 || cuts[^1] < farthest)
        {
            // The nearest singularity lies where two circles overlap a little.
            double from = cuts[^1], clearance = from - sums.Last(sum => sum <= from) + level.Gap;
            double to = from + Math.Min(longest, Math.Min(1, share) * clearance);
            cuts.Add(sums.FirstOrDefault(sum => sum > from && sum < to, to));
        }

        _scaled = Array.ConvertAll(basis.Harmonics, own =>
        {
            var rows = own.Moments.Copy();
            Entrywise.Scale(
                null, rows, ComplexMatrix.Of(1, rows.Columns, (_, m) => Complex.Exp(-own.Circle.Values[m].LogH)));
            int[] functions = [.. Enumerable.Range(0, basis.Functions).Where(f => basis.Radial[f].Basis == own)];
            return (rows, rows.Transposed(), functions);
        });
        (_cuts, Order, _begun) = ([.. cuts], order, new bool[cuts.Count]);
        _panels = [.. cuts.Skip(1).Select((to, i) =>
            new Lazy<(double[], ComplexMatrix)>(() => Tabulate(new ChebyshevPanel(cuts[i], to, order).Nodes)))];
    }

    public int Order { get; }

    /// <summary>The panels.</summary>
    public int Count => _panels.Length;

    /// <summary>The pairs f ≥ g of functions.</summary>
    public int Pairs => _basis.Functions * (_basis.Functions + 1) / 2;

    /// <summary>
    /// A row for each node: for each pair in turn, the coupling of the even and of the odd components.
    /// </summary>
    public (double[] Nodes, ComplexMatrix Values) this[int panel] => _panels[panel].Value;

    /// <summary>Some panels, which are made side by side. Threads that want the same ones share them out.</summary>
    public (double[] Nodes, ComplexMatrix Values)[] Tabulated(int[] panels)
    {
        SpareThreads.For(
            panels.Length, i => _ = Interlocked.Exchange(ref _begun[panels[i]], true) ? default : this[panels[i]]);
        return Array.ConvertAll(panels, panel => this[panel]);
    }

    /// <summary>The panel that holds a distance.</summary>
    public int Find(double distance) => Array.BinarySearch(_cuts, distance) is var found
        ? Math.Clamp(found >= 0 ? found : ~found - 1, 0, _panels.Length - 1)
        : 0;

    /// <summary>
    /// For each function f, how many g ≤ f it must be coupled to on some panels. A current is driven and felt in
    /// proportion to its strength, so two weak ones hardly meet. Pillars add up as the root of their number.
    /// </summary>
    public int[] Lengths(params IEnumerable<int> panels)
    {
        var (level, functions) = (_basis.Level, _basis.Functions);
        double pitch = 2 * level.Kinds.Radii.Min() + level.Gap, allowed = Dropped * level.Cut * _basis.Strength(0);
        int[] lengths = new int[functions];
        foreach (var (nodes, values) in Tabulated([.. panels]))
        {
            for (int f = 0; f < functions; f++)
            {
                for (int g = f; g >= lengths[f]; g--)
                {
                    double size = Math.Max(
                        values[0, f * (f + 1) + 2 * g].Magnitude, values[0, f * (f + 1) + 2 * g + 1].Magnitude);
                    lengths[f] = _basis.Strength(f) * _basis.Strength(g) * size * nodes[0] / pitch > allowed
                        ? g + 1 : lengths[f];
                }
            }
        }

        return lengths;
    }

    /// <summary>
    /// Writes some runs of whole tiles of such a row, end to end and times a factor, for any distance.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void At<T>(double distance, (int First, int Count)[] runs, double factor, T* real, T* imaginary)
        where T : unmanaged
    {
        var (nodes, values) = this[Find(distance)];
        Span<double> weights = stackalloc double[nodes.Length];
        ChebyshevPanel.Weigh(nodes, Math.Max(distance, nodes[0]), weights);
        nint plane = values.Plane;
        fixed (double* from = &values.Data[values.Offset])
        {
            foreach (var (first, count) in runs)
            {
                for (nint column = first; column < first + count; column += ComplexMatrix.Tile)
                {
                    Vector256<double> x = default, y = default;
                    double* value = from + column;
                    foreach (double weight in weights)
                    {
                        x = Vector256.FusedMultiplyAdd(Vector256.Create(weight), Vector256.Load(value), x);
                        y = Vector256.FusedMultiplyAdd(Vector256.Create(weight), Vector256.Load(value + plane), y);
                        value += 2 * plane;
                    }

                    if (typeof(T) == typeof(float))
                    {
                        var both = Vector256.Narrow(x * factor, y * factor);
                        both.GetLower().Store((float*)real);
                        both.GetUpper().Store((float*)imaginary);
                    }
                    else
                    {
                        (x * factor).Store((double*)real);
                        (y * factor).Store((double*)imaginary);
                    }

                    real += ComplexMatrix.Tile;
                    imaginary += ComplexMatrix.Tile;
                }
            }
        }
    }

    /// <summary>
    /// C of an endless lattice of one class under a plane wave, with both in the frame of the components.
    /// </summary>
    public static ComplexMatrix Periodic(PillarBasis basis, BravaisLattice lattice, Complex bloch)
    {
        var (level, components) = (basis.Level, basis.Components);
        var (coupling, most) = (new ComplexMatrix(basis.Count, basis.Count), basis.HighestHarmonic);
        for (int m = 0; m < level.Retained; m++)
        {
            var (sum, sign) = (new LatticeSum(lattice, bloch, level.Bare.Beta[m], 0, 2 * most), level.Bare.Signs[m]);

            // Σ Hₖ·cos(kθ − quarters·π/2), but for its scale.
            Complex Cosine(int k, int quarters) =>
                (sum[k] * Turn(-quarters) + (k % 2 == 0 ? 1 : -1) * sum[-k] * Turn(quarters)) / 2;
            foreach (var (i, (l, f, rowOdd)) in components.Index())
            {
                foreach (var (j, (n, g, odd)) in components.Index())
                {
                    var ((a, row), (b, column), p, q) = (basis.Radial[f], basis.Radial[g], rowOdd ? 1 : 0, odd ? 1 : 0);
                    var log = -a.Circle.Log(m) - b.Circle.Log(m);
                    coupling[i, j] += Weight(l, n) * a.Moments[row, m] * b.Moments[column, m]
                        * (sign * Cosine(n - l, q - p) * Complex.Exp(log + sum.LogScale(n - l))
                            + (l % 2 == 0 ? 1 : -1) * Cosine(n + l, q + p) * Complex.Exp(log + sum.LogScale(n + l)));
                }
            }
        }

        return coupling;
    }

    private static Complex Turn(int quarters) => new(double.CosPi(quarters / 2.0), double.SinPi(quarters / 2.0));

    private static Complex Weight(int l, int n) => new(0, Math.Sqrt((l == 0 ? 1 : 2) * (n == 0 ? 1 : 2)) / 8);

    /// <summary>Graf's theorem, mode by mode.</summary>
    private (double[], ComplexMatrix) Tabulate(double[] nodes)
    {
        using var scratch = new Scratch();
        var (level, harmonics) = (_basis.Level, _basis.Harmonics);
        var (beta, radii) = (level.Bare.Beta, level.Kinds.Radii);
        double clearance = nodes[0] - 2 * radii.Max(), depth = level.Basis.MeshLevel.Depth + 3;
        int modes = Math.Clamp(beta.Count(own => own.Imaginary * clearance < depth), 1, level.Retained);
        var (hankels, widest) = (Hankels(nodes, modes), harmonics.Max(own => own.Rank));
        ComplexMatrix values = new(nodes.Length, 2 * Pairs), waves = ComplexMatrix.Aligned(2, modes, scratch);
        var stacked = ComplexMatrix.Aligned(2 * nodes.Length * widest, modes, scratch);
        var products = ComplexMatrix.Aligned(stacked.Rows, widest, scratch);
        var decays = new Dictionary<double, ComplexMatrix>();
        for (int x = 0; x < harmonics.Length; x++)
        {
            for (int y = 0; y <= x; y++)
            {
                var (a, b) = (harmonics[x], harmonics[y]);
                double sum = radii[a.Class] + radii[b.Class];
                if (sum > nodes[0])
                {
                    continue;
                }

                var decay = decays.TryGetValue(sum, out var known) ? known : decays[sum] = ComplexMatrix.Of(
                    nodes.Length, modes, (node, m) => Complex.Exp(new Complex(0, nodes[node] - sum) * beta[m]));
                for (int node = 0; node < nodes.Length; node++)
                {
                    Waves(a.Harmonic, b.Harmonic, hankels.AsSpan(node * modes, modes), decay.Row(node), waves);
                    for (int parity = 0; parity < 2; parity++)
                    {
                        var own = stacked.Slice((2 * node + parity) * a.Rank, a.Rank, 0, modes);
                        _scaled[x].Rows.Corner(a.Rank, modes).CopyTo(own);
                        Entrywise.Scale(null, own, waves.Row(parity));
                    }
                }

                var product = products.Corner(2 * nodes.Length * a.Rank, b.Rank);
                MatrixProduct.Set(
                    stacked.Corner(product.Rows, modes), _scaled[y].Columns.Corner(modes, b.Rank), product);
                Place(product, _scaled[x].Functions, _scaled[y].Functions, (a.Harmonic + b.Harmonic) % 2 != 0, values);
            }
        }

        return (nodes, values);
    }

    /// <summary>For each node and mode, Hₖ(βρ)·exp(−iβρ) up to twice the highest harmonic.</summary>
    private Complex[][] Hankels(double[] nodes, int modes)
    {
        var (hankels, most) = (new Complex[nodes.Length * modes][], 2 * _basis.HighestHarmonic);
        for (int i = 0; i < hankels.Length; i++)
        {
            var z = _basis.Level.Bare.Beta[i % modes] * nodes[i / modes];
            var (first, h, step) = (Bessel.Scaled(0, z), hankels[i] = new Complex[most + 2], 2 / z);
            h[0] = Complex.Exp(first.LogH);
            h[1] = -h[0] * first.HSlope;
            for (int k = 1; k < most; k++)
            {
                h[k + 1] = k * step * h[k] - h[k - 1];
            }
        }

        return hankels;
    }

    /// <summary>
    /// Writes what multiplies the moments of each mode in (4), for the even currents and for the odd.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Waves(int l, int n, ReadOnlySpan<Complex[]> hankels, in ComplexMatrix decay, in ComplexMatrix waves)
    {
        var (signs, weight) = (_basis.Level.Bare.Signs, Weight(l, n).Imaginary);
        double lower = n < l && (l - n) % 2 != 0 ? -weight : weight, upper = l % 2 == 0 ? weight : -weight;
        for (int m = 0; m < hankels.Length; m++)
        {
            Complex minus = signs[m] * lower * hankels[m][Math.Abs(n - l)], plus = upper * hankels[m][n + l];
            Complex even = minus + plus, odd = minus - plus;
            (waves[0, m], waves[1, m]) = (new(-even.Imaginary, even.Real), new(-odd.Imaginary, odd.Real));
        }

        Entrywise.Scale(null, waves, decay);
    }

    /// <summary>Puts the products of two harmonics, by node, parity and function, into their columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Place(in ComplexMatrix products, int[] rows, int[] columns, bool flips, in ComplexMatrix values)
    {
        for (int i = 0; i < products.Rows; i++)
        {
            var (line, f) = (i / rows.Length, rows[i % rows.Length]);
            ReadOnlySpan<double> real = products.Real(i), imaginary = products.Imaginary(i);
            Span<double> x = values.Real(line / 2)[(line % 2)..], y = values.Imaginary(line / 2)[(line % 2)..];
            for (int j = 0; j < columns.Length; j++)
            {
                int g = columns[j], column = f >= g ? f * (f + 1) + 2 * g : g * (g + 1) + 2 * f;
                (x[column], y[column]) = f < g && flips ? (-real[j], -imaginary[j]) : (real[j], imaginary[j]);
            }
        }
    }
}
