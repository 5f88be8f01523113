using MetaCluster.Waves;

namespace MetaCluster.Modal;

/// <summary>A cross-section that goes on for ever, in closed form.</summary>
internal static class LayeredMedium
{
    /// <summary>As <see cref="IScatterer.Background"/>.</summary>
    public static (Complex Reflected, Complex Transmitted) Outgoing(
        LayerStack stack, CrossSection section, Problem problem, PlaneWave wave)
    {
        var (spaces, far) = (HalfSpaces.Of(problem), HalfSpaces.Opposite(wave.From));
        var incident = (IncidentPlaneWave)spaces.Incident(wave, problem.K);
        var (lit, other) = Coefficients(stack, section, wave.From, incident.Kx);
        var onFace = Complex.FromPolarCoordinates(1, incident.Ky * spaces.Face(wave.From));
        return (
            (lit - 1) * onFace * spaces.ToOrigin(wave.From, incident.Kx),
            spaces[far] is null ? 0 : other * onFace * spaces.ToOrigin(far, incident.Kx));
    }

    /// <summary>
    /// u on the lit face and on the other under the load f = exp(iξx). A plane wave that is 1 on the lit face is the
    /// load −2i·p·s.
    /// </summary>
    public static (Complex Lit, Complex Other) Response(LayerStack stack, CrossSection section, Side lit, double xi)
    {
        // From the far side, where the wave that leaves is `leaving`, towards the lit one: u, and its flux v that way.
        var far = HalfSpaces.Opposite(lit);
        bool mirror = far == Side.Below && stack.Below is null;
        (Complex u, Complex v, Complex leaving) = !mirror ? (1, -Outflow(stack, far, xi), Complex.One)
            : stack.Hz ? (1, Complex.Zero, Complex.One) : (0, Complex.One, Complex.Zero);
        int layers = stack.Thicknesses.Length;
        for (int step = 0; step <= layers; step++)
        {
            int face = lit == Side.Above ? step : layers - step, layer = lit == Side.Above ? face : face - 1;
            leaving *= CrossFace(section.Interfaces[face], ref u, ref v);
            if (step < layers)
            {
                var permittivity = section.Permittivities[layer];
                leaving *= CrossLayer(
                    stack.P(permittivity), Vertical(permittivity, xi), stack.Thicknesses[layer], ref u, ref v);
            }

            double size = u.Magnitude + v.Magnitude;
            (u, v, leaving) = (u / size, v / size, leaving / size);
        }

        var load = v - Outflow(stack, lit, xi) * u;
        return (u / load, leaving / load);
    }

    /// <summary>
    /// u on the lit face and on the other, under a plane wave that is 1 on the lit face: 1 + R, and T.
    /// </summary>
    public static (Complex Lit, Complex Other) Coefficients(LayerStack stack, CrossSection section, Side lit, double xi)
    {
        var (response, load) = (Response(stack, section, lit, xi), -2 * Outflow(stack, lit, xi));
        return (load * response.Lit, load * response.Other);
    }

    /// <summary>i·p·s: the flux of a wave that leaves into a half space, over its value.</summary>
    public static Complex Outflow(LayerStack stack, Side side, double xi) =>
        Complex.ImaginaryOne * stack.P(stack.Permittivity(side)) * Vertical(stack.Permittivity(side), xi);

    /// <summary>Kept off 0, so that a wave that grazes takes its limit.</summary>
    private static Complex Vertical(Complex permittivity, double xi) =>
        LayerStack.Vertical(permittivity, xi) is var s && s != 0 ? s : 1e-30;

    /// <summary>
    /// Solves [v] = −i·Mean·ū and v̄ = −i·Jump·[u] up to a factor, which it returns: 0 for an opaque film.
    /// </summary>
    private static Complex CrossFace(Interface film, ref Complex u, ref Complex v)
    {
        (Complex a, Complex b) = film.HasMean ? (1, Complex.ImaginaryOne * film.Mean / 2) : (0, Complex.One);
        (Complex c, Complex d) = film.HasJump ? (0.5, Complex.ImaginaryOne * film.Jump) : (0, Complex.One);
        Complex first = a * v - b * u, second = d * u - c * v;
        (u, v) = (c * first - a * second, b * second - d * first);
        return b * c - a * d;
    }

    /// <summary>
    /// The transfer matrix of a layer times exp(i·s·thickness), which it returns, and which keeps it bounded.
    /// </summary>
    private static Complex CrossLayer(Complex p, Complex s, double thickness, ref Complex u, ref Complex v)
    {
        Complex phase = s * thickness, passed = Complex.Exp(Complex.ImaginaryOne * phase);
        Complex cosine = (1 + passed * passed) / 2;
        var sine = phase.Magnitude < 1 ? passed * Complex.Sin(phase) : (passed * passed - 1) / new Complex(0, 2);
        (u, v) = (cosine * u + sine / (p * s) * v, cosine * v - p * s * sine * u);
        return passed;
    }
}
