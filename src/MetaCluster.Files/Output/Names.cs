namespace MetaCluster.Files.Output;

/// <summary>The words that case files and result files use.</summary>
internal static class Names
{
    public static string Of(Model model) => model switch
    {
        Model.Full => "full",
        Model.Ray => "ray",
        _ => "asymptotic",
    };

    /// <summary>"even, towards +x", or without a parity where the scatterer has no symmetry.</summary>
    public static string Of(GuidedWave wave) =>
        $"{(wave.Parity == "none" ? "" : $"{wave.Parity}, ")}towards {(wave.Direction > 0 ? '+' : '-')}x";

    public static string Side(bool reflected) => reflected ? "reflected" : "transmitted";
}
