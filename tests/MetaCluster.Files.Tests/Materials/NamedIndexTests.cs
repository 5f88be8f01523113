using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;
using MetaCluster.Files.Materials;

namespace MetaCluster.Files.Tests.Materials;

public sealed class NamedIndexTests : MaterialBench
{
    [Theory]
    [InlineData("silica", "Fused Silica|fused_silica| FUSED-SILICA |SiO2|SiO₂")]
    [InlineData("BK7", "bk7|N-BK7|n_bk7")]
    [InlineData("sapphire", "Al2O3")]
    [InlineData("silicon nitride", "Si3N4|SiN|sin|silicon_nitride")]
    [InlineData("titanium dioxide", "TiO2|titania")]
    [InlineData("crystalline silicon", "c-Si|c_si|Si|silicon")]
    [InlineData("amorphous silicon", "a-Si|a–Si|Amorphous  Silicon")]
    [InlineData("gallium nitride", "GaN")]
    [InlineData("gold", "Au")]
    [InlineData("silver", "AG")]
    [InlineData("aluminium", "Al|aluminum")]
    public void AnAliasIsTheSameMaterial(string name, string aliases) => Assert.All(
        aliases.Split('|'),
        alias => Assert.Equal(Read($"{{ material = '{name}' }}", At(0.6)), Read($"'{alias}'", At(0.6))));

    [Fact]
    public void TheNoteGivesTheIndexAndItsSource()
    {
        Read("'SiO2'", At(633, "nm"));
        Assert.Equal(
            "At 633 nm, silica (fused) has n = 1.45701 and no k, so it is lossless. "
                + "Source: Malitson, J. Opt. Soc. Am. 55, 1205 (1965).",
            Assert.Single(Said.Notes));
        Read("'c-Si'", At(0.94));
        Assert.Matches(@"n = 3\.61\d+ and k = 0\.0011\d+\. Source: n of Deinega.*k of Timans", Said.Notes[1]);
        Assert.Equal(2, Said.Notes.Count);
        Read("'Si'", At(0.94));
        Says(Said.Notes, "'Si' is taken as crystalline silicon");
    }

    [Fact]
    public void OutsideItsRangeAFormulaWarnsAndIsUsed()
    {
        Near(1.318, Read("'water'", At(1550, "nm")), 0.005);
        Says(Said.Warnings, "At 1550 nm the index of water is in doubt. Its formula holds only from 182 to 1129 nm.");
    }

    [Theory]
    [InlineData("silica", 9.896161, "is at a pole. It holds from 0.21 to 3.71 um")]
    [InlineData("water", 3.271, "is at a pole")]
    [InlineData("c-Si", 0.2747, "is at a pole")]
    [InlineData("silica", 9, "At 9 um the formula for silica gives no passive, finite index")]
    [InlineData("PMMA", 10, "no passive, finite index")]
    [InlineData("gold", 1e-300, "no passive, finite index")]
    public void APoleOrNoIndexIsAnError(string name, double microns, string cause) =>
        Refused(() => Read($"'{name}'", At(microns)), cause, 2);

    [Fact]
    public void LossFollowsTheConventionAndMayBeLeftOut()
    {
        var engineering = At(0.633) with { Convention = TimeConvention.Engineering };
        Near(new(0.196, 3.26), Read("'gold'", At(0.633)), 0.01);
        Near(new(0.196, -3.26), Read("'gold'", engineering), 0.01);
        Assert.False(double.IsNegative(Read("'silica'", engineering).Imaginary));
        Near(3.7088, Read("{ material = 'a-Si', lossless = true }", At(0.94)), 1e-4);
        Says(Said.Notes, "k = 0.0135, which is left out");
        Assert.Empty(Said.Warnings);
        Near(0.196, Read("{ material = 'gold', lossless = true }", At(0.633)), 0.001);
        Says(Said.Warnings, "with lossless = true it is no metal");
    }

    [Fact]
    public void AHalfSpaceDropsATraceOfLoss()
    {
        var entry = Parse("'c-Si'").Entry;
        Assert.InRange(RefractiveIndex.Read(entry, At(1.15), Said).Imaginary, 1e-6, 1e-5);
        Assert.Equal(0, RefractiveIndex.ReadHalfSpace(entry, At(1.15), Said).Imaginary);
        Says(Said.Notes, "taken as 0 in a half space");
        Assert.InRange(RefractiveIndex.ReadHalfSpace(entry, At(0.94), Said).Imaginary, 1e-3, 2e-3);
    }

    [Fact]
    public void ASweptWavelengthFollowsTheDispersion()
    {
        var file = Case("'BK7'");
        Near(1.5168, file.Load().Problem.Media.Below!.Value, 1e-5);
        var swept = file.Load(new Dictionary<string, double> { ["wavelength"] = 486.1327 });
        Near(1.52238, swept.Problem.Media.Below!.Value, 1e-5);
        Says(swept.Notes, "At 486.133 nm, titanium dioxide (amorphous ALD film)");
    }

    [Theory]
    [InlineData("'water'", "water = 1.25", 1.25)]
    [InlineData("'2*water'", "water = 1.25", 2.5)]
    [InlineData("'a-Si'", "a = 5\nSi = 3", 2)]
    [InlineData("'a-Si'", "a = 5", 4.3)]
    [InlineData("{ material = 'water' }", "water = 1.25", 1.333)]
    public void AParameterWinsOverABareName(string index, string parameters, double n)
    {
        var loaded = Case(index, parameters).Load();
        Assert.Equal(n, loaded.Problem.Media.Below!.Value.Real, 0.01 * n);
        Assert.Empty(loaded.Warnings);
    }

    [Fact]
    public void AParameterInAnotherLetterCaseIsPointedOut() =>
        Says(Case("'Water'", "water = 1.25").Load().Warnings, "and not as the parameter 'water'");

    [Theory]
    [InlineData("'silcia'", "structure.below: Unknown name 'silcia'. Did you mean 'silica'?")]
    [InlineData("'amorphus silicon'", "Did you mean 'amorphous silicon'?")]
    [InlineData("'a-Si:H'", "Did you mean 'a-Si'?")]
    [InlineData("'n_sbu'", "Did you mean 'n_sub'?")]
    [InlineData("'diamond'", "Known materials: silica, BK7, sapphire")]
    [InlineData("'n_sub - dn'", "Unknown name 'dn'")]
    [InlineData("'sqrt'", "sqrt is a function")]
    [InlineData("'1.01*silica'", "'silica' is a material, and not a number for a formula")]
    [InlineData("'amorphous silicon + 0.01i'", "'amorphous silicon' is a material")]
    [InlineData("'abs(a-Si)'", "'a-Si' is a material")]
    [InlineData("'gold(633)'", "'gold' is a material")]
    [InlineData("'2*golden'", "Unknown name 'golden'")]
    [InlineData("{ material = 'glod' }", "structure.below.material: Unknown material 'glod'. Did you mean 'gold'?")]
    [InlineData("{ material = '' }", "Unknown material ''")]
    [InlineData("{ material = 1.5 }", "Expected text in quotes")]
    [InlineData("{ materail = 'gold' }", "Did you mean 'material'?")]
    [InlineData("{ material = 'gold', file = 'gold.yml' }", "not both")]
    [InlineData("{ material = 'gold', unit = 'nm' }", "Unknown key 'unit'")]
    [InlineData("{ material = 'gold', lossless = 1 }", "true or false")]
    public void AFaultIsNamedAndPlaced(string index, string cause) =>
        Refused(() => Case(index, "n_sub = 1.5").Load(), cause, 4);

    [Fact]
    public void ANameNeedsAUnitAndAStructure()
    {
        Refused(() => Read("'gold'", At(0.6, null)), "The case has no unit", 2);
        var error = Assert.Throws<InputException>(() => Case("'n'", "n = 'silica'").Load());
        Assert.Contains("parameters.n: 'silica' is a material", error.Cause, StringComparison.Ordinal);
    }

    private CaseFile Case(string below, string parameters = "") => Open(
        $"wavelength = 587.5618\nunit = 'nm'\n[structure]\nbelow = {below}\n"
        + $"layer = {{ thickness = 100, index = 'TiO2' }}\n[parameters]\n{parameters}\n");
}
