using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Cascades;

/// <summary>
/// Mixtures of modes cross a stretch by a full matrix P. A cascade knows only diagonal ones, so P is folded into the
/// junction, which then takes and gives its left side's waves at the stretch's left end.
/// </summary>
internal sealed class MixedLinks
{
    /// <summary>In radians: widths that differ by less do so by rounding, and share their matrices.</summary>
    private const double Quantum = 1.0 / (1L << 36);

    private readonly CascadeStep[] _links;
    private readonly Folded?[] _folded;

    /// <summary>Folds the links of the one sector, in place.</summary>
    public MixedLinks(Basis basis, Stretches stretches, CascadeStep[] links)
    {
        var known = new Dictionary<(int, int, Zone?, double), Folded>();
        (_links, _folded) = (links, new Folded?[links.Length]);
        for (int j = 0; j < links.Length; j++)
        {
            var (modes, width) =
                (basis.Modes(stretches.Sections[j]), Quantum * Math.Round(stretches.Width(j) / Quantum));
            if (modes.Mixing is { } mixing)
            {
                var key = (stretches.Sections[j], stretches.Sections[j + 1], stretches.ZoneOf(j), width);
                var own = _folded[j] = known[key] =
                    known.GetValueOrDefault(key) ?? Fold(modes, mixing, width, links[j].Junction);
                links[j] = links[j] with { Junction = own.Whole };
                links[j].Propagator.Clear();
                links[j].Propagator.Real(0).Fill(1);
            }
        }

        Bytes = 64L * known.Count * basis.Count * basis.Count;
    }

    public long Bytes { get; }

    /// <summary>Takes the waves that are launched leftwards to the left ends. It returns them as they were.</summary>
    public ComplexMatrix Enter(in ComplexMatrix leftward)
    {
        var launched = leftward.Copy();
        for (int j = 0; j < _links.Length; j++)
        {
            if (_folded[j] is { } own)
            {
                MatrixProduct.Set(launched.Row(j), own.Back, leftward.Row(j));
            }
        }

        return launched;
    }

    /// <summary>Finds the solved leftward waves again at the right ends, from what arrives there.</summary>
    public void Leave(in ComplexMatrix rightward, in ComplexMatrix leftward, in ComplexMatrix launched)
    {
        for (int j = 0; j < _links.Length; j++)
        {
            if (_folded[j] is { } own)
            {
                var arriving = leftward.Row(
                    j + 1, j + 1 < _links.Length ? _links[j + 1].Propagator.Columns : leftward.Columns).Copy();
                Entrywise.Scale(null, arriving, j + 1 < _links.Length ? _links[j + 1].Propagator : null);
                RowProduct.Set(launched.Row(j), rightward.Row(j), own.Echo, leftward.Row(j));
                RowProduct.Set(leftward.Row(j), arriving, own.Edge.Rightward, leftward.Row(j));
            }
        }
    }

    private static Folded Fold(Modes modes, Mixing mixing, double width, Junction edge)
    {
        var travelled = mixing.ToModes.Copy();
        Entrywise.Scale(null, travelled, ComplexMatrix.Of(
            1, modes.Count, (_, n) => Complex.Exp(new Complex(0, width) * modes.Wavenumbers[n])));
        var across = MatrixProduct.Of(travelled, mixing.FromModes);
        ComplexMatrix back = across.Transposed(), echo = MatrixProduct.Of(across, edge.Left), onward =
            MatrixProduct.Of(across, edge.Leftward);
        return new(edge, new(MatrixProduct.Of(echo, back), edge.Right, onward.Transposed(), onward), back, echo);
    }

    /// <summary>The edge alone and with its stretch; Pᵀ; and P times the edge's reflection.</summary>
    private sealed record Folded(Junction Edge, Junction Whole, ComplexMatrix Back, ComplexMatrix Echo);
}
