using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Cascades;

/// <summary>
/// The cascade at a third of the work and half the memory, for coarse levels. With shifted junctions each step is one
/// symmetric elimination of R − γ. See (4) of docs/structure-method.md.
/// </summary>
internal sealed class SymmetricCascade : Cascade
{
    /// <summary>The most that rounding may change at one junction, over the level's accuracy.</summary>
    private const double MostRounding = 0.1, Epsilon = 1.1e-16;

    /// <summary>
    /// A grazing wave crosses countless edges, and at a Wood anomaly their shifts would add in phase, until no level
    /// differed from the last. So the sign is drawn afresh after this many links, which still share it in the cache.
    /// </summary>
    private const int LinksOfOneSign = 16;

    private readonly ShiftedJunction[] _shifted;

    /// <param name="links">The run.</param>
    /// <param name="start">Where it starts, which seeds the signs.</param>
    /// <param name="basis">The modes.</param>
    /// <param name="transmitted">The waves from the left, if <see cref="Reduced"/> must answer them.</param>
    public SymmetricCascade(CascadeStep[] links, double start, Basis basis, TransmittedWaves? transmitted)
        : base(links)
    {
        _shifted = new ShiftedJunction[links.Length];
        using var scratch = new Scratch();
        var work = new Workspace(Count, scratch);
        var (growth, signs, negative) = (0.0, new Random((start + basis.MeshLevel.Accuracy).GetHashCode()), false);
        for (int j = 0; j < links.Length; j++)
        {
            negative = j % LinksOfOneSign == 0 ? signs.Next(2) == 0 : negative;
            _shifted[j] = basis.Shifted(links[j].Junction, Retained(j), negative);
            growth = Math.Max(growth, Cross(j, transmitted, work));
        }

        IsSound = Epsilon * growth <= MostRounding * basis.MeshLevel.Accuracy;
        Reduced = Finish(work.Reflection.Symmetric(), transmitted);
    }

    /// <summary>False if a small pivot or ill-conditioned modes have magnified rounding too far.</summary>
    public bool IsSound { get; }

    public override Junction Reduced { get; }

    /// <summary>
    /// With the source s, a junction sends b = e + s to the left. Then (γ − R)·b = p₀ + γ·s + γ·tᵀ·q, where p₀ is what
    /// would arrive if b were 0, and q arrives from the right. What does arrive from the left is p = γ·(e − tᵀ·q).
    /// </summary>
    public override void Solve(in ComplexMatrix rightward, in ComplexMatrix leftward, bool whole)
    {
        using var scratch = new Scratch();
        var echoes = ComplexMatrix.Aligned(Links.Length, Count, scratch);
        var rows = ComplexMatrix.Aligned(3, Count, scratch);

        // Forwards, as though nothing came back from further right.
        var onward = rows.Row(0);
        rightward.Row(0).CopyTo(onward);
        for (int j = 0; j < Links.Length; j++)
        {
            ComplexMatrix e = echoes.Row(j, Retained(j)), s = leftward.Row(j, Retained(j));
            RowProduct.Scale(onward, Links[j].Propagator, e);
            RowProduct.Set(e, s, _shifted[j].Inverse, e);
            SymmetricElimination.Solve(Links[j].Factor, e, Distance(j, j + 1));
            Entrywise.Add(-1, s, e);
            RowProduct.Set(rightward.Row(j + 1), e, _shifted[j].Leftward, onward.Corner(1, Retained(j + 1)));
        }

        leftward.Row(Links.Length).CopyTo(rows);
        for (int j = Links.Length - 1; j >= 0; j--)
        {
            int k = Retained(j);
            ComplexMatrix e = echoes.Row(j, k), q = rows.Row(0, Retained(j + 1)), p = rows.Row(1, k), x =
                rows.Row(2, k);
            RowProduct.Set(default, q, _shifted[j].Rightward, x);
            Entrywise.Set(-1, x, p);
            SymmetricElimination.Solve(Links[j].Factor, x, Distance(j, j - 1));
            Entrywise.Add(1, x, e);
            Entrywise.Add(1, e, leftward.Row(j, k));
            if (whole || j == Links.Length - 1)
            {
                var junction = Links[j].Junction;
                ComplexMatrix on = rightward.Row(j + 1), dying = leftward.Slice(j, 1, k, Count - k);
                RowProduct.Set(p, e, _shifted[j].Inverse, p);
                RowProduct.Set(on, p, junction.Leftward, on);
                RowProduct.Set(on, q, junction.Right, on);
                RowProduct.Set(dying, p, junction.Left.Slice(0, k, k, Count - k), dying);
                RowProduct.Set(dying, q, junction.Rightward.Slice(0, q.Columns, k, Count - k), dying);
            }

            RowProduct.Scale(leftward.Row(j), Links[j].Propagator, rows.Row(0, k));
        }
    }

    /// <summary>From one link's factor to the start of another link, in memory.</summary>
    private int Distance(int from, int to) =>
        Links[Math.Clamp(to, 0, Links.Length - 1)].Propagator.Offset - Links[from].FactorOffset;

    /// <summary>
    /// Takes R, of which the upper triangle counts, along a link and over its junction. The waves T from the left ride
    /// along as further columns. Returns the elimination's growth.
    /// </summary>
    private double Cross(int link, TransmittedWaves? waves, Workspace work)
    {
        int k = Retained(link), next = Retained(link + 1), rank = waves?.Rank ?? 0;
        var (junction, system) = (_shifted[link], work.System.Corner(k, k + next + rank));
        ComplexMatrix onward = system.Slice(0, k, k, next), arriving = system.Slice(0, k, k + next, rank);
        Entrywise.SetUpper(junction.Negated, Links[link].Propagator, work.Reflection, system.Corner(k, k));
        junction.Leftward.Corner(k, next).CopyTo(onward);
        waves?.Through(k).CopyTo(arriving);
        double growth = SymmetricElimination.Factor(system, Links[link].Factor);

        MatrixProduct.SetUpper(junction.Right, onward, onward, work.Reflection.Corner(next, next));
        if (waves is not null)
        {
            MatrixProduct.AddSquare(arriving, waves.Echo);
            MatrixProduct.SetTransposed(onward, arriving, waves.Through(next));
            waves.Pass(Propagator(link + 1));
        }

        return growth;
    }
}
