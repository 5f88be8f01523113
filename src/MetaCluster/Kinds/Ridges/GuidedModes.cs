using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges;

/// <summary>The waves that the background guides away from a finite device.</summary>
internal sealed class GuidedModes(SolvedField solved)
{
    /// <summary>A mode that leaks less than this in a radian, as through a thick buffer, counts as guided.</summary>
    private const double Leak = 1e-6;

    /// <summary>What a coarse mesh may make of no leak at all, since it carries a steep tail badly.</summary>
    private const double Coarse = 1e-3;

    /// <summary>A mode that decays by more than this share of its wavenumber is gone within a wavelength.</summary>
    private const double Damped = 0.2;

    private readonly Basis _basis = solved.Level.Basis;
    private Complex[]? _leaving;

    /// <summary>The guided ones among the background's modes, from the highest wavenumber down.</summary>
    public static int[] Of(Basis basis)
    {
        var (stack, beta) = (basis.Stack, basis.Modes(0).Wavenumbers);

        // Between conductors a wave may keep pace with one that grazes outside, but its power is in the layers.
        bool Counts(int n) => IsGuided(stack, beta[n], basis.Sections[0])
            || (beta[n].Imaginary < Leak && Math.Abs(basis.Modes(0).Power(n, []) - 1) < Leak);
        return [.. Enumerable.Range(0, beta.Length).Where(Counts).OrderByDescending(n => beta[n].Real)];
    }

    /// <summary>One of those, by the number that a user gave under a key.</summary>
    public static int Numbered(Basis basis, int number, string key)
    {
        int[] modes = Of(basis);
        return number >= 0 && number < modes.Length ? modes[number] : throw new ProblemException(
            key,
            $"There is no guided wave {number}: beyond the device the layers guide {modes.Length}, numbered from 0.");
    }

    public static bool IsGuided(LayerStack stack, Complex beta, CrossSection section) =>
        beta.Imaginary < Damped * Math.Abs(beta.Real) && stack.OpenSides.All(side => Decays(stack, beta, side)
            || (beta.Imaginary < (Tunnelling(stack, section, beta.Real, side) < Leak ? Coarse : Leak)
                && Math.Abs(beta.Real) < 0.99 * stack.Index(side).Real));

    /// <summary>
    /// The wavenumbers of the leaky modes, each of which puts a narrow peak in the pattern. Those that stand for a
    /// continuum hug its branch point.
    /// </summary>
    public static Complex[] Leaky(Basis basis)
    {
        const double Narrow = 0.1;
        var (stack, beta, guided) = (basis.Stack, basis.Modes(0).Wavenumbers, Of(basis));
        bool IsApart(Complex b) =>
            stack.OpenSides.All(side => Math.Abs(b.Real - stack.Index(side).Real) > Math.Max(b.Imaginary, 1e-6));
        return [.. beta.Where((b, n) => b.Imaginary < Narrow && !guided.Contains(n) && IsApart(b))];
    }

    /// <summary>The power of a mode of amplitude 1, which is 1 without loss.</summary>
    public static double Power(Basis basis, int n)
    {
        var (stack, modes) = (basis.Stack, basis.Modes(0));
        return basis.Sections[0].IsLossless && stack.OpenSides.All(stack.IsTransparent)
            ? 1
            : modes.Power(n, stack.OpenSides.Where(side => Decays(stack, modes.Wavenumbers[n], side)));
    }

    /// <summary>Each guided wave, both ways, with its power at the device's edge over that supplied.</summary>
    public IEnumerable<GuidedWave> Waves(double supplied)
    {
        var geometry = solved.Level.Geometry;
        double source = (solved.Incident as IncidentLine)?.Position.X ?? geometry.Start;
        (int Direction, double Edge)[] ends =
            [(1, Math.Max(geometry.End, source)), (-1, Math.Min(geometry.Start, source))];
        return
            from n in Of(_basis)
            let beta = _basis.Modes(0).Wavenumbers[n]
            from end in ends
            let amplitude = Amplitude(n, end.Direction, end.Edge)
            let atOrigin = amplitude * _basis.OnFace(0, Side.Above)[0, n] * Travel(beta, -end.Direction * end.Edge)
            where Complex.IsFinite(atOrigin)
            let parity = _basis.Modes(0).Parity(n)
            select new GuidedWave(
                parity, end.Direction, beta, atOrigin, Math.Pow(amplitude.Magnitude, 2) * Power(_basis, n) / supplied);
    }

    /// <summary>The amplitude at x of a mode that leaves towards ±x.</summary>
    public Complex Amplitude(int n, int direction, double x)
    {
        var (start, end) = solved.Level.Geometry.Bounds;
        Complex[] Leaving(Part part) => solved.Reduce(part, new LeavingWaves(part, start, end));
        _leaving ??= solved.Incident.IsOneWave
            ? Leaving(Part.Device)
            : [.. Leaving(Part.Device).Zip(Leaving(Part.Background), Complex.Subtract)];
        var beta = _basis.Modes(0).Wavenumbers[n];
        var departure = direction > 0
            ? _leaving[_basis.Count + n] * Travel(beta, x - end)
            : _leaving[n] * Travel(beta, start - x);

        // A line source itself launches (i/2)·g·f̂(β).
        return solved.Incident is not IncidentLine line ? departure : departure
            + _basis.OnFace(0, line.From)[0, n] * line.Medium.P * Radiation.Arriving(solved, direction * beta)
            * Travel(beta, direction * x);
    }

    /// <summary>exp(−2Σκd) over the layers next to a half space in which the wave is evanescent.</summary>
    private static double Tunnelling(LayerStack stack, CrossSection section, double beta, Side side)
    {
        double square = beta * beta + Math.Pow(stack.Transverse ?? 0, 2);
        var layers = stack.Thicknesses.Zip(section.Permittivities, (d, own) => (d, Excess: square - own.Real));
        return Math.Exp(-2 * (side == Side.Below ? layers : layers.Reverse())
            .TakeWhile(own => own.Excess > 0).Sum(own => own.d * Math.Sqrt(own.Excess)));
    }

    private static Complex Travel(Complex beta, double distance) => Complex.Exp(Complex.ImaginaryOne * beta * distance);

    /// <summary>
    /// Whether a wave decays into a half space, rather than being one of those that stand for its continuum.
    /// </summary>
    private static bool Decays(LayerStack stack, Complex beta, Side side) =>
        (beta * beta + Math.Pow(stack.Transverse ?? 0, 2) - stack.Permittivity(side).Real) is var excess
        && excess.Real > 2 * Math.Abs(excess.Imaginary);
}
