namespace MetaCluster.Cascades;

/// <summary>Values that stay only while someone holds them, and are made again after that. Thread-safe.</summary>
internal sealed class Lent<T>(Func<T[]> make)
    where T : class
{
    private readonly Lock _lock = new();
    private WeakReference<T>[] _values = [];

    public T[] Value
    {
        get
        {
            lock (_lock)
            {
                T[] held = [.. _values.Select(own => own.TryGetTarget(out var value) ? value : null).OfType<T>()];
                if (held.Length == 0 || held.Length < _values.Length)
                {
                    held = make();
                    _values = Array.ConvertAll(held, value => new WeakReference<T>(value));
                }

                return held;
            }
        }
    }
}
