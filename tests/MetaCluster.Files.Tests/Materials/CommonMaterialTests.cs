using MetaCluster.Files.Formulas;
using MetaCluster.Files.Materials;

namespace MetaCluster.Files.Tests.Materials;

/// <summary>Holds the published formulas to figures from elsewhere.</summary>
public sealed class CommonMaterialTests : MaterialBench
{
    [Theory]
    [InlineData("silica", 0.5875618, 1.4585, 1e-4)] // nd of the catalogues
    [InlineData("silica", 1.55, 1.4440, 1e-4)]
    [InlineData("BK7", 0.5875618, 1.5168, 1e-5)]
    [InlineData("BK7", 0.4861327, 1.52238, 1e-5)]
    [InlineData("sapphire", 0.5875618, 1.76823, 1e-4)] // Malitson 1962
    [InlineData("sapphire", 1.064, 1.75454, 1e-4)]
    [InlineData("silicon nitride", 0.633, 2.019, 0.025)] // Beliaev 2022
    [InlineData("silicon nitride", 1.55, 1.990, 0.01)]
    [InlineData("titanium dioxide", 0.532, 2.43, 0.005)] // as in metalenses
    [InlineData("titanium dioxide", 0.405, 2.663, 0.045)] // Siefke 2016
    [InlineData("titanium dioxide", 0.8, 2.341, 0.015)]
    [InlineData("gallium nitride", 0.4, 2.561, 0.01)] // Lin 1993
    [InlineData("gallium nitride", 0.633, 2.378, 0.01)]
    [InlineData("PMMA", 0.5875618, 1.4906, 0.002)] // Sultanova 2009
    [InlineData("water", 0.5893, 1.333, 5e-4)]
    [InlineData("water", 1.06, 1.326, 0.002)] // Hale and Querry 1973
    [InlineData("crystalline silicon", 1.2, 3.520, 0.002)] // Green 2008
    [InlineData("crystalline silicon", 1.31, 3.502, 0.002)]
    [InlineData("crystalline silicon", 1.55, 3.4757, 0.001)] // Li's table
    [InlineData("amorphous silicon", 1.55, 3.48, 0.025)] // Pierce and Spicer 1972
    public void AClearMaterialHasItsKnownIndex(string name, double microns, double n, double tolerance)
    {
        var index = Named(name, microns);
        Assert.Equal(n, index.Real, tolerance);
        Assert.Equal(0, index.Imaginary);
        Assert.Empty(Said.Warnings);
    }

    [Theory]
    [InlineData("c-Si", 0.4, 5.613, 0.296, 0.007, 0.05)] // Green 2008
    [InlineData("c-Si", 0.53, 4.151, 0.0331, 0.007, 0.05)]
    [InlineData("c-Si", 0.63, 3.879, 0.0164, 0.007, 0.05)]
    [InlineData("c-Si", 0.85, 3.641, 0.003612, 0.007, 0.08)]
    [InlineData("c-Si", 0.94, 3.595, 0.001369, 0.007, 0.15)]
    [InlineData("c-Si", 1.06, 3.553, 9.36e-5, 0.007, 0.25)]
    [InlineData("a-Si", 0.4133, 4.38, 2.02, 0.01, 0.03)] // Pierce and Spicer 1972
    [InlineData("a-Si", 0.6199, 4.23, 0.461, 0.01, 0.03)]
    [InlineData("a-Si", 0.8266, 3.86, 0.0812, 0.01, 0.07)]
    [InlineData("TiO2", 0.3, 3.326, 0.892, 0.04, 0.1)] // Siefke 2016
    [InlineData("gold", 0.6168, 0.21, 3.272, 0.1, 0.06)] // Johnson and Christy 1972
    [InlineData("gold", 1.61, 0.56, 11.21, 0.15, 0.09)]
    [InlineData("silver", 0.6168, 0.06, 4.152, 1.7, 0.12)]
    [InlineData("aluminium", 0.61993, 1.366, 7.4052, 0.14, 0.04)] // Rakić 1995
    [InlineData("aluminium", 1.5498, 1.5782, 15.656, 0.05, 0.04)]
    [InlineData("gold", 0.72117, 0.16966, 4.0644, 1e-4, 1e-4)] // the same fits, as refractiveindex.info has them
    [InlineData("gold", 6.1992, 5.1922, 38.728, 1e-4, 1e-4)]
    [InlineData("silver", 0.24797, 0.84863, 1.192, 1e-4, 1e-4)]
    [InlineData("silver", 0.90756, 0.20878, 5.7304, 1e-4, 1e-4)]
    [InlineData("aluminium", 0.97049, 1.612, 8.9296, 1e-4, 1e-4)]
    [InlineData("aluminium", 15.84, 39.728, 121.56, 1e-4, 1e-4)]
    public void AnAbsorberHasItsKnownIndex(
        string name, double microns, double n, double k, double shareOfN, double shareOfK)
    {
        var index = Named(name, microns);
        Assert.Equal(n, index.Real, shareOfN * n);
        Assert.Equal(k, index.Imaginary, shareOfK * k);
    }

    [Fact]
    public void EveryMaterialIsPassiveOverItsRangeAndWarnsBeyond()
    {
        Assert.Equal(MaterialNames.All, CommonMaterial.All.Select(material => material.Name));
        foreach (var material in CommonMaterial.All)
        {
            var entry = Parse($"{{ material = '{material.Name}' }}").Entry;
            int Warnings(double microns)
            {
                var remarks = new Remarks();
                var index = RefractiveIndex.Read(entry, At(1000 * microns, "nm"), remarks);
                Assert.True(index is { Real: > 0 and < 500, Imaginary: >= 0 and < 600 }, $"{material.Name} {microns}");
                return remarks.Warnings.Count;
            }

            for (int i = 0; i <= 300; i++)
            {
                double microns = material.Least * Math.Pow(material.Most / material.Least, i / 300.0);
                bool atEdge = material.Name == "crystalline silicon" && microns is > 1 and < 1.2;
                Assert.Equal(atEdge ? 1 : 0, Warnings(microns));
            }

            Assert.Equal((1, 1), (Warnings(0.99 * material.Least), Warnings(1.01 * material.Most)));
        }
    }

    [Fact]
    public void SiliconsFormulasJoinAndItsBandEdgeWarns()
    {
        double[] joints = [0.75, 1, 1.2];
        Assert.All(joints, joint => Named("c-Si", joint));
        Assert.Empty(Said.Warnings);
        Assert.All(joints, joint => Near(Named("c-Si", joint - 1e-6), Named("c-Si", joint + 1e-6), 1e-3));
        Assert.All(
            joints, joint => Assert.Equal(Named("c-Si", joint - 1e-6).Real, Named("c-Si", joint + 1e-6).Real, 1e-5));
        Assert.Equal(3.54, Named("c-Si", 1.1071).Real, 0.02);
        Says(Said.Warnings, "At 1.1071 um the index of crystalline silicon is in doubt. No formula gives n");
    }

    [Fact]
    public void AmorphousSiliconServesAt940Nanometres()
    {
        var index = Named("a-Si", 0.94);
        Assert.Equal(3.70, index.Real, 0.02);
        Assert.Equal(0.0135, index.Imaginary, 1e-4);
        Assert.Empty(Said.Warnings);
    }

    [Fact]
    public void ATaucLorentzOscillatorIsSmoothAtItsGap()
    {
        var film = new TaucLorentz(122, 3.45, 2.54, gap: SpectralUnit.ElectronVolt, background: 1);
        Near(film.Index(1 + 1e-9), film.Index(1), 1e-7);
        Near(film.Index(1 - 1e-9), film.Index(1), 1e-7);
    }

    private Complex Named(string name, double microns) => Read($"'{name}'", At(microns));
}
