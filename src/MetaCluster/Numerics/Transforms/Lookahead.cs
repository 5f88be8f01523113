using System.Runtime.CompilerServices;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Numerics.Transforms;

/// <summary>
/// Memory that one thread will need after a transform, which asks for a little of it before each pass. Arithmetic in
/// the first cache then hides the wait for it.
/// </summary>
internal sealed unsafe class Lookahead
{
    /// <summary>A chunk is the least that is noted: a packed tile.</summary>
    private const int Line = 64, Chunk = 4 * Line;

    private nint[] _chunks = new nint[64];
    private int _count, _next, _each;

    /// <summary>Notes so many cache lines, unless their start is null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(void* start, int lines)
    {
        for (nint done = 0; done < lines * Line && start is not null; done += Chunk)
        {
            if (_count == _chunks.Length)
            {
                Array.Resize(ref _chunks, 2 * _count);
            }

            _chunks[_count++] = (nint)start + done;
        }
    }

    /// <summary>Shares all that is noted among so many calls of <see cref="Step"/>.</summary>
    public void Begin(int steps) => (_next, _each) = (0, (_count + steps - 1) / Math.Max(1, steps));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step()
    {
        for (int end = Math.Min(_count, _next + _each); _next < end; _next++)
        {
            byte* chunk = (byte*)_chunks[_next];
            Cache.Prefetch(chunk);
            Cache.Prefetch(chunk + Line);
            Cache.Prefetch(chunk + 2 * Line);
            Cache.Prefetch(chunk + 3 * Line);
        }
    }

    public void Clear() => _count = 0;
}
