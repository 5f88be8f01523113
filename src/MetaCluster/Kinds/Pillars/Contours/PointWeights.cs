using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Numerics.Dense;
using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Kinds.Pillars.Contours;

/// <summary>
/// The integrals over a whole wall of each function times a kernel of the distance from one point x, as weights on a
/// <see cref="DistanceGrid"/>. The rows are groups of all functions.
/// </summary>
/// <param name="contour">The wall.</param>
/// <param name="grid">The nodes.</param>
/// <param name="gradients">Whether the last two groups are wanted.</param>
internal sealed class PointWeights(Contour contour, DistanceGrid grid, bool gradients)
{
    /// <summary>For G: ψ, and the two parts of ν·φ. For r·G′: φ·∂r/∂ν/r, and the two parts of ψ·∇ₓr/r.</summary>
    public const int Single = 0, Normal = 1, Double = 3, Gradient = 4;

    private readonly List<(int Piece, double T, double Weight)> _rule = [];

    /// <summary>They are real, and vanish but from Low up to High.</summary>
    public ComplexMatrix Weights { get; } = new((gradients ? 6 : 4) * contour.Width, grid.Count);

    public int Low { get; private set; }

    public int High { get; private set; }

    /// <summary>`own` says where on the wall's first quadrant the point lies, if it does.</summary>
    public void At(Complex point, (int Piece, double T)? own = null)
    {
        Weights.Slice(0, Weights.Rows, Low, High - Low).Clear();
        (Low, High) = (grid.Count, 0);
        for (int i = 0; i < 4 * contour.Pieces; i++)
        {
            var (image, piece) = Math.DivRem(i, contour.Pieces);
            var seen = Contour.Mirror(point, image);
            bool isOwn = image == 0 && own?.Piece == piece;
            var (nearest, distance) = isOwn ? (own!.Value.T, 0) : Nearest(piece, seen);
            var foot = contour.Point(piece, nearest).At;
            _rule.Clear();
            for (int end = 0; end < 2; end++)
            {
                for (double far = end - nearest; far != 0;)
                {
                    bool last = Math.Abs(far) < (isOwn ? 1e-7 : 1e-10)
                        || Length(contour.Point(piece, nearest + far).At - foot) < 1.5 * distance;
                    contour.Cover(piece, nearest + (last ? 0 : far / 4), nearest + far, 0, _rule);
                    far = last ? 0 : far / 4;
                }
            }

            // On the point's own piece, ∂r/∂ν is all rounding at the shortest distances.
            Add(seen, image, isOwn ? 1e-18 : 1e-40);
        }
    }

    /// <summary>Adds a multiple of some of its rows to the rows of a matrix, a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void AddTo(Complex factor, int first, int count, in ComplexMatrix target, int row)
    {
        // Whole tiles are taken, since the weights beyond are zeros.
        int low = Low & -ComplexMatrix.Tile;
        fixed (double* source = Weights.Data, destination = target.Data)
        {
            for (int part = 0; part < 2; part++)
            {
                var scale = Vector256.Create(part == 0 ? factor.Real : factor.Imaginary);
                for (int i = 0; i < count && scale[0] != 0; i++)
                {
                    double* from = source + (first + i) * Weights.Stride;
                    double* to = destination + target.Offset + (row + i) * target.Stride + part * target.Plane;
                    for (nint node = low; node < High; node += ComplexMatrix.Tile)
                    {
                        Vector256.FusedMultiplyAdd(scale, Vector256.Load(from + node), Vector256.Load(to + node))
                            .Store(to + node);
                    }
                }
            }
        }
    }

    /// <summary>By halving, until the bracket is shorter than the distance.</summary>
    private (double T, double Distance) Nearest(int piece, Complex point)
    {
        var (best, least, foot) = (0.0, double.PositiveInfinity, Complex.Zero);
        double Try(double t)
        {
            var at = contour.Point(piece, t = Math.Clamp(t, 0, 1)).At;
            double moved = Length(at - foot);
            (best, least, foot) = Length(at - point) < least ? (t, Length(at - point), at) : (best, least, foot);
            return moved;
        }

        for (int i = 0; i <= 4; i++)
        {
            Try(i / 4.0);
        }

        for (double step = 0.125, moved = least; step > 1e-11 && moved > 0.3 * least; step /= 2)
        {
            double middle = best;
            moved = Math.Max(Try(middle - step), Try(middle + step));
        }

        return (best, least);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Add(Complex seen, int image, double blur)
    {
        int width = contour.Width, count = contour.Count;
        Span<double> values = stackalloc double[width], fluxes = stackalloc double[width];
        Span<double> stencil = stackalloc double[DistanceGrid.Stencil], factors = stackalloc double[6];
        nint stride = Weights.Stride;
        fixed (double* data = Weights.Data)
        {
            foreach (var (piece, t, weight) in _rule)
            {
                var (at, normal) = contour.Point(piece, t);
                var step = seen - at;
                double square = step.Real * step.Real + step.Imaginary * step.Imaginary, inverse = 1 / (square + blur);
                int first = grid.Weigh(Math.Sqrt(square), stencil);
                (Low, High) = (Math.Min(Low, first), Math.Max(High, first + DistanceGrid.Stencil));
                contour.Functions(piece, t, values, fluxes);
                factors[Single] = 1;
                factors[Double] = -(step.Real * normal.Real + step.Imaginary * normal.Imaginary) * inverse;
                (normal, step) = (Contour.Mirror(normal, image), Contour.Mirror(step, image) * inverse);
                (factors[Normal], factors[Normal + 1]) = (normal.Real, normal.Imaginary);
                (factors[Gradient], factors[Gradient + 1]) = (step.Real, step.Imaginary);
                Vector256<double> a = Vector256.Create<double>(stencil), b = Vector256.Create<double>(stencil[4..]);
                for (int group = 0; group < (gradients ? 6 : 4); group++)
                {
                    var own = group is Single or >= Gradient ? fluxes : values;
                    for (int parity = 0; parity < 4 && factors[group] != 0; parity++)
                    {
                        double factor = weight * factors[group] * Contour.Sign(parity, image);
                        for (int i = parity * count, end = i + count; i < end; i++)
                        {
                            if (own[i] != 0)
                            {
                                double* to = data + (group * width + i) * stride + first;
                                var scale = Vector256.Create(factor * own[i]);
                                Vector256.FusedMultiplyAdd(scale, a, Vector256.Load(to)).Store(to);
                                Vector256.FusedMultiplyAdd(scale, b, Vector256.Load(to + 4)).Store(to + 4);
                            }
                        }
                    }
                }
            }
        }
    }
}
