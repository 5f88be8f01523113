using Akka.Actor;
using Akka.Remote.Transport;
using Google.Protobuf;

namespace MetaCluster.Cluster.Network;

/// <summary>A connection as Akka uses it, for membership.</summary>
internal sealed class Association(Address local, Address remote, Connection connection)
    : AssociationHandle(local, remote)
{
    private readonly Duplex _duplex = new();

    public override bool Write(ByteString payload) => _duplex.Write(payload.Memory);

    [Obsolete("Akka's own overload, which logs a reason, calls this.")]
    public override void Disassociate() => Close();

    // Akka's handles are equal if their addresses are, but two connections to one peer may overlap.
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    public override int GetHashCode() => connection.GetHashCode();

    public void Close() => _duplex.Close();

    /// <summary>Moves frames both ways until either end closes. First is a frame that has been read already.</summary>
    public Task RunAsync(byte[]? first) => _duplex.RunAsync(connection, abort => ReadAsync(first, abort));

    private async Task ReadAsync(byte[]? first, CancellationToken abort)
    {
        IHandleEventListener? akka = null;
        try
        {
            akka = await ReadHandlerSource.Task.WaitAsync(Connection.OpeningTime, abort).ConfigureAwait(false);
            for (byte[] frame = first ?? []; ; frame = await connection.ReadAsync(abort).ConfigureAwait(false))
            {
                if (frame.Length > 0 && !_duplex.IsClosed)
                {
                    akka.Notify(new InboundPayload(UnsafeByteOperations.UnsafeWrap(frame)));
                }
            }
        }
        finally
        {
            akka?.Notify(new Disassociated(DisassociateInfo.Unknown));
        }
    }
}
