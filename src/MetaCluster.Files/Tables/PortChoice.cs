using MetaCluster.Files.Input;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Tables;

/// <summary>The port that lights a cell and, unless it is grounded, the one behind it. They count from 0.</summary>
internal readonly record struct PortChoice(int Lit, int? Behind)
{
    /// <summary>In the plane of incidence of a sheet, Ez is TE, and Hz is TM.</summary>
    public static int FloquetMode(Polarization polarization) => polarization == Polarization.Ez ? 1 : 2;

    /// <summary>As `ports` says, or else as the file's names of its ports do.</summary>
    public static PortChoice Of(Network network, Section section, Polarization polarization, Remarks remarks)
    {
        var names = network.Comments.Names;
        if (section.Find("ports") is { } given)
        {
            return Given(network, given, remarks);
        }

        // Remarks such as "Port 1: horn" and "Port 2: horn" name no faces.
        var named = names.Where(port => port.Key < network.Ports).Select(port => port.Value).ToList();
        if (named.DistinctBy(name => (name.Face, name.Mode)).Count() < network.Ports
            || named.DistinctBy(name => name.Face).Count() > 2)
        {
            return network.Ports <= 2 ? new(0, network.Ports == 2 ? 1 : null) : throw Unnamed(network, section);
        }

        var choice = OfMode(network, FloquetMode(polarization)) ?? OfMode(network, names[0].Mode)!.Value;
        if (network.Ports == 2 && names[0].Face != names[1].Face && choice.Behind is null)
        {
            return Checked(network, new(0, 1), remarks);
        }

        if (network.Ports > 1)
        {
            remarks.Notes.Add($"{network.File}: for {polarization}, "
                + $"the cell is lit from {Describe(network, choice.Lit)}"
                + (choice.Behind is { } behind ? $" and transmits to {Describe(network, behind)}." : "."));
        }

        if (OfMode(network, 3 - names[choice.Lit].Mode) is { } other && choice.DiffersFrom(other, network))
        {
            remarks.Warnings.Add($"{network.File}: the cell answers its two polarizations differently, and mode "
                + $"{names[choice.Lit].Mode} is assumed to be {polarization}. "
                + $"Set ports = {choice} in [{section.Name}] to confirm that, or ports = {other}.");
        }

        return choice;
    }

    public override string ToString() => Behind is { } behind ? $"[{Lit + 1}, {behind + 1}]" : $"[{Lit + 1}]";

    private static PortChoice? OfMode(Network network, int mode)
    {
        var names = network.Comments.Names;
        int? Find(bool front) => Enumerable.Range(0, network.Ports)
            .Where(port => names[port].Mode == mode && (names[port].Face == names[0].Face) == front)
            .Cast<int?>()
            .FirstOrDefault();
        return Find(front: true) is { } lit ? new(lit, Find(front: false)) : null;
    }

    private static PortChoice Given(Network network, Entry given, Remarks remarks)
    {
        var names = network.Comments.Names;
        PortChoice choice = given.OneOrMany().Select(entry => entry.Integer(1, network.Ports) - 1).ToList() switch
        {
            [var lit] => new(lit, null),
            [var lit, var behind] when lit != behind => new(lit, behind),
            _ => throw given.Error("Give the lit port and the one behind the cell, or the lit port alone."),
        };
        if (choice.Behind is { } back && names.TryGetValue(back, out var name)
            && name.Face == names.GetValueOrDefault(choice.Lit)?.Face && name.Mode != names[choice.Lit].Mode)
        {
            throw given.Error($"In {network.File}, {Describe(network, choice.Lit)} and {Describe(network, back)} "
                + "are two modes on one face, so no transmission passes between them. "
                + "Leave this out to use the file's names.");
        }

        return Checked(network, choice, remarks);
    }

    private static PortChoice Checked(Network network, PortChoice choice, Remarks remarks)
    {
        var names = network.Comments.Names;
        if (choice.Behind is { } back && names.TryGetValue(choice.Lit, out var lit)
            && names.TryGetValue(back, out var behind) && lit.Mode != behind.Mode)
        {
            remarks.Warnings.Add($"{network.File}: {Describe(network, choice.Lit)} and {Describe(network, back)} are "
                + "unlike modes, so the transmission that is read is the cross-polarized one.");
        }

        return choice;
    }

    private static InputException Unnamed(Network network, Section section)
    {
        int strongest = Enumerable.Range(1, network.Ports - 1)
            .MaxBy(port => network.Points.Sum(point => point.S[port, 0].Magnitude));
        return section.Error($"{network.File} has {network.Ports} ports, and does not name their faces. "
            + "Give the lit port and the one behind the cell, in the same polarization. "
            + $"Port 1 sends most to port {strongest + 1}: "
            + $"if that is behind the cell, set ports = [1, {strongest + 1}]. "
            + "For a cell on a ground plane, set ports = [1].");
    }

    private static string Describe(Network network, int port) =>
        $"port {port + 1}{(network.Comments.Names.TryGetValue(port, out var name) ? $" ({name.Text})" : "")}";

    private bool DiffersFrom(PortChoice other, Network network)
    {
        Complex Transmission(NetworkPoint point, PortChoice ports) =>
            ports.Behind is { } behind ? point.S[behind, ports.Lit] : 0;
        var own = this;
        return network.Points.Any(point =>
            Complex.Abs(point.S[own.Lit, own.Lit] - point.S[other.Lit, other.Lit]) > Passivity.MeshNoise
            || Complex.Abs(Transmission(point, own) - Transmission(point, other)) > Passivity.MeshNoise);
    }
}
