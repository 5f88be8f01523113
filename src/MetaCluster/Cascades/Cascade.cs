using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Cascades;

/// <summary>
/// A stretch and the junction at its right end. Propagator is the factor exp(iβ·width) of each mode that survives the
/// stretch, as a row. The link's factor follows that in memory, so that a sweep reads one stream.
/// </summary>
internal readonly record struct CascadeStep(ComplexMatrix Propagator, Junction Junction)
{
    /// <summary>
    /// A curved wall's junction is (1 − Share)·Junction + Share·Other. Only a pivoted cascade takes those.
    /// </summary>
    public Junction? Other { get; init; }

    public double Share { get; init; }

    public int FactorOffset => Propagator.Offset + Propagator.Stride;

    public Span<double> Factor => Propagator.Data.AsSpan(FactorOffset);

    /// <summary>sum = start + x·(a part of the junction), for a row x. `room` is a row at least as long.</summary>
    public void Scatter(
        in ComplexMatrix start, in ComplexMatrix x, Func<Junction, ComplexMatrix> part, in ComplexMatrix sum,
        in ComplexMatrix room)
    {
        if (Other is null)
        {
            RowProduct.Set(start, x, part(Junction), sum);
            return;
        }

        var weighted = room.Corner(1, x.Columns);
        Entrywise.Set(1 - Share, x, weighted);
        RowProduct.Set(start, weighted, part(Junction), sum);
        Entrywise.Set(Share, x, weighted);
        RowProduct.Set(sum, weighted, part(Other), sum);
    }
}

/// <summary>A run of links, solved directly by sweeping the reflection R of all that lies to the left.</summary>
internal abstract class Cascade(CascadeStep[] links)
{
    /// <summary>From the left end of the first link to just beyond the last junction.</summary>
    public abstract Junction Reduced { get; }

    protected CascadeStep[] Links { get; } = links;

    /// <summary>The modes, retained or not.</summary>
    protected int Count { get; } = links[0].Junction.Left.Rows;

    /// <summary>
    /// Turns the waves that sources launch into all the waves. Every matrix is symmetric or has its transpose at hand,
    /// so vectors are rows and multiply from the left.
    /// </summary>
    /// <param name="rightward">Row j starts from the left end of link j. One more row leaves the run.</param>
    /// <param name="leftward">Row j starts from the right end of link j. One more row enters the run.</param>
    /// <param name="whole">
    /// If not, only what leaves the run is found: that row, and the retained modes of link 0.
    /// </param>
    public abstract void Solve(in ComplexMatrix rightward, in ComplexMatrix leftward, bool whole);

    /// <summary>What of a row that starts from the right end of the first link reaches its left end.</summary>
    public void AddArriving(in ComplexMatrix started, in ComplexMatrix arriving)
    {
        var survived = new ComplexMatrix(1, Retained(0));
        RowProduct.Scale(started, Links[0].Propagator, survived);
        Entrywise.Add(1, survived, arriving.Corner(1, Retained(0)));
    }

    protected int Retained(int link) => link < Links.Length ? Links[link].Propagator.Columns : Count;

    protected ComplexMatrix? Propagator(int link) => link < Links.Length ? Links[link].Propagator : null;

    /// <summary>The run's scattering matrix. Without `transmitted` it answers no wave from the left.</summary>
    protected Junction Finish(ComplexMatrix right, TransmittedWaves? transmitted)
    {
        var none = new ComplexMatrix(Count, Count);
        var (left, rightward) = transmitted?.Finish() ?? (none, none);
        return Junction.Of(left, right, rightward);
    }

    /// <summary>The matrices in which links are factored.</summary>
    protected sealed class Workspace(int size, Scratch scratch)
    {
        public ComplexMatrix Reflection { get; } = ComplexMatrix.Aligned(size, size, scratch);

        /// <summary>A system and its right-hand sides.</summary>
        public ComplexMatrix System { get; } = ComplexMatrix.Aligned(size, 3 * size, scratch);

        public GaussJordan Elimination => field ??= new(2 * size);
    }
}
