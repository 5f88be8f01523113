namespace MetaCluster.Designs;

/// <summary>The phase that cells must add to the incident field, in radians, with time going as exp(−iωt).</summary>
internal static class TargetPhase
{
    /// <summary>Brings the light from every cell to the focus in phase.</summary>
    public static double[] Lens(double[] x, Point focus, IncidentLight light, bool reflected)
    {
        var outlet = light.Outlet(reflected);
        double height = outlet.Distance(focus.Y);
        return Relative(x, light, at => -outlet.K * (double.Hypot(at - focus.X, height) - height));
    }

    /// <summary>Makes a plane wavefront that leaves at the angle with the given sine.</summary>
    public static double[] Deflector(double[] x, double sine, IncidentLight light, bool reflected) =>
        Relative(x, light, at => light.Outlet(reflected).K * sine * at);

    /// <summary>Sends a plane wave into one diffraction order.</summary>
    public static double[] Grating(double[] x, int harmonic, double period) =>
        Array.ConvertAll(x, at => Math.Tau * harmonic * at / period);

    private static double[] Relative(double[] x, IncidentLight light, Func<double, double> outgoing) =>
        [.. x.Zip(light.OnFace(x).U, (at, incident) => outgoing(at) - incident.Phase)];
}
