using MetaCluster.Cascades;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Rings;

/// <summary>One side of a circular wall: each mode's two radial waves there. See (2) of docs/ring-method.md.</summary>
/// <param name="Section">The cross-section on that side.</param>
/// <param name="Waves">For each mode.</param>
/// <param name="N">The harmonic.</param>
/// <param name="Radius">Infinite for a straight wall.</param>
internal sealed record RingWall(CylinderModes Section, RadialWaves[] Waves, int N, double Radius)
{
    private double Turn => N / Radius;

    /// <summary>At a radius, in a stretch that starts at another.</summary>
    public static RingWall At(CylinderModes section, int n, double start, double r) =>
        new(section, Array.ConvertAll(section.Modes.Wavenumbers, beta => RadialWaves.Of(n, beta, start, r)), n, r);

    /// <summary>The scattering matrix between two sides, which rounding may change by `slack`.</summary>
    public static Junction Between(RingWall inner, RingWall outer, double slack)
    {
        var (left, right) = (inner.Section.Modes, outer.Section.Modes);
        int[] shared = [.. Enumerable.Range(0, left.Free.Length).Where(i => left.Free[i] && right.Free[i])];
        int count = left.Count;
        ComplexMatrix fluxes = new(2 * count, shared.Length), admittances = new(1, 2 * count);
        var direct = new Complex[2 * count];
        for (int row = 0; row < 2 * count; row++)
        {
            var (wall, k, isInner) = row < count ? (inner, row, true) : (outer, row - count, false);
            var (away, arriving) = (wall.State(k, outward: !isInner), wall.State(k, outward: isInner));
            var (straight, turned, inverse) = (wall.Section.Modes.Fluxes, wall.Section.TurnedFluxes, 1 / away.Even);
            (admittances[0, row], direct[row]) = ((isInner ? -1 : 1) * away.Even * away.Odd, arriving.Even * inverse);
            var turn = wall.Turn * inverse;
            for (int i = 0; i < shared.Length; i++)
            {
                fluxes[row, i] = straight[k, shared[i]] * inverse + turned[k, shared[i]] * turn;
            }
        }

        return Edge.Of(fluxes, admittances, direct, slack);
    }

    /// <summary>
    /// What a wall makes of the forced waves that reach it, less those that go on from it. The rows are those of
    /// <see cref="CylinderModes.Forced"/>, with the weights of each side.
    /// </summary>
    public static (ComplexMatrix Outward, ComplexMatrix Inward) Launched(
        RingWall inner, RingWall outer, Junction junction, Jones[] loads,
            (ComplexMatrix Inner, ComplexMatrix Outer) weights)
    {
        var ((p, back), (on, q)) = (inner.Forced(loads, weights.Inner), outer.Forced(loads, weights.Outer));
        Entrywise.Set(-1, on, on);
        Entrywise.Set(-1, back, back);
        MatrixProduct.Add(p, junction.Leftward, on);
        MatrixProduct.Add(q, junction.Right, on);
        MatrixProduct.Add(p, junction.Left, back);
        MatrixProduct.Add(q, junction.Rightward, back);
        return (on, back);
    }

    /// <summary>Its side of a zone, which the outward waves leave or the inward ones.</summary>
    public WallSideStates Beside(bool outward) => new(States(outward), States(!outward), Section.Modes.Free);

    /// <summary>The shape there of some free waves; with that of a load, if it has weights.</summary>
    public ComplexMatrix Shape(
        (ComplexMatrix Outward, ComplexMatrix Inward) free, Jones load, ComplexMatrix? weights) =>
        Section.Shape(
            ComplexMatrix.Of(1, Waves.Length, (_, k) =>
                free.Outward[0, k] * State(k, true).Even + free.Inward[0, k] * State(k, false).Even),
            Turn,
            load,
            weights);

    /// <summary>√r times each mode's cylinder function, from the amplitudes of its two waves.</summary>
    public Cylindrical[] Sum((ComplexMatrix Outward, ComplexMatrix Inward) amplitudes)
    {
        var sums = new Cylindrical[Waves.Length];
        for (int k = 0; k < sums.Length; k++)
        {
            var inward = Section.Modes.IsElectric(k) ? -amplitudes.Inward[0, k] : amplitudes.Inward[0, k];
            sums[k] = amplitudes.Outward[0, k] * Waves[k].Outward + inward * Waves[k].Inward;
        }

        return sums;
    }

    /// <summary>
    /// U†·∂F/∂r − F†·∂U/∂r, with U the shape and F the flux on the wall. Both fields are given as by <see cref="Sum"/>.
    /// The second has a driven part too, of a load and of <see cref="BesselSource.Slopes"/>.
    /// </summary>
    public Complex Pairing(Cylindrical[] adjoint, Cylindrical[] field, Jones load, ComplexMatrix driven)
    {
        (Complex Even, Complex Odd) Parts(int k, in Cylindrical wave) =>
            Section.Modes.IsElectric(k) ? (wave.Radial, wave.Z) : (wave.Z, wave.Radial);
        var (even, odd) = Section.Forced([load], driven, Turn);
        ComplexMatrix evens = new(2, Waves.Length), odds = new(2, Waves.Length);
        Complex sum = 0;
        for (int k = 0; k < Waves.Length; k++)
        {
            ((evens[0, k], odds[0, k]), (evens[1, k], odds[1, k])) = (Parts(k, field[k]), Parts(k, adjoint[k]));
            var slope = Parts(k, field[k].Slope(N, Section.Modes.Wavenumbers[k], Radius));
            sum += evens[1, k] * (slope.Odd + odd[0, k]) - odds[1, k] * (slope.Even + even[0, k]);
        }

        // The shapes and the fluxes themselves change with n/r.
        var turned = MatrixProduct.Of(evens, Section.Coupling);
        for (int k = 0; k < Waves.Length; k++)
        {
            sum += Turn / Radius * (turned[0, k] * odds[1, k] + turned[1, k] * odds[0, k]);
        }

        return sum;
    }

    private CutStates States(bool outward)
    {
        ComplexMatrix shapes = Section.Modes.Shapes.Copy(), fluxes = Section.Modes.Fluxes.Copy();
        Entrywise.Add(Turn, Section.TurnedShapes, shapes);
        Entrywise.Add(Turn, Section.TurnedFluxes, fluxes);
        Entrywise.Scale(ComplexMatrix.Of(1, Waves.Length, (_, k) => State(k, outward).Even), shapes, null);
        Entrywise.Scale(ComplexMatrix.Of(1, Waves.Length, (_, k) => State(k, outward).Odd), fluxes, null);
        return new(shapes, fluxes);
    }

    /// <summary>The driven field on this side, as waves that run outwards and inwards.</summary>
    private (ComplexMatrix Outward, ComplexMatrix Inward) Forced(Jones[] loads, ComplexMatrix weights)
    {
        var (even, odd) = Section.Forced(loads, weights, Turn);
        for (int k = 0; k < Waves.Length; k++)
        {
            var (outward, inward) = (State(k, true), State(k, false));
            for (int row = 0; row < even.Rows; row++)
            {
                (even[row, k], odd[row, k]) = (
                    (odd[row, k] * inward.Even - even[row, k] * inward.Odd) / 2,
                    (even[row, k] * outward.Odd - odd[row, k] * outward.Even) / 2);
            }
        }

        return (even, odd);
    }

    /// <summary>
    /// What multiplies a mode's shape and its flux. An inward TE wave has the sign that makes the first 1.
    /// </summary>
    private (Complex Even, Complex Odd) State(int mode, bool outward)
    {
        var wave = outward ? Waves[mode].Outward : Waves[mode].Inward;
        return !Section.Modes.IsElectric(mode) ? (wave.Z, wave.Radial)
            : outward ? (wave.Radial, wave.Z) : (-wave.Radial, -wave.Z);
    }
}
