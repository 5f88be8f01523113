using MetaCluster.Kernels;
using MetaCluster.Lattices;
using MetaCluster.Sheets;

namespace MetaCluster.Fields;

/// <summary>
/// A line source. Over a uniform sheet its half problems are e = (1 + r)·Q_r − (i/2)·H0 and o = ±(1 + r)·Q_r,
/// with Q the proto-Green's function about the source's image.
/// </summary>
internal sealed class LineIllumination(double x, double y) : Illumination
{
    public Point Position { get; } = new(x, y);

    private int Sign => Math.Sign(Position.Y);

    /// <summary>The factor of Q_r in a half problem.</summary>
    public Complex Strength(Discretisation level, Parity parity) => (1 + level.Background(parity)) * (parity == Parity.Even ? 1 : Sign);

    public override void Trace(Discretisation level, NodeRange range, Parity parity, bool driven, Span<Complex> trace)
    {
        // Empty space is the background r = 1 in the even half problem and r = −1 in the odd.
        Complex r = driven ? level.Background(parity) : parity == Parity.Even ? 1 : -1, factor = new(0, parity == Parity.Even ? -2 : -2 * Sign);
        double[] re = new double[range.Count], im = new double[range.Count];
        new LatticeGreen(r, level).Row(level.Lattice[range.Start] - Position.X, 1, Math.Abs(Position.Y), Derivative.None, re, im);
        for (int j = 0; j < trace.Length; j++)
        {
            trace[j] = factor * new Complex(re[j], im[j]);
        }
    }

    public override void Field(Discretisation level, Row row, Derivative derivative, Model? background, Span<Complex> field)
    {
        for (int i = 0; i < field.Length; i++)
        {
            field[i] = Free(row[i] - Position.X, row.Y - Position.Y, derivative);
        }

        if (background is { } model)
        {
            AddScattered(level, row, derivative, model, field);
        }
    }

    /// <summary>Adds what the background scatters, which is smooth at the source.</summary>
    public void AddScattered(Discretisation level, Row row, Derivative derivative, Model model, Span<Complex> field)
    {
        double height = row.Height + Math.Abs(Position.Y), flip = derivative == Derivative.Y ? row.Sign : 1;
        double[] re = new double[row.Count], im = new double[row.Count];
        foreach (var parity in (ReadOnlySpan<Parity>)[Parity.Even, Parity.Odd])
        {
            Complex r = level.Background(parity), factor = flip * Strength(level, parity) * (parity == Parity.Even ? 0.5 : 0.5 * row.Sign);
            new ProtoGreen(r, Math.Max(1e-14, 0.01 * level.Accuracy)).Row(row.X - Position.X, row.Step, height, derivative, re, im);
            for (int i = 0; i < field.Length; i++)
            {
                field[i] += factor * (model == Model.Asymptotic ? AsymptoticKernel.Value(r, row[i] - Position.X, height) : new(re[i], im[i]));
            }
        }

        for (int i = 0; i < field.Length; i++)
        {
            field[i] -= flip * Free(row[i] - Position.X, height, derivative);
        }
    }

    public override Complex Pattern(Discretisation level, double xi, double c, int sign)
    {
        Complex Outgoing(double ky) => StationaryPhase * new Complex(0, 0.5) * Complex.FromPolarCoordinates(1, -xi * Position.X - ky * Position.Y);
        return Outgoing(sign * c) + (level.Closure == Closure.Background ? Outgoing(-Sign * c) * Scattered(level, -Sign * c, sign) : 0);
    }

    /// <summary>(i/4)·H0, or its derivative. On the source itself it is not a number.</summary>
    private static Complex Free(double dx, double dy, Derivative derivative)
    {
        double rho = double.Hypot(dx, dy);
        return rho < 1e-12 ? Complex.NaN
            : derivative == Derivative.None ? new Complex(0, 0.25) * Hankel.H0(rho)
            : new Complex(0, -0.25) * Hankel.H1(rho) * ((derivative == Derivative.X ? dx : dy) / rho);
    }
}
