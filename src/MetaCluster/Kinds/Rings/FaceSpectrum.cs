using MetaCluster.Cascades;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Ridges.Faces;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Quadrature;
using MetaCluster.Numerics.Transforms;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Rings;

/// <summary>
/// One harmonic of the departure on a face, as plane waves: (3) of docs/ring-method.md. The blocks give the face out to
/// the last wall, and the background's modes give the rest.
/// </summary>
internal sealed class FaceSpectrum(
    RingDiscretisation level, RingLight light, BesselSource source, SolvedHarmonic solved, Side side)
{
    /// <summary>A slower wave than this gets the taper of this.</summary>
    private const double SlowestWave = 0.02;

    private readonly Basis _basis = level.Basis;
    private readonly int _face = Array.FindIndex(level.Faces, face => face.Side == side);

    private int Sign => side == Side.Above ? 1 : -1;

    private Cylindrical[] Background => light.Section(0).Departure(new(FieldComponent.Ex, side), light.Section(0));

    /// <summary>For each load, E along the face at ascending κ. Lommel's integrals take the face to infinity.</summary>
    public Cylindrical[][] Whole(double[] kappas)
    {
        var spectrum = Transform(solved.Faces[_face], kappas);
        foreach (var (m, waves) in solved.IsLocal ? [] : Tails(kappas).Index())
        {
            for (int load = 0; load < spectrum.Length; load++)
            {
                for (int k = 0; k < waves.Length; k++)
                {
                    spectrum[load][m] += solved.Leaving[load, k] * waves[k];
                }
            }
        }

        return spectrum;
    }

    /// <summary>The field outside on circles out to a radius, as <see cref="RingField.At"/> lists it.</summary>
    public Func<Circles, Spot[], Cylindrical[]> Within(double widest)
    {
        if (solved.IsLocal)
        {
            return (circles, spots) => Radiate(solved.Faces[_face], level.Plan.Reach, circles, spots);
        }

        var window = Ending(widest);
        var beyond = RingField
            .Beyond(_basis, light.Section, source, level.Plan.Radius, window.Support.End, solved.Leaving)
            .OnFaces([level.Faces[_face]], window)[0];
        FaceLattice[] lattices =
            [.. solved.Faces[_face].Zip(beyond, (inner, outer) => FaceLattice.Sum([inner, outer]))];
        return (circles, spots) => Radiate(lattices, window.Support.End, circles, spots);
    }

    /// <summary>The transpose of <see cref="Whole"/> at one κ, from what multiplies each load's.</summary>
    public FaceKernel Kernel(double kappa, Cylindrical[] weights)
    {
        var tails = Tails([kappa]).Single();
        return new(
            side,
            Samples([kappa], (load, _) => weights[load], level.Plan.Radius),
            ComplexMatrix.Of(weights.Length, _basis.Count, (load, k) =>
                k < tails.Length ? weights[load].Dot(tails[k]) : 0));
    }

    /// <summary>The transpose of <see cref="Within"/> for E on one circle, likewise.</summary>
    public FaceKernel Kernel(double radius, double height, Cylindrical[] weights)
    {
        var window = Ending(radius);
        var nodes = Nodes(window.Support.End + radius, [height]);
        var arriving = Arriving(nodes, new(FieldComponent.Ex, null, height));
        Cylindrical Of(int load, int m)
        {
            var own = weights[load] * Cylindrical.Regular(source.Harmonic, nodes[m].Kappa * radius);
            return Cylindrical.Dual(unit => own.Dot(arriving(unit, m)));
        }

        double[] kappas = Array.ConvertAll(nodes, node => node.Kappa);
        var kernel = new FaceKernel(side, Samples(kappas, Of, window.Support.End), default);
        var beyond = new FreeRadialWaves(
            _basis, light.Section(0).Modes, source.Harmonic, level.Plan.Radius, window.Support.End);
        return kernel with { Beyond = kernel.Of(beyond, Background, window).Outward };
    }

    /// <summary>For each κ, the spectrum of each wave that leaves the last wall, in one array.</summary>
    private IEnumerable<Cylindrical[]> Tails(double[] kappas)
    {
        var (n, r, planar) = (source.Harmonic, level.Plan.Radius, Background);
        var beta = _basis.Modes(0).Wavenumbers[.._basis.Unknowns];
        var waves = Array.ConvertAll(beta, q => RadialWaves.Of(n, q, r, r).Outward);
        var tails = new Cylindrical[beta.Length];
        foreach (double kappa in kappas)
        {
            var j = Cylindrical.Regular(n, kappa * r);
            for (int k = 0; k < beta.Length; k++)
            {
                var factor = new Complex(0, Math.Sqrt(r)) / ((beta[k] - kappa) * (beta[k] + kappa));
                tails[k] = new(
                    0,
                    factor * planar[k].Plus * (kappa * waves[k].Plus * j.Z - beta[k] * j.Plus),
                    factor * planar[k].Minus * (kappa * waves[k].Minus * j.Z - beta[k] * j.Minus));
            }

            yield return tails;
        }
    }

    /// <summary>
    /// It ends the face where all waves run away from circles out to a radius, so that the spectrum has no poles, even
    /// if the background guides.
    /// </summary>
    private Window Ending(double widest)
    {
        var (stack, depth) = (_basis.Stack, _basis.MeshLevel.Depth);
        double slowest = Math.Max(SlowestWave, stack.OpenSides.Where(stack.IsTransparent).Select(stack.Index)
            .Concat(_basis.Modes(0).Wavenumbers).Min(Complex.Abs));

        // From twice its turning point on, a harmonic runs outwards with 0.87 of its wavenumber.
        double flat = Math.Max(Math.Max(level.Plan.Radius, widest), 2 * source.Harmonic / slowest);
        return new(0, flat, 0, Window.TaperFor(0.87 * slowest, depth), depth);
    }

    private Cylindrical[] Radiate(FaceLattice[] lattices, double extent, Circles circles, Spot[] spots)
    {
        var nodes = Nodes(extent + circles.Radii[^1], circles.Heights);
        double[] kappas = Array.ConvertAll(nodes, node => node.Kappa);
        var spectrum = Transform(lattices, kappas);
        return RadialSpectrum.Synthesise(_basis, source.Harmonic, kappas, circles.Radii, spectrum.Length, spots, spot =>
        {
            var arriving = Arriving(nodes, spot);
            return (load, m) => arriving(spectrum[load][m], m);
        });
    }

    /// <summary>The weighted plane wave at a spot, from E along the face at a node.</summary>
    private Func<Cylindrical, int, Cylindrical> Arriving(
        (double Kappa, Complex Vertical, double Weight)[] nodes, Spot spot)
    {
        var rise = new Complex(0, Math.Abs(spot.Height - _basis.Stack.Face(side)));
        var weights = Array.ConvertAll(nodes, node => node.Weight * Complex.Exp(rise * node.Vertical));
        return (onFace, m) =>
        {
            Complex x = weights[m] * onFace.Radial, y = weights[m] * onFace.Azimuthal;
            Complex kz = Sign * nodes[m].Vertical, z = -nodes[m].Kappa * x / kz;
            return spot.Component == FieldComponent.Ex
                ? Cylindrical.Planar(x, y, z)
                : Cylindrical.Planar(-kz * y, kz * x - nodes[m].Kappa * z, nodes[m].Kappa * y);
        };
    }

    /// <summary>The transpose of <see cref="Transform"/> out to a radius, from a weight for each load and κ.</summary>
    private FaceLattice[] Samples(double[] kappas, Func<int, int, Cylindrical> weights, double end)
    {
        var (loads, step) = (source.Loads.Length, Math.PI / (2 * level.Faces[_face].Band));
        var lattice = FaceLattice.Empty(0, end, step, RadialSpectrum.Depth(_basis));
        int[] nodes = [.. Enumerable.Range((int)lattice.First, lattice.Weights.Length)];
        double[] radii = [.. nodes.Where(node => node >= 0).Select(node => node * step)];
        var sums = RadialSpectrum.Synthesise(_basis, source.Harmonic, kappas, radii, loads, [default], _ => weights);

        // The transform has ∓i where the sum has ±i, and Jₙ±₁ is even for an odd n.
        Complex At(int node, int part) => (node < 0 && source.Harmonic % 2 == 0 ? 1 : -1)
            * (sums[Math.Abs(node) * loads + part / 2] is var sum && part % 2 == 0 ? sum.Plus : sum.Minus);
        return
        [
            .. Enumerable.Range(0, 2 * loads).Select(part =>
                new FaceLattice(lattice.First, step, Array.ConvertAll(nodes, node => At(node, part)))),
        ];
    }

    /// <summary>
    /// For ∫ … κ·dκ, in the angle from the normal and then in the rate of decay, where the integrand is smooth. Distant
    /// points need only the angles under which they see the face, which reaches so far to their side.
    /// </summary>
    private (double Kappa, Complex Vertical, double Weight)[] Nodes(double reach, double[] heights)
    {
        var (epsilon, depth) = (_basis.Stack.Permittivity(side), _basis.MeshLevel.Depth);
        double[] distances = Array.ConvertAll(heights, z => Math.Abs(z - _basis.Stack.Face(side)));
        double index = Math.Sqrt(Math.Max(0, epsilon.Real)), loss = Math.Sqrt(Math.Abs(epsilon.Imaginary));
        double near = distances.Min(), damping = Math.Abs(_basis.Stack.Index(side).Imaginary);
        double far = Math.Min(distances.Max(), 2 * depth / damping);
        double taper = Math.Sqrt(5 * depth / (index * near)), seen = Math.Atan2(reach, near) + taper;
        bool isDistant = loss == 0 && seen + taper < Math.PI / 2;
        double widest = isDistant ? seen + taper : Math.PI / 2;
        double fastest = isDistant ? 0 : depth / heights.Min(z => level.Plan.Distance(side, z));
        IEnumerable<(double Node, double Weight)> Panels(double end, double rate, double branch, double scale)
        {
            double longest = RadialSpectrum.Panel(_basis, rate), shortest = Math.Max(Features.ShortestLength, scale);
            var (nodes, weights) =
                GaussPanels.On(GaussPanels.Cuts(0, end, longest, shortest, loss > 0 ? [branch] : []));
            return end > 0 ? nodes.Zip(weights) : [];
        }

        Complex Vertical(double square) => Medium.Root(epsilon - Math.Max(0, epsilon.Real) + square);
        double turning = index * (reach + far * Math.Sin(widest)) + (isDistant ? 2 * depth / taper : 1);
        return
        [
            .. from angle in Panels(index > 0 ? widest : 0, turning, Math.PI / 2, loss / index)
               let kappa = index * Math.Sin(angle.Node)
               let s = index * Math.Cos(angle.Node)
               let share = isDistant ? Window.Taper((angle.Node - seen) / taper, depth) : 1
               select (kappa, Vertical(s * s), share * kappa * s * angle.Weight),
            .. from decay in Panels(fastest, reach + far, 0, loss)
               select (double.Hypot(index, decay.Node), Vertical(-decay.Node * decay.Node), decay.Node * decay.Weight),
        ];
    }

    private Cylindrical[][] Transform(FaceLattice[] lattices, double[] kappas)
    {
        var parts = SpareThreads.Map(2, part => HankelTransform.Of(
            source.Harmonic + 1 - 2 * part,
            [.. lattices.Where((_, i) => i % 2 == part).Select(lattice => lattice.Weights)],
            lattices[0].First,
            lattices[0].Step,
            kappas,
            RadialSpectrum.Depth(_basis)));

        // Order 0 has still to cross the padding.
        var rise = new Complex(0, solved.IsLocal ? level.Plan.Distance(side, _basis.Stack.Face(side)) : 0);
        Complex Factor(int m) => rise == 0 ? Complex.ImaginaryOne : Complex.ImaginaryOne
            * Complex.Exp(rise * LayerStack.Vertical(_basis.Stack.Permittivity(side), kappas[m]));
        return
        [
            .. parts[0].Zip(parts[1], (plus, minus) =>
                plus.Select((a, m) => Factor(m) * new Cylindrical(0, -a, minus[m])).ToArray()),
        ];
    }
}
