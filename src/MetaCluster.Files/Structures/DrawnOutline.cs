using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>Finds the pillar that a polygon stands for. Lengths are in steps of the grid.</summary>
internal static class DrawnOutline
{
    /// <summary>Corners and the middles of sides keep within so many steps, and this share of half the width.</summary>
    private const double Steps = 1.5, Share = 0.06;

    /// <summary>Sizes are told apart to this share of a step.</summary>
    private const double Fine = 1.0 / 16;

    /// <summary>
    /// The circle of the same area about the centroid, or the fin of a form that has the same moments. Its width is NaN
    /// if the polygon strays from it: an octagon passes for a circle, and a hexagon does not.
    /// </summary>
    public static Fin Of(Span<Complex> corners, FinForm? form)
    {
        var first = corners[0];
        Move(corners, first, 1);
        var (area, sum) = (Moment(corners, 0).Real, Moment(corners, 1));

        // Rounding error is taken off, so that pillars on a lattice stay on it.
        var centre = area == 0 ? 0 : new Complex(Math.Round(sum.Real / area, 5), Math.Round(sum.Imaginary / area, 5));
        Move(corners, centre, 1);
        double diameter = 2 * Math.Sqrt(Math.Abs(area) / Math.PI);
        var fin = form is { } own && area != 0 ? Fit(corners, own) : new(0, 0, diameter, diameter, 0);
        var outline = (form ?? new(true)).Of(fin);
        bool fits = corners.Length > (outline.IsEllipse ? 6 : 3)
            && Stray(corners, outline) <= Steps + Share * Math.Min(outline.Half.X, outline.Half.Y);
        centre += first;
        return fin with { X = centre.Real, Y = centre.Imaginary, Width = fits ? fin.Width : double.NaN };
    }

    /// <summary>Its width is the side nearer to x. The corners are turned to the angle 0.</summary>
    private static Fin Fit(Span<Complex> corners, FinForm form)
    {
        // A square has no long axis, and the fourth moment shows its sides.
        var (second, gyration) = (Moment(corners, 2) / Moment(corners, 0), Gyration(corners));
        bool isSquare = !form.IsEllipse && second.Magnitude < 0.1 * (gyration.X + gyration.Y);
        double angle = isSquare ? (-Moment(corners, 4) / Moment(corners, 0)).Phase / 4 : second.Phase / 2;
        angle = Math.IEEERemainder(angle, Math.PI / 2);
        Move(corners, 0, Complex.FromPolarCoordinates(1, -angle));
        gyration = Gyration(corners);
        var fin = new Fin(0, 0, 4 * Math.Sqrt(gyration.X), 4 * Math.Sqrt(gyration.Y), 0);
        for (int round = 0; round < 6 && !form.IsEllipse; round++)
        {
            var own = Gyration([.. form.Of(fin).Polygon(16)]);
            fin = new(0, 0, fin.Width * Math.Sqrt(gyration.X / own.X), fin.Length * Math.Sqrt(gyration.Y / own.Y), 0);
        }

        static double Rounded(double size) => Fine * Math.Round(size / Fine);
        return new(0, 0, Rounded(fin.Width), Rounded(fin.Length), Math.Round(double.RadiansToDegrees(angle), 3));
    }

    private static void Move(Span<Complex> corners, Complex origin, Complex turn)
    {
        foreach (ref var corner in corners)
        {
            corner = (corner - origin) * turn;
        }
    }

    /// <summary>∫ (x + iy)ⁿ dA, which has the other sign if the corners run clockwise.</summary>
    private static Complex Moment(ReadOnlySpan<Complex> corners, int n)
    {
        var sum = Complex.Zero;
        for (int i = 0; i < corners.Length; i++)
        {
            var (a, b, terms, power) = (corners[i], corners[(i + 1) % corners.Length], Complex.One, Complex.One);
            for (int k = 0; k < n; k++)
            {
                terms = terms * a + (power *= b);
            }

            sum += RidgeOutlines.Cross(a, b) * terms;
        }

        return sum / ((n + 1) * (n + 2));
    }

    /// <summary>The means of x² and of y².</summary>
    private static Vertex Gyration(ReadOnlySpan<Complex> corners)
    {
        static double Square(double a, double b) => (a * a + a * b + b * b) / 6;
        double area = 0, x = 0, y = 0;
        for (int i = 0; i < corners.Length; i++)
        {
            var (a, b) = (corners[i], corners[(i + 1) % corners.Length]);
            double cross = RidgeOutlines.Cross(a, b);
            area += cross;
            (x, y) = (x + cross * Square(a.Real, b.Real), y + cross * Square(a.Imaginary, b.Imaginary));
        }

        return new(x / area, y / area);
    }

    /// <summary>From a wall at the angle 0. Beside an ellipse's tips the distance counts less.</summary>
    private static double Stray(ReadOnlySpan<Complex> corners, Footprint wall)
    {
        var ((_, half, round, _), stray) = (wall, 0.0);
        for (int i = 0; i < 2 * corners.Length; i++)
        {
            var at = (corners[i / 2] + corners[(i + 1) / 2 % corners.Length]) / 2;
            double x = Math.Abs(at.Real) - half.X + round.X, y = Math.Abs(at.Imaginary) - half.Y + round.Y;
            double distance = wall.IsEllipse && !wall.IsEmpty
                ? (double.Hypot(x / half.X, y / half.Y) - 1) * Math.Min(half.X, half.Y)
                : double.Hypot(Math.Max(x, 0), Math.Max(y, 0)) + Math.Min(0, Math.Max(x, y)) - round.X;
            stray = Math.Max(stray, Math.Abs(distance));
        }

        return stray;
    }
}
