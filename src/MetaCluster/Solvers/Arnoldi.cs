using MetaCluster.Blocks;

namespace MetaCluster.Solvers;

/// <summary>An orthonormal Krylov basis, by classical Gram–Schmidt, which needs one reduction for all inner products.</summary>
internal sealed class Arnoldi(BlockTeam team, SpreadVector start, double norm) : IDisposable
{
    private readonly List<SpreadVector> _basis = [team.Combine((1 / norm, start))];

    public IReadOnlyList<SpreadVector> Basis => _basis;

    /// <summary>Takes over the operator's image of the last basis vector, and returns the next column of the Hessenberg matrix.</summary>
    public Complex[] Extend(SpreadVector image)
    {
        var column = new Complex[_basis.Count + 1];
        double remaining = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            var dots = team.Dots(image, _basis.Append(image));
            team.CombineInto(image, [(1, image), .. _basis.Select((vector, i) => (-dots[i], vector))]);
            for (int i = 0; i < _basis.Count; i++)
            {
                column[i] += dots[i];
            }

            // Only heavy cancellation spoils orthogonality.
            remaining = team.Norm(image);
            if (remaining * remaining > 0.01 * dots[^1].Real)
            {
                break;
            }
        }

        column[^1] = remaining;
        _basis.Add(team.CombineInto(image, (remaining > 1e-300 ? 1 / remaining : 0, image)));
        return column;
    }

    public void Dispose() => _basis.ForEach(vector => vector.Dispose());
}
