using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>The second half of a product with C alone.</summary>
internal sealed record ReturnField(int Target) : IShuffle<LensBlock>
{
    public static ReturnField Read(WireReader r) => new(r.Integer());

    public void Write(WireWriter w) => w.Integer(Target);

    public Parcel[] Send(LensBlock block) => block.Coupling.Return();

    public void Receive(LensBlock block, Parcel[] parcels)
    {
        var target = block.Target(Target);
        block.Coupling.Collect(
            parcels, new(false, block.Classes), (site, drive) => drive.CopyTo(target.AsSpan(site * drive.Length)));
    }
}

/// <summary>
/// a†ᵀ·S′·a of each pillar, and last Σ a†ᵀ·(S·a − y): what the residual took from the reading, to first order.
/// A fin has three slopes: by its radius, its aspect and its angle.
/// </summary>
internal sealed record SizeSlopes(int Currents, int Drive, int[] Classes, int Adjoint, int[] Theirs)
    : IArrayRequest<LensBlock, Complex>, IQuery
{
    /// <summary>In radians. S is a trigonometric polynomial in the angle, so this difference has nine digits.</summary>
    private const double Turn = 1e-6;

    public static SizeSlopes Read(WireReader r) =>
        new(r.Integer(), r.Integer(), r.Array<int>(), r.Integer(), r.Array<int>());

    public void Write(WireWriter w) =>
        w.Integer(Currents).Integer(Drive).Array<int>(Classes).Integer(Adjoint).Array<int>(Theirs);

    public Complex[] Run(LensBlock block)
    {
        var (basis, share, rank) = (block.Basis, block.Share, block.Basis.Count);
        Complex[] Unfolded(int slot, int[] classes)
        {
            var amplitudes = new Complex[share.Sizes.Length * rank];
            block.Sites.Unfold(block.Vectors[slot], classes, amplitudes);
            return amplitudes;
        }

        Complex[] drive = Unfolded(Drive, Classes), adjoint = Unfolded(Adjoint, Theirs), own = new Complex[rank];
        Complex Between(Complex[] response, int pillar, double turn = 0)
        {
            double? angle = share.Poses is [] ? null : block.Angles[pillar] + turn;

            // Responding uses the drive up.
            basis.Form.Respond(response, angle, drive.AsSpan(pillar * rank, rank).ToArray(), own);
            return ComplexVector.Sum(own, adjoint.AsSpan(pillar * rank, rank));
        }

        int each = share.Poses is [] ? 1 : 3;
        var slopes = new Complex[each * share.Sizes.Length + 1];
        slopes[^1] = -ComplexVector.Sum(adjoint, Unfolded(Currents, Classes));
        foreach (var alike in Enumerable.Range(0, share.Sizes.Length).GroupBy(p =>
            (Family: share.Families[p], Size: new FinSize(share.Sizes[p], each == 1 ? 1 : share.Poses[p].Aspect))))
        {
            var (family, size) = alike.Key;
            Complex[][] bySize = each == 1
                ? [basis.Response(family, size.Radius, slope: true)]
                : [basis.Response(family, size, FinSlope.Radius), basis.Response(family, size, FinSlope.Aspect)];
            foreach (int pillar in alike)
            {
                var response = block.Responses[pillar];
                slopes[^1] += Between(response, pillar);
                foreach (var (i, slope) in bySize.Index())
                {
                    slopes[each * pillar + i] = Between(slope, pillar);
                }

                if (each > 1)
                {
                    slopes[each * pillar + 2] =
                        (Between(response, pillar, Turn) - Between(response, pillar, -Turn)) / (2 * Turn);
                }
            }
        }

        return slopes;
    }
}
