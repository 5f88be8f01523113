using MetaCluster.Blocks;
using MetaCluster.Fields;
using MetaCluster.Operators;

namespace MetaCluster.Observing;

/// <summary>The Floquet harmonics of a ring that the lattice carries, up to a given rate of decay away from the sheet.</summary>
internal sealed class Harmonics
{
    private readonly BlockTeam _team;
    private readonly int _first;

    public Harmonics(BlockTeam team, double fastestDecay)
    {
        _team = team;
        var level = team.Level;
        double spacing = 2 * Math.PI / level.Lattice.Length, top = Math.Min(level.Lattice.Nyquist * (1 - 1e-9), double.Hypot(1 + 1e-12, fastestDecay));
        _first = (int)Math.Ceiling((-top - level.Bloch) / spacing);
        Wavenumbers = [.. Enumerable.Range(_first, (int)Math.Floor((top - level.Bloch) / spacing) - _first + 1).Select(m => level.Bloch + m * spacing)
            .Select(xi => Math.Abs(Math.Abs(xi) - 1) < spacing / 2 && level.LoopPhase(Math.Sign(xi)) == 0 ? Math.Sign(xi) : xi)];
    }

    public double[] Wavenumbers { get; }

    /// <summary>The amplitude of each harmonic in the two half problems: i·ŵ/(s + 1).</summary>
    public Halves Amplitudes(Emission emission)
    {
        Complex[] Of(HalfEmission half) => [.. _team.Reduce(BlockTeam.Start(Instruction.Transform).Add(half.Radiating.Slot).AddArray<double>(Wavenumbers))
            .Select((w, m) => Complex.ImaginaryOne * w / ((ExponentialKernel.Vertical(Wavenumbers[m]) + 1) * _team.Level.Lattice.Length))];
        return new(Of(emission.Even), Of(emission.Odd));
    }

    /// <summary>The propagating harmonics, reflected and then transmitted. One that grazes the sheet carries no power, and is left out.</summary>
    public DiffractionOrder[] Diffraction(Emission emission, PlaneWaveIllumination wave)
    {
        var amplitudes = Amplitudes(emission);
        int lit = wave.Ky < 0 ? 1 : -1;
        return [.. new[] { lit, -lit }.SelectMany(sign => Wavenumbers.Index().Where(pair => Math.Abs(pair.Item) < 1).Select(pair =>
        {
            var (m, xi) = pair;
            var amplitude = (amplitudes.Even[m] + sign * amplitudes.Odd[m]) / 2 + (sign != lit && _first + m == 0 ? 1 : 0);
            double efficiency = Math.Pow(amplitude.Magnitude, 2) * Spectra.Cosine(xi) / Math.Abs(wave.Ky);
            return new DiffractionOrder(sign == lit, _first + m, double.AsinPi(xi) * 180, amplitude, efficiency);
        }))];
    }
}
