using static MetaCluster.Files.Materials.PublishedFormula;

namespace MetaCluster.Files.Materials;

/// <summary>
/// A material that is known by name. Form says which sample was measured. The formulas' ranges adjoin, in rising order.
/// </summary>
internal sealed record CommonMaterial(string Name, string Form, params PublishedFormula[] Formulas)
{
    private const string Rakic = "Rakić et al., Appl. Opt. 37, 5271 (1998)", Metal = "Brendel–Bormann fit";

    public static IReadOnlyList<CommonMaterial> All { get; } =
    [
        new("silica", "fused", Numbered(
            "Malitson, J. Opt. Soc. Am. 55, 1205 (1965)", 0.21, 3.71, 1,
            [0, 0.6961663, 0.0684043, 0.4079426, 0.1162414, 0.8974794, 9.896161])),
        new("BK7", "N-BK7", Numbered(
            "the SCHOTT catalogue (2017)", 0.3, 2.5, 2,
            [0, 1.03961212, 0.00600069867, 0.231792344, 0.0200179144, 1.01046945, 103.560653])),
        new("sapphire", "crystal, ordinary ray", Numbered(
            "Malitson and Dodge, J. Opt. Soc. Am. 62, 1405 (1972)", 0.2, 5, 1,
            [0, 1.4313493, 0.0726631, 0.65054713, 0.1193242, 5.3414021, 18.028251])),
        new("silicon nitride", "Si3N4 film", Numbered(
            "Luke et al., Opt. Lett. 40, 4823 (2015)", 0.31, 5.504, 1, [0, 3.0249, 0.1353406, 40314, 1239.842])),

        // The paper leaves out the background. This one gives the 2.43 at 532 nm that metalenses are designed with.
        new("titanium dioxide", "amorphous ALD film", new PublishedFormula(
            "Devlin et al., PNAS (2016), doi:10.1073/pnas.1611740113", 0.25, 1,
            new TaucLorentz(amplitude: 422.4, resonance: 3.819, width: 1.434, gap: 3.456, background: 2.13).Index)),
        new("crystalline silicon", "undoped", CrystallineSilicon.Formulas),
        new("amorphous silicon", "a film that absorbs more than hydrogenated ones", new PublishedFormula(
            "Jellison and Modine, Appl. Phys. Lett. 69, 371 (1996)", 0.21, 2,
            new TaucLorentz(amplitude: 122, resonance: 3.45, width: 2.54, gap: 1.2, background: 1.15).Index)),

        // The formula is given from 0.35 µm, but knows nothing of the band edge there.
        new("gallium nitride", "wurtzite, ordinary ray", Numbered(
            "Barker and Ilegems, Phys. Rev. B 7, 743 (1973)", 0.4, 10, 1, [2.6, 1.75, 0.256, 4.1, 17.86])),
        new("PMMA", "20 °C", Numbered(
            "Beadie et al., Appl. Opt. 54, F139 (2015)", 0.42, 1.62, 3,
            [2.1778, 6.1209e-3, 2, -1.5004e-3, 4, 2.3678e-2, -2, -4.2137e-3, -4, 7.3417e-4, -6, -4.5042e-5, -8])),
        new("water", "20 °C", Numbered(
            "Daimon and Masumura, Appl. Opt. 46, 3811 (2007)", 0.182, 1.129, 2,
            [
                0, 0.5684027565, 5.101829712e-3, 0.1726177391, 1.821153936e-2,
                2.086189578e-2, 2.620722293e-2, 0.1130748688, 10.69792721,
            ])),
        new("gold", Metal, new PublishedFormula(Rakic, 0.248, 6.2, new BrendelBormann(
            9.03, (0.770, 0.050), (0.054, 0.074, 0.218, 0.742), (0.050, 0.035, 2.885, 0.349),
            (0.312, 0.083, 4.069, 0.830), (0.719, 0.125, 6.137, 1.246), (1.648, 0.179, 27.97, 1.795)).Index)),
        new("silver", Metal, new PublishedFormula(Rakic, 0.248, 12.4, new BrendelBormann(
            9.01, (0.821, 0.049), (0.050, 0.189, 2.025, 1.894), (0.133, 0.067, 5.185, 0.665),
            (0.051, 0.019, 4.343, 0.189), (0.467, 0.117, 9.809, 1.170), (4.000, 0.052, 18.56, 0.516)).Index)),
        new("aluminium", Metal, new PublishedFormula(Rakic, 0.062, 248, new BrendelBormann(
            14.98, (0.526, 0.047), (0.213, 0.312, 0.163, 0.013), (0.060, 0.315, 1.561, 0.042),
            (0.182, 1.587, 1.827, 0.256), (0.014, 2.145, 4.495, 1.735)).Index)),
    ];

    public double Least => Formulas[0].Least;

    public double Most => Formulas[^1].Most;

    /// <summary>The formula for a wavelength: at a joint the one without doubt, and outside the nearest.</summary>
    public PublishedFormula At(double wavelength) =>
        Formulas.Where(formula => formula.Covers(wavelength)).MinBy(formula => formula.Doubt is not null)
            ?? Formulas[wavelength < Least ? 0 : ^1];
}
