using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Cascades;

/// <summary>
/// The cascade to rounding. At a junction with reflection r, the waves bounce as W = (1 − R·r)⁻¹·R, which is all that
/// is kept. Nothing here grows or is singular at any width. See (3) of docs/structure-method.md.
/// </summary>
internal sealed class PivotedCascade : Cascade
{
    /// <summary>`transmitted` is given if <see cref="Reduced"/> must answer waves from the left.</summary>
    public PivotedCascade(CascadeStep[] links, TransmittedWaves? transmitted)
        : base(links) => Reduced = Finish(Factor(transmitted), transmitted);

    public override Junction Reduced { get; }

    /// <summary>The doubles of one link's factor.</summary>
    public static int Size(int retained) => ComplexMatrix.Size(retained, retained);

    public override void Solve(in ComplexMatrix rightward, in ComplexMatrix leftward, bool whole)
    {
        using var scratch = new Scratch();
        var arrivals = ComplexMatrix.Aligned(Links.Length, Count, scratch);
        var rows = ComplexMatrix.Aligned(4, Count, scratch);
        ComplexMatrix q = rows.Row(0), y = rows.Row(1), onward = rows.Row(2);
        void Scatter(
            int link, in ComplexMatrix start, in ComplexMatrix x, Func<Junction, ComplexMatrix> part,
            in ComplexMatrix sum) => Links[link].Scatter(start, x, part, sum, rows.Row(3));

        // Forwards, as though nothing came back from further right.
        rightward.Row(0).CopyTo(onward);
        for (int j = 0; j < Links.Length; j++)
        {
            ComplexMatrix p = arrivals.Row(j, Retained(j)), returning = y.Corner(1, Retained(j));
            RowProduct.Scale(onward, Links[j].Propagator, p);
            Scatter(j, leftward.Row(j), p, Left, returning);
            RowProduct.Set(p, returning, BounceAt(j), p);
            Scatter(j, rightward.Row(j + 1), p, Leftward, onward.Corner(1, Retained(j + 1)));
        }

        leftward.Row(Links.Length).CopyTo(q);
        for (int j = Links.Length - 1; j >= 0; j--)
        {
            int k = Retained(j);
            ComplexMatrix p = arrivals.Row(j, k), opposite = q.Corner(1, Retained(j + 1));
            ComplexMatrix back = leftward.Row(j, whole ? Count : k), through = y.Corner(1, back.Columns);
            Scatter(j, default, opposite, Rightward, through);
            RowProduct.Set(p, y.Corner(1, k), BounceAt(j), p);
            Scatter(j, through, p, Left, through);
            Entrywise.Add(1, through, back);
            if (whole || j == Links.Length - 1)
            {
                var on = rightward.Row(j + 1);
                Scatter(j, on, p, Leftward, on);
                Scatter(j, on, opposite, Right, on);
            }

            RowProduct.Scale(back, Links[j].Propagator, q.Corner(1, k));
        }
    }

    private static ComplexMatrix Left(Junction junction) => junction.Left;

    private static ComplexMatrix Right(Junction junction) => junction.Right;

    private static ComplexMatrix Rightward(Junction junction) => junction.Rightward;

    private static ComplexMatrix Leftward(Junction junction) => junction.Leftward;

    /// <summary>W = (1 − R·r)⁻¹·R, from (R·r − 1)·W = −R.</summary>
    private static void Bounce(in ComplexMatrix behind, in ComplexMatrix ahead, Workspace work, in ComplexMatrix bounce)
    {
        int k = behind.Rows;
        ComplexMatrix both = work.System.Corner(k, 2 * k), system = both.Corner(k, k), solved = both.Slice(0, k, k, k);
        behind.CopyTo(solved);
        MatrixProduct.Set(behind, ahead, system);
        for (int i = 0; i < k; i++)
        {
            system[i, i] -= 1;
        }

        work.Elimination.Eliminate(both);
        Entrywise.Set(-1, solved, bounce);
    }

    /// <summary>Takes the waves from the left over a junction, where they bounce.</summary>
    private static void Cross(
        TransmittedWaves waves, Junction junction, in ComplexMatrix bounce, int next, Workspace work)
    {
        int k = bounce.Rows, rank = waves.Rank;
        ComplexMatrix reflected = work.System.Corner(k, rank), arriving = work.System.Slice(0, k, rank, rank);
        MatrixProduct.Set(junction.Left, waves.Through(k), reflected);
        waves.Through(k).CopyTo(arriving);
        MatrixProduct.Add(bounce, reflected, arriving);
        MatrixProduct.SetUpper(waves.Echo, reflected, arriving, waves.Echo);
        MatrixProduct.SetTransposed(junction.Leftward, arriving, waves.Through(next));
    }

    /// <summary>
    /// A curved wall's junction, between the modes that are retained on its two sides. It lacks Rightward.
    /// </summary>
    private static Junction Blend(in CascadeStep link, int k, int next, Junction room)
    {
        var (junction, other, share) = (link.Junction, link.Other!, link.Share);
        ComplexMatrix Of(Func<Junction, ComplexMatrix> part, int rows, int columns)
        {
            var sum = part(room).Corner(rows, columns);
            Entrywise.Set(1 - share, part(junction), share, part(other), sum);
            return sum;
        }

        return new(Of(Left, k, k), Of(Right, next, next), default, Of(Leftward, k, next));
    }

    private ComplexMatrix BounceAt(int link) =>
        ComplexMatrix.Over(Links[link].Propagator.Data, Links[link].FactorOffset, Retained(link), Retained(link));

    /// <summary>Returns the reflection of the run from its right.</summary>
    private ComplexMatrix Factor(TransmittedWaves? transmitted)
    {
        using var scratch = new Scratch();
        var work = new Workspace(Count, scratch);
        var (reflection, product) = (work.Reflection, ComplexMatrix.Aligned(Count, Count, scratch));
        Junction? blended = null;
        ComplexMatrix Room() => ComplexMatrix.Aligned(Count, Count, scratch);
        for (int j = 0; j < Links.Length; j++)
        {
            int k = Retained(j), next = Retained(j + 1);
            var (junction, bounce, propagator) = (Links[j].Junction, BounceAt(j), Propagator(j + 1));
            if (Links[j].Other is not null)
            {
                junction = Blend(Links[j], k, next, blended ??= new(Room(), Room(), default, Room()));
            }

            Bounce(reflection.Corner(k, k), junction.Left.Corner(k, k), work, bounce);
            if (transmitted is not null)
            {
                Cross(transmitted, junction, bounce, next, work);
                transmitted.Pass(propagator);
            }

            MatrixProduct.Set(bounce, junction.Leftward.Corner(k, next), product.Corner(k, next));
            MatrixProduct.SetUpper(
                junction.Right, junction.Leftward, product.Corner(k, next), reflection.Corner(next, next));
            reflection.Corner(next, next).Mirror();
            Entrywise.Scale(propagator, reflection.Corner(next, next), propagator);
        }

        return reflection.Copy();
    }
}
