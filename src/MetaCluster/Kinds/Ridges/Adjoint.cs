using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;
using MetaCluster.Numerics.Special;
using MetaCluster.Numerics.Transforms;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges;

/// <summary>
/// An objective is Scale·|z|², with z linear in the field. The equations are symmetric, so its adjoint is the field V
/// of the load that reads z, and moving an edge to the right changes z by the jump of VᵀAU + V′ᵀBU′ across it.
/// See (5) of docs/structure-method.md.
/// </summary>
/// <param name="Z">The amplitude.</param>
/// <param name="Reading">z is this times what the load of <see cref="ForcingOf"/> reads.</param>
/// <param name="Scale">From |z|² to the objective.</param>
internal sealed record Adjoint(Complex Z, Complex Reading, double Scale)
{
    /// <summary>The line source whose field is the adjoint of a focus.</summary>
    public static LineSource? SourceOf(Objective? objective) =>
        objective is FocusObjective focus ? new(focus.At) : null;

    /// <summary>What drives the adjoint field.</summary>
    public static Forcing ForcingOf(Problem problem, Discretisation level, Source source) => problem.Objective switch
    {
        FocusObjective focus => new(level.Basis, level.Load(new LineSource(focus.At))),
        GuidedObjective guided =>
            new(level.Basis, new Load(source.From)) { Incoming = (ModeOf(guided, level), guided.Direction, 1) },
        _ => new(level.Basis, Reversed(Wave(problem, level, source))),
    };

    /// <summary>Reads the objective from the solved field.</summary>
    public static Adjoint Measure(Problem problem, SolvedField solved) => problem.Objective switch
    {
        FocusObjective focus => Focus(Row.At(problem.K * focus.At.X, problem.K * focus.At.Y), solved),
        OrderObjective => Harmonic(Wave(problem, solved.Level, solved.Source), solved),
        BeamObjective beam =>
            Beam(Wave(problem, solved.Level, solved.Source), (problem.K * beam.Start, problem.K * beam.End), solved),
        _ => Guided((GuidedObjective)problem.Objective!, problem.K, solved),
    };

    /// <summary>
    /// The jump of VᵀAU + V′ᵀBU′ at each cut of a run, from its stretches alone. In the modes, A = β and B = 1/β.
    /// Across a zone, the loads add ∫ (f·V′ + g·U′) dx to that.
    /// </summary>
    public static Complex[] Jumps(RunField field, RunField adjoint)
    {
        var (stretches, jumps) = (field.Stretches, new Complex[field.Stretches.Count + 1]);
        for (int j = 0; j < stretches.Count; j++)
        {
            var beta = field.Basis.Modes(stretches.Sections[j]).Wavenumbers;
            var (u, v) = (field.Amplitudes(j, [0, stretches.Width(j)]), adjoint.Amplitudes(j, [0, stretches.Width(j)]));
            jumps[j + 1] -= stretches.ZoneOf(j) is null
                ? 0
                : field.Zones.Slope(j, adjoint.Forcing.Load) + adjoint.Zones.Slope(j, field.Forcing.Load);
            for (int n = 0; n < beta.Length; n++)
            {
                var inverse =
                    Complex.Conjugate(beta[n]) / (beta[n].Real * beta[n].Real + beta[n].Imaginary * beta[n].Imaginary);
                jumps[j] -= beta[n] * u.Values[0, n] * v.Values[0, n] + inverse * u.Slopes[0, n] * v.Slopes[0, n];
                jumps[j + 1] += beta[n] * u.Values[1, n] * v.Values[1, n] + inverse * u.Slopes[1, n] * v.Slopes[1, n];
            }
        }

        return jumps;
    }

    /// <summary>The side and the ξ of the plane wave that an order or a beam leaves as.</summary>
    private static (Side Side, double Xi) Wave(Problem problem, Discretisation level, Source source)
    {
        bool reflected = problem.Objective is OrderObjective { Reflected: true } or BeamObjective { Reflected: true };
        var side = reflected ? source.From : HalfSpaces.Opposite(source.From);
        Validation.Require(
            level.Stack.IsTransparent(side),
            "optimize",
            "No wave can leave on that side, which absorbs or is a mirror.");
        double index = level.Stack.Index(side).Real, xi = problem.Objective is OrderObjective order
            ? ((IncidentPlaneWave)level.Incident(source)).Kx + order.Harmonic * Math.Tau / level.Geometry.Period!.Value
            : index * double.SinPi(((BeamObjective)problem.Objective!).Angle / 180);
        Validation.Require(
            Math.Abs(xi) < index,
            "optimize",
            "The wave that is aimed for does not propagate at this wavelength and angle.");
        return (side, xi);
    }

    private static Load Reversed((Side Side, double Xi) wave) => new(wave.Side, -wave.Xi);

    private static int ModeOf(GuidedObjective guided, Discretisation level) =>
        GuidedModes.Numbered(level.Basis, guided.Mode, "optimize");

    /// <summary>A line source is the load p·K, with K the kernel that carries the face's field to it.</summary>
    private static Adjoint Focus(Row point, SolvedField solved) => new(
        new RowObserver(solved, Part.Device).Total([point], Derivative.None, incident: false)[0][0],
        1 / solved.Level.Spaces[solved.Stack.SideOf(point.Y)!.Value]!.Value.P,
        1);

    private static Adjoint Harmonic((Side Side, double Xi) wave, SolvedField solved)
    {
        var (incident, period) = ((IncidentPlaneWave)solved.Incident, solved.Level.Geometry.Period!.Value);
        var onFace = solved.Transform(Part.Device, wave.Side, [wave.Xi])[0] / period;
        var z = wave.Side == incident.From && wave.Xi == incident.Kx ? onFace - solved.OnLitFace(incident) : onFace;
        return new(z, 1 / period, solved.Level.Spaces[wave.Side]!.Value.Flux(wave.Xi) / incident.Flux);
    }

    /// <summary>
    /// z is s·û. Under a plane wave, the background's own wave over the aperture belongs to the beam too.
    /// </summary>
    private static Adjoint Beam((Side Side, double Xi) wave, (double Start, double End) aperture, SolvedField solved)
    {
        var medium = solved.Level.Spaces[wave.Side]!.Value;
        double s = medium.Vertical(wave.Xi).Real, width = aperture.End - aperture.Start;
        var z = new Radiation(solved, Part.Device).Leaving(wave.Side, [wave.Xi])[0];
        if (solved.Incident is IncidentPlaneWave plane)
        {
            double beat = plane.Kx - wave.Xi, overlap = beat == 0 ? width : 2 * Math.Sin(beat * width / 2) / beat;
            z += s * solved.Bare.Leaving(wave.Side, FieldComponent.U)
                * Complex.FromPolarCoordinates(overlap, beat * (aperture.Start + aperture.End) / 2);
        }

        return new(
            z,
            AbsorbingChain.Vertical(solved.Level.Basis.Chains[wave.Side], s * s),
            medium.P.Real / (s * width * solved.Incident.Supplied(width)));
    }

    /// <summary>
    /// A load f launches (i/2)∫V·f dx, where V is the field of that mode, sent in from the end of the line.
    /// </summary>
    private static Adjoint Guided(GuidedObjective guided, double k, SolvedField solved)
    {
        var (basis, cuts) = (solved.Level.Basis, solved.Level.Partition(solved.Source).Of(Part.Device).Cuts);
        int n = ModeOf(guided, solved.Level);
        double plane = k * (guided.Direction > 0 ? guided.End : guided.Start);
        double beyond = guided.Direction > 0 ? cuts[^1] - plane : plane - cuts[0];
        return new(
            new GuidedModes(solved).Amplitude(n, guided.Direction, plane),
            new Complex(0, 0.5) * Complex.Exp(new Complex(0, -1) * basis.Modes(0).Wavenumbers[n] * beyond),
            GuidedModes.Power(basis, n) / solved.Incident.Supplied(k * (guided.End - guided.Start)));
    }
}
