namespace MetaCluster.Designs;

/// <summary>A few cells that stand for all those of a lattice.</summary>
/// <param name="Cells">About the origin, for even phases round a turn.</param>
/// <param name="Choices">Which of them stand for some points of one row.</param>
/// <param name="Rounding">The share of the field by which they may differ from the layout's own cells.</param>
internal sealed record Palette(ShapeSet Cells, Func<double[], double, int[]> Choices, double Rounding = 0)
{
    /// <summary>The nearest of so many even phases. Their number is a power of 2.</summary>
    public static int Entry(double phase, int entries) =>
        (int)((long)Math.Round(phase * (entries / Math.Tau)) & (entries - 1));

    /// <summary>Twice what a wave loses when its phases are so rounded.</summary>
    public static double Loss(int entries) => Math.Pow(Math.Tau / entries, 2) / 12;
}
