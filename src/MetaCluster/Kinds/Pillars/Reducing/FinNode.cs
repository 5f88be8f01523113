using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Pillars.Contours;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>
/// One fin of a family, solved for what it passes between its neighbours, and later for its currents.
/// </summary>
internal sealed class FinNode
{
    private readonly ReductionLevel _level;
    private readonly FinInputs _inputs;
    private readonly Func<FactoredFin> _solve;
    private readonly Lazy<ComplexMatrix[]> _seen;
    private Lazy<FactoredFin> _solved;

    public FinNode(ReductionLevel level, FinInputs inputs, BodyShape shape, ContourOrders[] orders, double radius)
    {
        (_level, _inputs) = (level, inputs);
        _solved = new(_solve = () =>
        {
            var (body, most) = (new FinResponse(level.Basis, shape, orders), inputs.Harmonics[^1].Harmonic);
            return new(
                body,
                RegularWaves.Of(body.Contours[^1], level.Bare.Beta[..level.Retained], most, radius),
                new(() => Array.ConvertAll(body.Contours, wall => RegularWaves.Plain(wall, Kappas, most))));
        });
        _seen = new(() => _solved.Value is var (body, regular, _)
            ? SpareThreads.Map(4, parity =>
                body[parity].Scattering([.. inputs.Parities[parity].Select(input => (regular[input.N], input.Shares))]))
            : []);
    }

    /// <summary>Slopes are taken over κ, so κ = 0 is a limit.</summary>
    private double[] Kappas => Array.ConvertAll(_level.Kappas, kappa => Math.Max(kappa, 1e-7));

    /// <summary>Fᵀ·B·F in each parity.</summary>
    public ComplexMatrix[] Seen => _seen.Value;

    /// <summary>Lets go of its factors, which are large.</summary>
    public void Forget() => _solved = new(_solve);

    /// <summary>
    /// Adds to each current of a parity its own harmonic of what the fin carries under a row of inputs. The currents
    /// run through the harmonics in turn, and `targets` are those of all harmonics.
    /// </summary>
    public void AddCurrents(
        int parity, ComplexMatrix rows, (ComplexMatrix Moments, CurrentTransforms Currents)[] targets)
    {
        var ((body, regular, plain), inputs, next) = (_solved.Value, _inputs.Parities[parity], 0);
        var amplitudes = Array.ConvertAll(inputs, input => MatrixProduct.Of(
            rows.Slice(0, rows.Rows, input.First, input.Shares.Columns), input.Shares.Transposed()));
        var (arriving, term) =
            (new ComplexMatrix(_level.Retained, body.Ports), new ComplexMatrix(_level.Retained, body.Ports));
        foreach (var input in inputs)
        {
            var ((moments, currents), waves, width) = (targets[input.Number], regular[input.N], body.Ports / 2);
            for (int current = 0; current < moments.Rows; current++, next++)
            {
                arriving.Clear();
                foreach (var (other, amplitude) in inputs.Zip(amplitudes))
                {
                    regular[other.N].CopyTo(term);
                    Entrywise.Scale(amplitude.Row(next), term, null);
                    Entrywise.Add(1, term, arriving);
                }

                var sides = body.Solve(arriving, null, parity);
                Entrywise.Add(-1, body[parity].Phantom(arriving), sides[^1].Corner(_level.Retained, body.Ports));
                for (int m = 0; m < _level.Retained; m++)
                {
                    var (sum, sign, field) = (Complex.Zero, _level.Bare.Signs[m], sides[^1]);
                    for (int k = 0, i = (sign < 0 ? 3 - parity : parity) * width / 4; k < width / 4; k++, i++)
                    {
                        sum += field[m, i] * waves[m, i] - field[m, width + i] * waves[m, width + i];
                    }

                    moments[current, m] += sign * input.Factors[0, m] * sum;
                }

                foreach (var (wall, section) in body.Shape.Sections.Index())
                {
                    currents.Add(section, current, parity >= 2, Kappas,
                    [
                        .. new[] { 2 * wall, 2 * wall - 1 }.Where(side => side >= 0).Select(side => (
                            body.Contours[side / 2], plain.Value[side / 2][input.N], sides[side], 1 - side % 2 * 2)),
                    ]);
                }
            }
        }
    }

    /// <summary>The moments of the regular modes on the outer wall, and of Jₙ(κρ) on each wall, by harmonic.</summary>
    private sealed record FactoredFin(FinResponse Body, ComplexMatrix[] Regular, Lazy<ComplexMatrix[][]> Plain);
}
