using MetaCluster.Kinds.Pillars.Contours;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>
/// The currents J = (ε − ε_bare)·E of one harmonic as plane waves see them: their Hankel transforms, at each height.
/// Those are smooth in κ, whatever the bare stack does. See (3) of docs/lens-method.md.
/// </summary>
internal sealed class CurrentTransforms(ReductionLevel level, int n, int rank)
{
    /// <summary>By cross-section: ∫Zₗ(βρ)·Jₗ(κρ)·ρ dρ for l = n + 1, n − 1 and n. A mode a column.</summary>
    private readonly Dictionary<int, ComplexMatrix[]> _sums = [];

    /// <summary>
    /// What multiplies a(z) of a TE wave along x. A height a row; the columns run over κ, then currents.
    /// </summary>
    public ComplexMatrix Electric { get; } = new(level.Currents.Nodes.Length, level.Kappas.Length * rank);

    /// <summary>The same for c(z) of a TM wave, and then for its Ez.</summary>
    public ComplexMatrix Magnetic { get; } = new(2 * level.Currents.Nodes.Length, level.Kappas.Length * rank);

    private Complex Factor =>
        Complex.FromPolarCoordinates(n == 0 ? Math.Tau : Math.Tau * Math.Sqrt(2), n * Math.PI / 2);

    /// <summary>Adds to each current what a row of regular amplitudes drives in a body.</summary>
    public void Add(SizeResponses.Solved solved, ComplexMatrix regular)
    {
        var shape = solved.Body.Shape;
        var walls = Enumerable.Range(0, rank).Select(current => solved.Under(regular.Row(current))).ToArray();
        foreach (var (wall, (inner, outer)) in solved.Body.Circles.Index())
        {
            Add(shape.Sections[wall], inner, inner.Radius, 1,
                [.. walls.Select(own => (own[wall].Inward, own[wall].Returning))]);
            Add(shape.Outside(
                wall), outer, outer.Radius, -1, [.. walls.Select(own => (own[wall].Arriving, own[wall].Outgoing))]);
            if (solved.Body.Zones[wall] is { } zone)
            {
                Add(zone, zone.Solve(ComplexMatrix.Of(rank, [.. walls.SelectMany(own => own[wall].Inputs.ToArray())])));
            }
        }
    }

    /// <summary>
    /// Adds to one current this harmonic of a fin's field in one region, which is even or odd. Each side of the region
    /// comes with the moments of Jₙ(κρ) there, and with 1 if the region is inside that wall, or else −1.
    /// </summary>
    public void Add(
        int section,
        int current,
        bool odd,
        double[] kappas,
        (Contour Wall, ComplexMatrix Moments, ComplexMatrix Field, int Sign)[] sides)
    {
        // With w = Jₙ(κρ) times the cosine or the sine: ∮ f·∂w/∂ν, then less ∮ w·∂f/∂ν, and ∮ w·∂f/∂τ.
        var modes = SectionWaves.Of(level.Basis, section);
        ComplexMatrix normal = new(kappas.Length, modes.Count), green = normal.Copy(), along = normal.Copy();
        foreach (var (wall, moments, field, sign) in sides)
        {
            var (data, width) = (field.Transposed(), wall.Width);
            Entrywise.Set(sign, data, data);
            MatrixProduct.Add(moments, data.Corner(width, modes.Count), normal);
            MatrixProduct.Add(
                moments.Slice(0, kappas.Length, width, width), data.Slice(width, width, 0, modes.Count), green);
            MatrixProduct.Add(
                ComplexMatrix.Of(kappas.Length, width, (k, i) => moments[k, width + wall.Slope(i)]),
                data.Corner(width, modes.Count),
                along);
        }

        Entrywise.Set(-1, green, green);
        Entrywise.Add(1, normal, green);
        var (sums, scale, flip) = (Sums(section, modes.Count), (n == 0 ? 1 : Math.Sqrt(2)) / Math.Tau, odd ? -1 : 1);
        foreach (var (m, beta) in modes.Beta.Index())
        {
            // Green's sum vanishes where κ = β, but for the error of the wall's functions, which is subtracted.
            bool isNear = Math.Abs(beta.Imaginary) < 0.25 && beta.Real > 0.5 && beta.Real < kappas[^1];
            var (error, factor) = (isNear ? Continued(kappas, green, m, beta) : 0, scale / beta);
            var (own, partner) = modes.Signs[m] > 0
                ? (factor, flip * factor) : (new Complex(0, -flip) * factor, Complex.ImaginaryOne * factor);
            for (int k = 0, row = current; k < kappas.Length; k++, row += rank)
            {
                var f = (green[k, m] - error) / ((beta - kappas[k]) * (beta + kappas[k]));
                Complex mean = own * (kappas[k] * f + normal[k, m] / kappas[k]),
                    half = partner * along[k, m] / kappas[k];
                sums[0][row, m] += mean + half;
                sums[1][row, m] += mean - half;
                sums[2][row, m] += scale * f;
            }
        }
    }

    public void Finish()
    {
        var (nodes, sections) = (level.Currents.Nodes, level.Basis.Sections);
        foreach (var (section, sums) in _sums)
        {
            var (a, c, up) = level.Currents[section];
            Complex[] weights = [.. nodes.Select(node => Factor * node.Weight
                * (sections[section].Permittivities[node.Layer] - sections[0].Permittivities[node.Layer]))];
            void Add(ComplexMatrix target, int part, Func<int, int, Complex> profile) => MatrixProduct.Add(
                ComplexMatrix.Of(nodes.Length, a.Rows, (i, m) => weights[i] * profile(m, i)),
                sums[part].Transposed(),
                target);

            // E₊ = (c − a)·Zₙ₊₁ and E₋ = −(c + a)·Zₙ₋₁.
            var (along, turn) = (Magnetic.Corner(nodes.Length, Magnetic.Columns), new Complex(0, -0.5));
            Add(Electric, 0, (m, i) => turn * (c[m, i] - a[m, i]));
            Add(Electric, 1, (m, i) => -turn * (c[m, i] + a[m, i]));
            Add(along, 0, (m, i) => (c[m, i] - a[m, i]) / 2);
            Add(along, 1, (m, i) => (c[m, i] + a[m, i]) / 2);
            Add(Magnetic.Slice(nodes.Length, nodes.Length, 0, Magnetic.Columns), 2, (m, i) => up[m, i]);
        }

        _sums.Clear();
    }

    /// <summary>The value at β of the polynomial through a column's values at the nodes.</summary>
    private static Complex Continued(double[] nodes, ComplexMatrix values, int column, Complex beta)
    {
        Complex sum = 0, total = 0;
        for (int i = 0; i < nodes.Length; i++)
        {
            var weight = (i % 2 == 0 ? 1 : -1) * (i == 0 || i == nodes.Length - 1 ? 0.5 : 1) / (beta - nodes[i]);
            (sum, total) = (sum + weight * values[i, column], total + weight);
        }

        return sum / total;
    }

    private ComplexMatrix[] Sums(int section, int modes) => _sums.TryGetValue(section, out var known)
        ? known
        : _sums[section] = [.. Enumerable.Range(0, 3).Select(_ => new ComplexMatrix(Electric.Columns, modes))];

    /// <summary>The same integrals over the zone of a leaning wall, by quadrature. A solution is a current.</summary>
    private void Add(BodyZone zone, ComplexMatrix[] solutions)
    {
        var (form, nodes, j, i) = (zone.Condensed.Form, level.Currents.Nodes, new double[3], Complex.ImaginaryOne);
        foreach (int[] heights in Enumerable.Range(0, nodes.Length)
            .GroupBy(h => level.Basis.Mesh.Holding(nodes[h].Z), (_, own) => own.ToArray()))
        {
            var band = form.Bands.At([.. heights.Select(h => nodes[h].Z)]);
            foreach (var element in form.Elements)
            {
                var step = band.Medium(form.Zone.Columns[element.Column]).Q - band.Medium(level.Basis.Sections[0]).Q;
                if (step == 0)
                {
                    continue;
                }

                var sampled = form.Sample(element, band);
                var values = sampled.In(solutions, rank);
                for (int entry = 0; entry < sampled.X.Length * level.Kappas.Length; entry++)
                {
                    var (point, p) = Math.DivRem(entry, level.Kappas.Length);
                    var (h, row) = (heights[point % heights.Length], Sampled.Parts * point);
                    var weight = Factor * step * (nodes[h].Weight * zone.Radius * sampled.Weights[point].Real);
                    Bessel.J(n - 1, level.Kappas[p] * (zone.Radius + sampled.X[point]), j);
                    for (int c = 0, column = p * rank; c < rank; c++, column++)
                    {
                        Complex plus = j[2] * (values[row, c] + i * values[row + 1, c]), minus =
                            j[0] * (values[row, c] - i * values[row + 1, c]);
                        ComplexMatrix electric = Electric, magnetic = Magnetic;
                        electric[h, column] += weight * new Complex(0, -0.5) * (plus + minus);
                        magnetic[h, column] += weight * (plus - minus) / 2;
                        magnetic[nodes.Length + h, column] += weight * j[1] * values[row + 2, c];
                    }
                }
            }
        }
    }

    /// <summary>Lommel's integrals, from one side of a wall.</summary>
    private void Add(
        int section, ModeCircle circle, double r, int sign, (Complex[] Regular, Complex[] Outgoing)[] waves)
    {
        if (section == 0)
        {
            return;
        }

        var (beta, kappas) = (circle.Section.Beta, level.Kappas);
        var sums = Sums(section, beta.Length);

        // β·Zₙ, Zₙ, and Zₙ₊₁ and Zₙ₋₁ with and without β.
        var parts = Enumerable.Range(0, 5).Select(_ => new ComplexMatrix(rank, beta.Length)).ToArray();
        for (int m = 0; m < beta.Length; m++)
        {
            var ((_, slope, product, productSlope), turn) = (circle.Values[m], n / (beta[m] * r));
            for (int i = 0; i < rank; i++)
            {
                Complex a = waves[i].Regular[m], b = waves[i].Outgoing[m];
                Complex f = a * product + b, g = a * productSlope + b * slope;
                (parts[0][i, m], parts[1][i, m]) = (beta[m] * f, f);
                (parts[2][i, m], parts[3][i, m], parts[4][i, m]) =
                    (turn * f - g, beta[m] * (turn * f - g), turn * f + g);
            }
        }

        var (term, j) = (new ComplexMatrix(rank, beta.Length), new double[3]);
        foreach (var (p, kappa) in kappas.Index())
        {
            Bessel.J(n - 1, kappa * r, j);
            var poles = ComplexMatrix.Of(1, beta.Length, (_, m) => sign * r / ((beta[m] - kappa) * (beta[m] + kappa)));
            void Add(int part, double x, int first, double y, int second)
            {
                Entrywise.Set(x, parts[first], term);
                Entrywise.Add(y, parts[second], term);
                var sum = sums[part].Slice(p * rank, rank, 0, beta.Length);
                Entrywise.Set(sum, null, term, poles, sum);
            }

            Add(0, kappa * j[1], 2, -j[2], 0);
            Add(1, j[0], 0, -kappa * j[1], 4);
            Add(2, j[1], 3, -kappa * j[2], 1);
        }
    }
}
