using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Layered;

/// <summary>
/// A half space as a chain of linear elements with midpoint quadrature and complex lengths 2i/s̃: perfectly matched
/// discrete layers (Guddati and Lim, 2006). It reflects Π((s − s̃)/(s + s̃))² of a wave with vertical wavenumber s,
/// at any range. Each s̃ is put where the weighted reflection is largest.
/// </summary>
internal sealed class AbsorbingChain
{
    /// <summary>Wavenumbers sampled in each factor of e, along each axis.</summary>
    private const double Density = 6;

    /// <summary>Beyond these, rounding in s² and in the elements' matrices would outweigh what is resolved.</summary>
    private const double Lowest = 1e-12, Highest = 1 / Features.ShortestLength;

    /// <summary>
    /// A resonance can magnify any one wavenumber, so each that counts must gain this much on every level.
    /// </summary>
    private const double LeastGain = 3;

    /// <summary>Nodes keep this angle from both axes, so that the chain absorbs every wave a little.</summary>
    private const double Margin = Math.PI / 12;

    /// <summary>An incident wave with a smaller s than this grazes, but for rounding.</summary>
    private const double Blurred = 1e-7;

    private readonly Complex _permittivity;
    private readonly bool _continuous;
    private readonly List<(Complex S, double Weight)> _waves = [];

    public AbsorbingChain(LayerStack stack, Side side, CrossSection background, Features features, Spectrum spectrum)
    {
        (_permittivity, _continuous) = (stack.Permittivity(side), spectrum.ContinuousFrom == 0);
        double branch = Math.Max(0, _permittivity.Real);
        double Weight(double xi) => features.Weight(Math.Abs(xi), stack.Face(side));

        // Where s is small the chain's error in s counts, not its reflection: at a Wood anomaly that is the least s̃.
        double Share(Complex s) => Math.Min(1, 2 * s.Magnitude);

        // Most backgrounds turn a grazing wave away from the face, and it then counts for still less.
        var scalars = stack.Polarizations(background);
        double Reaching(double xi, Complex s) => s.Magnitude >= 1 ? 1 : Math.Min(1, scalars.Max(own =>
            (2 * own.Stack.P(_permittivity) * s * LayeredMedium.At(own.Stack, own.Section, side, xi).Lit).Magnitude));
        foreach (double xi in spectrum.Discrete.Append(spectrum.Incident))
        {
            var s = LayerStack.Vertical(_permittivity, xi);
            _waves.Add((s, xi == spectrum.Incident && s.Magnitude > Blurred ? 1 : Weight(xi) * Share(s)));
            var lifted = Sizes().Where(size => size > s.Magnitude && size < 1e-2);
            _waves.AddRange(lifted.Select(size => (Complex.FromPolarCoordinates(size, s.Phase), Share(size))));
        }

        foreach (double square in
            Sizes().SelectMany(size => new[] { Math.Min(size * size, branch), -size * size }).Distinct())
        {
            var s = Complex.Sqrt(new(_permittivity.Real - branch + square, _permittivity.Imaginary));
            if (Math.Sqrt(branch - square) is var xi && xi >= spectrum.ContinuousFrom)
            {
                _waves.Add((s.Imaginary < 0 ? -s : s, Weight(xi) * Share(s) * Math.Max(Share(s), Reaching(xi, s))));
            }
        }

        _waves.RemoveAll(wave => !(wave.Weight > 0));
    }

    /// <summary>
    /// The s that a chain of the given lengths has for a wave of the true s², from its far end inwards.
    /// </summary>
    public static Complex Vertical(Complex[] lengths, Complex square)
    {
        // A midpoint element is the trapezoid rule for (u, u′), up to a common factor.
        Complex u = 0, flux = -1;
        foreach (var length in lengths.Reverse())
        {
            var quarter = square * length * length / 4;
            (u, flux) = ((1 - quarter) * u - length * flux, (1 - quarter) * flux + square * length * u);
            double size = u.Magnitude + flux.Magnitude;
            (u, flux) = (u / size, flux / size);
        }

        return -Complex.ImaginaryOne * flux / u;
    }

    /// <summary>The lengths of the elements, from the face outwards.</summary>
    public Complex[] Lengths(MeshLevel meshLevel)
    {
        var nodes = new List<Complex>();
        double[] reflection = [.. _waves.Select(_ => 1.0)], allowed = new double[_waves.Count];
        for (int step = 0; step <= meshLevel.Step; step++)
        {
            double accuracy = (meshLevel with { Step = step }).Accuracy;
            for (int i = 0; i < allowed.Length; i++)
            {
                bool counted = step > 0 && _waves[i].Weight > MeshLevel.Gain * accuracy
                    && reflection[i] > ErrorBudget.Finest;
                allowed[i] =
                    Math.Min(accuracy / _waves[i].Weight, counted ? reflection[i] / LeastGain : double.MaxValue);
            }

            while (Worst(reflection, allowed) is var worst && (reflection[worst] > allowed[worst] || nodes.Count == 0))
            {
                var node = NodeFor(_waves[worst].S);
                nodes.Add(node);
                for (int i = 0; i < reflection.Length; i++)
                {
                    reflection[i] *= Square(_waves[i].S - node) / Square(_waves[i].S + node);
                }
            }
        }

        return [.. nodes.OrderByDescending(node => node.Magnitude).Select(node => new Complex(0, 2) / node)];
    }

    private static IEnumerable<double> Sizes() =>
        Enumerable.Range(0, (int)(Math.Log(Highest / Lowest) * Density)).Select(i => Lowest * Math.Exp(i / Density));

    private static int Worst(double[] reflection, double[] allowed)
    {
        int worst = 0;
        for (int i = 1; i < allowed.Length; i++)
        {
            worst = reflection[i] / allowed[i] > reflection[worst] / allowed[worst] ? i : worst;
        }

        return worst;
    }

    /// <summary>
    /// At 45° a node serves propagating and evanescent waves alike. Where only one kind occurs, it leans to that.
    /// </summary>
    private Complex NodeFor(Complex s)
    {
        bool both = _continuous && Square(s) < 2 * _permittivity.Real && Square(s) > 3 * _permittivity.Imaginary;
        return Complex.FromPolarCoordinates(
            s.Magnitude, both ? Math.PI / 4 : Math.Clamp(s.Phase, Margin, Math.PI / 2 - Margin));
    }
}
