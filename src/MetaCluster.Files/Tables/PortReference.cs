using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Tables;

/// <summary>
/// Decides what a network's S-parameters refer to. A circuit's reference, such as 50 Ω, is a change of variables, and
/// is undone. A wave impedance is that of what fills the port, and no renormalisation changes the cell's surroundings.
/// </summary>
internal sealed class PortReference(Network network, PortChoice ports, Section section, Remarks remarks)
{
    private const double VacuumOhms = 376.730313412;

    /// <summary>Impedances this close are the same: 377 and 120π stand for the vacuum's.</summary>
    private const double Rounding = 2e-3;

    /// <summary>A lower impedance would need an index above 3.8, so it is a circuit's.</summary>
    private const double LeastWaveOhms = 100;

    /// <summary>People choose references that are multiples of this, and nature does not.</summary>
    private const double RoundOhms = 5;

    private const string TwoMedia = "two media, which a [surface] or a library's sheet cannot hold. "
        + "Give the cell and its substrate as a [structure].";

    private readonly double _medium = VacuumOhms / (section.Find("index")?.Positive() ?? 1);

    private string Confirm => $"set reference = \"medium\" in [{section.Name}]";

    /// <summary>The references to renormalise from and to, or null to leave the data as they are.</summary>
    public (double[] From, double[] To)? Decide()
    {
        double[] medium = [.. Enumerable.Repeat(_medium, network.Ports)];
        if (section.Find("reference") is { } given)
        {
            return network.FromImmittances ? throw given.Error($"{network.File} holds no S-parameters. Leave this out.")
                : Given(given) is { } ohms ? (ohms, medium)
                : null;
        }

        if (network.FromImmittances)
        {
            return (network.Stated!, medium);
        }

        double[]? listed = Listed(), stated = listed ?? network.Stated;
        if (stated is null || stated.All(ohms => ohms == 1) || (listed is null && network.Comments.NotRenormalised))
        {
            remarks.Notes.Add("A Touchstone file that states no reference, or that it is not renormalised, "
                + "is assumed to refer to the wave impedance of the surrounding medium.");
            return null;
        }

        if (!network.Comments.FromSolver && stated.All(ohms => ohms == Touchstone.DefaultOhms))
        {
            remarks.Warnings.Add($"{network.File} states 50 Ω, as many programs do whatever they hold, so its data are "
                + $"assumed to refer to the medium's {_medium:G5} Ω. If so, {Confirm}. "
                + "If they were renormalised to 50 Ω, set reference = 50.");
            return null;
        }

        double front = stated[ports.Lit], back = stated[ports.Behind ?? ports.Lit];
        if (!Same(front, back) && Math.Min(front, back) >= LeastWaveOhms)
        {
            remarks.Warnings.Add($"{Said(stated)}, so the cell lies between {TwoMedia} "
                + $"If these are only references, {Renormalise(stated)}.");
            return null;
        }

        // HFSS lists the modes' own impedances, unless it has renormalised them to the option line's.
        double[] nominal = network.Stated ?? [.. medium.Select(_ => Touchstone.DefaultOhms)];
        bool IsCircuit(double ohms, int port) => !network.Comments.NotRenormalised && !Same(ohms, _medium)
            && Same(ohms, nominal[port]) && (ohms < LeastWaveOhms || ohms % RoundOhms == 0);
        double[] wanted = [.. stated.Select((ohms, port) => IsCircuit(ohms, port) ? _medium : ohms)];
        if (!Same(wanted[ports.Lit], _medium) || !Same(wanted[ports.Behind ?? ports.Lit], _medium))
        {
            remarks.Warnings.Add($"{Said(stated)}, and the case's medium {_medium:G5} Ω. They are assumed to be the "
                + "waves' own, in another medium, a guide or at an angle, and are left as they are. "
                + $"If so, {Confirm}. If the data were renormalised, {Renormalise(stated)}.");
        }
        else if (!Same(front, back))
        {
            remarks.Warnings.Add($"{Said(stated)}, which are assumed to be a circuit's references. "
                + $"If so, {Renormalise(stated)}. Otherwise they stand for {TwoMedia}");
        }

        if (wanted.SequenceEqual(stated))
        {
            return null;
        }

        remarks.Notes.Add($"The S-parameters are renormalised from {Ohms(stated)} to the medium's {_medium:G5} Ω. "
            + $"If they already refer to that, {Confirm}.");

        // A port that keeps its impedance needs no value of it.
        double[] Changed(double[] values) =>
            [.. values.Select((ohms, port) => wanted[port] == stated[port] ? 1 : ohms)];
        return (Changed(stated), Changed(wanted));
    }

    private static bool Same(double a, double b) => Math.Abs(a - b) <= Rounding * Math.Max(a, b);

    private double[]? Given(Entry given)
    {
        if (given.IsText && given.Text().Trim().Equals("medium", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        double[] ohms = [.. given.OneOrMany().Select(entry => entry.Positive())];
        return ohms.Length == network.Ports ? ohms
            : ohms is [var all] ? [.. Enumerable.Repeat(all, network.Ports)]
            : throw given.Error($"Give \"medium\", one resistance in ohms, or one for each of {network.Ports} ports.");
    }

    /// <summary>The real parts of HFSS's port impedances, at the first frequency. Terminals have a matrix.</summary>
    private double[]? Listed()
    {
        int n = network.Ports;
        return network.Comments.Impedances is [var first, ..] && (first.Count == 2 * n || first.Count == 2 * n * n)
            ? [.. Enumerable.Range(0, n).Select(port => first[2 * port * (first.Count == 2 * n ? 1 : n + 1)])]
            : null;
    }

    private string Said(double[] stated) => $"{network.File}: the ports have {Ohms(stated)}";

    private string Renormalise(double[] stated) => $"set reference = [{string.Join(", ", stated)}] in [{section.Name}]";

    private string Ohms(double[] values) => string.Join(
        " and ", new[] { ports.Lit, ports.Behind ?? ports.Lit }.Select(port => $"{values[port]:G5} Ω").Distinct());
}
