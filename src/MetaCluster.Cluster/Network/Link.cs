using System.Buffers;
using Akka.Actor;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Wire;

namespace MetaCluster.Cluster.Network;

/// <summary>Bytes of messages that a process's links have carried.</summary>
internal sealed class Traffic
{
    private long _in, _out;

    public long In => Volatile.Read(ref _in);

    public long Out => Volatile.Read(ref _out);

    public void Count(long received, long sent)
    {
        Interlocked.Add(ref _in, received);
        Interlocked.Add(ref _out, sent);
    }
}

/// <summary>
/// One end of the stream between a run and a node. Akka may drop any message; a link delivers all of them
/// in order, or closes, and then both ends forget all that they shared. Messages of any size go as packets, a few at a
/// time, so heartbeats never queue behind them.
/// </summary>
/// <param name="isSuspect">Whether the cluster has lost touch with the other end.</param>
/// <param name="traffic">Counts the bytes.</param>
internal abstract class Link(Func<bool> isSuspect, Traffic traffic) : UntypedActor, IWithTimers
{
    /// <summary>Under 85,000 bytes, the copies that Akka makes of a packet stay off the large object heap.</summary>
    public const int PacketBytes = 80_000;

    private const int WindowBytes = 25 * PacketBytes;

    /// <summary>Seconds of silence that close a link: if the cluster suspects the peer too, and in any case.</summary>
    private const int SuspectSilence = 3, MaxSilence = 30;

    private static readonly object s_tick = new();

    private readonly Queue<ReadOnlyMemory<byte>> _outbox = new();
    private ReadOnlyMemory<byte> _sending;
    private ArrayBufferWriter<byte>? _arriving;
    private long _packetsSent, _packetsReceived, _bytesSent, _bytesConfirmed, _bytesReceived, _bytesReported;
    private int _silence;
    private string _reason = "";
    private bool _closed;

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>The other end. The end that calls learns it from the first packet.</summary>
    protected IActorRef? Peer { get; set; }

    protected override void PreStart() => Timers.StartPeriodicTimer(s_tick, s_tick, TimeSpan.FromSeconds(1));

    protected override void PostStop() => Peer?.Tell(new Goodbye(_reason), Self);

    /// <summary>Takes a message from the other end.</summary>
    protected abstract void Deliver(object message);

    /// <summary>Takes a message from this process.</summary>
    protected abstract void Accept(object message);

    /// <summary>One end could not handle a message, and would fail on it again.</summary>
    protected virtual void Broken(string reason)
    {
    }

    protected override void OnReceive(object message)
    {
        try
        {
            if (_closed)
            {
                return;
            }

            if (message is NodeMessage remote)
            {
                Hear(remote);
            }
            else if (message == s_tick)
            {
                Tick();
            }
            else
            {
                Accept(message);
            }
        }
        catch (Exception error)
        {
            Broken(_reason = error is OutOfMemoryException ? "a message did not fit in memory" : error.Message);
            Close();
        }
    }

    protected void Send(object message)
    {
        _outbox.Enqueue(JobWire.Pack(message));
        Flush();
    }

    protected void Close()
    {
        _closed = true;
        Context.Stop(Self);
    }

    private void Hear(NodeMessage message)
    {
        Peer ??= message is Packet or Goodbye or TrafficCount ? Sender : null;
        if (!Sender.Equals(Peer))
        {
            return;
        }

        _silence = 0;
        switch (message)
        {
            case Packet packet when packet.Number == _packetsReceived:
                Assemble(packet);
                Flush();
                break;
            case TrafficCount tally when tally.PacketsSent == _packetsReceived:
                _bytesConfirmed = tally.BytesReceived;
                Flush();
                break;
            case Goodbye { Reason.Length: > 0 } goodbye:
                Broken(goodbye.Reason);
                Close();
                break;
            default:
                // A goodbye, or a number that shows that a packet was lost.
                Close();
                break;
        }
    }

    private void Assemble(Packet packet)
    {
        _packetsReceived++;
        _bytesReceived += packet.Bytes.Length;
        traffic.Count(packet.Bytes.Length, 0);
        if (_bytesReceived - _bytesReported >= WindowBytes / 4)
        {
            Report();
        }

        if (!packet.Last || _arriving is not null)
        {
            (_arriving ??= new()).Write(packet.Bytes.Span);
        }

        if (packet.Last)
        {
            var whole = _arriving?.WrittenMemory ?? packet.Bytes;
            _arriving = null;
            Deliver(JobWire.Unpack(whole));
        }
    }

    private void Flush()
    {
        while (Peer is not null && _bytesSent - _bytesConfirmed < WindowBytes
            && (!_sending.IsEmpty || _outbox.TryDequeue(out _sending)))
        {
            var bytes = _sending[..Math.Min(PacketBytes, _sending.Length)];
            _sending = bytes.Length < _sending.Length ? _sending[bytes.Length..] : default;
            _bytesSent += bytes.Length;
            traffic.Count(0, bytes.Length);
            Peer.Tell(new Packet(_packetsSent++, _sending.IsEmpty, bytes), Self);
        }
    }

    // Silence is counted in ticks, so that a process that was itself frozen does not blame its peers on waking.
    private void Tick()
    {
        if (++_silence >= MaxSilence || (_silence >= SuspectSilence && (Peer is null || isSuspect())))
        {
            Close();
        }
        else
        {
            Report();
        }
    }

    private void Report() => Peer?.Tell(new TrafficCount(_packetsSent, _bytesReported = _bytesReceived), Self);
}
