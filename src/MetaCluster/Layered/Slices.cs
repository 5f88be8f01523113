namespace MetaCluster.Layered;

/// <summary>
/// Finds the thin layers that together draw one shape: the steps of a slope, or rows of pixels. A corner of such a
/// layer disturbs the field over no more than its thickness, so it needs far less than a ridge's corner does.
/// </summary>
internal static class Slices
{
    /// <summary>In radians of its densest material: the reach of a tall ridge's corner, and so what is thin.</summary>
    public const double Reach = 3;

    /// <summary>Fewer patterned layers than this are cheap to grade one by one.</summary>
    public const int Fewest = 8;

    /// <summary>Their numbers, ascending. A layer that touches a film or a metal is none.</summary>
    public static int[] Of(Geometry geometry)
    {
        var (stack, sections) = (geometry.Stack, geometry.Sections);
        static bool IsDielectric(Complex epsilon) => epsilon.Real > Math.Abs(epsilon.Imaginary);
        bool IsPlain(CrossSection section, int face) => stack.Around(section, face) is var (over, under)
            && IsDielectric(over) && IsDielectric(under) && section.Interfaces[face] == Interface.Bare;
        bool IsSlice(int layer) => sections.All(section => IsPlain(section, layer) && IsPlain(section, layer + 1)
            && stack.Thicknesses[layer] * Math.Sqrt(section.Permittivities[layer].Magnitude) <= Reach);
        bool IsPatterned(int layer) => sections.Any(s => s.Permittivities[layer] != sections[0].Permittivities[layer]);

        int[] thin = [.. Enumerable.Range(0, stack.Thicknesses.Length).Where(IsSlice)];
        return thin.Count(IsPatterned) >= Fewest ? thin : [];
    }
}
