using System.Formats.Asn1;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace MetaCluster.Cluster.Network;

/// <summary>The text of tls.crt, tls.key and ca.crt, as a Kubernetes secret lays them out.</summary>
internal sealed record PemFiles(string Certificates, string Key, string Authorities)
{
    /// <exception cref="SettingException">They cannot be read.</exception>
    public static PemFiles Read(string directory)
    {
        try
        {
            string Text(string name) => File.ReadAllText(Path.Combine(directory, name));
            return new(Text("tls.crt"), Text("tls.key"), Text("ca.crt"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new SettingException("--tls", $"the folder must hold tls.crt, tls.key and ca.crt. {error.Message}");
        }
    }
}

/// <summary>
/// A certificate with its intermediates, and the authorities to which a peer's must lead. The system's own count for
/// nothing. Host names are not checked, since a node's address is seldom known when its certificate is made.
/// </summary>
internal sealed class Credentials
{
    private const string EllipticKey = "1.2.840.10045.2.1";
    private const string ServerAuth = "1.3.6.1.5.5.7.3.1", ClientAuth = "1.3.6.1.5.5.7.3.2";

    private readonly X509Certificate2Collection _authorities = [];

    /// <exception cref="SettingException">The files cannot be used, or peers would refuse them.</exception>
    public Credentials(PemFiles files, string directory)
    {
        Files = files;
        try
        {
            X509Certificate2Collection own = [];
            own.ImportFromPem(files.Certificates);
            _authorities.ImportFromPem(files.Authorities);
            if (own.Concat(_authorities).FirstOrDefault(HasExplicitCurve) is { } odd)
            {
                throw new SettingException("--tls", $"the certificate of {odd.Subject} in {directory} has explicit "
                    + "curve parameters, as LibreSSL writes them, and TLS needs a named curve. Make new ones with "
                    + "make-certificates, or with `-pkeyopt ec_param_enc:named_curve`.");
            }

            using var pem = X509Certificate2.CreateFromPem(files.Certificates, files.Key);
            (string? objection, Expiry) = Judge(pem, own);
            if (objection is not null)
            {
                string path = Path.Combine(directory, "tls.crt");
                throw new SettingException("--tls", $"peers would refuse {path}: {objection}.");
            }

            // Windows cannot use a key that was read from PEM until it has been through PKCS #12.
            var certificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
            Context = SslStreamCertificateContext.Create(certificate, [.. own, .. _authorities], offline: true);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException or NotSupportedException)
        {
            throw new SettingException("--tls", $"{directory} must hold certificates and the matching unencrypted "
                + $"key, of RSA or ECDSA, in PEM. {error.Message}");
        }
    }

    public PemFiles Files { get; }

    /// <summary>What is shown to peers.</summary>
    public SslStreamCertificateContext Context { get; }

    /// <summary>When the first certificate of the chain expires, in UTC.</summary>
    public DateTime Expiry { get; }

    /// <summary>It fetches nothing, whatever addresses a stranger's certificate names.</summary>
    public X509ChainPolicy Policy()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
            ApplicationPolicy = { new Oid(ServerAuth), new Oid(ClientAuth) },
        };
        policy.CustomTrustStore.AddRange(_authorities);
        return policy;
    }

    /// <summary>Why a peer that shows these is refused, or null.</summary>
    public string? Objection(X509Certificate2? peer, X509Certificate2Collection intermediates) =>
        peer is null ? "it showed no certificate" : Judge(peer, intermediates).Objection;

    private static bool HasExplicitCurve(X509Certificate2 certificate) =>
        certificate.GetKeyAlgorithm() == EllipticKey
        && Asn1Tag.TryDecode(certificate.GetKeyAlgorithmParameters(), out var tag, out _) && tag == Asn1Tag.Sequence;

    private (string? Objection, DateTime Expiry) Judge(X509Certificate2 leaf, X509Certificate2Collection intermediates)
    {
        if (_authorities.Count == 0)
        {
            return ("ca.crt holds no certificate in PEM", default);
        }

        using var chain = new X509Chain { ChainPolicy = Policy() };
        chain.ChainPolicy.ExtraStore.AddRange(intermediates);
        chain.Build(leaf);
        X509Certificate2[] links = [.. chain.ChainElements.Select(element => element.Certificate)];
        var faults = chain.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, status) => all | status.Status);

        // An authority in ca.crt need not be a root, though .NET wants the chain to go on to one.
        bool anchored = links.Any(link => _authorities.Any(known => known.RawData.SequenceEqual(link.RawData)));
        faults &= ~(X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.UntrustedRoot);
        string? objection = (anchored, faults) switch
        {
            (true, X509ChainStatusFlags.NoError) => null,
            (true, X509ChainStatusFlags.NotTimeValid) =>
                "the certificate or its authority has expired, or is not valid yet",
            (true, X509ChainStatusFlags.NotValidForUsage) =>
                "the certificate must allow both serverAuth and clientAuth",
            _ => "the certificate is not signed by the authority in ca.crt",
        };
        return (objection, links.Append(leaf).Min(link => link.NotAfter.ToUniversalTime()));
    }
}
