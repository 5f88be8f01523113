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

    public static string Side(bool reflected) => reflected ? "reflected" : "transmitted";
}
