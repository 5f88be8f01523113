using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>Which product is taken: with the coupling C, or with the mean lattice's W; and in which classes.</summary>
internal readonly record struct Product(bool IsMean, int[] Classes);

/// <summary>Takes what drives one site, in each class.</summary>
internal delegate void DriveSink(int site, ReadOnlySpan<Complex> drive);

/// <summary>
/// A block's part in a product with C, from every pillar's currents to what drives the others. It takes two shuffles:
/// Send and Multiply, then Return and Collect.
/// </summary>
internal interface ICoupling
{
    /// <summary>Tells all blocks if it has not kept its part from an earlier solve. They then build it anew.</summary>
    Parcel[] AskForKernel();

    void HearRequests(Parcel[] parcels);

    /// <summary>The two halves of each of the shuffles that build it.</summary>
    Parcel[] SendKernel(int pass, int passes);

    void ReceiveKernel(Parcel[] parcels, int pass, int passes);

    /// <summary>The echo of a mean lattice, if there is one, is added to the leading currents.</summary>
    Parcel[] Send(Complex[] currents, Complex[] echo, Product product);

    void Multiply(Parcel[] parcels, Product product);

    Parcel[] Return();

    void Collect(Parcel[] parcels, Product product, DriveSink take);
}
