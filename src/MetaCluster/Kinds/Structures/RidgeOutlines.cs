using MetaCluster.Layered;

namespace MetaCluster.Kinds.Structures;

/// <summary>
/// A layer's ridges as polygons of x + iy, anticlockwise, with heights from its foot. Where they overlap they are one.
/// </summary>
internal static class RidgeOutlines
{
    public static Complex[][] Of(Layer layer) =>
    [
        .. layer.Ridges.Where(ridge => ridge.Width > 0).Select(ridge => Leaning(ridge, layer))
            .Concat(layer.Polygons.Select(corners => corners.Select(own => new Complex(own.X, own.Y))))
            .Select(corners => Tidy(corners, 1e-12 * layer.Thickness))
            .Select(corners => Area(corners) < 0 ? [.. Enumerable.Reverse(corners)] : corners),
    ];

    /// <summary>The width that a ridge loses for each unit of height.</summary>
    public static double Narrowing(Layer layer) => 2 * Lean.Of(layer.Slant, layer.Sidewall).Taper;

    /// <summary>
    /// The outline of a coating, which covers where it winds positively. Its corners are mitred, and one that is
    /// sharper than 60° is cut off square at the coating's thickness.
    /// </summary>
    public static Complex[] Coated(Complex[] outline, double thickness) =>
    [
        .. outline.SelectMany<Complex, Complex>((at, i) =>
        {
            Complex before = at - outline[(i + outline.Length - 1) % outline.Length];
            Complex after = outline[(i + 1) % outline.Length] - at;
            var (first, turn) = (-Complex.ImaginaryOne * thickness * before / before.Magnitude, (after / before).Phase);
            Complex Mitre(double to, double over) =>
                at + first * Complex.FromPolarCoordinates(1 / Math.Cos(over / 2), to);
            return turn < -1e-9 ? [at + first, at, Mitre(turn, 0)]
                : turn <= 2.001 * Math.PI / 3 ? [Mitre(turn / 2, turn)]
                : [Mitre(turn / 4, turn / 2), Mitre(3 * turn / 4, turn / 2)];
        }),
    ];

    /// <summary>Without corners that repeat the one before.</summary>
    public static Complex[] Tidy(IEnumerable<Complex> corners, double slack) => corners.ToArray() is var all
        ? [.. all.Where((at, i) => (at - all[(i + 1) % all.Length]).Magnitude > slack)]
        : [];

    public static double Cross(Complex a, Complex b) => a.Real * b.Imaginary - a.Imaginary * b.Real;

    public static double Area(Complex[] outline) =>
        outline.Select((at, i) => Cross(at - outline[0], outline[(i + 1) % outline.Length] - outline[0])).Sum() / 2;

    /// <summary>Where an outline crosses a height, with +1 where it runs down, and so is entered going right.</summary>
    public static IEnumerable<(double X, int Entering)> Crossings(Complex[] outline, double y) =>
        from i in Enumerable.Range(0, outline.Length)
        let a = outline[i]
        let b = outline[(i + 1) % outline.Length]
        where a.Imaginary > y != b.Imaginary > y
        select (double.Lerp(a.Real, b.Real, (y - a.Imaginary) / (b.Imaginary - a.Imaginary)), a.Imaginary > y ? 1 : -1);

    private static IEnumerable<Complex> Leaning(Ridge ridge, Layer layer)
    {
        double half = layer.Thickness / 2, apex = ridge.Width / Narrowing(layer);
        double low = apex < 0 ? Math.Max(-half, apex) : -half, high = apex > 0 ? Math.Min(half, apex) : half;
        Complex On(double x, double lean, double y) => new(x + y * double.TanPi(lean / 180), half + y);
        var (left, right) = (layer.Slant + layer.Sidewall, layer.Slant - layer.Sidewall);
        return
        [
            On(ridge.Start, left, low), On(ridge.End, right, low), On(ridge.End, right, high),
            On(ridge.Start, left, high),
        ];
    }
}
