namespace MetaCluster.Physics.Waves;

/// <summary>The power of which an objective is a share.</summary>
internal static class Supply
{
    /// <summary>That of a beam, of a line source on its own, or of a plane wave on a stretch of this width.</summary>
    public static double Supplied(this IncidentField incident, double width) => incident switch
    {
        IncidentBeam beam => beam.Power,
        IncidentLine line => line.Emitted(0),
        IncidentGuided => 1,
        _ => ((IncidentPlaneWave)incident).Flux * width,
    };
}
