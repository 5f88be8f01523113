using System.Text;
using MathNet.Numerics.LinearAlgebra;
using MetaCluster.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using static System.FormattableString;

namespace MetaCluster.Files.Designs;

/// <summary>Writes a device's target phase as Zemax's Grid Phase, and as Binary 2 if it is round.</summary>
internal sealed class RayTracerFiles(Device device, Problem problem, string? unit)
{
    public const string Key = "zemax";

    /// <summary>The points each way of a smooth phase, and the most of one that is wrapped.</summary>
    private const int Points = 129, MostPoints = 1025;

    private const int MostTerms = 12;

    /// <summary>In radians: a fit stops at the first, and is not written beyond the second.</summary>
    private const double Close = 1e-3, Fair = 0.3;

    private readonly double _millimetres = Units.Metres(unit)!.Value * 1e3;

    /// <summary>A device in two dimensions is taken as square.</summary>
    private readonly Pupil _pupil = device.Pupil ?? (device.Aperture is { Start: var start, End: var end }
        ? new(end - start, end - start, false) { Centre = new((start + end) / 2, 0) }
        : throw new InvalidOperationException("The device has no aperture."));

    /// <summary>Whether [output] asks for them.</summary>
    public static bool IsAsked(Section? output, Device? device, string? unit) =>
        output?.Find(Key) is { } entry && entry.Boolean() && (
            device?.Target is null ? throw entry.Error("This needs a finite [design] with a target.")
            : Units.Metres(unit) is null ? throw entry.Error("Zemax needs lengths in mm. Give the case a 'unit'.")
            : true);

    public void Remark(Remarks remarks)
    {
        var (fit, miss) = Fit(Sample());
        (miss > Fair ? remarks.Warnings : remarks.Notes).Add(miss > Fair
            ? $"binary2.zmx is left out: no even polynomial in r comes within {miss:G2} radians of the target phase."
            : $"binary2.zmx has {fit.Coefficients.Length} terms, which miss the target phase by {miss:G2} radians."
                + (device.Pupil is null ? " It is the round lens that has this cross-section." : ""));
    }

    public void Write(ResultFolder folder)
    {
        var sampled = Sample();
        var (x, y, phases) = sampled;
        using (var grid = new StreamWriter(folder.Create("phase.dat"), Encoding.ASCII) { NewLine = "\n" })
        {
            grid.WriteLine(Invariant($"{x.Count} {y.Count} {Length(x[1] - x[0])} {Length(y[1] - y[0])} 0 ")
                + $"{Length(_pupil.Centre.X)} {Length(_pupil.Centre.Y)}");
            foreach (double phase in Enumerable.Reverse(phases).SelectMany(row => row))
            {
                grid.WriteLine(Invariant($"{phase + 0:G12} 0 0 0"));
            }
        }

        if (Fit(sampled) is (var fit, <= Fair))
        {
            folder.WriteText("binary2.zmx", Lens(fit));
        }
    }

    private string Length(double value) => Invariant($"{value * _millimetres + 0:G12}");

    /// <summary>Rows from the least y on. A map is asked only within the aperture, and goes on level beyond.</summary>
    private double[][] Rows(Axis x, Axis y)
    {
        try
        {
            return [.. Goal.Values(y).Select(at => device.Target!(Goal.Values(x), device.Pupil is null ? 0 : at))];
        }
        catch (ProblemException)
        {
            double Within(double u, double v)
            {
                var (a, b) = (u - _pupil.Centre.X, v - _pupil.Centre.Y);
                double share = _pupil.IsRound ? Math.Min(1, _pupil.Reach / double.Hypot(a, b)) : 1;
                return device.Target!([_pupil.Centre.X + share * a], _pupil.Centre.Y + share * b)[0];
            }

            return [.. Goal.Values(y).Select(v => Array.ConvertAll(Goal.Values(x), u => Within(u, v)))];
        }
    }

    /// <summary>A phase that jumps by a turn is sampled finely, and unwrapped from the middle of each row.</summary>
    private (Axis X, Axis Y, double[][] Phases) Sample()
    {
        Axis Over(double middle, double size, int count) => new(middle - size / 2, middle + size / 2, count);
        (Axis, Axis, double[][]) On(int count) =>
            (Over(_pupil.Centre.X, _pupil.Width, count), Over(_pupil.Centre.Y, _pupil.Length, count)) is var (x, y)
                ? (x, y, Rows(x, y))
                : default;
        var coarse = On(Points);

        // A fourth difference of a smooth phase is small, however steep that is.
        static double Jerk(double[] f, int i) => f[i] - 4 * f[i + 1] + 6 * f[i + 2] - 4 * f[i + 3] + f[i + 4];
        if (coarse.Item3.All(row => Enumerable.Range(0, Points - 4).All(i => Math.Abs(Jerk(row, i)) < Math.Tau)))
        {
            return coarse;
        }

        var (across, up, rows) = On(MostPoints);
        static double Beside(double phase, double last) => last + Math.IEEERemainder(phase - last, Math.Tau);
        const int Middle = MostPoints / 2;
        foreach (var (j, way) in Enumerable.Range(0, Middle + 1).SelectMany(j => new[] { (j, 1), (j, -1) }))
        {
            double[] row = rows[Middle + way * j];
            row[Middle] = Beside(row[Middle], rows[Middle + way * Math.Max(0, j - 1)][Middle]);
            for (int i = 1; i <= Middle; i++)
            {
                row[Middle + i] = Beside(row[Middle + i], row[Middle + i - 1]);
                row[Middle - i] = Beside(row[Middle - i], row[Middle - i + 1]);
            }
        }

        return (across, up, rows);
    }

    /// <summary>By least squares with a constant, in the fewest terms that come close; and the largest miss.</summary>
    private (Binary2 Fit, double Miss) Fit((Axis X, Axis Y, double[][] Phases) sampled)
    {
        var (x, y, rows) = sampled;
        int stride = x.Count / 64;
        (double R, double Phase)[] points =
        [
            .. from j in Enumerable.Range(0, y.Count)
               where device.Pupil is null ? j == y.Count / 2 : j % stride == 0
               from i in Enumerable.Range(0, x.Count)
               where i % stride == 0 && _pupil.Contains(x[i], y[j])
               select (double.Hypot(x[i], y[j]), rows[j][i]),
        ];
        double radius = points.Max(own => own.R);
        (Binary2 Fit, double Miss) Of(int terms)
        {
            var powers =
                Matrix<double>.Build.Dense(points.Length, terms + 1, (i, n) => Math.Pow(points[i].R / radius, 2 * n));
            var found = powers.QR().Solve(CreateVector.Dense(points.Length, i => points[i].Phase));
            var fit = new Binary2(radius, [.. found.Skip(1)]);
            return (fit, points.Max(own => Math.Abs(fit.At(own.R) + found[0] - own.Phase)));
        }

        return Enumerable.Range(1, MostTerms).Select(Of)
            .First(own => own.Miss < Close || own.Fit.Coefficients.Length == MostTerms);
    }

    /// <summary>One flat surface in air, under light from infinity, with the image at any focus.</summary>
    private string Lens(Binary2 fit)
    {
        double distance = device.Goal is LensGoal lens ? lens.Outlet.Distance(lens.Target.Z) : 0;
        double[] extra = [fit.Coefficients.Length, fit.Radius * _millimetres, .. fit.Coefficients];
        string[] lines =
        [
            "MODE SEQ", "UNIT MM X W X CM MR CPMM", $"ENPD {Length(2 * fit.Radius)}",
            $"WAVM 1 {Length(1e3 * problem.Wavelength)} 1", "PWAV 1",
            "SURF 0", "  TYPE STANDARD", "  CURV 0", "  DISZ INFINITY",
            "SURF 1", "  STOP", "  TYPE BINARY_2", "  CURV 0", "  PARM 0 1",
            .. extra.Select((value, i) => Invariant($"  XDAT {i + 1} {value:E12} 0 0 1 0 0 \"\"")),
            $"  DISZ {Length(distance)}",
            "SURF 2", "  TYPE STANDARD", "  CURV 0", "  DISZ 0",
        ];
        return string.Concat(lines.Select(line => line + "\r\n"));
    }
}
