using System.Net;
using System.Text;

namespace MetaCluster.Cluster.Network;

/// <summary>
/// A listener's answer to an empty frame: the address that it advertises, and a token that tells it from any other
/// that advertises the same.
/// </summary>
internal sealed record Identity(IPEndPoint Address, Guid Token)
{
    /// <exception cref="IOException">The frame is something else.</exception>
    public static Identity Read(byte[] frame) =>
        Encoding.ASCII.GetString(frame).Split(' ') is [var where, var who, ..]
        && IPEndPoint.TryParse(where, out var address) && Guid.TryParse(who, out var token)
            ? new(address, token)
            : throw new IOException("The peer is not a node.");

    public byte[] ToFrame() => Encoding.ASCII.GetBytes($"{Address} {Token}");
}
