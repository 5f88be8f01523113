using MetaCluster.Blocks;
using MetaCluster.Fields;

namespace MetaCluster.Observing;

/// <summary>Far-field patterns: u ≈ pattern·exp(iρ)/√ρ.</summary>
internal sealed class FarField(BlockTeam team, Illumination illumination)
{
    /// <summary>The pattern above and below the sheet, in the directions with the given sines.</summary>
    public (Complex[] Above, Complex[] Below) Pattern(Emission emission, double[] xi)
    {
        Complex[] even = Half(emission.Even, 0, xi), odd = Half(emission.Odd, 1, xi);
        Complex[] Side(int sign) => [.. xi.Select((sine, m) =>
            Illumination.StationaryPhase * (even[m] + sign * odd[m]) / 2 + illumination.Pattern(team.Level, sine, Spectra.Cosine(sine), sign))];
        return (Side(1), Side(-1));
    }

    /// <summary>c·v̂(ξ) = i·q̂·c/((1 + r)c + 1 − r).</summary>
    private Complex[] Half(HalfEmission half, int parity, double[] xi)
    {
        var r = team.Level.Background((Sheets.Parity)parity);
        var uniform = team.Reduce(BlockTeam.Start(Instruction.Transform).Add((half.Compact?.Uniform ?? half.Radiating).Slot).AddArray<double>(xi));
        var local = half.Compact is var (_, density) ? team.Reduce(BlockTeam.Start(Instruction.LocalTransform).Add(parity, density.Slot).AddArray<double>(xi)) : null;
        return [.. xi.Select(Spectra.Cosine).Select((c, m) => Complex.ImaginaryOne * (uniform[m] * c / ((1 + r) * c + (1 - r)) + (local?[m] ?? 0)))];
    }
}
