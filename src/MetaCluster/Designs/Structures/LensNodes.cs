using System.Runtime.CompilerServices;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Interpolants;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Designs.Structures;

/// <summary>
/// Gathers the cells of a lens onto a few nodes. What a cell sends to a point near the focus, over exp(ikR)/R to the
/// focus itself, is smooth across the lens. So it is a polynomial on each panel, and the cell can be shared out among
/// the panel's nodes by their weights in that polynomial.
/// </summary>
internal sealed class LensNodes(CellMap map, FocalFrame frame, ComplexMatrix palette)
{
    /// <summary>So many nodes follow a phase that turns by so many radians across a panel, to 2e-4.</summary>
    private const int Order = 16, Turn = 16;

    /// <summary>The columns that are summed at once.</summary>
    private const int Run = 512;

    /// <summary>They take about a gigabyte.</summary>
    private const int MostNodes = 1_000_000;

    private readonly LatticeSites _sites = (LatticeSites)map.Sites;

    /// <summary>The nodes that serve the hull of some points, with their amplitudes.</summary>
    /// <exception cref="ProblemException">They would be too many.</exception>
    public List<(Vertex At, Complex[] Amplitudes)> Gather(
        Location[] hull, Action<double> report, CancellationToken cancellation)
    {
        int half = (int)(frame.Pupil.Width / 2 / _sites.Pitch) + 1;
        var columns = Cut(-half, half + 1, _sites.Pitch * Rate(hull, ray => ray.X));
        var rows = Cut(0, _sites.Rows, _sites.RowStep * Rate(hull, ray => ray.Y));
        Validation.Require(
            (double)rows.Length * columns.Length * Order * Order <= MostNodes,
            "design.focus",
            "This lens is too narrow, or too wide for its focus, to be judged from patches. Set design.solve = false.");
        var (nodes, done) = (new List<(Vertex, Complex[])>(), 0);
        foreach (var ((bottom, top), (left, right)) in rows.SelectMany(_ => columns, (row, column) => (row, column)))
        {
            double[] x = new ChebyshevPanel(left * _sites.Pitch, (right - 0.5) * _sites.Pitch, Order).Nodes;
            double[] y = new ChebyshevPanel(_sites.Y(bottom), _sites.Y(top) - _sites.RowStep / 2, Order).Nodes;
            var blocks = (
                from first in Enumerable.Sequence(left, right - 1, Run)
                from start in Enumerable.Sequence(bottom, top - 1, Run)
                select (Columns: (first, Math.Min(right, first + Run)), Rows: (start, Math.Min(top, start + Run))));
            var sum = new Complex[Order * Order * palette.Columns];
            foreach (var part in blocks.ToArray().AsParallel().AsOrdered().WithCancellation(cancellation)
                .Select(block => Sum(x, y, block.Columns, block.Rows)))
            {
                ComplexVector.AddScaled(1, part, sum);
            }

            nodes.AddRange(sum.Chunk(palette.Columns).Select((own, i) => (new Vertex(x[i % Order], y[i / Order]), own))
                .Where(node => node.own.Any(amplitude => amplitude != 0)));
            report((double)++done / rows.Length / columns.Length);
        }

        return nodes;
    }

    private static (int From, int To)[] Cut(int from, int to, double radiansToAStep)
    {
        int count = (int)Math.Clamp(Math.Ceiling((to - from) * radiansToAStep / Turn), 1, to - from);
        int At(int panel) => from + (int)((long)(to - from) * panel / count);
        return [.. Enumerable.Range(0, count).Select(panel => (At(panel), At(panel + 1)))];
    }

    /// <summary>The radians to a unit of length along an axis, with a panel to each half of the focal height.</summary>
    private double Rate(Location[] hull, Func<Location, double> along)
    {
        var apart =
            from i in Enumerable.Range(0, 25)
            let at = new Vertex((i % 5 - 2) * frame.Pupil.Width / 4, (i / 5 - 2) * frame.Pupil.Length / 4)
            from point in hull
            select Math.Abs(along(frame.Ray(at, point).Unit) - along(frame.Ray(at, frame.Focus).Unit));
        return Math.Max(2 * Turn / frame.Height, frame.Outlet.K * apart.Max());
    }

    /// <summary>By node, in rows, and then by amplitude.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] Sum(double[] across, double[] up, (int From, int To) columns, (int From, int To) rows)
    {
        var (pitch, parts, light, focus) = (_sites.Pitch, palette.Columns, frame.Light, frame.Focus);
        var (k, height, isEven) = (frame.Outlet.K, frame.Height, light.IsEndless || light.Fills(frame.Pupil));
        var (sum, weights) = (new Complex[Order * Order * parts], new double[Order]);
        var tilt = isEven ? light.Tilt : default;
        ComplexMatrix sent = new(Run, parts), line = new(Order, parts);

        // The odd rows of a hexagonal lattice are shifted by half a pitch.
        var shares = new ComplexMatrix?[2];
        ComplexMatrix Shares(int shifted)
        {
            var matrix = new ComplexMatrix(columns.To - columns.From, Order);
            for (int i = 0; i < matrix.Rows; i++)
            {
                ChebyshevPanel.Weigh(across, (columns.From + i + shifted / 2.0) * pitch, matrix.Real(i));
            }

            return matrix;
        }

        for (int row = rows.From; row < rows.To; row++)
        {
            double y = _sites.Y(row), rest = (y - focus.Y) * (y - focus.Y) + height * height;
            if (_sites.X(row, (columns.From - 0.25) * pitch, (columns.To - 0.25) * pitch) is not [_, ..] x)
            {
                continue;
            }

            int[] cells = map.Palette.Choices(x, y);
            for (int i = 0; i < x.Length; i++)
            {
                double path = Math.Sqrt((x[i] - focus.X) * (x[i] - focus.X) + rest);
                double turns = (k * path + tilt.X * x[i] + tilt.Y * y) / Math.Tau;
                var (sin, cos) = Math.SinCos(Math.Tau * (turns - Math.Round(turns)));
                var wave = new Complex(cos / path, sin / path);
                wave = isEven ? wave : wave * frame.Lit(x[i], y);
                Span<double> re = palette.Real(cells[i]), im = palette.Imaginary(cells[i]);
                Span<double> real = sent.Real(i), imaginary = sent.Imaginary(i);
                for (int part = 0; part < re.Length; part++)
                {
                    real[part] = wave.Real * re[part] - wave.Imaginary * im[part];
                    imaginary[part] = wave.Real * im[part] + wave.Imaginary * re[part];
                }
            }

            int halves = (int)Math.Round(2 * x[0] / pitch) - 2 * columns.From;
            var own = (shares[halves % 2] ??= Shares(halves % 2)).Slice(halves / 2, x.Length, 0, Order);
            MatrixProduct.SetTransposed(own, sent.Corner(x.Length, parts), line);
            ChebyshevPanel.Weigh(up, y, weights);
            Complex[] values = line.ToArray();
            for (int node = 0; node < Order; node++)
            {
                ComplexVector.AddScaled(weights[node], values, sum.AsSpan(node * values.Length, values.Length));
            }
        }

        return sum;
    }
}
