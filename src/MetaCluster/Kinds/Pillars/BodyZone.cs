using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Pillars;

/// <summary>The zone of a pillar's leaning wall in one harmonic n ≥ 0, between the modes on its two circles.</summary>
internal sealed class BodyZone
{
    private readonly int _n;

    /// <summary>The zone's own inputs, from each of the wall's.</summary>
    private readonly ComplexMatrix _inputs;

    /// <param name="basis">The modes.</param>
    /// <param name="lit">The driven waves, if there are any.</param>
    /// <param name="shape">The body, once cut.</param>
    /// <param name="wall">Which of its walls.</param>
    /// <param name="circles">The modes on its two sides.</param>
    /// <param name="echo">The modes that come back out to it, under each regular one and each driven wave.</param>
    /// <param name="arriving">How many modes can arrive from outside.</param>
    public BodyZone(
        Basis basis, LitSections? lit, BodyShape shape, int wall, (ModeCircle Inner, ModeCircle Outer) circles,
            ComplexMatrix echo, int arriving)
    {
        var ((inner, outer), size) = (circles, circles.Inner.Section.Count);
        (_n, Radius) = (inner.Harmonic, shape.Radii[wall]);
        Condensed = basis.Condense(shape.ZoneOf(wall)!, _n / Radius, 1 / Radius, lit is not null);
        double root = Math.Sqrt(inner.Radius / Radius);
        ComplexMatrix Unit(int rows, int first) => ComplexMatrix.Of(rows, size, (i, m) => i + first == m ? 1 : 0);
        var within = States(inner, root, Unit(size, 0), echo.Corner(size, size));
        var drivenIn = States(inner, root, Unit(2, size), echo.Slice(size, 2, 0, size));
        var leaving = States(outer, 1, Unit(size, size), Unit(size, 0));
        var given =
            States(outer, 1, Unit(arriving, 0), Unit(arriving, size)).And(Driven(lit, shape.Outside(wall), outer, 1));
        var step = Driven(lit, shape.Sections[wall], inner, root);
        Entrywise.Add(1, step.Shapes, drivenIn.Shapes);
        Entrywise.Add(1, step.Fluxes, drivenIn.Fluxes);
        bool[] free = [.. Condensed.Form.OnEnd(false).Select(unknown => unknown >= 0)];
        var (back, on) = WallMatch.Solve(Condensed, new(within, drivenIn, free), new(leaving, given, free));

        // A driven wave is given on both sides, and loads the lit face between them.
        ComplexMatrix ownIn = ComplexMatrix.Of(arriving + 2, 2, (i, k) => i == arriving + k ? 1 : 0);
        var loads = MatrixProduct.Of(ownIn, Loads(lit));
        var rows = ComplexMatrix.Beside(ownIn, ComplexMatrix.Identity(arriving + 2), loads);
        (Inward, Outward) = (MatrixProduct.Of(rows, back), MatrixProduct.Of(rows, on));
        ComplexMatrix left = MatrixProduct.Of(Inward, within.Shapes), right = given.Shapes.Copy();
        MatrixProduct.Add(ownIn, drivenIn.Shapes, left);
        MatrixProduct.Add(Outward, leaving.Shapes, right);
        _inputs = ComplexMatrix.Beside(left, right, loads);
    }

    public CondensedZone Condensed { get; }

    /// <summary>The outer one.</summary>
    public double Radius { get; }

    /// <summary>From the wall's inputs: the regular modes inside it.</summary>
    public ComplexMatrix Inward { get; }

    /// <summary>And the outgoing ones outside.</summary>
    public ComplexMatrix Outward { get; }

    /// <summary>
    /// A Cartesian component at an angle, from the parts of a point in the harmonic |n|. Harmonic −n is its mirror
    /// image.
    /// </summary>
    public static Complex Read(FieldComponent component, ComplexMatrix parts, int solution, int n, double angle)
    {
        bool isMagnetic = component >= FieldComponent.Hx;
        var (first, (sin, cos)) = (isMagnetic ? FieldComponent.Hx : FieldComponent.Ex, Math.SinCos(angle));
        Complex Of(int axis) => (n < 0 && axis == 1 != isMagnetic ? -1 : 1) * Sampled.Of(first + axis, parts, solution);
        return Complex.FromPolarCoordinates(1, n * angle)
            * ((component - first) switch
            {
                0 => cos * Of(0) - sin * Of(1),
                1 => sin * Of(0) + cos * Of(1),
                _ =>
                Of(2)
            });
    }

    /// <summary>As <see cref="CondensedZone.Solve"/>, from rows of the wall's inputs.</summary>
    public ComplexMatrix[] Solve(ComplexMatrix inputs, IEnumerable<int>? wanted = null) =>
        Condensed.Solve(MatrixProduct.Of(inputs, _inputs), wanted);

    /// <summary>Of rows of regular and outgoing modes, times a scale.</summary>
    private CutStates States(ModeCircle circle, double scale, ComplexMatrix regular, ComplexMatrix outgoing)
    {
        var (at, beta) = (circle.Values, circle.Section.Beta);
        ComplexMatrix Of(Func<int, Complex> own, Func<int, Complex> other) =>
            ComplexMatrix.Of(
                regular.Rows, beta.Length, (i, m) => scale * (regular[i, m] * own(m) + outgoing[i, m] * other(m)));
        Complex[] turns = Array.ConvertAll(beta, own => _n / (own * circle.Radius));
        return circle.Section.States(
            circle.Section.Waves,
            Of(m => beta[m] * at[m].JH, m => beta[m]),
            Of(m => at[m].JSlopeH, m => at[m].HSlope),
            Of(m => turns[m] * at[m].JH, m => turns[m]));
    }

    /// <summary>Jₙ(κr), its slope, and nJₙ/κr.</summary>
    private (double Value, double Slope, double Turned) Radial(double x)
    {
        Span<double> j = stackalloc double[3];
        Bessel.J(_n - 1, x, j);
        return (j[1], (j[0] - j[2]) / 2, (j[0] + j[2]) / 2);
    }

    private CutStates Driven(LitSections? lit, int section, ModeCircle circle, double scale)
    {
        if (lit is null)
        {
            return new(new(2, Condensed.Form.Bands.OnCut), new(2, Condensed.Form.Bands.OnCut));
        }

        var (value, slope, turned) = Radial(lit.Kappa * circle.Radius);
        ComplexMatrix Both(double factor) => ComplexMatrix.Of(2, 2, (i, k) => i == k ? scale * factor : 0);
        return circle.Section.States(lit.Driven[section], Both(lit.Kappa * value), Both(slope), Both(turned));
    }

    /// <summary>Those of the sheets that drive the TE and the TM wave: −i·Jr and i·Jθ.</summary>
    private ComplexMatrix Loads(LitSections? lit)
    {
        var loads = new ComplexMatrix(2, Condensed.Loads);
        if (lit is not null)
        {
            var at = Array.ConvertAll(Condensed.Nodes(lit.Side), x => Radial(lit.Kappa * (Radius + x)));
            MatrixProduct.Add(
                ComplexMatrix.Of(2, at.Length, (wave, k) => wave == 0 ? new Complex(0, at[k].Turned) : -at[k].Slope),
                Condensed.Loading(lit.Side, FieldComponent.Ex),
                loads);
            MatrixProduct.Add(
                ComplexMatrix.Of(2, at.Length, (wave, k) => wave == 0 ? at[k].Slope : new Complex(0, at[k].Turned)),
                Condensed.Loading(lit.Side, FieldComponent.Ey),
                loads);
        }

        return loads;
    }
}
