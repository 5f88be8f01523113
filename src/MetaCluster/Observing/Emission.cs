using MetaCluster.Blocks;

namespace MetaCluster.Observing;

/// <summary>What one half problem of one order radiates.</summary>
/// <param name="Radiating">q, whose field through the background's Green's function is the full model.</param>
internal sealed record HalfEmission(SpreadVector Radiating)
{
    /// <summary>The paper's density ν = (1 + r)μ under the window, if it is needed.</summary>
    public SpreadVector? Density { get; init; }

    /// <summary>
    /// The same field as Radiating without its endless tails, if that is needed: one density on the extent that radiates over the
    /// background, and one whose sources each radiate over their own r. Null where Radiating has no tails.
    /// </summary>
    public (SpreadVector Uniform, SpreadVector Local)? Compact { get; init; }

    /// <summary>The power that the sheet absorbs in this half problem, if it is needed.</summary>
    public double Absorbed { get; init; }

    /// <summary>The relative residual of the Krylov solve behind it.</summary>
    public double Residual { get; init; }
}

/// <summary>What one order radiates.</summary>
internal sealed record Emission(HalfEmission Even, HalfEmission Odd)
{
    public HalfEmission this[int parity] => parity == 0 ? Even : Odd;

    public double Residual => Math.Max(Even.Residual, Odd.Residual);
}
