using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace MetaCluster.Cluster.Network;

/// <summary>
/// This process's certificate, and the authority that must have signed each peer's. The system's own authorities count for nothing.
/// Host names are not checked, since a node's address is seldom known when its certificate is made.
/// </summary>
internal sealed class MutualTls(X509Certificate2 certificate, X509Certificate2Collection authorities)
{
    private static readonly string[] s_usages = ["1.3.6.1.5.5.7.3.1", "1.3.6.1.5.5.7.3.2"];

    public X509Certificate2 Certificate => certificate;

    /// <summary>Reads tls.crt, tls.key and ca.crt, in PEM, as a Kubernetes secret lays them out.</summary>
    /// <exception cref="SettingException">They cannot be read, or peers would refuse the certificate.</exception>
    public static MutualTls Load(string directory)
    {
        string Read(string name)
        {
            try
            {
                return File.ReadAllText(Path.Combine(directory, name));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                throw new SettingException("--tls", $"the folder must hold tls.crt, tls.key and ca.crt. {error.Message}");
            }
        }

        try
        {
            string own = Read("tls.crt");
            using var pem = X509Certificate2.CreateFromPem(own, Read("tls.key"));
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPem(Read("ca.crt"));

            // Windows cannot use a key that was read from PEM until it has been through PKCS #12.
            var tls = new MutualTls(X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), authorities);
            string? objection = authorities.Count == 0 ? "ca.crt holds no certificate in PEM" : tls.Objection(pem);
            return objection is null ? tls : throw new SettingException("--tls", $"peers would refuse {Path.Combine(directory, "tls.crt")}: {objection}.");
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new SettingException("--tls", $"{directory} must hold certificates and the matching unencrypted key, in PEM. {error.Message}");
        }
    }

    /// <summary>Why the peer is refused, or null.</summary>
    public string? Objection(X509Certificate2? peer)
    {
        if (peer is null)
        {
            return "it showed no certificate";
        }

        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        (policy.TrustMode, policy.RevocationMode, policy.DisableCertificateDownloads) = (X509ChainTrustMode.CustomRootTrust, X509RevocationMode.NoCheck, true);
        policy.CustomTrustStore.AddRange(authorities);
        Array.ForEach(s_usages, usage => policy.ApplicationPolicy.Add(new Oid(usage)));
        if (chain.Build(peer))
        {
            return null;
        }

        var faults = chain.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, status) => all | status.Status);
        return faults switch
        {
            X509ChainStatusFlags.NotTimeValid => "the certificate or its authority has expired, or is not valid yet",
            X509ChainStatusFlags.NotValidForUsage => "the certificate must allow both serverAuth and clientAuth",
            _ => "the certificate is not signed by the authority in ca.crt",
        };
    }
}
