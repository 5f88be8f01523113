using MetaCluster.Blocks;
using MetaCluster.Kernels;
using MetaCluster.Waves;

namespace MetaCluster.Modal;

/// <summary>Where the power of the exact field goes. The unit of flux is Im(ū·p·∇u).</summary>
internal sealed class PowerFlow(SolvedField solved)
{
    /// <summary>A mode that leaks less than this in a radian, as through a thick buffer, counts as guided.</summary>
    private const double Leak = 1e-6;

    private readonly LayerStack _stack = solved.Stack;
    private readonly Geometry _geometry = solved.Level.Geometry;

    private bool HasClearSides => _stack.OpenSides.All(_stack.IsTransparent);

    /// <summary>The balance of one period, from its diffraction orders.</summary>
    public PowerBalance OfRing(IReadOnlyList<DiffractionOrder> orders)
    {
        double reflected = orders.Where(order => order.Reflected).Sum(order => order.Efficiency);
        double transmitted = orders.Where(order => !order.Reflected).Sum(order => order.Efficiency);
        double supplied = _geometry.Period!.Value * ((IncidentPlaneWave)solved.Incident).Flux;
        return Balance(reflected, transmitted, 0, 1, HasClearSides ? Heat() / supplied : null);
    }

    public (PowerBalance Balance, GuidedWave[] Waves) OfDevice(RowObserver rows)
    {
        var far = new Radiation(solved, Part.Device).FarField;
        var (above, below) = far.Radiated((_geometry.Start, _geometry.End), Peaks());
        if (solved.Incident is IncidentPlaneWave wave)
        {
            Complex down = _stack.Below is null ? 0 : solved.Specular(wave, Side.Below);
            var beat = far.Interference(wave.Kx, solved.Specular(wave, Side.Above), down);
            (above, below) = (above + beat.Above, below + beat.Below);
        }

        double supplied = solved.Incident switch
        {
            IncidentBeam beam => beam.Power,
            IncidentLine line => line.Emitted(rows.Total([Row.At(line.Position.X, line.Position.Y)], Derivative.None, incident: false)[0]),
            _ => ((IncidentPlaneWave)solved.Incident).Flux * Math.Max(_geometry.End - _geometry.Start, double.Epsilon),
        };
        GuidedWave[] waves = [.. Guided(supplied)];
        bool lossless = _geometry.Sections[0].IsLossless;
        var (reflected, transmitted) = solved.Incident.From == Side.Above ? (above, below) : (below, above);
        var balance = Balance(
            reflected / supplied,
            transmitted / supplied,
            lossless && HasClearSides ? waves.Sum(guided => guided.Power) : 0,
            solved.Incident is IncidentPlaneWave ? 0 : 1,
            lossless && HasClearSides ? Heat() / supplied : null);
        return (balance, waves);
    }

    /// <summary>Where the heat is not known, it is the remainder, and nothing is left to check.</summary>
    private static PowerBalance Balance(double reflected, double transmitted, double guided, double total, double? heat)
    {
        double remainder = total - reflected - transmitted - guided;
        return new(reflected, transmitted, guided, heat ?? remainder, remainder - heat);
    }

    private double Heat() => solved.Ask(Part.Device, new Heat()).Sum(reply => reply[0]);

    /// <summary>Whether a wave decays into a half space, rather than being one of those that stand for its continuum.</summary>
    private bool Decays(Complex beta, Side side) =>
        (beta * beta - _stack.Permittivity(side).Real) is var excess && excess.Real > 2 * Math.Abs(excess.Imaginary);

    private bool IsGuided(Complex beta) =>
        beta.Imaginary < 0.2 * Math.Abs(beta.Real)
        && (_stack.OpenSides.All(side => Decays(beta, side)) || (beta.Imaginary < Leak && _stack.OpenSides.Any(side => Decays(beta, side)))
            || (beta.Imaginary < ErrorBudget.Finest / Leak && _stack.OpenSides.All(side => Math.Abs(beta.Real) < 0.99 * _stack.Index(side).Real)));

    /// <summary>The leaky modes, each of which puts a narrow peak in the pattern.</summary>
    private double[] Peaks() =>
        [.. solved.Level.Basis.Modes(0).Wavenumbers.Where(beta => beta.Imaginary < 0.1 && !IsGuided(beta)).Select(beta => beta.Real)];

    private IEnumerable<GuidedWave> Guided(double supplied)
    {
        var (basis, line) = (solved.Level.Basis, solved.Incident as IncidentLine);
        var (modes, onTop, onLit) = (basis.Modes(0), basis.OnFace(0, Side.Above), basis.OnFace(0, solved.Incident.From));
        Complex[] Leaving(Part part) => Replies.Sum(solved.Ask(part, new LeavingWaves(part)));
        var (device, bare) = (Leaving(Part.Device), solved.Incident is IncidentPlaneWave ? null : Leaving(Part.Background));
        var guided = Enumerable.Range(0, modes.Count).Where(n => IsGuided(modes.Wavenumbers[n])).OrderByDescending(n => modes.Wavenumbers[n].Real);
        foreach (int n in guided)
        {
            var beta = modes.Wavenumbers[n];
            foreach (int direction in (int[])[1, -1])
            {
                int at = direction > 0 ? modes.Count + n : n;
                double end = direction > 0 ? _geometry.End : _geometry.Start;
                double edge = direction * Math.Max(direction * end, direction * (line?.Position.X ?? end));
                var amplitude = (device[at] - (bare?[at] ?? 0)) * Complex.Exp(Complex.ImaginaryOne * beta * Math.Abs(edge - end));
                if (line is not null)
                {
                    // The load itself launches (i/2)·g·f̂(β).
                    amplitude += onLit[0, n] * line.Medium.P * Radiation.Arriving(solved, direction * beta)
                        * Complex.Exp(Complex.ImaginaryOne * direction * beta * edge);
                }

                var atOrigin = amplitude * onTop[0, n] * Complex.Exp(-Complex.ImaginaryOne * direction * beta * edge);
                if (Complex.IsFinite(atOrigin))
                {
                    yield return new("none", direction, beta, atOrigin, Math.Pow(amplitude.Magnitude, 2) * Carried(n) / supplied);
                }
            }
        }
    }

    /// <summary>The power of a mode of amplitude 1: Re β·∫p|V|² dy, which is 1 without loss.</summary>
    private double Carried(int n)
    {
        var (basis, beta) = (solved.Level.Basis, solved.Level.Basis.Modes(0).Wavenumbers[n]);
        if (_geometry.Sections[0].IsLossless && HasClearSides)
        {
            return 1;
        }

        var shape = basis.Modes(0).Shapes.Row(n);
        var weighted = Dense.MatrixProduct.Of(shape, basis.Mesh.Matrices(_geometry.Sections[0], halfSpaces: false).B);
        var integral = Simd.ComplexVector.Dot(shape.ToArray(), weighted.ToArray());
        foreach (var side in _stack.OpenSides.Where(side => Decays(beta, side)))
        {
            var permittivity = _stack.Permittivity(side);
            integral += _stack.P(permittivity) * Math.Pow(basis.OnFace(0, side)[0, n].Magnitude, 2) / (2 * LayerStack.Vertical(permittivity, beta).Imaginary);
        }

        return (beta * integral).Real;
    }
}
