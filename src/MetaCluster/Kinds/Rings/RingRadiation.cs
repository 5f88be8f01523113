using MetaCluster.Cascades;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Layered;
using MetaCluster.Physics.Observing;
using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Kinds.Rings;

/// <summary>What leaves the rings for good: the far-field pattern, guided waves, and the balance of power.</summary>
internal sealed class RingRadiation(
    RingDiscretisation level, RingLight light, SolvedHarmonic[] solved, Action<string, double> report)
{
    /// <summary>In radians from grazing: nearer, the modes' wavenumbers differ by little more than rounding.</summary>
    private const double Flattest = 1e-4;

    private readonly Basis _basis = level.Basis;
    private readonly LayerStack _stack = level.Basis.Stack;
    private readonly double _radius = level.Plan.Radius;

    /// <summary>
    /// Of Ex, Ey and Ez in the plane of incidence: E ≈ pattern·exp(ikr)/(kr), with the half space's k.
    /// </summary>
    public FarFieldPattern[] Pattern(Axis axis)
    {
        double[] angles = [.. Enumerable.Range(0, axis.Count).Select(i => double.DegreesToRadians(axis[i]))];
        Cylindrical[] On(Side side) => !_stack.IsTransparent(side) ? new Cylindrical[angles.Length] :
        [
            .. Towards(side, angles).Zip(angles, (wave, angle) => Complex.FromPolarCoordinates(
                Index(side) / Math.Tau, -Index(side) * Math.Cos(angle) * Math.Abs(_stack.Face(side)) - Math.PI / 2)
                    * wave),
        ];
        Cylindrical[] above = On(Side.Above), below = On(Side.Below);
        var (lit, dark) = light.Source.From == Side.Above ? (above, below) : (below, above);
        return
        [
            .. Enumerable.Range(0, 3).Select(i =>
                new FarFieldPattern(axis, Array.ConvertAll(lit, e => e[i]), Array.ConvertAll(dark, e => e[i]))),
        ];
    }

    /// <summary>In shares of the beam, or of the plane wave that falls within the last wall.</summary>
    public void Balance(Observation observation)
    {
        var (stated, from) = (level.Plan.Stated, light.Source.From);
        double supplied = light.Beam?.Power ?? Math.PI * Math.Pow(level.Plan.Upright.Cuts[^1], 2) * light.Plane!.Flux;
        double Share(Side side) => _stack.IsTransparent(side) ? (Radiated(side) + Interference(side)) / supplied : 0;
        observation.GuidedWaves =
            [.. GuidedModes.Of(_basis).Select(k => Guided(k, supplied))
                .Where(wave => Complex.IsFinite(wave.Amplitude))];
        bool lossless = stated.Sections[0].IsLossless, clear = _stack.OpenSides.All(_stack.IsTransparent);

        // The padding is part of a half space.
        int layers = stated.Stack.Thicknesses.Length, under = _stack.Bottom < 0 ? 1 : 0;
        var parts =
            Enumerable.Range(under, layers).Concat(Enumerable.Range(_stack.Thicknesses.Length + under, layers + 1));
        PowerFlow.Balance(
            observation,
            stated.Stack,
            stated.Sections,
            (Share(from), Share(from == Side.Above ? Side.Below : Side.Above),
                lossless && clear ? observation.GuidedWaves.Sum(wave => wave.Power) : 0),
            light.Beam is null ? 0 : 1,
            lossless ? [.. parts.Select(part => solved.Sum(own => own.Heat[part]) / supplied)] : null);
    }

    /// <summary>What one harmonic's spectra on a face add to Ê, with its phase at the origin.</summary>
    public Cylindrical AtOrigin(Side side, double angle, BesselSource source, Cylindrical direct, Cylindrical mirrored)
    {
        double s = Index(side) * Math.Cos(angle);
        var (te, tm) = Corrections(side, Index(side) * Math.Sin(Math.Abs(angle)), s);
        return Complex.FromPolarCoordinates(1, -s * Math.Abs(_stack.Face(side)))
            * Compose(source, angle, direct.Weighted(tm, te), mirrored.Weighted(tm, te));
    }

    private double Index(Side side) => _stack.Index(side).Real;

    /// <summary>From the Hankel transforms of a harmonic to the Fourier transform, in the plane of incidence.</summary>
    private Cylindrical Compose(BesselSource source, double angle, Cylindrical direct, Cylindrical mirrored) =>
        Math.Tau * BesselSource.Turn(-source.Harmonic)
        * light.Compose(source, (angle < 0 ? -1 : 1) * light.Heading, direct, mirrored);

    /// <summary>Harmonics and loads carry their power apart: 2π·∫|s·e|²·κ·dθ each.</summary>
    private double Radiated(Side side)
    {
        double index = Index(side), rate = 2 * index * (_radius + 2 * (_stack.Height - _stack.Bottom) + 5);
        var (angles, weights) = RadialSpectrum.Angles(_basis, index, Math.PI / 2, rate, light.Beam?.Cuts(index) ?? []);
        return Math.Tau * Enumerable.Range(0, solved.Length).Sum(h => Outgoing(side, h, angles).Sum(load => load
            .Select((e, m) =>
                weights[m] * index * Math.Sin(angles[m]) * (Square(e.Z) + (Square(e.Plus) + Square(e.Minus)) / 2))
            .Sum()));
    }

    /// <summary>What the rings add by interfering with the plane wave that leaves the background.</summary>
    private double Interference(Side side)
    {
        if (light.Plane?.Meridional.Kx is not { } kappa || Math.Abs(kappa) >= Index(side))
        {
            return 0;
        }

        var scattered = Towards(side, [Math.Asin(kappa / Index(side))])[0];
        return 2 * Enumerable.Range(0, 3)
            .Sum(axis =>
                (Complex.Conjugate(light.Bare!.Leaving(side, FieldComponent.Ex + axis)) * scattered[axis]).Real);
    }

    /// <summary>s·Ê on a face, at angles in the plane of incidence, where Ê = ∫E·exp(−iκ·r)·d²r.</summary>
    private Cylindrical[] Towards(Side side, double[] angles)
    {
        var sums = new Cylindrical[angles.Length];
        foreach (var (h, source) in light.Harmonics.Index())
        {
            var waves = Outgoing(side, h, Array.ConvertAll(angles, Math.Abs));
            for (int m = 0; m < angles.Length; m++)
            {
                sums[m] += Compose(source, angles[m], waves[0][m], waves[^1][m]);
            }
        }

        return sums;
    }

    /// <summary>
    /// s·e of one harmonic for each load, with a beam's own. Towards grazing it may be 0·∞, so there it is
    /// extrapolated.
    /// </summary>
    private Cylindrical[][] Outgoing(Side side, int h, double[] angles)
    {
        report("far field", (double)h / solved.Length);
        double index = Index(side), sign = side == Side.Above ? 1 : -1;
        double flat = Math.Max(Flattest, Math.Sqrt(_basis.MeshLevel.Accuracy / (2 + index * _radius)) / 16);
        double edge = Math.PI / 2 - flat;
        double[] nodes = [.. angles.Where(angle => angle < edge).Append(edge - flat).Append(edge).Order().Distinct()];
        double[] kappas = Array.ConvertAll(nodes, angle => index * Math.Sin(angle));
        var spectrum = new FaceSpectrum(level, light, light.Harmonics[h], solved[h], side).Whole(kappas);
        for (int m = 0; m < nodes.Length; m++)
        {
            double s = index * Math.Cos(nodes[m]);
            var ((te, tm), bare) = (Corrections(side, kappas[m], s), light.Beam?.Leaving(side, kappas[m]) ?? default);
            for (int load = 0; load < spectrum.Length; load++)
            {
                Complex x = tm * spectrum[load][m].Radial, y = te * spectrum[load][m].Azimuthal;
                spectrum[load][m] = s * (Cylindrical.Planar(x, y, -sign * kappas[m] * x / s) + bare);
            }
        }

        int inner = Array.BinarySearch(nodes, edge - flat);
        return Array.ConvertAll(spectrum, own => Array.ConvertAll(angles, angle => angle < edge
            ? own[Array.BinarySearch(nodes, angle)]
            : (1 + (angle - edge) / flat) * own[^1] + (edge - angle) / flat * own[inner]));
    }

    /// <summary>
    /// Towards grazing the chain has its own s, which the pattern would show in full. A face responds as 1/(Y + s),
    /// with the background's Y, so these factors of a TE and a TM wave's E take that error out.
    /// </summary>
    private (Complex Electric, Complex Magnetic) Corrections(Side side, double kappa, double s)
    {
        const double Steep = 0.5;
        if (s > Steep || solved[0].IsLocal)
        {
            return (1, 1);
        }

        // The chain ends in a conductor, which reflects a TM wave with the other sign.
        var ratio = AbsorbingChain.Vertical(_basis.Chains[side], s * s) / s;
        var factors = Array.ConvertAll(_stack.Polarizations(_basis.Sections[0]), own =>
        {
            // Between like half spaces the wave grazes the other chain too.
            var bare = LayeredMedium.At(own.Stack, own.Section, side, kappa);
            var other = _stack.Above == _stack.Below && bare.Lit != 0 ? bare.Other * bare.Other / bare.Lit : 0;
            return 1 - bare.Outflow(side) * (bare.Lit + other) * ((own.Stack.Hz ? 1 / ratio : ratio) - 1);
        });
        return (factors[0], factors[1] * ratio);
    }

    /// <summary>Its power all round the last wall, and its field on the top face, far off along κ̂.</summary>
    private GuidedWave Guided(int mode, double supplied)
    {
        var (modes, power, far) = (light.Section(0).Modes, 0.0, Complex.Zero);
        var beta = modes.Wavenumbers[mode];
        foreach (var (source, leaving) in light.Harmonics.Zip(solved.Select(own => own.Leaving)))
        {
            var (n, waves) = (source.Harmonic, RadialWaves.Regular(source.Harmonic, beta, _radius));
            power += Math.Tau * waves.Outward.Radial.Real
                * source.Loads.Select((_, load) => Square(leaving[load, mode])).Sum();

            // A TE wave's own field is Hz, which the mirror turns round.
            Cylindrical Of(int load) => new(leaving[load, mode], 0, 0);
            far += light.Compose(source, light.Heading, Of(0), Of(leaving.Rows - 1), modes.IsElectric(mode)).Z
                * BesselSource.Turn(-n) * Complex.Exp(-waves.Log - new Complex(0, _radius) * beta);
        }

        var rise = LayerStack.Vertical(_stack.Above, beta) * (_stack.Height - level.Plan.Stated.Stack.Height);
        far *= _basis.OnFace(0, Side.Above)[0, mode] * Complex.Exp(-Complex.ImaginaryOne * (rise + Math.PI / 4))
            / Complex.Sqrt(Math.PI / 2 * beta * _radius);
        return new(modes.Parity(mode), 0, beta, far, power * GuidedModes.Power(_basis, mode) / supplied);
    }
}
