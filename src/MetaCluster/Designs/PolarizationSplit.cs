namespace MetaCluster.Designs;

/// <summary>
/// Parts the light that leaves a device into co and cross. A co-polarized wave has the source's ratio of Ex to Ey once
/// it is turned to the normal, which is Ludwig's third definition. Time goes as exp(−iωt).
/// </summary>
internal sealed class PolarizationSplit(Pupil pupil, PupilLight light, HalfSpace outlet, bool isClose = false)
{
    /// <summary>A plane of 256 wavelengths.</summary>
    private const int MostColumns = 641;

    private readonly (Complex X, Complex Y) _cross = (
        -Complex.Conjugate(light.Transverse.Y) / Math.Sqrt(light.Intensity),
        Complex.Conjugate(light.Transverse.X) / Math.Sqrt(light.Intensity));

    private readonly int _up = outlet.Side == Side.Above ? 1 : -1;

    /// <summary>
    /// The plane next to the device, if its points can tell apart all waves that travel, and if the field is known
    /// there and not only close to the focus.
    /// </summary>
    public Grid? Plane => Assessor.Plane(pupil, outlet, MostColumns) is var plane
        && !isClose && Assessor.Resolves(plane, outlet) ? plane : null;

    public Merit[] Merits => [Merit.CoEfficiency, Merit.CrossEfficiency, .. Plane is null ? [] : Whole];

    public string Definition =>
        " Co and cross are its parts in the polarization that a bare surface would pass on, and in the orthogonal one."
        + (Plane is null ? "" : " The conversion is all the cross-polarized power that leaves on that side, through a "
            + "plane next to the device, over the same power.");

    private static Merit[] Whole => [Merit.ConversionEfficiency];

    /// <summary>The cross-polarized amplitude of the plane wave that has the field E and these sines.</summary>
    public Complex Cross(Complex ex, Complex ey, Complex ez, double u, double v) =>
        Complex.Conjugate(_cross.X) * ex + Complex.Conjugate(_cross.Y) * ey + Complex.Conjugate(Lean(u, v)) * ez;

    /// <summary>
    /// The cross-polarized part of a field whose spectrum lies about a carrier. It is good where a
    /// <see cref="PlaneSpectrum"/> is.
    /// </summary>
    public Complex[][] CrossPart(Complex[][] field, Axis x, Axis y, Vertex carrier)
    {
        Complex Wave(int i) => Complex.FromPolarCoordinates(1, carrier.X * x[i % x.Count] + carrier.Y * y[i / x.Count]);
        Func<double, double, Complex> BySines(Func<double, double, Complex> factor) =>
            (kx, ky) => factor((kx + carrier.X) / outlet.K, (ky + carrier.Y) / outlet.K);

        Complex[] leaning = new PlaneSpectrum(x, y, i => field[2][i] / Wave(i))
            .Filtered(BySines((u, v) => Cross(0, 0, 1, u, v)));
        var amplitude = new PlaneSpectrum(x, y, i => Cross(field[0][i], field[1][i], 0, 0, 0) / Wave(i) + leaning[i]);
        Func<double, double, Complex>[] vector =
        [
            (u, v) => _cross.X + _up * u * Lean(u, v),
            (u, v) => _cross.Y + _up * v * Lean(u, v),
            (u, v) => (1 + Cosine(u, v)) * Lean(u, v),
        ];
        return Array.ConvertAll(
            vector, part => amplitude.Filtered(BySines(part)).Select((value, i) => value * Wave(i)).ToArray());
    }

    /// <summary>The share of the source's power in the cross-polarized waves that travel through a plane.</summary>
    public double Conversion(Complex[][] field, Grid plane)
    {
        var waves = Array.ConvertAll(
            field, component => new PlaneSpectrum(plane.X, plane.Y, i => component[i], isWhole: true));
        return outlet.Admittance / light.Power(pupil) * waves[0].Parseval((i, kx, ky) =>
        {
            var (u, v) = (kx / outlet.K, ky / outlet.K);
            return Cosine(u, v) * Math.Pow(Cross(waves[0][i], waves[1][i], waves[2][i], u, v).Magnitude, 2);
        });
    }

    private static double Cosine(double u, double v) => Math.Sqrt(Math.Max(0, 1 - u * u - v * v));

    /// <summary>The tilted unit vector has the part (1 + cos θ) times this along z.</summary>
    private Complex Lean(double u, double v) => -_up * (_cross.X * u + _cross.Y * v) / (1 + Cosine(u, v));
}
