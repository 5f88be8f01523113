using MetaCluster.Sheets.Lattices;
using MetaCluster.Transforms;

namespace MetaCluster.Sheets.Operators;

/// <summary>
/// Carries what leaves each block to the others, along the line or round the ring, always in block order.
/// </summary>
internal sealed class Transport(Discretisation level, Complex[] exponents)
{
    private readonly Lattice _lattice = level.Lattice;
    private readonly Dictionary<int, Complex[]> _overBlock = [];

    /// <summary>
    /// The Bloch factor by which a source one lap behind differs, for waves that run in a direction of ±1.
    /// </summary>
    public static Complex LapFactor(Discretisation level, int direction) =>
        Complex.FromPolarCoordinates(1, -direction * level.Bloch * level.Lattice.Length);

    /// <summary>1/(1 − z), where z is what one lap does to an exponential: the sum over all laps.</summary>
    public static Complex AllLaps(Discretisation level, Complex exponent, int direction)
    {
        var lattice = level.Lattice;
        double decay = exponent.Real * lattice.Count;
        double phase = level.LoopPhase(direction) + (exponent.Imaginary - lattice.Step) * lattice.Count;
        double half = Math.Sin(phase / 2), size = Math.Exp(decay);
        double loss = decay > -1 ? -2 * Math.Exp(decay / 2) * Math.Sinh(decay / 2) : 1 - size;
        return 1 / new Complex(loss + 2 * size * half * half, -size * Math.Sin(phase));
    }

    /// <summary>The states that enter each block, from those that leave each when none enter.</summary>
    public Complex[][] Entering(IReadOnlyList<Complex[]> leaving)
    {
        int blocks = _lattice.Blocks, terms = exponents.Length;
        var entering = leaving.Select(_ => new Complex[2 * terms]).ToArray();
        foreach (int direction in (ReadOnlySpan<int>)[1, -1])
        {
            var state = new Complex[terms];
            int offset = direction > 0 ? 0 : terms;
            void Pass()
            {
                for (int i = 0; i < blocks; i++)
                {
                    int block = direction > 0 ? i : blocks - 1 - i;
                    var decay = OverBlock(_lattice.Block(block).Count);
                    for (int term = 0; term < terms; term++)
                    {
                        entering[block][offset + term] = state[term];
                        state[term] = state[term] * decay[term] + leaving[block][offset + term];
                    }
                }
            }

            Pass();
            if (level.Closure == Closure.Ring)
            {
                for (int term = 0; term < terms; term++)
                {
                    state[term] *= LapFactor(level, direction) * AllLaps(level, exponents[term], direction);
                }

                Pass();
            }
        }

        return entering;
    }

    /// <summary>The entering states of one direction, as waves that start just before the block.</summary>
    public Wave[] AsWaves(Complex[] entering, int direction) =>
        [.. exponents.Select((exponent, term) =>
            new Wave(-1, entering[(direction > 0 ? 0 : exponents.Length) + term], exponent))];

    private Complex[] OverBlock(int count)
    {
        if (!_overBlock.TryGetValue(count, out var decay))
        {
            _overBlock[count] = decay = [.. exponents.Select(e => Complex.Exp(e * count))];
        }

        return decay;
    }
}
