using MetaCluster.Physics.Waves;
using static System.FormattableString;

namespace MetaCluster.Physics.Observing;

/// <summary>
/// The objectives of three dimensions, from what a solve observes. Each is a sum of squares of the field, so its
/// adjoint is the field of what it reads, reversed in time. See docs/gradient-method.md.
/// </summary>
internal static class SpatialGoals
{
    private const string Key = "optimize";

    /// <summary>`clearance` is the least distance of a focus from the layers, in radians.</summary>
    /// <exception cref="ProblemException">The problem's objective, if it has one, does not suit it.</exception>
    public static void Check(Problem problem, double clearance = 0)
    {
        if (problem.Objective is not { } objective)
        {
            return;
        }

        bool periodic = problem.Scatterer.Repeats.Count > 0;
        Validation.Require(
            periodic ? objective is OrderObjective : objective is FocusObjective or PupilBeamObjective, Key,
            "A diffraction order needs a periodic device, and a focus or a beam finite rings or pillars.");
        var (spaces, side) = (HalfSpaces.Of(problem), SideOf(problem, objective));
        Validation.Require(
            spaces[side]?.IsTransparent == true, Key, "No wave can leave on that side, which absorbs or is a mirror.");
        Validation.Require(
            objective is not OrderObjective order || Propagates(problem, order), Key,
            "The order that is aimed for does not propagate at this wavelength and angle.");
        if (objective is FocusObjective focus)
        {
            Validation.Require(
                Math.Max(-problem.K * focus.At.Y, problem.K * focus.At.Y - spaces.Thickness) > clearance, Key,
                Invariant($"The focus must lie more than {clearance / problem.K:G3} from the layers."));
            Validation.Require(
                side != problem.Source.From || problem.Source is PlaneWave || problem.Scatterer.IsAxisymmetric, Key,
                "For pillars, a focus on the lit side is optimised only under a plane wave.");
        }
    }

    /// <summary>The half space in which an objective is read.</summary>
    public static Side SideOf(Problem problem, Objective objective) => objective switch
    {
        FocusObjective focus => focus.At.Y > 0 ? Side.Above : Side.Below,
        OrderObjective { Reflected: true } or PupilBeamObjective { Reflected: true } => problem.Source.From,
        _ => HalfSpaces.Opposite(problem.Source.From),
    };

    /// <summary>Whether an order of a periodic scatterer leaves it, in two dimensions or in three.</summary>
    public static bool Propagates(Problem problem, OrderObjective order)
    {
        var wave = new IncidentVectorWave(problem, problem.Source.Central!);
        var step = problem.Wavelength * Reciprocal.At(problem.Scatterer.Repeats, order.Harmonic, order.Second);
        double kappa = (new Complex(wave.Kx, wave.Ky) + step).Magnitude;
        return kappa < HalfSpaces.Of(problem)[SideOf(problem, order)]?.Index.Real;
    }

    /// <summary>What counts of the whole field at a focus, and its |E|².</summary>
    public static (double Value, Complex[] Field) AtFocus(Problem problem, FocusObjective focus, Complex[] whole)
    {
        if (SideOf(problem, focus) == problem.Source.From)
        {
            var (x, y, z) = (problem.K * focus.At.X, problem.K * focus.Across, problem.K * focus.At.Y);
            whole = [.. whole.Zip(Incident(problem, x, y, z), Complex.Subtract)];
        }

        return (whole.Sum(e => e.Magnitude * e.Magnitude), whole);
    }

    /// <summary>
    /// A plane wave that leaves on a side, sent back. A change δε alters the flux of the one that leaves by
    /// −Im ∫ δε·E·E† dV over a unit area, where E† is the field of this.
    /// </summary>
    public static PlaneWave Reversed(Problem problem, Side side, double angle, double azimuth, Jones leaving) =>
        new(-angle, side)
        {
            Azimuth = azimuth,
            Jones = new(
                problem.InPhysics(Complex.Conjugate(leaving.P)), problem.InPhysics(Complex.Conjugate(leaving.S))),
        };

    private static Complex[] Incident(Problem problem, double x, double y, double z)
    {
        if (problem.Source is GaussianBeam beam)
        {
            return new AxialBeam(problem, beam, -Math.Log(ErrorBudget.Finest)).At(x, y, z);
        }

        var wave = new IncidentVectorWave(problem, (PlaneWave)problem.Source);
        var ((p, s), (ux, uy), own) = (wave.Jones, wave.Direction, wave.Meridional);
        double index = own.Medium.Index.Real, cos = Math.Abs(own.Ky) / index;
        var phase = Complex.FromPolarCoordinates(1, wave.Kx * x + wave.Ky * y + own.Ky * z);
        Complex[] vector = [p * cos * ux - s * uy, p * cos * uy + s * ux, -Math.Sign(own.Ky) * own.Kx / index * p];
        return Array.ConvertAll(vector, part => phase * part);
    }
}
