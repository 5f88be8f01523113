using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Kernels;
using MetaCluster.Quadrature;
using MetaCluster.Sheets.Lattices;
using MetaCluster.Simd;
using MetaCluster.Transforms;
using MetaCluster.Waves;

namespace MetaCluster.Sheets.Fields;

/// <summary>
/// The ray model's field of densities ν on a run of nodes: ∫ (i/2)·H0(ρ)·c/((1 + r)c + 1 − r)·ν dσ, with c = |y|/ρ.
/// This is equation (10) of method.md.
/// </summary>
internal sealed class RayPotential(Sheet sheet, Discretisation level, NodeRange range, Halves[] densities)
{
    private const int Batch = 256;
    private readonly Lattice _lattice = level.Lattice;
    private readonly AntiAliasing _filter = new(level);
    private readonly SincInterpolator _interpolator = new(level.Depth);

    /// <summary>
    /// Under a point close to the sheet the kernel is too peaked for the lattice, and gets panels of its own out to
    /// here.
    /// </summary>
    private readonly double _nearWidth = Window.TaperFor(level.Lattice.Nyquist, level.Depth);

    /// <summary>Adds the field of each density on the rows, laid end to end, to that density's array.</summary>
    public void Add(IReadOnlyList<Row> rows, Complex[][] fields)
    {
        var samples = new SheetSamples(sheet, level, range);
        var points = rows.SelectMany(row => Enumerable.Range(0, row.Count).Select(i => Row.At(row[i], row.Y))).Index();
        foreach (var batch in points.SelectMany(point => Images(point.Index, point.Item)).Chunk(Batch))
        {
            SumOverNodes(samples, batch, fields);
            double width = _nearWidth + _interpolator.Reach * _lattice.Step;
            foreach (var target in batch.Where(t => t.IsNear && Overlaps(t.X, width)))
            {
                SumOverPanels(target, fields);
            }
        }
    }

    private bool Overlaps(double x, double width) =>
        x + width > _lattice[range.Start] && x - width < _lattice[range.End - 1];

    /// <summary>
    /// On a ring, the point as each period sees it. The periods are summed under a window, sized by the harmonic
    /// nearest to grazing.
    /// </summary>
    private IEnumerable<Target> Images(int index, Row point)
    {
        double height = Math.Max(point.Height, 1e-9), period = _lattice.Length;
        bool near = height * _lattice.Nyquist < level.Depth;
        if (level.Closure != Closure.Ring)
        {
            yield return new(index, point.X, height, point.Sign, 1, near);
            yield break;
        }

        // At a Wood anomaly the sum converges only algebraically, so there the window just grows with the accuracy
        // asked for.
        double gap = Math.Max(level.WoodGap, 0.003 * Math.Pow(level.Accuracy, 0.2) / Math.Max(1, period / 100));
        double flat = 1.5 * height / Math.Sqrt(gap) + _nearWidth + period;
        double taper = Window.TaperFor(Math.Min(gap, 1), level.Depth) * 1.3;
        double home = Math.Floor(point.X / period);
        for (int laps = (int)((flat + taper) / period) + 1, lap = -laps; lap <= laps; lap++)
        {
            double weight = Window.Taper((Math.Abs(lap) * period - flat) / taper, level.Depth);
            double shift = (home + lap) * period;
            var factor = Complex.FromPolarCoordinates(weight, level.Bloch * shift);
            yield return new(index, point.X - shift, height, point.Sign, factor, near);
        }
    }

    /// <summary>
    /// The share of the integrand that the panels take: smooth, 1 under the point and 0 beyond the near width.
    /// </summary>
    private double NearShare(double distance) => Window.Taper(Math.Abs(distance) / _nearWidth, level.Depth);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumOverNodes(SheetSamples samples, Target[] targets, Complex[][] fields)
    {
        RayFactor even = new(_filter, samples, Parity.Even), odd = new(_filter, samples, Parity.Odd);
        int count = densities.Length;
        var (sums, evens, odds) =
            (new ComplexLanes[targets.Length * count], new ComplexLanes[count], new ComplexLanes[count]);
        Span<double> shares = stackalloc double[ComplexLanes.Count];
        for (int start = 0; start < range.Count; start += ComplexLanes.Count)
        {
            even.Select(start);
            odd.Select(start);
            for (int v = 0; v < count; v++)
            {
                (evens[v], odds[v]) =
                    (ComplexLanes.Load(densities[v].Even, start), ComplexLanes.Load(densities[v].Odd, start));
            }

            var x = Vector512.CreateSequence(_lattice[range.Start + start], _lattice.Step);
            for (int t = 0; t < targets.Length; t++)
            {
                ref var target = ref targets[t];
                var dx = Vector512.Create(target.X) - x;
                var (hankel, c) = Geometry(dx, target.Height);
                if (target.IsNear && Math.Abs(dx[4]) < _nearWidth + 4 * _lattice.Step)
                {
                    for (int lane = 0; lane < shares.Length; lane++)
                    {
                        shares[lane] = 1 - NearShare(dx[lane]);
                    }

                    hankel *= Vector512.Create<double>(shares);
                }

                ComplexLanes evenKernel = hankel * even.At(c);
                ComplexLanes oddKernel = hankel * odd.At(c) * Vector512.Create((double)target.Sign);
                for (int v = 0; v < count; v++)
                {
                    sums[t * count + v] = ComplexLanes.MultiplyAdd(
                        evenKernel, evens[v], ComplexLanes.MultiplyAdd(oddKernel, odds[v], sums[t * count + v]));
                }
            }
        }

        for (int i = 0; i < sums.Length; i++)
        {
            fields[i % count][targets[i / count].Index] += new Complex(0, _lattice.Step / 4) * targets[i / count].Weight
                * sums[i].Sum();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumOverPanels(Target target, Complex[][] fields)
    {
        var cuts = GaussPanels.Cuts(
            -_nearWidth, _nearWidth, 0.6 * GaussPanels.Phase / _lattice.Nyquist, target.Height, 0);
        var (offsets, weights) = GaussPanels.On(cuts);
        var samples = new SheetSamples(sheet, level, [.. offsets.Select(offset => target.X + offset)]);
        RayFactor even = new(_filter, samples, Parity.Even), odd = new(_filter, samples, Parity.Odd);

        // The panels' kernel values are spread back onto the nodes, so that each density costs one short sum.
        var taps = new double[2 * _interpolator.Reach];
        long first = (long)Math.Floor((target.X - _nearWidth - _lattice.Origin) / _lattice.Step) - taps.Length;
        int length = (int)(2 * _nearWidth / _lattice.Step) + 2 * taps.Length + 2;
        Complex[] evenRow = new Complex[length], oddRow = new Complex[length];
        for (int start = 0; start < offsets.Length; start += ComplexLanes.Count)
        {
            even.Select(start);
            odd.Select(start);
            var (hankel, c) = Geometry(Vector512.Create(offsets, start), target.Height);
            ComplexLanes evenKernel = hankel * even.At(c), oddKernel = hankel * odd.At(c);
            for (int lane = 0; lane < ComplexLanes.Count; lane++)
            {
                double offset = offsets[start + lane], weight = weights[start + lane] * NearShare(offset);
                int at =
                    (int)(_interpolator.Weights((target.X + offset - _lattice.Origin) / _lattice.Step, taps) - first);
                Complex e = weight * evenKernel[lane], o = weight * target.Sign * oddKernel[lane];
                for (int tap = 0; tap < taps.Length; tap++)
                {
                    evenRow[at + tap] += taps[tap] * e;
                    oddRow[at + tap] += taps[tap] * o;
                }
            }
        }

        long from = Math.Max(first, range.Start), to = Math.Min(first + length, range.End);
        for (int v = 0; v < densities.Length && from < to; v++)
        {
            Complex Sum(Complex[] row, Complex[] density) =>
                ComplexVector.Sum(
                    row.AsSpan((int)(from - first), (int)(to - from)), density.AsSpan((int)(from - range.Start)));
            fields[v][target.Index] += new Complex(0, 0.25) * target.Weight
                * (Sum(evenRow, densities[v].Even) + Sum(oddRow, densities[v].Odd));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ComplexLanes Hankel, Vector512<double> Cosine) Geometry(Vector512<double> dx, double height)
    {
        var y = Vector512.Create(height);
        var rho = Vector512.Sqrt(Vector512.FusedMultiplyAdd(dx, dx, y * y));
        return (Hankel.H0(rho), y / rho);
    }

    private readonly record struct Target(int Index, double X, double Height, int Sign, Complex Weight, bool IsNear);
}
