using MetaCluster.Numerics;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Transforms;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// Takes all lines of a batch through their transforms, between work space and parcels. Each pair's transform hides the
/// wait for where it goes, and for the next pair.
/// </summary>
internal sealed unsafe class LinePasses<T>(FoldedTransform<T> transform, LinePair[] pairs, Scratch scratch)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ComplexBatch<T>* _work = transform.Work(scratch);
    private readonly BatchLines<T> _two = new(scratch, 2, Math.Max(transform.Values, transform.Frequencies));
    private readonly Lookahead _ahead = new();

    /// <summary>Transforms the batch of rows that starts at `first` along x.</summary>
    public void FromRows(BatchLines<T> values, ParcelTiles<T> parcels, int first)
    {
        for (int i = 0; i < pairs.Length; i++)
        {
            var (even, odd) = pairs[i];
            parcels.Foresee(pairs[i], first, _ahead);
            Foresee(values, After(i), transform.Values);
            transform.Forward(values[even], values[odd], _work, _ahead);
            transform.Spectra(_work, _two[0], _two[1]);
            parcels.Across(even, first, _two[0], putting: true);
            parcels.Across(odd, first, _two[1], putting: true);
        }
    }

    /// <summary>Transforms along y the batch of columns whose lines start at `first`.</summary>
    public void ToColumns(ParcelTiles<T> parcels, int first, BatchLines<T> spectra)
    {
        for (int i = 0; i < pairs.Length; i++)
        {
            var ((even, odd), own) = (pairs[i], pairs[i].After(first));
            parcels.Along(own.Even, _two[0], putting: false);
            parcels.Along(own.Odd, _two[1], putting: false);
            Foresee(spectra, pairs[i], transform.Frequencies);
            parcels.Foresee(After(i).After(first), 0, _ahead);
            transform.Forward(even < 0 ? null : _two[0], odd < 0 ? null : _two[1], _work, _ahead);
            transform.Spectra(_work, spectra[even], spectra[odd]);
        }
    }

    /// <summary>The reverse of <see cref="ToColumns"/>.</summary>
    public void FromColumns(BatchLines<T> spectra, ParcelTiles<T> parcels, int first)
    {
        for (int i = 0; i < pairs.Length; i++)
        {
            var ((even, odd), own) = (pairs[i], pairs[i].After(first));
            parcels.Foresee(own, 0, _ahead);
            Foresee(spectra, After(i), transform.Frequencies);
            transform.Backward(spectra[even], spectra[odd], _work, _ahead);
            transform.Lines(_work, _two[0], _two[1]);
            parcels.Along(own.Even, _two[0], putting: true);
            parcels.Along(own.Odd, _two[1], putting: true);
        }
    }

    /// <summary>The reverse of <see cref="FromRows"/>.</summary>
    public void ToRows(ParcelTiles<T> parcels, int first, BatchLines<T> values)
    {
        for (int i = 0; i < pairs.Length; i++)
        {
            var (even, odd) = pairs[i];
            parcels.Across(even, first, _two[0], putting: false);
            parcels.Across(odd, first, _two[1], putting: false);
            Foresee(values, pairs[i], transform.Values);
            parcels.Foresee(After(i), first, _ahead);
            transform.Backward(even < 0 ? null : _two[0], odd < 0 ? null : _two[1], _work, _ahead);
            transform.Lines(_work, values[even], values[odd]);
        }
    }

    private LinePair After(int i) => i + 1 < pairs.Length ? pairs[i + 1] : new(-1, -1);

    private void Foresee(BatchLines<T> lines, LinePair pair, int length)
    {
        _ahead.Add(lines[pair.Even], length);
        _ahead.Add(lines[pair.Odd], length);
    }
}
