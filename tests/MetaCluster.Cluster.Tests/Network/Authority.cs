using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace MetaCluster.Cluster.Tests.Network;

/// <summary>A certificate authority that issues folders for --tls. All roots have one name, as do all others.</summary>
internal sealed class Authority : IDisposable
{
    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory();
    private readonly Authority? _parent;
    private readonly X509Certificate2 _certificate;

    public Authority(Authority? parent = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(parent is null ? "CN=root" : "CN=middle", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        var now = DateTimeOffset.UtcNow;
        _parent = parent;
        _certificate = parent is null
            ? request.CreateSelfSigned(now.AddDays(-10), now.AddDays(10))
            : request.Create(parent._certificate, now.AddDays(-9), now.AddDays(9), Serial()).CopyWithPrivateKey(key);
    }

    public string Pem => _certificate.ExportCertificatePem() + "\n";

    /// <summary>As cert-manager has it: the intermediate in tls.crt, and the root in ca.crt.</summary>
    public string Issue(Authority? alsoTrusting = null, double days = 1, string? onlyUsage = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test node", key, HashAlgorithmName.SHA256);
        if (onlyUsage is not null)
        {
            request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(onlyUsage)], critical: false));
        }

        var now = DateTimeOffset.UtcNow;
        using var issued = request.Create(_certificate, now.AddDays(-5), now.AddDays(days), Serial());
        string folder = _root.CreateSubdirectory(Path.GetRandomFileName()).FullName;
        string intermediate = _parent is null ? "" : Pem;
        File.WriteAllText(Path.Combine(folder, "tls.crt"), $"{issued.ExportCertificatePem()}\n{intermediate}");
        File.WriteAllText(Path.Combine(folder, "tls.key"), key.ExportPkcs8PrivateKeyPem());
        File.WriteAllText(Path.Combine(folder, "ca.crt"), (_parent ?? this).Pem + alsoTrusting?.Pem);
        return folder;
    }

    public void Dispose()
    {
        _certificate.Dispose();
        _root.Delete(recursive: true);
    }

    private static byte[] Serial() => Guid.NewGuid().ToByteArray();
}
