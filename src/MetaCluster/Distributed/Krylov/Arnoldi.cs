namespace MetaCluster.Distributed.Krylov;

/// <summary>
/// An orthonormal Krylov basis, by classical Gram–Schmidt, which needs one reduction for all inner products.
/// </summary>
internal sealed class Arnoldi(VectorSpace space, SpreadVector start, double norm) : IDisposable
{
    /// <summary>
    /// If the squared norm falls below this share, a digit has cancelled, and a second pass restores it.
    /// </summary>
    private const double Cancellation = 0.01;

    /// <summary>A smaller norm has no reciprocal to speak of: the basis is complete.</summary>
    private const double Vanished = 1e-300;

    /// <summary>A norm this near to 1 is left as it is.</summary>
    private const double Unit = 1e-11;

    private readonly List<SpreadVector> _basis = [space.Combine((1 / norm, start))];

    public IReadOnlyList<SpreadVector> Basis => _basis;

    /// <summary>
    /// Takes over the operator's image of the last basis vector, and returns the next column of the Hessenberg matrix.
    /// </summary>
    public Complex[] Extend(SpreadVector image)
    {
        var column = new Complex[_basis.Count + 1];
        double scale = 1, norm = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            // Pythagoras foretells the norm, so that the same pass over the vectors can divide by it.
            var dots = space.Dots(image, _basis.Append(image));
            double left = dots[^1].Real - dots.SkipLast(1).Sum(dot => (dot * Complex.Conjugate(dot)).Real);
            bool isSound = left > Cancellation * dots[^1].Real && left > Vanished;
            double factor = isSound ? 1 / Math.Sqrt(left) : 1;
            space.CombineInto(image, [(factor, image), .. _basis.Select((vector, i) => (-factor * dots[i], vector))]);
            for (int i = 0; i < _basis.Count; i++)
            {
                column[i] += dots[i];
            }

            if (isSound || pass == 1)
            {
                (scale, norm) = (1 / factor, space.Norm(image));
                break;
            }
        }

        bool isUnit = Math.Abs(norm - 1) < Unit;
        column[^1] = isUnit ? scale : scale * norm;
        _basis.Add(isUnit ? image : space.CombineInto(image, (norm > Vanished ? 1 / norm : 0, image)));
        return column;
    }

    public void Dispose() => _basis.ForEach(vector => vector.Dispose());
}
