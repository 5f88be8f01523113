using MetaCluster.Cluster.Messages;

namespace MetaCluster.Cluster.Workers;

/// <summary>A stream that runs one way and cannot seek.</summary>
internal abstract class ChunkStream : Stream
{
    public override bool CanRead => false;

    public override bool CanWrite => false;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}

/// <summary>Reads chunks as they are needed, up to an empty one.</summary>
internal sealed class ChunkSource(Func<byte[]> fetch) : ChunkStream
{
    private ReadOnlyMemory<byte> _rest;
    private bool _ended;

    public override bool CanRead => true;

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (_rest.IsEmpty && !_ended)
        {
            _rest = fetch();
            _ended = _rest.IsEmpty;
        }

        int count = Math.Min(buffer.Length, _rest.Length);
        _rest.Span[..count].CopyTo(buffer);
        _rest = _rest[count..];
        return count;
    }
}

/// <summary>Hands on what is written, a chunk at a time.</summary>
internal sealed class ChunkSink(Action<byte[]> emit) : ChunkStream
{
    private readonly byte[] _chunk = GC.AllocateUninitializedArray<byte>(StateChunk.Size);
    private int _filled;

    public override bool CanWrite => true;

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            int count = Math.Min(buffer.Length, _chunk.Length - _filled);
            buffer[..count].CopyTo(_chunk.AsSpan(_filled));
            buffer = buffer[count..];
            _filled += count;
            if (_filled == _chunk.Length)
            {
                // The receiver has taken the bytes by the time that emit returns, so the array is used again.
                emit(_chunk);
                _filled = 0;
            }
        }
    }

    public void Finish()
    {
        if (_filled > 0)
        {
            emit(_chunk[.._filled]);
        }
    }
}
