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
/// One end of the connection between a run and a node. It delivers all messages in order, or closes, and then both ends
/// forget all that they shared. A message is one frame, and an empty one is a sign of life. Through Akka's remoting, a
/// message would cost several times as much, could be dropped, and could hold up the cluster's heartbeats.
/// </summary>
/// <param name="connect">Gives the connection. It fails as <see cref="Connection.IsFailure"/> says.</param>
/// <param name="isSuspect">Whether the cluster has lost touch with the other end.</param>
/// <param name="traffic">Counts the bytes.</param>
internal abstract class Link(Func<Task<Connection>> connect, Func<bool> isSuspect, Traffic traffic) : UntypedActor
{
    /// <summary>Seconds of silence that close a link: if the cluster suspects the peer too, and in any case.</summary>
    private const int SuspectSilence = 3, MaxSilence = 30;

    private static readonly object s_tick = new();

    private readonly Duplex _duplex = new();
    private volatile Connection? _connection;
    private long _heard;
    private int _silence;

    protected override void PreStart()
    {
        // A handshake must not hold up one of Akka's few threads.
        var self = Self;
        _ = Task.Run(() => RunAsync(self));
    }

    protected override void PostStop() => _duplex.Close();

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
            switch (message)
            {
                case byte[] frame:
                    Hear(frame);
                    break;
                case Exception error:
                    Break(error);
                    break;
                case var _ when message == s_tick:
                    Tick();
                    break;
                default:
                    Accept(message);
                    break;
            }
        }
        catch (Exception error)
        {
            Break(error);
        }
    }

    protected void Send(object message)
    {
        var frame = JobWire.Pack(message);
        traffic.Count(0, frame.Length);
        _duplex.Write(frame);
    }

    private async Task RunAsync(IActorRef self)
    {
        try
        {
            var connection = _connection = await connect().ConfigureAwait(false);
            var second = TimeSpan.FromSeconds(1);
            using var timer = new Timer(_ => self.Tell(s_tick, ActorRefs.NoSender), null, second, second);
            await _duplex.RunAsync(connection, abort => ReadAsync(connection, self, abort)).ConfigureAwait(false);
        }
        catch (Exception error) when (Connection.IsFailure(error))
        {
            // The gate tries again for as long as the cluster lists the node.
        }
        finally
        {
            self.Tell(PoisonPill.Instance, ActorRefs.NoSender);
        }
    }

    private static async Task ReadAsync(Connection connection, IActorRef self, CancellationToken abort)
    {
        try
        {
            while (true)
            {
                if (await connection.ReadAsync(Array.MaxLength, abort).ConfigureAwait(false) is [_, ..] frame)
                {
                    self.Tell(frame, ActorRefs.NoSender);
                }
            }
        }
        catch (OutOfMemoryException error)
        {
            // The other end hangs up once it has heard why, and until then it must be able to write.
            self.Tell(error, ActorRefs.NoSender);
            await connection.Unframed().CopyToAsync(Stream.Null, abort).ConfigureAwait(false);
        }
    }

    private void Hear(byte[] frame)
    {
        traffic.Count(frame.Length, 0);
        object message = JobWire.Unpack(frame);
        if (message is Goodbye goodbye)
        {
            Broken(goodbye.Reason);
            Context.Stop(Self);
        }
        else
        {
            Deliver(message);
        }
    }

    private void Break(Exception error)
    {
        string reason = error is OutOfMemoryException ? "a message did not fit in memory" : error.Message;
        Broken(reason);
        Send(new Goodbye(reason));
        Context.Stop(Self);
    }

    // Silence is counted in ticks, so that a process that was itself frozen does not blame its peers on waking.
    private void Tick()
    {
        long heard = _connection!.BytesRead;
        (_silence, _heard) = (heard > _heard ? 1 : _silence + 1, heard);
        if (_silence >= MaxSilence || (_silence >= SuspectSilence && isSuspect()))
        {
            Context.Stop(Self);
        }
        else
        {
            _duplex.Write(default);
        }
    }
}
