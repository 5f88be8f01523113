namespace MetaCluster;

/// <summary>H in A/m for Ez = u in V/m, or E in V/m for Hz = u in A/m.</summary>
internal sealed record InPlaneField(Complex[] X, Complex[] Y);

/// <summary>The total field on a grid, at index row·X.Count + column.</summary>
internal sealed record GridField(Grid Grid, Complex[] Values, InPlaneField? Components)
{
    /// <summary>
    /// On an advisory grid, the change at the last refinement, on the scale of the result's estimate. Otherwise 0.
    /// </summary>
    public double AdvisoryError { get; init; }
}

/// <summary>
/// u ≈ pattern·exp(ikr)/√(kr), at the problem's angles, with r from the origin.
/// It leaves out the plane waves of a plane-wave source, and includes the whole field of a beam or a line source.
/// </summary>
internal sealed record FarFieldPattern(Axis Angles, Complex[] Reflected, Complex[] Transmitted);

/// <summary>
/// ν = (1 + r)·μ/k for the even and odd half problems: the paper's μ1 and μ2, kept finite where α or β is infinite.
/// </summary>
internal sealed record SurfaceDensities(Axis X, Complex[] Even, Complex[] Odd);

/// <summary>
/// A wave that the background guides away from the device: u = Amplitude·exp(i·Wavenumber·k·Direction·x) on y = 0⁺.
/// Wavenumber is in units of k, Direction is ±1, and Power, taken at the device's edge, is in the unit of PowerBalance.
/// On a lossy background that power ends as heat, and the balance counts it as absorbed.
/// Parity is the scatterer's own word for the wave's symmetry, such as "even" or "odd".
/// Round a device of rings Direction is 0, and u ≈ Amplitude·exp(i·Wavenumber·k·r)/√(kr) far off along the azimuth.
/// </summary>
internal sealed record GuidedWave(string Parity, int Direction, Complex Wavenumber, Complex Amplitude, double Power);

/// <summary>
/// Shares of the power of a beam or a line source, which sum to 1. Under a plane wave they are changes from the bare
/// background, as shares of the power that falls on the extent, and sum to 0. Imbalance is what the sum misses; it is
/// null on a lossy background, where Absorbed is the remainder.
/// </summary>
internal sealed record PowerBalance(
    double Reflected, double Transmitted, double Guided, double Absorbed, double? Imbalance)
{
    /// <summary>That of pillars, with k = 1, which stands for the extent.</summary>
    public double? Area { get; init; }

    /// <summary>
    /// Under a guided wave, the part of Guided that runs back. Reflected is then radiated up, and Transmitted down.
    /// </summary>
    public double? Back { get; init; }
}
