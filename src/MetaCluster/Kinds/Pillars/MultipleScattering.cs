using MetaCluster.Distributed.Blocks;
using MetaCluster.Numerics.Dense;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Pillars;

/// <summary>
/// b = T·C·b + b₀ for the modes that leave each of the bodies: (4) of docs/pillar-method.md. A vector lists the
/// bodies, in each the harmonics from −Most to Most, and in each the retained modes.
/// </summary>
internal sealed class MultipleScattering : CellSystem
{
    private readonly BodyResponse[][] _responses;

    public MultipleScattering(
        PillarCell cell, LitSections lit, Complex bloch, int most, int retained, CancellationToken cancellation)
        : base(cell, lit[0], most, retained, cancellation)
    {
        BodyResponse Respond(BodyShape shape, int n)
        {
            cancellation.ThrowIfCancellationRequested();
            return SharedWork.Get(
                (lit, shape, n, retained), () =>
                    new BodyResponse(lit.Basis, lit, shape, n, retained), own => own.Bytes);
        }

        var known = cell.Bodies.Select(body => body.Shape).Distinct().ToDictionary(
            shape => shape, shape => SpareThreads.Map(most + 1, n => Respond(shape, n)));
        _responses = [.. cell.Bodies.Select(body => known[body.Shape])];
        Couple(bloch, (body, n, mode) => Response(body, n).Circles[^1].Outer.Log(mode), (_, _) => null);
    }

    public BodyResponse Response(int body, int n) => _responses[body][Math.Abs(n)];

    /// <summary>The amplitudes of each body, harmonic and wall, given its TE and TM driven waves.</summary>
    public WallAmplitudes[][][] Solve(Func<int, int, (Complex TE, Complex TM)> driven, double tolerance)
    {
        (var leaving, Residual) = Iterate(Scatter(new Complex[Slots * Retained], driven), tolerance, Apply);
        var arriving = Couple(leaving);
        WallAmplitudes[] Walls(int body, int n)
        {
            var response = Response(body, n);
            var walls = response.Solve(Inputs(arriving, body * Width + Most + n, driven));
            Complex[] Mirrored(Complex[] values, ModeCircle circle) =>
                [.. values.Select((value, m) => value * circle.Section.Signs[m])];
            walls = n >= 0 ? walls : [.. walls.Zip(response.Circles, (own, at) => new WallAmplitudes(
                Mirrored(own.Inward, at.Inner),
                Mirrored(own.Returning, at.Inner),
                Mirrored(own.Arriving, at.Outer),
                Mirrored(own.Outgoing, at.Outer)) { Inputs = own.Inputs })];

            // These differ by the residual, which a pole of the lattice sums would magnify.
            leaving.AsSpan((body * Width + Most + n) * Retained, Retained).CopyTo(walls[^1].Outgoing);
            return walls;
        }

        return [.. Cell.Bodies.Select((_, body) =>
            Enumerable.Range(-Most, Width).Select(n => Walls(body, n)).ToArray())];
    }

    /// <summary>The noise is launched on the walls, and read there.</summary>
    public override double Gain()
    {
        var (profiles, noise) = Noise();
        Complex[] regular = [.. Enumerable.Range(0, Slots).SelectMany(slot =>
            Response(slot / Width, slot % Width - Most).Circles[^1].Outer.Values[..Retained].Select(own => own.JH))];
        var launched = Scatter(noise, null).Select((b, i) => b + regular[i] * noise[i]);
        var (leaving, residual) = Iterate([.. launched], NoiseResidual, Apply);
        var arriving = Couple(leaving);
        return Gain(
            profiles,
            (slot, m) => slot * Retained + m is var i ? (arriving[i] - noise[i]) * regular[i] + leaving[i] : 0,
            residual);
    }

    private Complex[] Apply(Complex[] leaving) => Scatter(Couple(leaving), null);

    /// <summary>Harmonic −n is the mirror image of harmonic n.</summary>
    private Complex[] Inputs(Complex[] arriving, int slot, Func<int, int, (Complex, Complex)>? driven)
    {
        var (n, inputs) = (slot % Width - Most, new Complex[Retained + 2]);
        for (int m = 0; m < Retained; m++)
        {
            inputs[m] = arriving[slot * Retained + m] * (n < 0 ? Bare.Signs[m] : 1.0);
        }

        var (te, tm) = driven?.Invoke(slot / Width, n) ?? default;
        (inputs[^2], inputs[^1]) = (n < 0 ? -te : te, tm);
        return inputs;
    }

    private Complex[] Scatter(Complex[] arriving, Func<int, int, (Complex, Complex)>? driven)
    {
        var outgoing = new Complex[arriving.Length];
        for (int slot = 0; slot < Slots; slot++)
        {
            int n = slot % Width - Most;
            var row = MatrixProduct.Of(
                ComplexMatrix.Of(1, Inputs(arriving, slot, driven)), Response(slot / Width, n).Scattering);
            for (int m = 0; m < Retained; m++)
            {
                outgoing[slot * Retained + m] = row[0, m] * (n < 0 ? Bare.Signs[m] : 1.0);
            }
        }

        return outgoing;
    }

    public override LitCell Light(LitSections lit, IncidentVectorWave wave) => new CellField(Cell, lit, this, wave);
}
