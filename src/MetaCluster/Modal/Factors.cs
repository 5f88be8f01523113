using MetaCluster.Dense;
using MetaCluster.Scattering;
using MetaCluster.Simd;

namespace MetaCluster.Modal;

/// <summary>The factors of a run of stretches: a cascade for each sector. They never change once made.</summary>
internal sealed class Factors
{
    /// <summary>
    /// Mirroring half of a symmetric matrix saves a sixth of the work. At a resonance of quality Q it magnifies
    /// rounding by Q² rather than Q, so finer rungs do without it.
    /// </summary>
    private const double FinestMirrored = 1e-6;

    private readonly Sector[] _sectors;
    private readonly Cascade[] _cascades;

    /// <param name="basis">The modes.</param>
    /// <param name="stretches">The run.</param>
    /// <param name="reduce">Whether <see cref="Reduced"/> must answer waves from the left too.</param>
    /// <param name="allocate">Gives at least so many doubles, which the factors take over.</param>
    public Factors(Basis basis, Stretches stretches, bool reduce, Func<int, double[]> allocate)
    {
        double? negligible = reduce ? ErrorBudget.Sums(Math.Exp(-basis.Rung.Depth)) : null;
        var links = Links(basis, stretches);
        double[] storage = allocate(links.Sum(Cascade.Size));
        (_sectors, _cascades, Bytes) = (basis.Sectors, new Cascade[links.Length], 8L * storage.Length);
        for (int s = 0, offset = 0; s < links.Length; offset += Cascade.Size(links[s++]))
        {
            _cascades[s] = new(links[s], negligible, basis.Rung.Accuracy >= FinestMirrored, storage, offset);
        }
    }

    public long Bytes { get; }

    /// <summary>The scattering matrix of the run, over all sectors.</summary>
    public Junction Reduced => field ??= _cascades is [var only] ? only.Reduced : new(
        Diagonal(own => own.Left), Diagonal(own => own.Right),
        Diagonal(own => own.Rightward), Diagonal(own => own.Leftward));

    /// <summary>As <see cref="Cascade.Solve"/>. It adds to `toLeft` the free waves that reach the left end.</summary>
    public void Solve(in ComplexMatrix rightward, in ComplexMatrix leftward, bool whole, in ComplexMatrix toLeft)
    {
        for (int s = 0; s < _sectors.Length; s++)
        {
            _cascades[s].Solve(_sectors[s].In(rightward), _sectors[s].In(leftward), whole);
            _cascades[s].AddArriving(_sectors[s].In(leftward), _sectors[s].In(toLeft));
        }
    }

    private static Link[][] Links(Basis basis, Stretches stretches)
    {
        var (sectors, passages) = (basis.Sectors, new ComplexMatrix(stretches.Count, basis.Count));
        var links = Array.ConvertAll(sectors, _ => new Link[stretches.Count]);
        for (int j = 0; j < stretches.Count; j++)
        {
            var modes = basis.Modes(stretches.Sections[j]);
            var junctions = basis.Junctions(stretches.Sections[j], stretches.Sections[j + 1]);
            for (int s = 0; s < sectors.Length; s++)
            {
                int first = sectors[s].First, alive = modes.Alive(sectors[s], stretches.Width(j), basis.Rung.Survival);
                for (int n = first; n < first + alive; n += ComplexLanes.Count)
                {
                    Trace.Wave(modes.Lanes[n / ComplexLanes.Count], stretches.Width(j))
                        .Store(passages.Real(j), passages.Imaginary(j), n);
                }

                links[s][j] = new(passages.Slice(j, 1, first, alive), junctions[s]);
            }
        }

        return links;
    }

    private ComplexMatrix Diagonal(Func<Junction, ComplexMatrix> part)
    {
        int count = _sectors[^1].First + _sectors[^1].Count;
        var whole = new ComplexMatrix(count, count);
        foreach (var (sector, cascade) in _sectors.Zip(_cascades))
        {
            part(cascade.Reduced).CopyTo(whole.Slice(sector.First, sector.Count, sector.First, sector.Count));
        }

        return whole;
    }
}
