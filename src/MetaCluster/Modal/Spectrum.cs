using MetaCluster.Waves;

namespace MetaCluster.Modal;

/// <summary>The wavenumbers along x that a field holds: the incident one, some others, and every |ξ| from ContinuousFrom up.</summary>
internal sealed record Spectrum(double Incident, double[] Discrete, double ContinuousFrom)
{
    /// <summary>With more harmonics each way than this, they are as good as continuous.</summary>
    private const int MostHarmonics = 60;

    public static Spectrum Of(IncidentField incident, double? period, double highestIndex) => incident switch
    {
        IncidentPlaneWave wave => Of(wave.Kx, period, highestIndex),
        IncidentBeam beam => Of(beam.Medium.Index.Real * Math.Sin(beam.Angle), null, highestIndex),
        _ => Of(0, null, highestIndex),
    };

    public static Spectrum Of(double incident, double? period, double highestIndex)
    {
        if (period is null)
        {
            return new(incident, [], 0);
        }

        double spacing = Math.Tau / period.Value, count = 4 + Math.Ceiling(3 * highestIndex / spacing);
        return count > MostHarmonics
            ? new(incident, [], 0)
            : new(incident, [.. Enumerable.Range(-(int)count, 2 * (int)count + 1).Select(m => incident + m * spacing)], (count - 1) * spacing);
    }
}
