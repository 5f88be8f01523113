using MetaCluster.Blocks;
using MetaCluster.Fields;
using MetaCluster.Kernels;
using MetaCluster.Lattices;
using MetaCluster.Sheets;

namespace MetaCluster.Observing;

/// <summary>Where the power of the exact field goes. The unit of flux is Im(ū·∂u/∂n), in which a plane wave carries cos θ a unit length.</summary>
internal sealed class PowerFlow(BlockTeam team, Sheet sheet, Illumination illumination, Side lit)
{
    private const int PanelsAtOnce = 4096;
    private readonly Discretisation _level = team.Level;

    /// <summary>The balance of one period, from its diffraction orders.</summary>
    public PowerBalance OfRing(Emission emission, IReadOnlyList<DiffractionOrder> orders)
    {
        double reflected = orders.Where(o => o.Reflected).Sum(o => o.Efficiency), transmitted = orders.Where(o => !o.Reflected).Sum(o => o.Efficiency);
        double absorbed = (emission.Even.Absorbed + emission.Odd.Absorbed) / (_level.Lattice.Length * Math.Abs(((PlaneWaveIllumination)illumination).Ky));
        return new(reflected, transmitted, 0, absorbed, 1 - reflected - transmitted - absorbed);
    }

    public (PowerBalance Balance, GuidedWave[] Waves) OfDevice(Emission emission)
    {
        var (start, end) = sheet.Extent!.Value;
        var (above, below) = Radiated(emission);
        double supplied = illumination switch
        {
            BeamIllumination beam => beam.Power,
            LineIllumination line => Emitted(line, emission),
            _ => Math.Abs(((PlaneWaveIllumination)illumination).Ky) * (end - start),
        };
        GuidedWave[] waves = [.. Guided(emission, Parity.Even, supplied), .. Guided(emission, Parity.Odd, supplied)];
        double guided = waves.Where(wave => IsLossless(wave.Even ? Parity.Even : Parity.Odd)).Sum(wave => wave.Power);
        var (reflected, transmitted) = lit == Side.Above ? (above / supplied, below / supplied) : (below / supplied, above / supplied);
        double remainder = (illumination is PlaneWaveIllumination ? 0 : 1) - reflected - transmitted - guided;
        double absorbed = (emission.Even.Absorbed + emission.Odd.Absorbed) / supplied;
        bool closed = IsLossless(Parity.Even) && IsLossless(Parity.Odd);
        return (new(reflected, transmitted, guided, closed ? absorbed : remainder, closed ? remainder - absorbed : null), waves);
    }

    private bool IsLossless(Parity parity) => _level.Background(parity).Magnitude > 1 - 1e-12;

    /// <summary>∫|pattern|² dθ on each side. A plane wave adds its interference with the pattern in the two specular directions.</summary>
    private (double Above, double Below) Radiated(Emission emission)
    {
        var (start, end) = sheet.Extent!.Value;
        var (centre, spread) = illumination switch
        {
            BeamIllumination beam => (beam.Focus, beam.Spread),
            LineIllumination line => (line.Position, 1),
            _ => (new Point(start, 0), 1),
        };
        double size = Math.Max(end, centre.X) - Math.Min(start, centre.X) + 2 * Math.Abs(centre.Y) + 60 / spread;
        double[] cuts = GaussPanels.Cuts(-Math.PI / 2, Math.PI / 2, GaussPanels.Phase / size, 1e-9, -Math.PI / 2, Math.PI / 2);
        var (far, above, below) = (new FarField(team, illumination), 0.0, 0.0);
        for (int first = 0; first < cuts.Length - 1; first += PanelsAtOnce)
        {
            var (angles, weights) = GaussPanels.On(cuts[first..Math.Min(cuts.Length, first + PanelsAtOnce + 1)]);
            var pattern = far.Pattern(emission, [.. angles.Select(Math.Sin)]);
            above += pattern.Above.Select((p, m) => weights[m] * Math.Pow(p.Magnitude, 2)).Sum();
            below += pattern.Below.Select((p, m) => weights[m] * Math.Pow(p.Magnitude, 2)).Sum();
        }

        if (illumination is PlaneWaveIllumination wave)
        {
            var specular = far.Pattern(emission, [wave.Kx]);
            double Interference(Complex pattern, int sign) =>
                2 * (Complex.Conjugate(Illumination.Scattered(_level, wave.Ky, sign) + (sign * wave.Ky > 0 ? 1 : 0)) * pattern / Illumination.StationaryPhase).Real;
            (above, below) = (above + Interference(specular.Above[0], 1), below + Interference(specular.Below[0], -1));
        }

        return (above, below);
    }

    /// <summary>A line source emits the imaginary part of the field on itself, of which 1/4 is its own.</summary>
    private double Emitted(LineIllumination line, Emission emission)
    {
        var row = Row.At(line.Position.X, line.Position.Y);
        Complex[] field = [0];
        line.AddScattered(_level, row, Derivative.None, Model.Full, field);
        return 0.25 + (field[0] + new FieldObserver(team).Departure(row, emission)[0]).Imaginary;
    }

    private IEnumerable<GuidedWave> Guided(Emission emission, Parity parity, double supplied)
    {
        if (!GuidedPole.TryFind(_level.Background(parity), out var xi, out var residue, out var s))
        {
            yield break;
        }

        var (start, end) = sheet.Extent!.Value;
        var line = illumination as LineIllumination;
        foreach (int direction in new[] { 1, -1 })
        {
            double edge = direction > 0 ? Math.Max(end, line?.Position.X ?? end) : Math.Min(start, line?.Position.X ?? start);
            var launched = team.Reduce(BlockTeam.Start(Instruction.Launch).Add(emission[(int)parity].Radiating.Slot).Add(direction * xi).Add(edge))[0];
            if (line is not null)
            {
                launched += line.Strength(_level, parity) * Complex.Exp(Complex.ImaginaryOne * (xi * Math.Abs(edge - line.Position.X) + s * Math.Abs(line.Position.Y)));
            }

            // Half of the half problem's wave is on each side of the sheet.
            Complex atEdge = residue * launched / 2, amplitude = atEdge * Complex.Exp(-Complex.ImaginaryOne * xi * direction * edge);
            if (Complex.IsFinite(amplitude))
            {
                yield return new(parity == Parity.Even, direction, xi, amplitude, Math.Pow(atEdge.Magnitude, 2) * xi.Real / s.Imaginary / supplied);
            }
        }
    }
}
