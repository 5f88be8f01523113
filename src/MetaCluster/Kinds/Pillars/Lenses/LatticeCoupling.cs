using System.Security.Cryptography;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// The coupling on a grid, as a convolution. A block transforms its own rows along x. It then takes some columns of
/// all rows through the transform along y, the product at each Fourier point and back, and returns them.
/// </summary>
internal sealed unsafe class LatticeCoupling<T> : ICoupling
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly FoldedSites _sites;
    private readonly FoldedTransform<T> _x, _y;
    private readonly LatticeTranspose<T> _transpose;
    private readonly int[] _parities, _signs;
    private readonly ComplexMatrix _response;
    private readonly KernelPart _part;
    private readonly Func<CouplingTable> _table;
    private LatticeKernel<T>? _kernel;
    private FourierBlocks<T>[] _coupling = [], _mean = [];
    private Parcel[] _returning = [];

    /// <summary>`mean` is S̄ among the leading components.</summary>
    public LatticeCoupling(KernelPart part, Func<CouplingTable> table, FoldedSites sites, ComplexMatrix mean)
    {
        var (basis, grid, _, block, blocks, isPacked) = _part = part;
        (_sites, _x, _y, _response) = (sites, new(grid.Columns, false), new(grid.Rows, false), mean);
        (_table, _transpose) = (table, new(_y.Values, _x.Frequencies, block, blocks, isPacked));
        _parities = Array.ConvertAll(basis.Components, FoldedSites.Parity);
        _signs = Array.ConvertAll(basis.Components, component => component.Harmonic % 2 == 0 ? 1 : -1);
    }

    private static int Lanes => ComplexBatch<T>.Lanes;

    public Parcel[] AskForKernel()
    {
        var kept = SharedWork.Recall<Tuple<FourierBlocks<T>[], FourierBlocks<T>[]>>(_part);
        (_coupling, _mean) = kept ?? new([], []);
        return kept is not null ? []
            : [.. Enumerable.Range(0, _part.Blocks).Select(to => new Parcel(_part.Block, to, new byte[1]))];
    }

    public void HearRequests(Parcel[] parcels) => _kernel = parcels is [] ? null : new(_part, _table());

    public Parcel[] SendKernel(int pass, int passes) => _kernel?.Send(pass, passes) ?? [];

    public void ReceiveKernel(Parcel[] parcels, int pass, int passes)
    {
        // Until the last pass, the mean lattice's blocks hold the tapered coupling.
        (_coupling, _mean) = _kernel?.Receive(parcels, pass, passes) ?? (_coupling, _mean);
        if (pass == passes - 1)
        {
            var mean = (_part, Digest(_response));
            long bytes = _mean.Sum(own => own.Bytes), both = bytes + _coupling.Sum(own => own.Bytes);
            SharedWork.Offer(_part, Tuple.Create(_coupling, _mean), both, _part.Blocks);
            _mean = SharedWork.Recall<FourierBlocks<T>[]>(mean)
                ?? Array.ConvertAll(_mean, own => own.OfMeanLattice(_response, _signs));
            SharedWork.Offer(mean, _mean, bytes, _part.Blocks);
            _kernel = null;
        }
    }

    public Parcel[] Send(Complex[] currents, Complex[] echo, Product product)
    {
        using var scratch = new Scratch();
        var (staging, passes) = (Staging(product, scratch), new LinePasses<T>(_x, Pairs(product, 1), scratch));
        var parcels = _transpose.Parcels(Lines(product), toColumns: true);
        using var tiles = _transpose.OfRows(parcels, Lines(product));
        for (int first = 0; first < _transpose.Rows.Length; first += Lanes)
        {
            staging.Read(_transpose.Rows[first], currents, echo, echo is [] ? 0 : _response.Rows);
            passes.FromRows(staging.Lines, tiles, first);
        }

        return parcels;
    }

    public void Multiply(Parcel[] parcels, Product product)
    {
        using var scratch = new Scratch();
        var (lines, passes) = (Lines(product), new LinePasses<T>(_y, Pairs(product, 2), scratch));
        var spectra = new BatchLines<T>(scratch, lines, _y.Frequencies);
        var work = scratch.Aligned<ComplexBatch<T>>(2 * Rank(product)).Pointer;
        _returning = _transpose.Parcels(lines, toColumns: false);
        using ParcelTiles<T> given = _transpose.OfColumns(parcels), returning = _transpose.OfColumns(_returning);
        foreach (var (batch, blocks) in (product.IsMean ? _mean : _coupling).Index())
        {
            passes.ToColumns(given, batch * lines, spectra);
            blocks.Multiply(spectra, product.Classes.Length, work);
            passes.FromColumns(spectra, returning, batch * lines);
        }
    }

    public Parcel[] Return() => _returning;

    public void Collect(Parcel[] parcels, Product product, DriveSink take)
    {
        using var scratch = new Scratch();
        var (staging, passes) = (Staging(product, scratch), new LinePasses<T>(_x, Pairs(product, 1), scratch));
        using var tiles = _transpose.OfRows(parcels, Lines(product));
        for (int first = 0; first < _transpose.Rows.Length; first += Lanes)
        {
            passes.ToRows(tiles, first, staging.Lines);
            staging.Write(_transpose.Rows[first], 1 / (_x.Gain * _y.Gain), take);
        }
    }

    private static string Digest(ComplexMatrix matrix) =>
        Convert.ToHexString(SHA256.HashData(new WireWriter().Matrix(matrix).ToArray()));

    private int Rank(Product product) => product.IsMean ? _response.Rows : _parities.Length;

    private int Lines(Product product) => product.Classes.Length * Rank(product);

    private SiteLanes<T> Staging(Product product, Scratch scratch) =>
        new(_sites, _signs, product.Classes.Length, Rank(product), _x.Values, scratch);

    private LinePair[] Pairs(Product product, int mirror) => LinePair.Of(
        Lines(product),
        line => ((product.Classes[line / Rank(product)] ^ _parities[line % Rank(product)]) & mirror) != 0);
}
