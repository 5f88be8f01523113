using System.Buffers;
using System.Collections.Concurrent;
using MetaCluster.Cluster.Network;
using MetaCluster.Distributed.Pages;

namespace MetaCluster.Cluster.Workers;

/// <summary>
/// The run's end of the connections by which nodes fetch pages of a table. A node sends the number of a page, and gets
/// its length and its bytes. Both numbers have four bytes, low byte first.
/// </summary>
internal sealed class Lender
{
    private readonly ConcurrentDictionary<long, (PageReader Pages, CancellationTokenSource Recalled)> _lent = [];

    /// <summary>Returns the ticket by which a node asks for them, which is not 0.</summary>
    public long Lend(PageReader pages)
    {
        long ticket = Random.Shared.NextInt64(1, long.MaxValue);
        _lent[ticket] = (pages, new());
        return ticket;
    }

    public void Recall(long ticket)
    {
        if (_lent.TryRemove(ticket, out var loan))
        {
            loan.Recalled.Cancel();
        }
    }

    /// <summary>Takes over a connection from a node. It is hung up once the ticket has been recalled.</summary>
    public async Task ServeAsync(long ticket, Stream stream)
    {
        try
        {
            using var owned = stream;
            var answer = new ArrayBufferWriter<byte>();
            for (byte[] number = new byte[sizeof(int)]; _lent.TryGetValue(ticket, out var loan);)
            {
                var recalled = loan.Recalled.Token;
                await stream.ReadExactlyAsync(number, recalled).ConfigureAwait(false);
                var page = loan.Pages(BitConverter.ToInt32(number));

                // The length alone would be a packet of its own, which costs more than this copy.
                answer.ResetWrittenCount();
                Connection.Head(page.Length, answer);
                answer.Write(page.Span);
                await stream.WriteAsync(answer.WrittenMemory, recalled).ConfigureAwait(false);
                await stream.FlushAsync(recalled).ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or IndexOutOfRangeException
            or NotSupportedException)
        {
            // The node is done, or has asked for what is not there.
        }
    }
}
