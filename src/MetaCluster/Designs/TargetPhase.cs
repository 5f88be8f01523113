namespace MetaCluster.Designs;

/// <summary>The phase that cells must add to the incident field, in radians, with time going as exp(−iωt).</summary>
internal static class TargetPhase
{
    /// <summary>Brings the light from every cell to the focus in phase.</summary>
    public static double[] Lens(double[] x, Point focus, IncidentLight light) =>
        Relative(x, light, at => -light.K * (double.Hypot(at - focus.X, focus.Y) - Math.Abs(focus.Y)));

    /// <summary>Makes a plane wavefront that leaves at the angle with the given sine.</summary>
    public static double[] Deflector(double[] x, double sine, IncidentLight light) => Relative(x, light, at => light.K * sine * at);

    private static double[] Relative(double[] x, IncidentLight light, Func<double, double> outgoing) =>
        [.. x.Zip(light.Row(x, 0).U, (at, incident) => outgoing(at) - incident.Phase)];
}
