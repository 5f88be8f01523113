using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Cascades;

/// <summary>The factors of a run of stretches: a cascade for each sector. They never change once made.</summary>
internal sealed class Factors
{
    private readonly Sector[] _sectors;
    private readonly Cascade[] _cascades;
    private readonly int _count;
    private readonly MixedLinks? _mixed;

    /// <param name="basis">The modes.</param>
    /// <param name="stretches">The run.</param>
    /// <param name="reduce">Whether <see cref="Reduced"/> must answer waves from the left too.</param>
    /// <param name="symmetric">Whether to try a <see cref="SymmetricCascade"/> first.</param>
    /// <param name="allocate">Gives at least so many doubles, which the factors take over.</param>
    public Factors(Basis basis, Stretches stretches, bool reduce, bool symmetric, Func<int, double[]> allocate)
    {
        (_sectors, _count) = (basis.Sectors, basis.Count);
        double negligible = ErrorBudget.Sums(Math.Exp(-basis.MeshLevel.Depth));
        TransmittedWaves? Waves(CascadeStep[] own) =>
            reduce ? new(own[0].Propagator, own[0].Junction.Left.Rows, negligible) : null;
        Cascade Pivoted(CascadeStep[] own) => new PivotedCascade(own, Waves(own));
        Cascade Symmetric(CascadeStep[] own) => new SymmetricCascade(own, stretches.Cuts[0], basis, Waves(own));

        var links = Links(basis, stretches, symmetric ? SymmetricElimination.Size : PivotedCascade.Size, allocate);
        _mixed = basis.IsMixed ? new(basis, stretches, links[0]) : null;
        _cascades = Array.ConvertAll<CascadeStep[], Cascade>(links, symmetric ? Symmetric : Pivoted);
        if (Array.Exists(_cascades, cascade => cascade is SymmetricCascade { IsSound: false }))
        {
            links = Links(basis, stretches, PivotedCascade.Size, allocate);
            _cascades = Array.ConvertAll(links, Pivoted);
        }

        Bytes = 8L * links[0][0].Propagator.Data.Length + (_mixed?.Bytes ?? 0);
    }

    public long Bytes { get; }

    public bool AreSymmetric => _cascades[0] is SymmetricCascade;

    /// <summary>The scattering matrix of the run, over all sectors.</summary>
    public Junction Reduced => field ??= _cascades is [var only] ? only.Reduced : new(
        Diagonal(own => own.Left), Diagonal(own => own.Right),
        Diagonal(own => own.Rightward), Diagonal(own => own.Leftward));

    /// <summary>As <see cref="Cascade.Solve"/>. It adds to `toLeft` the free waves that reach the left end.</summary>
    public void Solve(in ComplexMatrix rightward, in ComplexMatrix leftward, bool whole, in ComplexMatrix toLeft)
    {
        var launched = _mixed?.Enter(leftward);
        for (int s = 0; s < _sectors.Length; s++)
        {
            _cascades[s].Solve(_sectors[s].In(rightward), _sectors[s].In(leftward), whole);
            _cascades[s].AddArriving(_sectors[s].In(leftward), _sectors[s].In(toLeft));
        }

        if (whole)
        {
            _mixed?.Leave(rightward, leftward, launched!.Value);
        }
    }

    /// <summary>The links of each sector, with room for factors of a size that depends on the retained modes.</summary>
    private static CascadeStep[][] Links(
        Basis basis, Stretches stretches, Func<int, int> size, Func<int, double[]> allocate)
    {
        var (sectors, count, total) = (basis.Sectors, stretches.Count, 0);
        int[] retained = new int[sectors.Length * count], offsets = new int[retained.Length];
        for (int i = 0; i < retained.Length; i++)
        {
            int j = i % count;
            retained[i] = basis.Modes(stretches.Sections[j])
                .Retained(sectors[i / count], stretches.Width(j), basis.MeshLevel.Survival);
            offsets[i] = total;
            total = checked(total + ComplexMatrix.Size(1, retained[i]) + size(retained[i]));
        }

        var (storage, propagators) = (allocate(total), new ComplexMatrix(1, basis.Count));
        var links = Array.ConvertAll(sectors, _ => new CascadeStep[count]);
        for (int j = 0; j < count; j++)
        {
            var modes = basis.Modes(stretches.Sections[j]);
            var junctions = basis.Junctions(stretches, j);
            for (int s = 0, i = j; s < sectors.Length; s++, i += count)
            {
                for (int n = sectors[s].First; n < sectors[s].First + retained[i]; n += ComplexLanes.Count)
                {
                    Propagation.Over(modes.Lanes[n / ComplexLanes.Count], stretches.Width(j))
                        .Store(propagators.Real(0), propagators.Imaginary(0), n);
                }

                links[s][j] = new(ComplexMatrix.Over(storage, offsets[i], 1, retained[i]), junctions[s]);
                propagators.Slice(0, 1, sectors[s].First, retained[i]).CopyTo(links[s][j].Propagator);
            }
        }

        return links;
    }

    private ComplexMatrix Diagonal(Func<Junction, ComplexMatrix> part)
    {
        var whole = new ComplexMatrix(_count, _count);
        foreach (var (sector, cascade) in _sectors.Zip(_cascades))
        {
            part(cascade.Reduced).CopyTo(whole.Slice(sector.First, sector.Count, sector.First, sector.Count));
        }

        return whole;
    }
}
