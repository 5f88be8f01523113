using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using MetaCluster.Cluster.Messages;

namespace MetaCluster.Cluster.Network;

/// <summary>An option that cannot be used as given.</summary>
internal sealed class SettingException(string option, string message) : Exception(message)
{
    public string Option => option;
}

/// <summary>Where a process listens, and how its peers write that address. Port 0 is any free port, or the same port.</summary>
internal sealed record Binding(IPEndPoint Listen, IPEndPoint Advertise);

/// <summary>How a process finds a cluster and is found. Akka compares addresses as text, so every name is turned into an IP address.</summary>
internal sealed record NetworkSettings(IReadOnlyList<HostPort> Seeds)
{
    private const string NeedsSecurity = "is not on loopback. Give --tls DIR for mutual TLS, or --insecure to let anyone who can reach the port use the cluster.";

    public HostPort? Listen { get; init; }

    public HostPort? Advertise { get; init; }

    public MutualTls? Tls { get; init; }

    public bool Insecure { get; init; }

    public Release Release { get; init; } = Release.Current;

    /// <summary>What to check when nothing answers, since a peer that refuses a certificate gives no reason.</summary>
    public string Silence => $"No cluster answers at {string.Join(" or ", Seeds)}. Check the address, and that "
        + (Tls is null ? "the nodes do not use --tls." : "the nodes use --tls with the same authority.");

    public string Mismatch(string where, Release other) =>
        $"Refused by the cluster at {where}: it runs MetaCluster {other}, and this is {Release}. Nodes and runs must all be of one version.";

    public bool Permits(IPAddress address) => Tls is not null || Insecure || IPAddress.IsLoopback(address);

    public async Task<IPEndPoint[]> ResolveSeedsAsync(CancellationToken cancellation = default) =>
        [.. (await Task.WhenAll(Seeds.Select(seed => seed.ResolveAsync(cancellation))).ConfigureAwait(false)).SelectMany(all => all).Distinct()];

    /// <exception cref="SettingException">An address is unknown, or needs security that was not asked for.</exception>
    public async Task<Binding> BindAsync()
    {
        var seeds = await ResolveSeedsAsync().ConfigureAwait(false);
        var listen = await ResolveAsync("--listen", Listen).ConfigureAwait(false);
        var advertise = await ResolveAsync("--advertise", Advertise).ConfigureAwait(false);
        if (Array.Find(seeds, seed => !Permits(seed.Address)) is { } exposed)
        {
            throw new SettingException("--seed", $"{exposed.Address} {NeedsSecurity}");
        }

        var remote = Array.Find(seeds, seed => !IPAddress.IsLoopback(seed.Address));
        bool unresolved = seeds.Length == 0 && Seeds.Count > 0 && (Tls is not null || Insecure);
        listen ??= new(remote is not null || unresolved ? AddressTowards(remote) : seeds is [{ AddressFamily: AddressFamily.InterNetworkV6 }, ..] ? IPAddress.IPv6Loopback : IPAddress.Loopback, 0);
        advertise ??= new(IsAny(listen.Address) ? AddressTowards(remote ?? Array.Find(seeds, seed => seed.Port != listen.Port)) : listen.Address, 0);
        if (IsAny(advertise.Address))
        {
            throw new SettingException("--advertise", $"peers cannot connect to {advertise.Address}. Give an address of this host.");
        }

        return remote is not null && IPAddress.IsLoopback(advertise.Address)
            ? throw new SettingException("--listen", $"the seed {remote} could not answer to {advertise.Address}. Give an address that it can reach, or 0.0.0.0.")
            : new(listen, advertise);
    }

    private static bool IsAny(IPAddress address) => address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    /// <summary>The address of this host that routes to the peer; failing that, its first.</summary>
    private static IPAddress AddressTowards(IPEndPoint? peer)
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

        return NetworkInterface.GetAllNetworkInterfaces()
            .Where(card => card.OperationalStatus != OperationalStatus.Down)
            .SelectMany(card => card.GetIPProperties().UnicastAddresses, (_, unicast) => unicast.Address)
            .Where(address => !address.IsIPv6LinkLocal)
            .MinBy(address => (IPAddress.IsLoopback(address), address.AddressFamily)) ?? IPAddress.Loopback;
    }

    private async Task<IPEndPoint?> ResolveAsync(string option, HostPort? given)
    {
        if (given is null)
        {
            return null;
        }

        var address = (await given.ResolveAsync().ConfigureAwait(false)).MinBy(found => IPAddress.IsLoopback(found.Address))
            ?? throw new SettingException(option, $"no host is named {given.Host}.");
        return Permits(address.Address) ? address : throw new SettingException(option, $"{given.Host} {NeedsSecurity}");
    }
}
