using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace MetaCluster.Cluster.Network;

/// <summary>The name and the addresses of this machine.</summary>
internal static class ThisHost
{
    /// <summary>Those at which other hosts may reach it, with IPv4 first.</summary>
    public static IPAddress[] Addresses() =>
    [
        .. NetworkInterface.GetAllNetworkInterfaces()
            .Where(card => card.OperationalStatus != OperationalStatus.Down)
            .SelectMany(card => card.GetIPProperties().UnicastAddresses, (_, unicast) => unicast.Address)
            .Where(address => !address.IsIPv6LinkLocal && !IPAddress.IsLoopback(address))
            .OrderBy(address => address.AddressFamily),
    ];

    /// <summary>Whether that is its own name, with or without a domain. Every host is "localhost".</summary>
    public static bool IsNamed(string name)
    {
        static bool Same(string one, string other) =>
            one.Split('.')[0].Equals(other.Split('.')[0], StringComparison.OrdinalIgnoreCase);
        return !IPAddress.TryParse(name, out _) && !Same(name, "localhost") && Same(name, Dns.GetHostName());
    }

    /// <summary>The address that routes to the peer; failing that, the first.</summary>
    public static IPAddress AddressTowards(IPEndPoint? peer)
    {
        try
        {
            if (peer is not null)
            {
                // Connecting a datagram socket sends nothing.
                using var socket = new Socket(peer.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
                socket.Connect(peer);
                return ((IPEndPoint)socket.LocalEndPoint!).Address;
            }
        }
        catch (SocketException)
        {
            // No route yet.
        }

        return Addresses().FirstOrDefault() ?? IPAddress.Loopback;
    }
}
