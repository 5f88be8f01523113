namespace MetaCluster.Distributed.Blocks;

/// <summary>
/// The threads that may be idle while this one works. Without any, a loop runs in turn, so it must give the same digits
/// in any order.
/// </summary>
/// <param name="Loop">Spreads a loop over them and this one.</param>
/// <param name="Post">Leaves some work to one of them, and never throws its errors.</param>
internal sealed record SpareThreads(ParallelLoop Loop, Action<Action> Post)
{
    [ThreadStatic]
    private static SpareThreads? t_lent;

    public static void For(int count, Action<int> work) => (t_lent?.Loop ?? SerialExchange.InTurn)(count, work);

    public static T[] Map<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        For(count, i => results[i] = work(i));
        return results;
    }

    /// <summary>Starts work that only fills a cache, if there is a thread for it.</summary>
    public static void Ahead(Action work) => t_lent?.Post(work);

    /// <summary>Does some work on this thread, which may use them.</summary>
    public void Lend(Action work)
    {
        (var outer, t_lent) = (t_lent, this);
        try
        {
            work();
        }
        finally
        {
            t_lent = outer;
        }
    }
}
