using MetaCluster.Distributed.Blocks;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Pillars.Contours;

/// <summary>
/// Galerkin's integrals between a target wall and a source wall, as weights on a <see cref="DistanceGrid"/>: (1) of
/// docs/fin-method.md. A row is a pair of functions, the target's first.
/// </summary>
/// <param name="Single">V = ∬ ψ·G·ψ.</param>
/// <param name="Normal">∬ φ·ν·G·ν·φ.</param>
/// <param name="Double">K = ∬ ψ·∂G/∂ν·φ.</param>
/// <param name="Adjoint">K′ = ∬ φ·∂G/∂ν·ψ, with the target's normal.</param>
internal sealed record LayerWeights(
    ComplexMatrix Single, ComplexMatrix Normal, ComplexMatrix Double, ComplexMatrix Adjoint)
{
    /// <summary>
    /// For walls with the same mirror planes, which keep the parities apart. The rows run over the parity first, and K′
    /// is left out.
    /// </summary>
    public static LayerWeights Concentric(Contour target, Contour source, DistanceGrid grid, double degree)
    {
        // The parts are the same whatever the threads.
        const int Parts = 2;
        var (rule, rows) = (target.Rule(degree, graded: true), target.Width * source.Count);
        var parts = SpareThreads.Map(Parts, part =>
        {
            var own = new LayerWeights(new(rows, grid.Count), new(rows, grid.Count), new(rows, grid.Count), default);
            var inner = new PointWeights(source, grid, gradients: false);
            double[] values = new double[target.Width], fluxes = new double[target.Width];
            foreach (var (piece, t, weight) in rule.Where((_, i) => i % Parts == part))
            {
                var (at, normal) = target.Point(piece, t);
                inner.At(at, target == source ? (piece, t) : null);
                target.Functions(piece, t, values, fluxes);
                for (int i = 0; i < target.Width; i++)
                {
                    own.Add(
                        inner, 4 * weight * values[i], 4 * weight * fluxes[i], normal,
                        (i / target.Count * source.Count, source.Count, i * source.Count));
                }
            }

            return own;
        });
        foreach (var part in parts[1..])
        {
            Entrywise.Add(1, part.Single, parts[0].Single);
            Entrywise.Add(1, part.Normal, parts[0].Normal);
            Entrywise.Add(1, part.Double, parts[0].Double);
        }

        return parts[0];
    }

    /// <summary>
    /// Summed over some images of the source, each with a phase. `Centre` and `Turn` place the target in its frame.
    /// </summary>
    public static LayerWeights Apart(
        Contour target,
        Contour source,
        DistanceGrid grid,
        IEnumerable<(Complex Centre, Complex Turn, Complex Phase, double Degree)> images)
    {
        ComplexMatrix Empty() => new(target.Width * source.Width, grid.Count);
        var own = new LayerWeights(Empty(), Empty(), Empty(), Empty());
        var inner = new PointWeights(source, grid, gradients: true);
        double[] values = new double[target.Width], fluxes = new double[target.Width];
        foreach (var (centre, turn, phase, degree) in images)
        {
            foreach (var (piece, t, weight) in target.Rule(degree, graded: false))
            {
                var (at, normal) = target.Point(piece, t);
                target.Functions(piece, t, values, fluxes);
                for (int image = 0; image < 4; image++)
                {
                    inner.At(centre + turn * Contour.Mirror(at, image));
                    for (int i = 0; i < target.Width; i++)
                    {
                        var factor = phase * weight * Contour.Sign(i / target.Count, image);
                        own.Add(
                            inner, factor * values[i], factor * fluxes[i], turn * Contour.Mirror(normal, image),
                            (0, source.Width, i * source.Width));
                    }
                }
            }
        }

        return own;
    }

    /// <summary>The integrals themselves, a mode a column.</summary>
    public LayerWeights For(Kernels kernels, int first = 0)
    {
        ComplexMatrix Of(ComplexMatrix weights, ComplexMatrix kernel) => weights.Rows == 0 ? weights : MatrixProduct.Of(
            weights.Slice(0, weights.Rows, first, weights.Columns - first),
            kernel.Slice(first, kernel.Rows - first, 0, kernel.Columns));
        return new(
            Of(Single, kernels.Values), Of(Normal, kernels.Values), Of(Double, kernels.Slopes),
            Of(Adjoint, kernels.Slopes));
    }

    /// <summary>One function of the target at one point, against a run of the source's.</summary>
    private void Add(PointWeights inner, Complex value, Complex flux, Complex normal, (int From, int Count, int To) run)
    {
        int width = inner.Weights.Rows / (Adjoint.Rows > 0 ? 6 : 4);
        void Add(Complex factor, int group, ComplexMatrix target)
        {
            if (factor != 0 && target.Rows > 0)
            {
                inner.AddTo(factor, group * width + run.From, run.Count, target, run.To);
            }
        }

        Add(flux, PointWeights.Single, Single);
        Add(flux, PointWeights.Double, Double);
        Add(value * normal.Real, PointWeights.Normal, Normal);
        Add(value * normal.Imaginary, PointWeights.Normal + 1, Normal);
        Add(value * normal.Real, PointWeights.Gradient, Adjoint);
        Add(value * normal.Imaginary, PointWeights.Gradient + 1, Adjoint);
    }
}
