using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MetaCluster.Cluster.Network;
using MetaCluster.Cluster.Tests.Processes;

namespace MetaCluster.Cluster.Tests.Network;

/// <summary>Certificates as users have them, in real handshakes.</summary>
public sealed class CertificateTests
{
    [Fact]
    public async Task IntermediatesTravelWithTheirCertificates()
    {
        using Authority root = new(), one = new(root), other = new(root);
        Assert.True(await MeetAsync(one.Issue(), other.Issue()));
        Assert.True(await MeetAsync(one.Issue(), root.Issue()));
    }

    [Fact]
    public async Task AnIntermediateInCaCrtAdmitsItsOwnAlone()
    {
        using Authority root = new(), ours = new(root), sibling = new(root);
        using Authority otherRoot = new(), namesake = new(otherRoot);
        string Narrow()
        {
            string folder = ours.Issue();
            File.WriteAllText(Path.Combine(folder, "ca.crt"), ours.Pem);
            return folder;
        }

        // It claims our intermediate as its issuer, which has the same name as its own.
        string pretender = namesake.Issue();
        var credentials = new Credentials(PemFiles.Read(Narrow()), "");
        using var leaf = X509Certificate2.CreateFromPem(PemFiles.Read(pretender).Certificates);
        Assert.Contains("not signed", credentials.Objection(leaf, []));

        Assert.True(await MeetAsync(Narrow(), Narrow()));
        foreach (string outsider in (string[])[sibling.Issue(), root.Issue(), namesake.Issue(alsoTrusting: root)])
        {
            Assert.False(await MeetAsync(Narrow(), outsider));
            Assert.False(await MeetAsync(outsider, Narrow()));
        }
    }

    [Fact]
    public async Task AnExpiredCertificateIsNotReadyUntilItIsRenewedInPlace()
    {
        using var authority = new Authority();
        var (folder, tls) = Brief(authority);
        var lines = new ConcurrentQueue<string>();
        await using var node = await Node.StartAsync(new([]) { Tls = tls }, 1, lines.Enqueue, new Toy().Numerics);
        var caller = new Dialer(new([]) { Tls = MutualTls.Load(authority.Issue()) }, _ => { });
        Task Says(string words) => Bench.Until(() => lines.Any(line => line.Contains(words, StringComparison.Ordinal)));

        await Bench.Until(() => node.HasJoined);
        await Says("expired at");
        Assert.False(node.IsReady);
        await Bench.Until(() => caller.IdentifyAsync(node.Address).Result is null);

        Copy(authority.Issue(), folder, "tls.crt", "tls.key");
        Assert.True(node.IsReady);
        Assert.Equal(node.Address, (await caller.IdentifyAsync(node.Address))?.Address);
        await Says("Using the new certificates");
    }

    [Fact]
    public async Task AHalfWrittenRenewalKeepsTheOldAndANewAuthorityTakesEffect()
    {
        using Authority old = new(), next = new();
        string folder = old.Issue(), renewed = next.Issue();
        var tls = MutualTls.Load(folder);
        Copy(renewed, folder, "tls.key");
        Assert.StartsWith("Keeping the old certificate", tls.Review());
        Assert.True(await MeetAsync(tls, MutualTls.Load(old.Issue())));

        Copy(renewed, folder, "tls.crt", "ca.crt");
        Assert.True(await MeetAsync(tls, MutualTls.Load(next.Issue())));
        Assert.False(await MeetAsync(tls, MutualTls.Load(old.Issue(alsoTrusting: next))));
    }

    [Fact]
    public async Task TheScriptNamesItsCurveWhereOpensslWouldSpellItOut()
    {
        using var shell = new Shell();
        Assert.SkipUnless(await shell.CanAsync("openssl version"), "It needs bash and OpenSSL.");

        // This openssl has LibreSSL's default, which a later option overrides.
        string output = await shell.RunAsync("""
            real=$(command -v openssl)
            openssl() {
              [[ $1 == req ]] && set -- req -pkeyopt ec_param_enc:explicit "${@:2}"
              "$real" "$@"
            }
            export real && export -f openssl
            bash "$BUILT/make-certificates" made && bash "$BUILT/make-certificates" made
            mkdir old && cd old
            openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=old \
              -keyout ca.key -out ca.crt
            cp ca.crt tls.crt && cp ca.key tls.key
            ! bash "$BUILT/make-certificates" .
            """);
        string made = Path.Combine(shell.Folder, "made", "node");
        Assert.True(await MeetAsync(made, made));
        Assert.Contains("Use a new folder", output);
        var error = Assert.Throws<SettingException>(() => MutualTls.Load(Path.Combine(shell.Folder, "old")));
        Assert.Contains("explicit curve parameters", error.Message);
    }

    /// <summary>A certificate that lasts only as long as this machine needs to load it.</summary>
    private static (string Folder, MutualTls Tls) Brief(Authority authority, double seconds = 2)
    {
        try
        {
            string folder = authority.Issue(days: TimeSpan.FromSeconds(seconds).TotalDays);
            return (folder, MutualTls.Load(folder));
        }
        catch (SettingException) when (seconds < 60)
        {
            return Brief(authority, 2 * seconds);
        }
    }

    private static void Copy(string from, string to, params string[] names) =>
        Array.ForEach(names, name => File.Copy(Path.Combine(from, name), Path.Combine(to, name), overwrite: true));

    private static Task<bool> MeetAsync(string listening, string calling) =>
        MeetAsync(MutualTls.Load(listening), MutualTls.Load(calling));

    private static async Task<bool> MeetAsync(MutualTls listening, MutualTls calling)
    {
        var loopback = new IPEndPoint(IPAddress.Loopback, 0);
        using var listener = new Listener(new(loopback, loopback), listening, _ => { });
        var dialer = new Dialer(new([]) { Tls = calling }, _ => { });
        return await dialer.IdentifyAsync(listener.Identity.Address) is not null;
    }
}
