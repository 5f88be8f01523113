using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Leaning;

/// <summary>Waves that run one way, a wave a row: on the unknowns of their strip, and their fluxes.</summary>
internal sealed record ShearedSet(ComplexMatrix Whole, ComplexMatrix Fluxes);

/// <summary>
/// The waves exp(±iβx) of a sheared cross-section, longest-lived first; and mixtures of them that are far from
/// dependent, of which only the shapes and the fluxes are known. The forward mixtures are Mixing times the forward
/// waves.
/// </summary>
/// <param name="Wavenumbers">β.</param>
/// <param name="Waves">Forward and backward.</param>
/// <param name="Mixtures">The same.</param>
/// <param name="Mixing">That matrix and its inverse.</param>
/// <param name="Condition">How far the waves' amplitudes may exceed the field that they add up to.</param>
internal sealed record ShearedWaves(
    Complex[] Wavenumbers,
    (ShearedSet On, ShearedSet Back) Waves,
    (ShearedSet On, ShearedSet Back) Mixtures,
    (ComplexMatrix Matrix, ComplexMatrix Inverse) Mixing,
    double Condition);

/// <summary>
/// A sheared cross-section as a strip whose two functions are a value and a slope. So its unknowns are U, U′ and E
/// along the surface, and the weak form Q on them gives a quadratic eigenproblem: (4) of docs/leaning-method.md.
/// </summary>
internal sealed class ShearedForm
{
    /// <summary>Passive media put no mode near this β.</summary>
    private static readonly Complex Shift = new(-0.6, 0.4);

    private readonly ComplexMatrix _form;

    /// <summary>The free unknowns of U, and then those of E along the surface.</summary>
    private readonly int[] _free;

    private readonly int _cut, _count;

    public ShearedForm(Bands bands, CrossSection section, double noise)
    {
        double[] shifts = bands.Stack.Shifts;
        StripElement element = new(0, 0, [new(0, 1, [1, 0], [0, 1], [1])]);
        Zone zone = new(1, [shifts, Array.ConvertAll(shifts, x => x + 1)], [section]);
        Strip = new(bands, zone, [element], bands.Stack.Transverse ?? 0, 0);
        (_cut, _form, Free) = (bands.OnCut, new(Strip.Size, Strip.Size), [.. Strip.OnEnd(false).Select(i => i >= 0)]);
        foreach (var band in bands.Inner.Concat(bands.Chains.Values.SelectMany(own => own)))
        {
            var (unknowns, matrix) = (Strip.UnknownsOf(element, band), ElementMatrices.Of(Strip, element, band));
            for (int entry = 0; entry < unknowns.Length * unknowns.Length; entry++)
            {
                if (Math.DivRem(entry, unknowns.Length) is var (i, j) && Math.Min(unknowns[i], unknowns[j]) >= 0)
                {
                    _form[unknowns[i], unknowns[j]] += matrix[i, j];
                }
            }
        }

        Stir(noise);
        _count = Free.Count(own => own);
        _free = [.. Enumerable.Range(0, Strip.Size).Where(i => (i < _cut || i >= 2 * _cut) && Free[i % _cut])];
    }

    public StripForm Strip { get; }

    public bool[] Free { get; }

    public ShearedWaves Waves()
    {
        // The resolvent at the shift, from each unit of U′ − iσU and of its like for i times the flux.
        var solved = Solve(Shift, ComplexMatrix.Of(_free.Length, 2 * _count, (i, k) =>
            k < _count ? -Tested(Shift, i, _cut + _free[k]) : i == k - _count ? 1 : 0));
        for (int k = 0; k < _count; k++)
        {
            solved[k, _cut + _free[k]] += 1;
        }

        var fluxes = FluxesOf(solved);
        var resolvent = ComplexMatrix.Of(2 * _count, 2 * _count, (i, k) =>
            i < _count ? solved[k, _free[i]] : Complex.ImaginaryOne * fluxes[k, _free[i - _count]]);
        double[] scale = Balance(resolvent);
        var schur = new Schur(2 * _count, (i, k) => resolvent[i, k] * (scale[k] / scale[i]));
        Complex[] beta = [.. scale.Select((_, n) => Shift - Complex.ImaginaryOne / schur.Value(n))];
        var states = schur.Vectors();
        Entrywise.Scale(null, states, ComplexMatrix.Of(1, scale.Length, (_, k) => scale[k]));
        int[] order = [.. Enumerable.Range(0, beta.Length).OrderByDescending(n => Onward(beta[n], states.Row(n)))];
        int[] ahead = [.. order[.._count].OrderBy(n => beta[n].Imaginary)];

        // Reciprocity pairs each with one that runs back, which is found among mixtures so that no digits are lost.
        ComplexMatrix Rows(int[] some) => ComplexMatrix.Of(_count, 2 * _count, (n, k) => states[some[n], k]);
        var forward = Rows(ahead);
        var ((onward, inverse), (others, _)) = (Orthonormal(forward, scale), Orthonormal(Rows(order[_count..]), scale));
        var turned = ComplexMatrix.Of(2 * _count, _count, (k, n) =>
            new Complex(0, k < _count ? -0.5 : 0.5) * onward[n, (k + _count) % (2 * _count)]);
        var returning = GaussJordan.Solve(MatrixProduct.Of(others, turned), others);
        var mixing = GaussJordan.Solve(inverse, ComplexMatrix.Identity(_count));
        var backward = MatrixProduct.Of(mixing.Transposed(), returning);
        var sizes =
            Enumerable.Range(0, _count).Select(n => (On: Size(forward.Row(n)), Back: Size(backward.Row(n)))).ToArray();
        var up = ComplexMatrix.Of(1, _count, (_, n) => Math.Sqrt(sizes[n].Back / sizes[n].On));
        var down = ComplexMatrix.Of(1, _count, (_, n) => 1 / up[0, n]);
        Entrywise.Scale(up, forward, null);
        Entrywise.Scale(up, inverse, null);
        Entrywise.Scale(down, backward, null);
        Entrywise.Scale(null, mixing, down);
        ShearedSet Set(ComplexMatrix rows, int sign)
        {
            ComplexMatrix whole = sign == 0 ? new(_count, Strip.Size) : MatrixProduct.Of(rows, solved), flux =
                new(_count, _cut);
            for (int n = 0; n < _count; n++)
            {
                var rate = Complex.ImaginaryOne * sign * beta[ahead[n]];
                RowProduct.Scale(whole.Row(n), rate - Complex.ImaginaryOne * Shift, whole.Row(n));
                foreach (var (k, i) in _free[.._count].Index())
                {
                    (whole[n, i], whole[n, _cut + i]) = (rows[n, k], rate * rows[n, k]);
                    flux[n, i] = -Complex.ImaginaryOne * rows[n, _count + k];
                }
            }

            return new(whole, flux);
        }

        return new(
            [.. ahead.Select(n => beta[n])],
            (Set(forward, 1), Set(backward, -1)),
            (Set(onward, 0), Set(returning, 0)),
            (mixing, inverse),
            Math.Max(1, sizes.Max(own => own.On * own.Back)));
    }

    /// <summary>The wave that a sheet of current J·exp(iξx) on a face drives, and its flux.</summary>
    public (ComplexMatrix Whole, ComplexMatrix Flux) Driven(Side side, double xi, Complex x, Complex y)
    {
        double[] face = Strip.Bands.Mesh.OnFace(side);
        var whole = Solve(xi, ComplexMatrix.Of(_free.Length, 1, (i, _) =>
            _free[i] % _cut is var own && own < face.Length ? new Complex(0, face[own]) * (i < _count ? y : -x) : 0));
        return (whole, FluxesOf(whole));
    }

    /// <summary>
    /// Rows that are orthonormal over some scales, and the matrix that takes them back to those given.
    /// </summary>
    private static (ComplexMatrix Rows, ComplexMatrix Back) Orthonormal(ComplexMatrix given, double[] scales)
    {
        var (rows, back) = (given.Copy(), new ComplexMatrix(given.Rows, given.Rows));
        var duals = new ComplexMatrix(given.Columns, given.Rows);
        for (int n = 0; n < rows.Rows; n++)
        {
            for (int pass = 0; pass < 2; pass++)
            {
                var shares = MatrixProduct.Of(rows.Row(n), duals);
                Entrywise.Add(1, shares, back.Row(n));
                Entrywise.Add(-1, MatrixProduct.Of(shares, rows.Corner(n, rows.Columns)), rows.Row(n));
            }

            double norm = Math.Sqrt(scales.Select((scale, k) => Modulus.Square(rows[n, k]) / (scale * scale)).Sum());
            Entrywise.Set(1 / norm, rows.Row(n), rows.Row(n));
            back[n, n] = norm;
            for (int k = 0; k < scales.Length; k++)
            {
                duals[k, n] = Complex.Conjugate(rows[n, k]) / (scales[k] * scales[k]);
            }
        }

        return (rows, back);
    }

    /// <summary>Osborne's scales, which make each row about as large as its column.</summary>
    private static double[] Balance(ComplexMatrix matrix)
    {
        double[] scale = [.. Enumerable.Repeat(1.0, matrix.Rows)];
        for (int step = 0; step < 8 * scale.Length; step++)
        {
            var (i, row, column) = (step % scale.Length, 1e-300, 1e-300);
            for (int k = 0; k < scale.Length; k++)
            {
                row += Modulus.Square(matrix[i, k]) * scale[k] * scale[k];
                column += Modulus.Square(matrix[k, i]) / (scale[k] * scale[k]);
            }

            scale[i] = Math.Sqrt(Math.Sqrt(row / column));
        }

        return scale;
    }

    /// <summary>
    /// Evanescent modes of a sheared layer are nearly dependent. Seeded noise in its materials, which links all
    /// heights, bounds that by about the inverse of the noise (Davies, 2008).
    /// </summary>
    private void Stir(double noise)
    {
        var (random, points) = (new Random(Strip.Size), 0);
        ComplexMatrix[] sums = [new(_cut, Strip.Size), new(_cut, Strip.Size)];
        foreach (var band in Strip.Bands.Inner.Where(
            own => own.Layer >= 0 && Strip.Bands.Stack.LeanOf(own.Layer).Slant != 0))
        {
            var (unknowns, rows, _, weights) = Strip.Sample(Strip.Elements[0], band);
            var (p, q) = band.Medium(Strip.Zone.Columns[0]);
            double[] sizes = [.. Enumerable.Range(0, rows.Rows).Select(row =>
                Math.Sqrt((weights[row / Sampled.Parts] * (row % Sampled.Parts < 3 ? q : p)).Magnitude))];
            points += rows.Rows;
            foreach (var sum in sums)
            {
                var mixed = MatrixProduct.Of(
                    ComplexMatrix.Of(_cut, rows.Rows, (_, row) => (2 * random.Next(2) - 1) * sizes[row]), rows);
                foreach (var (i, unknown) in unknowns.Index().Where(own => own.Item >= 0))
                {
                    for (int k = 0; k < _cut; k++)
                    {
                        sum[k, unknown] += mixed[k, i];
                    }
                }
            }
        }

        Entrywise.Set(noise / Math.Pow(Math.Sqrt(_cut) + Math.Sqrt(points), 2), sums[0], sums[0]);
        MatrixProduct.AddTransposed(sums[0], sums[1], _form);
        MatrixProduct.AddTransposed(sums[1], sums[0], _form);
    }

    /// <summary>The root of Σ|U·F|, which does not depend on how the unknowns are scaled.</summary>
    private double Size(ComplexMatrix state) =>
        Math.Sqrt(Enumerable.Range(0, _count).Sum(k => (state[0, k] * state[0, _count + k]).Magnitude));

    /// <summary>Positive for the root that <see cref="Modes.Outgoing"/> takes.</summary>
    private double Onward(Complex beta, ComplexMatrix state)
    {
        double power = Enumerable.Range(0, _count).Sum(k => (_free[k] < Strip.Bands.Mesh.Size ? 1 : -1)
            * (Complex.Conjugate(state[0, k]) * state[0, _count + k]).Imaginary);
        bool runsBack = Modes.HasMetal(Strip.Bands.Stack, Strip.Zone.Columns[0]) && power * beta.Real < 0;
        var root = Modes.Outgoing(beta * beta, runsBack ? ComplexMatrix.Of(1, [Complex.ImaginaryOne]) : null);
        return (root / beta).Real;
    }

    private ComplexMatrix FluxesOf(ComplexMatrix whole) =>
        MatrixProduct.Of(
            whole, ComplexMatrix.Of(Strip.Size, _cut, (j, i) => -Complex.ImaginaryOne * _form[_cut + i, j]));

    /// <summary>An entry of Q under the test exp(−iξx) of a free unknown.</summary>
    private Complex Tested(Complex xi, int free, int column) => _form[_free[free], column]
        - (free < _count ? Complex.ImaginaryOne * xi * _form[_cut + _free[free], column] : 0);

    /// <summary>The waves exp(iξx) under some columns of loads, as rows on all unknowns.</summary>
    private ComplexMatrix Solve(Complex xi, ComplexMatrix loads)
    {
        var rate = Complex.ImaginaryOne * xi;
        var system = ComplexMatrix.Of(_free.Length, _free.Length, (i, k) =>
            Tested(xi, i, _free[k]) + (k < _count ? rate * Tested(xi, i, _cut + _free[k]) : 0));
        var scales = ComplexMatrix.Of(1, _free.Length, (_, i) => 1 / Math.Sqrt(system.Row(i).Norm()));
        Entrywise.Scale(scales, system, scales);
        Entrywise.Scale(scales, loads, null);
        var (solved, whole) = (GaussJordan.Solve(system, loads), new ComplexMatrix(loads.Columns, Strip.Size));
        for (int n = 0; n < whole.Rows; n++)
        {
            foreach (var (k, i) in _free.Index())
            {
                whole[n, i] = scales[0, k] * solved[k, n];
                if (k < _count)
                {
                    whole[n, _cut + i] = rate * whole[n, i];
                }
            }
        }

        return whole;
    }
}
