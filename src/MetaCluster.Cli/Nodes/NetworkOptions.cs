using System.CommandLine;
using MetaCluster.Cluster.Network;
using MetaCluster.Files.Input;

namespace MetaCluster.Cli.Nodes;

/// <summary>The options of every command that talks to a cluster.</summary>
internal sealed class NetworkOptions
{
    private readonly Option<string[]> _seeds = Checked.Address<string[]>("--seed", "A node of the cluster. A name stands for all its addresses. May be repeated.", lowestPort: 1);

    private readonly Option<string> _listen = Checked.Address<string>("--listen", "Where to listen. By default, a free port on the way to the seed. 0.0.0.0 is every address.", lowestPort: 0);

    private readonly Option<string> _advertise = Checked.Text<string>(
        "--advertise", "HOST[:PORT]", "The address that peers must use, if it is not that of --listen.", "HOST or HOST:PORT", text => HostPort.Parse(text, 0) is not null);

    private readonly Option<string> _tls = new("--tls") { HelpName = "DIR", Description = "Use mutual TLS, with tls.crt, tls.key and ca.crt of this folder." };

    private readonly Option<bool> _insecure = new("--insecure") { Description = "Allow addresses other than loopback without TLS. Whoever can reach them can use the cluster." };

    public NetworkOptions(Command command, bool listens)
    {
        All = listens ? [_seeds, _listen, _advertise, _tls, _insecure] : [_seeds, _tls, _insecure];
        Array.ForEach(All, command.Add);
        command.Validators.Add(result =>
        {
            if (result.GetResult(_tls) is not null && result.GetResult(_insecure) is { Implicit: false })
            {
                result.AddError("Give --tls or --insecure, not both.");
            }
        });
    }

    public Option Seeds => _seeds;

    public Option Listen => _listen;

    public Option[] All { get; }

    /// <summary>Reports a setting that cannot be used as bad input, under its option's name.</summary>
    public static async Task<T> Blaming<T>(Func<Task<T>> action)
    {
        try
        {
            return await action();
        }
        catch (SettingException error)
        {
            throw new InputException(new Place(error.Option), error.Message);
        }
    }

    public bool HasSeeds(ParseResult parse) => parse.GetValue(_seeds) is [_, ..];

    public NetworkSettings Read(ParseResult parse) => new([.. (parse.GetValue(_seeds) ?? []).Select(seed => HostPort.Parse(seed)!)])
    {
        Listen = parse.GetValue(_listen) is { } listen ? HostPort.Parse(listen) : null,
        Advertise = parse.GetValue(_advertise) is { } advertise ? HostPort.Parse(advertise, 0) : null,
        Tls = parse.GetValue(_tls) is { } folder ? MutualTls.Load(folder) : null,
        Insecure = parse.GetValue(_insecure),
    };
}
