using System.Text.Json;
using System.Text.Json.Nodes;
using MetaCluster.Cluster.Membership;
using MetaCluster.Cluster.Network;
using MetaCluster.Files.Input;

namespace MetaCluster.Api;

/// <summary>How a process finds a cluster, and is found. Messages name each member by the command's option.</summary>
public sealed class ClusterOptions
{
    private static readonly TimeSpan DefaultWait = TimeSpan.FromSeconds(10);

    /// <summary>HOST:PORT of some of its nodes. A node that has none founds a cluster.</summary>
    public IReadOnlyList<string> Seeds { get; init; } = [];

    /// <summary>HOST:PORT. By default, a free port on loopback or on the way to the seed.</summary>
    public string? Listen { get; init; }

    /// <summary>HOST or HOST:PORT that peers must use, if it is not <see cref="Listen"/>.</summary>
    public string? Advertise { get; init; }

    /// <summary>A folder with tls.crt, tls.key and ca.crt, for mutual TLS.</summary>
    public string? Tls { get; init; }

    /// <summary>Allows addresses other than loopback without TLS. Whoever can reach them can use the cluster.</summary>
    public bool Insecure { get; init; }

    /// <summary>Lists the nodes and runs without joining them, as `metacluster status --json` does.</summary>
    /// <param name="wait">How long to wait for an answer. By default, ten seconds.</param>
    /// <param name="listener">Is warned of peers that were refused.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    /// <exception cref="SessionException">No cluster answered.</exception>
    public Task<JsonElement> StatusAsync(
        TimeSpan? wait = null, ISessionListener? listener = null, CancellationToken cancellationToken = default) =>
        Boundary.CrossAsync(async () =>
        {
            var lines = await Census
                .TakeAsync(Settings(needsSeed: true), wait ?? DefaultWait, new Relay(listener).Warn, cancellationToken)
                .ConfigureAwait(false);
            var status = new JsonObject { ["format"] = 1, ["members"] = new JsonArray([.. lines.Select(Member)]) };
            return JsonElement.Parse(status.ToJsonString());
        });

    internal static HostPort Address(string option, string text, int lowestPort) =>
        HostPort.Parse(text) is { } address && address.Port >= lowestPort
            ? address
            : throw Needs(option, "HOST:PORT, such as 127.0.0.1:7400", text);

    internal NetworkSettings Settings(bool needsSeed)
    {
        if (needsSeed && Seeds.Count == 0)
        {
            throw new CaseException("--seed is missing: give the address of a node.");
        }

        if (Tls is not null && Insecure)
        {
            throw new CaseException("Give --tls or --insecure, not both.");
        }

        return new([.. Seeds.Select(seed => Address("--seed", seed, lowestPort: 1))])
        {
            Listen = Listen is null ? null : Address("--listen", Listen, lowestPort: 0),
            Advertise = Advertise is null ? null
                : HostPort.Parse(Advertise, 0) ?? throw Needs("--advertise", "HOST or HOST:PORT", Advertise),
            Tls = Tls is null ? null : MutualTls.Load(Tls),
            Insecure = Insecure,
        };
    }

    private static CaseException Needs(string option, string form, string text) =>
        new($"{option} needs {form}, not {Spelling.Quote(text)}.");

    private static JsonObject Member(MemberStatusLine line) => new()
    {
        ["address"] = line.Member.Address.ToString(),
        ["role"] = line.Member.IsWorker ? "node" : "run",
        ["state"] = line.Member.State.ToString().ToLowerInvariant(),
        ["threads"] = line.Report?.Threads,
        ["memory"] = line.Report?.Memory,
        ["solves"] = line.Report?.Jobs,
        ["blocks"] = line.Report?.Blocks,
        ["steps"] = line.Report?.Steps,
        ["points"] = line.Report?.Points,
        ["bytes_received"] = line.Report?.BytesIn,
        ["bytes_sent"] = line.Report?.BytesOut,
    };
}
