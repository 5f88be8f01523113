namespace MetaCluster.Cluster.Tests.Processes;

/// <summary>Real processes on a host of their own: namespaces with one card, which leads nowhere.</summary>
public sealed class HostTests
{
    private const string Isolated = "unshare --net --uts --mount --pid --fork --kill-child bash -e";

    private const string Card = """
        ip link set lo up
        ip link add eth0 up type veth peer name eth1
        ip link set eth1 up
        ip address add 10.77.0.1/24 dev eth0
        """;

    [Fact]
    public async Task ADebianHostFoundsAClusterByItsNameAndASeedOnLoopbackLeadsToIt()
    {
        using var shell = new Shell();
        Assert.SkipUnless(await shell.CanAsync($"{Isolated} <<'END'\n{Card}\nEND"), "It needs root and iproute2.");
        string output = await shell.RunAsync($$"""
            {{Isolated}} <<'END'
            {{Card}}
            hostname head
            echo '127.0.1.1 head.example head' >hosts
            mount --bind hosts /etc/hosts
            trap 'cat *.log' EXIT
            node() { dotnet "$BUILT/metacluster.dll" node --insecure --workers 1 "${@:2}" >"$1.log" 2>&1 & }
            await() { timeout 120 sh -c "until grep -qs '$2' $1.log; do sleep 0.1; done"; }

            node any --listen 0.0.0.0:7400 --seed head.example:7400
            node named --listen head.example:7401 --seed head.example:7400
            node default --seed 127.0.0.1:7400
            await any Founded
            await named Joined
            await default Joined
            dotnet "$BUILT/metacluster.dll" status --seed 127.0.0.1:7400 --wait 120
            END
            """);

        // Each advertises the card, where other hosts could reach it.
        string[] listed = [.. output.Split('\n').Where(line => line.Contains(" node ", StringComparison.Ordinal))
            .Select(line => line.Trim()).Where(line => char.IsAsciiDigit(line[0]))];
        Assert.True(listed.Length == 3, output);
        Assert.All(listed, line => Assert.StartsWith("10.77.0.1:", line));
    }
}
