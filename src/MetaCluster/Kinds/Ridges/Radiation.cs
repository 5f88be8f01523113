using MetaCluster.Layered;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges;

/// <summary>
/// The spectrum that leaves a finite device: the background's in closed form, and the departure from it.
/// </summary>
/// <param name="solved">The blocks.</param>
/// <param name="part">The device, or the locally periodic approximation.</param>
/// <param name="component">Each leaves as a scalar wave.</param>
internal sealed class Radiation(SolvedField solved, Part part, FieldComponent component = FieldComponent.U)
{
    /// <summary>In radians from grazing: nearer, the modes' wavenumbers differ by little more than rounding.</summary>
    private const double Flattest = 1e-4;

    public FarField FarField =>
        new(
            solved.Level.Spaces, solved.Incident,
            (above, below) => (Leaving(Side.Above, above), Leaving(Side.Below, below)));

    /// <summary>s·û of the incident field on the lit face. A line source's holds for complex ξ too.</summary>
    public static Complex Arriving(SolvedField solved, Complex xi)
    {
        var (incident, face) = (solved.Incident, solved.Stack.Face(solved.Incident.From));
        var s = LayerStack.Vertical(incident.Medium.Permittivity, xi);
        if (incident is IncidentLine { Position: var at })
        {
            return new Complex(0, 0.5) * Complex.Exp(Complex.ImaginaryOne * (s * Math.Abs(at.Y - face) - xi * at.X));
        }

        Complex Part(double ky) => incident.Outgoing(xi.Real, ky) * Complex.FromPolarCoordinates(1, ky * face);
        return s.Imaginary == 0 ? Part(s.Real) + Part(-s.Real) : 0;
    }

    /// <summary>s·û of all that leaves through a face.</summary>
    public Complex[] Leaving(Side side, double[] asked)
    {
        if (asked.Length == 0)
        {
            return [];
        }

        // Over a background that lets waves graze, s·û has a limit that is 0·∞, where rounding blurs the modes.
        // There it is extrapolated in s, from angles that are flat enough for the device's width.
        var (medium, basis, geometry) = (solved.Level.Spaces[side]!.Value, solved.Level.Basis, solved.Level.Geometry);
        double index = medium.Index.Real;
        double flat =
            Math.Max(
                Flattest, Math.Sqrt(basis.MeshLevel.Accuracy / (2 + index * Math.Max(-geometry.Start, geometry.End))));
        double edge = index * Math.Sqrt(1 - flat * flat), inner = index * Math.Sqrt(1 - 4 * flat * flat);
        var bare = solved.Stack.Polarizations(basis.Sections[0])
            .Select(own =>
                LayeredMedium.At(own.Stack, own.Section, side, double.Hypot(edge, solved.Stack.Transverse ?? 0)));
        if (bare.All(own => (own.Lit * own.Outflow(side)).Magnitude < 0.1) || asked.All(xi => Math.Abs(xi) <= edge))
        {
            return At(side, asked);
        }

        var values = At(side, [.. asked.Select(xi => Math.Clamp(xi, -edge, edge)), -inner, inner]);
        return
        [
            .. asked.Select((xi, m) => Math.Abs(xi) <= edge
                ? values[m]
                : values[m] + (values[m] - values[xi < 0 ? ^2 : ^1]) * (1 - medium.Vertical(xi).Real / (index * flat))),
        ];
    }

    /// <summary>The chain's own s, in place of the true one, cancels the chain's error near grazing.</summary>
    private Complex[] At(Side side, double[] xi)
    {
        var medium = solved.Level.Spaces[side]!.Value;
        var departure = solved.Transform(part, side, xi, component);
        if (Spot.CarrierOf(component) is { } carrier)
        {
            departure = SolvedField.Completed(departure, xi, solved.Transform(part, side, xi, carrier));
        }

        var bare = part == Part.Device && solved.Incident is not IncidentPlaneWave
            ? solved.Transform(Part.Background, side, xi)
            : null;
        return
        [
            .. xi.Select((k, m) =>
            {
                Complex s = medium.Vertical(k);
                Complex own = part == Part.Cells ? s : AbsorbingChain.Vertical(solved.Level.Basis.Chains[side], s * s);
                return own * (departure[m] - (bare?[m] ?? 0)) + Background(side, k, s);
            }),
        ];
    }

    private Complex Background(Side side, double xi, Complex s)
    {
        if (solved.Incident.IsOneWave)
        {
            return 0;
        }

        var bare = LayeredMedium.At(solved.Stack, solved.Level.Geometry.Sections[0], solved.Incident.From, xi);
        var load = new Complex(0, -2) * solved.Incident.Medium.P;
        return (load * s * bare.On(side) - (side == solved.Incident.From ? 1 : 0)) * Arriving(solved, xi);
    }
}
