using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace MetaCluster.Cluster.Network;

/// <summary>
/// The folder of --tls. It is read for each connection, so that certificates can be renewed in place.
/// While its files cannot be used, as when half of them are new, the last good ones serve.
/// </summary>
internal sealed class MutualTls
{
    private readonly Lock _lock = new();
    private readonly string _directory;
    private Credentials _credentials;
    private string? _news, _fault;

    private MutualTls(string directory) =>
        (_directory, _credentials) = (directory, new(PemFiles.Read(directory), directory));

    /// <summary>False while peers would refuse a new connection.</summary>
    public bool IsValid => DateTime.UtcNow <= Refresh().Expiry;

    /// <exception cref="SettingException">The files cannot be read, or peers would refuse them.</exception>
    public static MutualTls Load(string directory) => new(directory);

    /// <summary>Reads the folder. Returns a line for the user, or null while all is as it was at the start.</summary>
    public string? Review()
    {
        lock (_lock)
        {
            return !IsValid ? $"The certificate in {_directory} expired at {_credentials.Expiry:u}. "
                    + "No new connection can be made until it is renewed."
                : _fault is not null ? $"Keeping the old certificate: {_fault}"
                : _news;
        }
    }

    /// <summary>Both ends show a certificate, and check the other's. A failure closes the stream.</summary>
    public async Task<Stream> SecureAsync(
        Stream plain, bool isServer, Action<string> notice, CancellationToken cancellation)
    {
        var credentials = Refresh();
        bool Accepts(object sender, X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
        {
            var shown = chain?.ChainPolicy.ExtraStore ?? [];
            string? objection = credentials.Objection(certificate as X509Certificate2, shown);
            if (objection is not null)
            {
                notice($"Refused a peer: {objection}.");
            }

            return objection is null;
        }

        var stream = new SslStream(plain, leaveInnerStreamOpen: false, Accepts);
        try
        {
            await (isServer
                ? stream.AuthenticateAsServerAsync(ServerOptions(credentials), cancellation)
                : stream.AuthenticateAsClientAsync(ClientOptions(credentials), cancellation)).ConfigureAwait(false);
            return stream;
        }
        catch
        {
            await stream.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    // A resumed session would bring back an old certificate, and without its intermediates.
    private static SslServerAuthenticationOptions ServerOptions(Credentials credentials) => new()
    {
        ServerCertificateContext = credentials.Context,
        ClientCertificateRequired = true,
        CertificateChainPolicy = credentials.Policy(),
        AllowTlsResume = false,
    };

    private static SslClientAuthenticationOptions ClientOptions(Credentials credentials) => new()
    {
        TargetHost = "",
        ClientCertificateContext = credentials.Context,
        CertificateChainPolicy = credentials.Policy(),
        AllowTlsResume = false,
    };

    private Credentials Refresh()
    {
        lock (_lock)
        {
            try
            {
                if (PemFiles.Read(_directory) is var files && files != _credentials.Files)
                {
                    _credentials = new(files, _directory);
                    _news = $"Using the new certificates in {_directory}, valid until {_credentials.Expiry:u}.";
                }

                _fault = null;
            }
            catch (SettingException error)
            {
                _fault = error.Message;
            }

            return _credentials;
        }
    }
}
