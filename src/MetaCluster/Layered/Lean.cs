namespace MetaCluster.Layered;

/// <summary>
/// How a layer's walls lean, as their run towards +x for each unit of rise. The wall at which a ridge starts has
/// Slant + Taper, and the one at which it ends Slant − Taper.
/// </summary>
internal readonly record struct Lean(double Slant, double Taper)
{
    public double Steepest => Math.Abs(Slant) + Math.Abs(Taper);

    /// <summary>From the angles in degrees.</summary>
    public static Lean Of(double slant, double sidewall)
    {
        double first = double.TanPi((slant + sidewall) / 180), last = double.TanPi((slant - sidewall) / 180);
        return new((first + last) / 2, (first - last) / 2);
    }
}
