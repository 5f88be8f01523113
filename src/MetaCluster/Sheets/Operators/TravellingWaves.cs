using MetaCluster.Sheets.Lattices;
using MetaCluster.Transforms;

namespace MetaCluster.Sheets.Operators;

/// <summary>The pole terms that have left their blocks one way, with Start counted along that way.</summary>
internal sealed class TravellingWaves
{
    private readonly Lattice _lattice;
    private readonly int _direction;
    private readonly List<Wave> _waves = [];

    /// <summary>The node at which each wave falls below the threshold.</summary>
    private readonly List<double> _ends = [];

    /// <summary>
    /// Takes each block's waves, sorted by Start. On a ring each is summed over its laps, and also set one lap back.
    /// </summary>
    public TravellingWaves(Discretisation level, IEnumerable<List<Wave>> byBlock, int direction, double threshold)
    {
        (_lattice, _direction) = (level.Lattice, direction);
        bool ring = level.Closure == Closure.Ring;
        foreach (int lap in ring ? (ReadOnlySpan<int>)[1, 0] : [0])
        {
            var factor = lap == 1 ? Transport.LapFactor(level, direction) : 1;
            foreach (var wave in (direction > 0 ? byBlock : byBlock.Reverse()).SelectMany(waves => waves))
            {
                var amplitude = ring
                    ? wave.Amplitude * factor * Transport.AllLaps(level, wave.Exponent, direction)
                    : wave.Amplitude;
                double size = amplitude.Real * amplitude.Real + amplitude.Imaginary * amplitude.Imaginary;
                double reach = 0.5 * Math.Log(size / (threshold * threshold)) / Math.Abs(wave.Exponent.Real);
                _waves.Add(new(wave.Start - lap * _lattice.Count, amplitude, wave.Exponent));
                _ends.Add(_waves[^1].Start + Math.Min(reach, _lattice.Count));
            }
        }
    }

    /// <summary>The waves that reach a block alive, with Start counted from where they enter it.</summary>
    public void AddArriving(int block, List<Wave> arriving)
    {
        var range = _lattice.Block(block);
        long entry = _direction > 0 ? range.Start : _lattice.Count - range.End;
        for (int i = 0; i < _waves.Count && _waves[i].Start < entry; i++)
        {
            if (_ends[i] >= entry)
            {
                arriving.Add(_waves[i] with { Start = _waves[i].Start - entry });
            }
        }
    }
}
