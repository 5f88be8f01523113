using MetaCluster.Layered;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Pillars.Radiating;

/// <summary>
/// Where the power goes. A plane wave carries s·|S|² + ε·|P|²/s through a unit area of a face, and the waves of a
/// spectrum carry theirs apart.
/// </summary>
internal sealed class RadiatedPower(RingPasses passes, Side lit, DistantWaves far)
{
    /// <summary>A mode that leaks less than this in a radian may be listed as guided.</summary>
    private const double Leak = 1e-5;

    private readonly IMultipoles _layers = passes.Multipoles;
    private readonly Side[] _sides =
        [.. passes.Multipoles.Stack.OpenSides.Where(passes.Multipoles.Stack.IsTransparent)];

    private LayerStack Stack => _layers.Stack;

    /// <summary>Under a plane wave: changes from the bare background, over the power on an area.</summary>
    public void Balance(Observation observation, IncidentVectorWave wave, double area, bool lossless)
    {
        double kappa = Math.Abs(wave.Meridional.Kx);
        double[] powers = Scattered();
        int[] open = [.. Enumerable.Range(0, _sides.Length).Where(i => kappa < Stack.Index(_sides[i]).Real)];
        var specular = far.Leaving([.. open.Select(i => (_sides[i], new[] { wave.Meridional.Kx }))]);
        var (p, s) = Radiator.OnFace(wave, Stack);
        foreach (var (i, own) in open.Zip(specular))
        {
            var share = OneWayWave.Leaving(Stack, _sides[i]).Share(_layers, lit, kappa);
            powers[i] +=
                2 * Flux(_sides[i], kappa, Phasors.Dot(share.P * p, own[0].P), Phasors.Dot(share.S * s, own[0].S));
        }

        Close(observation, powers, area * wave.Flux, 0, lossless);
        observation.Power = observation.Power! with { Area = area };
    }

    /// <summary>Under a beam: shares of its power.</summary>
    public void Balance(Observation observation, Beam beam, bool lossless)
    {
        var (powers, supplied, own) = (Scattered(), 0.0, beam.Rule(passes.Depth));
        foreach (var (kappa, weight, sums) in Rings(passes.PanelsOf(beam, own.Radius), beam))
        {
            supplied += weight * Flux(lit, kappa, sums[2].Real, sums[5].Real);
            for (int i = 0; i < _sides.Length; i++)
            {
                var (p, s) = OneWayWave.Leaving(Stack, _sides[i]).Share(_layers, lit, kappa);
                double Of(Complex share, int at) =>
                    2 * Phasors.Dot(share, sums[at + 1]) + Phasors.Dot(share, share) * sums[at + 2].Real;
                powers[i] += weight * Flux(_sides[i], kappa, Of(p, 6 * i), Of(s, 6 * i + 3));
            }
        }

        Close(observation, powers, supplied, 1, lossless);
    }

    private double Flux(Side side, double kappa, double p, double s)
    {
        double epsilon = Stack.Permittivity(side).Real, square = epsilon - kappa * kappa;
        return square > 0 ? (square * s + epsilon * p) / Math.Sqrt(square) : 0;
    }

    /// <summary>The power in the pillars' own waves, on each side.</summary>
    private double[] Scattered()
    {
        var stack = new StackPanels(_layers, 0, _sides.Max(side => Stack.Index(side).Real), passes.Depth);
        var rule = passes.Rule with { Harmonic = 2 * passes.Rule.Harmonic };
        double[] powers = new double[_sides.Length];
        foreach (var (kappa, weight, sums) in Rings(rule.Panels(stack, [new(1, rule.Radius, 0, 0)]), null))
        {
            for (int i = 0; i < powers.Length; i++)
            {
                powers[i] += weight * Flux(_sides[i], kappa, sums[6 * i].Real, sums[6 * i + 3].Real);
            }
        }

        return powers;
    }

    /// <summary>Each ring, with its weight and its <see cref="RingPowers"/>.</summary>
    private List<(double Kappa, double Weight, Complex[] Sums)> Rings(RingPanel[] all, Beam? beam)
    {
        bool IsGuided(KappaPanel panel) => beam is null && _layers.Background.IsLossless
            && panel.Pole?.Magnitude * panel.Slope(0) < Leak
            && _layers.Poles.Any(mode => mode.IsGuided && Math.Abs(mode.Beta.Real - panel.Kappa(0.0)) < 0.02);
        var found = new List<(double, double, Complex[])>();
        foreach (var panels in passes.Of(all))
        {
            var rings = RingPasses.RingsOf(panels);
            var owners = passes.Sum(rings, _sides);
            found.AddRange(rings.Select(ring => ring.Kappa).Zip(
                panels.SelectMany(panel => panel.SquareWeights(IsGuided(panel.Panel))),
                passes.Team.Reduce(new RingPowers(beam), owners)));
        }

        passes.Close();
        return found;
    }

    /// <summary>Where anything absorbs, the heat is the remainder, and nothing is left to check.</summary>
    private void Close(Observation observation, double[] powers, double supplied, double total, bool lossless)
    {
        double Share(Side side) => Array.IndexOf(_sides, side) is >= 0 and var i ? powers[i] / supplied : 0;
        bool clear = _layers.Background.IsLossless && _sides.Length == Stack.OpenSides.Length;
        observation.GuidedWaves = clear ? far.Guided(supplied) : [];
        double reflected = Share(lit), transmitted = Share(HalfSpaces.Opposite(lit));
        double guided = observation.GuidedWaves.Sum(wave => wave.Power);
        double rest = total - reflected - transmitted - guided;
        observation.Power = lossless && clear
            ? new(reflected, transmitted, guided, 0, rest)
            : new(reflected, transmitted, guided, rest, null);
    }
}
