using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Rings;

/// <summary>
/// Sums the modes of one stretch for which βr is large. Each is exp(±iβr)/√r times a short series in 1/(βr), and each
/// term of that is a factor of the mode times a factor of the radius. So the sum is a product of matrices.
/// </summary>
internal sealed class FarWaves
{
    /// <summary>The radii that are taken at once.</summary>
    private const int Chunk = 256;

    private readonly ConicalModes _modes;
    private readonly double _from, _to, _depth;

    /// <summary>i/(β·from), or 0 for a mode that is left out.</summary>
    private readonly Complex[] _steps;

    /// <summary>Hankel's coefficients for the orders n, n + 1 and n − 1.</summary>
    private readonly List<(double Z, double Plus, double Minus)> _series = [(1, 1, 1)];

    public FarWaves(ConicalModes modes, int n, double from, double to, double depth)
    {
        (_modes, _from, _to, _depth) = (modes, from, to, depth);
        _steps = Array.ConvertAll(modes.Wavenumbers, beta => RadialWaves.IsLarge(n, beta, from)
            ? new Complex(beta.Imaginary, beta.Real)
                / (from * (beta.Real * beta.Real + beta.Imaginary * beta.Imaginary))
            : 0);
        double largest = Math.Sqrt(_steps.Max(step => step.Real * step.Real + step.Imaginary * step.Imaginary));
        for (int j = 1; j < 2 * RadialWaves.Large(0); j++)
        {
            double Ratio(int order) => (4.0 * order * order - (2 * j - 1) * (2 * j - 1)) / (8 * j);
            var (z, plus, minus) = _series[^1];
            (z, plus, minus) = (z * Ratio(n), plus * Ratio(n + 1), minus * Ratio(n - 1));
            if (Math.Max(Math.Abs(plus), Math.Abs(minus)) * Math.Pow(largest, j) < Math.Exp(-depth))
            {
                break;
            }

            _series.Add((z, plus, minus));
        }
    }

    /// <summary>
    /// Adds the field for each radius, load and spot, from each spot's reading of the modes' plane waves.
    /// </summary>
    public void Add(
        (ComplexMatrix Outward, ComplexMatrix Inward)[] amplitudes, Cylindrical[][] planar, double[] radii,
        Span<Cylindrical> sums)
    {
        if (_from == 0)
        {
            return;
        }

        int sets = amplitudes.Length * planar.Length, columns = 3 * sets * _series.Count;
        using var scratch = new Scratch();
        var phases = ComplexMatrix.Aligned(Math.Min(Chunk, radii.Length), _steps.Length, scratch);
        var factors = ComplexMatrix.Aligned(_steps.Length, 2 * columns, scratch);
        var products = ComplexMatrix.Aligned(phases.Rows, factors.Columns, scratch);

        // A rule has its nodes alike from both walls. The two ways then share their phases, and one product.
        bool isMirrored = IsMirrored(radii);
        foreach (int way in isMirrored ? [1] : (ReadOnlySpan<int>)[1, -1])
        {
            Fill(factors, amplitudes, planar, way);
            if (isMirrored)
            {
                Fill(factors.Slice(0, _steps.Length, columns, columns), amplitudes, planar, -1);
            }

            for (int first = 0; first < radii.Length; first += Chunk)
            {
                var own = radii.AsSpan(first, Math.Min(Chunk, radii.Length - first));
                Propagate(own, way, phases);
                MatrixProduct.Set(phases, factors, products.Corner(own.Length, isMirrored ? 2 * columns : columns));
                for (int i = 0, image = radii.Length - 1 - first; i < own.Length; i++, image--)
                {
                    Gather(products.Row(i), own[i], way, sums.Slice((first + i) * sets, sets));
                    if (isMirrored)
                    {
                        var inward = products.Slice(i, 1, columns, columns);
                        Gather(inward, radii[image], -1, sums.Slice(image * sets, sets));
                    }
                }
            }
        }
    }

    /// <summary>
    /// The transpose of <see cref="Add"/>. From a weight of Plus and of Minus for each radius and load, it adds what
    /// they read of each wave, to a row for each load.
    /// </summary>
    public void Weigh(
        Cylindrical[] kernel, Cylindrical[] planar, double[] radii, ComplexMatrix outward, ComplexMatrix inward)
    {
        int loads = outward.Rows, terms = _series.Count;
        using var scratch = new Scratch();
        var phases = ComplexMatrix.Aligned(Math.Min(Chunk, radii.Length), _steps.Length, scratch);
        var factors = ComplexMatrix.Aligned(phases.Rows, 2 * loads * terms, scratch);
        var products = ComplexMatrix.Aligned(factors.Columns, _steps.Length, scratch);
        foreach (int way in (ReadOnlySpan<int>)(_from > 0 ? [1, -1] : []))
        {
            products.Clear();
            for (int first = 0; first < radii.Length; first += Chunk)
            {
                var own = radii.AsSpan(first, Math.Min(Chunk, radii.Length - first));
                Propagate(own, way, phases);
                for (int i = 0; i < own.Length; i++)
                {
                    Scatter(kernel.AsSpan((first + i) * loads, loads), own[i], way, factors.Row(i));
                }

                MatrixProduct.AddTransposed(
                    factors.Corner(own.Length, factors.Columns), phases.Corner(own.Length, _steps.Length), products);
            }

            var weights = way > 0 ? outward : inward;
            for (int k = 0; k < _steps.Length; k++)
            {
                var scale = Scale(k, way);
                for (int load = 0; load < loads; load++)
                {
                    Complex sum = 0;
                    for (int row = 2 * terms * (load + 1) - 2; row >= 2 * terms * load; row -= 2)
                    {
                        sum = sum * _steps[k] + planar[k].Plus * products[row, k]
                            + planar[k].Minus * products[row + 1, k];
                    }

                    weights[load, k] += scale * sum;
                }
            }
        }
    }

    /// <summary>Whether each radius lies as far from one wall as another does from the other, to rounding.</summary>
    private bool IsMirrored(double[] radii)
    {
        for (int i = 0; i < radii.Length; i++)
        {
            if (Math.Abs(radii[i] - _from - (_to - radii[^(i + 1)])) > 3e-16 * _to)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// As in <see cref="RadialWaves"/>: the outward wave is 1 where it starts, and the inward one has the Wronskian's
    /// scale.
    /// </summary>
    private Complex Scale(int mode, int way)
    {
        Complex step = _steps[mode], there = way > 0 ? step : step * (_from / _to), series = 0;
        for (int j = _series.Count - 1; j >= 0; j--)
        {
            series = series * there + _series[j].Z;
        }

        return step == 0 ? 0 : way > 0 ? 1 / series : _modes.IsElectric(mode) ? -series : series;
    }

    /// <summary>For each mode: its amplitude times its reading times each power of its step.</summary>
    private void Fill(
        in ComplexMatrix factors, (ComplexMatrix Outward, ComplexMatrix Inward)[] amplitudes, Cylindrical[][] planar,
        int way)
    {
        for (int k = 0; k < _steps.Length; k++)
        {
            Complex step = _steps[k], scale = Scale(k, way);
            int column = 0;
            foreach (var (outward, inward) in amplitudes)
            {
                foreach (var readings in planar)
                {
                    var term = scale * (way > 0 ? outward : inward)[0, k] * readings[k];
                    for (int j = 0; j < _series.Count; j++, column += 3, term = step * term)
                    {
                        (factors[k, column], factors[k, column + 1], factors[k, column + 2]) = term;
                    }
                }
            }
        }
    }

    /// <summary>For each radius exp(iβ·distance), or 0 for the modes that have died out, which come last.</summary>
    private void Propagate(ReadOnlySpan<double> radii, int way, in ComplexMatrix rows)
    {
        rows.Clear();
        var (lanes, beta) = (_modes.Lanes, _modes.Wavenumbers);
        for (int i = 0; i < radii.Length; i++)
        {
            double distance = way > 0 ? radii[i] - _from : _to - radii[i];
            for (int k = 0; k < beta.Length && beta[k].Imaginary * distance < _depth; k += ComplexLanes.Count)
            {
                Propagation.Over(lanes[k / ComplexLanes.Count], distance).Store(rows.Real(i), rows.Imaginary(i), k);
            }
        }
    }

    /// <summary>The transpose of <see cref="Gather"/>, without Z.</summary>
    private void Scatter(ReadOnlySpan<Cylindrical> kernel, double r, int way, in ComplexMatrix factors)
    {
        for (int load = 0, column = 0; load < kernel.Length; load++)
        {
            double power = way / Math.Sqrt(r);
            foreach (var term in _series)
            {
                factors[0, column++] = power * term.Plus * kernel[load].Plus;
                factors[0, column++] = power * term.Minus * kernel[load].Minus;
                power *= way * _from / r;
            }
        }
    }

    /// <summary>An inward wave has the series in −1/(βr), and runs against the radius.</summary>
    private void Gather(in ComplexMatrix products, double r, int way, Span<Cylindrical> sums)
    {
        for (int set = 0, column = 0; set < sums.Length; set++)
        {
            var (z, plus, minus, power) = (Complex.Zero, Complex.Zero, Complex.Zero, 1 / Math.Sqrt(r));
            foreach (var term in _series)
            {
                z += power * term.Z * products[0, column++];
                plus += way * power * term.Plus * products[0, column++];
                minus += way * power * term.Minus * products[0, column++];
                power *= way * _from / r;
            }

            sums[set] += new Cylindrical(z, plus, minus);
        }
    }
}
