using MetaCluster.Observing;
using MetaCluster.Waves;

namespace MetaCluster.Modal;

/// <summary>The spectrum that leaves a finite device: the background's in closed form, and the departure from it.</summary>
/// <param name="solved">The blocks.</param>
/// <param name="part">The device, or the locally periodic approximation.</param>
internal sealed class Radiation(SolvedField solved, Part part)
{
    /// <summary>Nearer to grazing than this, the modes' wavenumbers no longer tell waves apart.</summary>
    private const double Flattest = 1e-6;

    public FarField FarField => new(solved.Level.Spaces, solved.Incident, (above, below) => (Leaving(Side.Above, above), Leaving(Side.Below, below)));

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

    private Complex[] Leaving(Side side, double[] asked)
    {
        if (asked.Length == 0)
        {
            return [];
        }

        // A grazing wave takes its limit. The chain's own s cancels the chain's error there.
        var medium = solved.Level.Spaces[side]!.Value;
        double flattest = Math.Max(Flattest, solved.Level.Basis.Rung.Accuracy), edge = medium.Index.Real * (1 - flattest * flattest / 2);
        double[] xi = [.. asked.Select(value => Math.Clamp(value, -edge, edge))];
        var departure = solved.Transform(part, side, xi);
        var bare = part == Part.Device && solved.Incident is not IncidentPlaneWave ? solved.Transform(Part.Background, side, xi) : null;
        return
        [
            .. xi.Select((k, m) =>
            {
                Complex s = medium.Vertical(k), own = part == Part.Cells ? s : HalfSpace.Vertical(solved.Level.Basis.Chains[side], s * s);
                return own * (departure[m] - (bare?[m] ?? 0)) + Background(side, k, s);
            }),
        ];
    }

    private Complex Background(Side side, double xi, Complex s)
    {
        if (solved.Incident is IncidentPlaneWave)
        {
            return 0;
        }

        var (lit, other) = LayeredMedium.Response(solved.Stack, solved.Level.Geometry.Sections[0], solved.Incident.From, xi);
        var load = new Complex(0, -2) * solved.Incident.Medium.P;
        return (side == solved.Incident.From ? load * s * lit - 1 : load * s * other) * Arriving(solved, xi);
    }
}
