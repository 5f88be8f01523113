using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace MetaCluster.Cluster.Tests.Network;

/// <summary>A certificate authority that issues folders for --tls.</summary>
internal sealed class Authority : IDisposable
{
    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory();
    private readonly X509Certificate2 _certificate;

    public Authority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        _certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-10), DateTimeOffset.UtcNow.AddDays(10));
    }

    /// <summary>The holder trusts this authority, and the other one if there is one.</summary>
    public string Issue(Authority? alsoTrusting = null, int days = 1, string? onlyUsage = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test node", key, HashAlgorithmName.SHA256);
        if (onlyUsage is not null)
        {
            request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(onlyUsage)], critical: false));
        }

        using var issued = request.Create(_certificate, DateTimeOffset.UtcNow.AddDays(-5), DateTimeOffset.UtcNow.AddDays(days), Guid.NewGuid().ToByteArray());
        string folder = _root.CreateSubdirectory(Path.GetRandomFileName()).FullName;
        File.WriteAllText(Path.Combine(folder, "tls.crt"), issued.ExportCertificatePem());
        File.WriteAllText(Path.Combine(folder, "tls.key"), key.ExportPkcs8PrivateKeyPem());
        File.WriteAllText(Path.Combine(folder, "ca.crt"), $"{_certificate.ExportCertificatePem()}\n{alsoTrusting?._certificate.ExportCertificatePem()}");
        return folder;
    }

    public void Dispose()
    {
        _certificate.Dispose();
        _root.Delete(recursive: true);
    }
}
