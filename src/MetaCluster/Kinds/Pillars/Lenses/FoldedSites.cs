using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Pillars.Reducing;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// A block's pillars, folded onto one quadrant of the grid. A site stands for up to four mirror images, and a vector
/// holds their sums and differences: for each site, each symmetry class in use, and each component. That change of
/// basis is unitary, and a symmetric lens never mixes the classes. Bit 0 of a class or an image is x, and bit 1 is y.
/// </summary>
internal sealed class FoldedSites
{
    private const int Images = 4;

    /// <summary>For each site and image, its pillar or −1.</summary>
    private readonly int[] _pillars;

    /// <summary>For each site, the mirrors on which it lies. Off any grid there are none, and no images.</summary>
    private readonly int[] _mirrors;

    private readonly int[] _parities;
    private readonly long[] _keys;
    private readonly bool _folds;

    public FoldedSites(PillarShare share, SiteGrid? grid, Multipole[] components)
    {
        (_folds, _parities) = (grid is not null, Array.ConvertAll(components, own => grid is null ? 0 : Parity(own)));
        (int Row, int Column)[] folded = [.. share.Sizes.Select((_, p) => grid is null
            ? (0, p)
            : (RowBands.Folded(share.Rows[p], grid.Rows), RowBands.Folded(share.Columns[p], grid.Columns)))];
        long[] keys = Array.ConvertAll(folded, Key);
        _keys = [.. keys.Distinct()];
        Array.Sort(_keys);
        Sites = Array.ConvertAll(
            _keys, key => ((int)(key >> 32) * RowBands.Width + (int)key % RowBands.Width, (int)key / RowBands.Width));
        _mirrors = Array.ConvertAll(Sites, site => grid is null
            ? Images - 1
            : (site.Column == 0 ? grid.Columns % 2 : 0) + (site.Row == 0 ? 2 * (grid.Rows % 2) : 0));
        _pillars = [.. Enumerable.Repeat(-1, Images * Sites.Length)];
        for (int p = 0; p < folded.Length; p++)
        {
            int image = grid is null
                ? 0 : (share.Columns[p] < grid.Columns / 2 ? 1 : 0) + (share.Rows[p] < grid.Rows / 2 ? 2 : 0);
            _pillars[Images * Array.BinarySearch(_keys, keys[p]) + image] = p;
        }
    }

    /// <summary>Counted from the middle. They go band by band, and in a band column by column.</summary>
    public (int Row, int Column)[] Sites { get; }

    private int Rank => _parities.Length;

    /// <summary>The mirrors under which a component changes its sign.</summary>
    public static int Parity(Multipole component) =>
        (component.IsOdd ? 2 : 0) + (component.IsOdd == (component.Harmonic % 2 == 0) ? 1 : 0);

    /// <summary>The first site in the band of a row, or after it.</summary>
    public int FirstOfBand(int row) =>
        Array.BinarySearch(_keys, Key((row - row % RowBands.Width, 0))) is var found && found >= 0 ? found : ~found;

    /// <summary>One over the root of the number of a site's images.</summary>
    public double Weight(int site) => _mirrors[site] switch { 0 => 0.5, 3 => 1, _ => Math.Sqrt(0.5) };

    /// <summary>From the amplitudes of each pillar to a vector.</summary>
    public void Fold(Complex[] amplitudes, int[] classes, Complex[] vector)
    {
        Array.Clear(vector);
        int width = classes.Length * Rank;
        Visit((site, image, pillar) =>
            Mix(site, image, classes, amplitudes.AsSpan(pillar * Rank, Rank), vector.AsSpan(site * width, width)));
    }

    /// <summary>The reverse.</summary>
    public void Unfold(Complex[] vector, int[] classes, Complex[] amplitudes)
    {
        Array.Clear(amplitudes);
        int width = classes.Length * Rank;
        Visit((site, image, pillar) =>
            Mix(site, image, classes, vector.AsSpan(site * width, width), amplitudes.AsSpan(pillar * Rank, Rank)));
    }

    /// <summary>
    /// For each site, the S of all its images, or null if they differ. Equal ones must be one object.
    /// </summary>
    public Complex[]?[] Shared(Func<int, Complex[]> response)
    {
        var shared = new Complex[]?[Sites.Length];
        for (int site = 0; site < shared.Length; site++)
        {
            bool alike = true;
            for (int image = 0; image < Images && alike; image++)
            {
                if ((image & _mirrors[site]) == 0)
                {
                    int pillar = _pillars[Images * site + image];
                    alike = pillar >= 0 && (shared[site] ??= response(pillar)) == response(pillar);
                }
            }

            shared[site] = alike ? shared[site] : null;
        }

        return shared;
    }

    /// <summary>currents = S·drive at one site, in each class.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Respond(
        SiteResponses responses, int site, int[] classes, ReadOnlySpan<Complex> drive, Span<Complex> currents)
    {
        if (responses.Shared?[site] is { } shared)
        {
            for (int start = 0; start < drive.Length; start += Rank)
            {
                responses.Basis.Form.Respond(
                    shared, drive.Slice(start, responses.Leading), currents.Slice(start, Rank));
            }
        }
        else
        {
            RespondApart(responses, site, classes, drive, currents);
        }
    }

    private static long Key((int Row, int Column) site) =>
        (long)(site.Row / RowBands.Width) << 32 | (uint)(site.Column * RowBands.Width + site.Row % RowBands.Width);

    private void RespondApart(
        SiteResponses responses, int site, int[] classes, ReadOnlySpan<Complex> drive, Span<Complex> currents)
    {
        Span<Complex> own = stackalloc Complex[Rank], driven = stackalloc Complex[Rank];
        currents.Clear();
        for (int image = 0; image < Images; image++)
        {
            if (_pillars[Images * site + image] is >= 0 and var pillar)
            {
                own.Clear();
                Mix(site, image, classes, drive, own);
                double? angle = responses.Angles is [] ? null : responses.Angles[pillar];
                responses.Basis.Form.Respond(responses.Of(pillar), angle, own[..responses.Leading], driven);
                Mix(site, image, classes, driven, currents);
            }
        }
    }

    private void Visit(Action<int, int, int> visit)
    {
        for (int i = 0; i < _pillars.Length; i++)
        {
            if (_pillars[i] >= 0)
            {
                visit(i / Images, i % Images, _pillars[i]);
            }
        }
    }

    /// <summary>
    /// Adds an image's amplitudes to the classes of its site, or the reverse. The lengths tell which, and with one
    /// class both are the same.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mix(int site, int image, int[] classes, ReadOnlySpan<Complex> from, Span<Complex> to)
    {
        // A component that is odd under a mirror vanishes on it.
        Span<double> factors = stackalloc double[Images];
        for (int parity = 0; parity < Images; parity++)
        {
            factors[parity] = _folds && (parity & _mirrors[site]) != 0 ? 0
                : (parity & image) is 1 or 2 ? -Weight(site) : Weight(site);
        }

        for (int number = 0; number < classes.Length; number++)
        {
            var source = MemoryMarshal.Cast<Complex, Vector128<double>>(from.Slice(number * Rank % from.Length, Rank));
            var target = MemoryMarshal.Cast<Complex, Vector128<double>>(to.Slice(number * Rank % to.Length, Rank));
            for (int c = 0, own = classes[number]; c < target.Length; c++)
            {
                target[c] += factors[own ^ _parities[c]] * source[c];
            }
        }
    }
}

/// <summary>
/// S of each of a block's pillars, among some leading components. Fins have angles, and round ones may share a site's.
/// </summary>
internal sealed record SiteResponses(
    PillarBasis Basis, int Leading, Func<int, Complex[]> Of, double[] Angles, Complex[]?[]? Shared);
