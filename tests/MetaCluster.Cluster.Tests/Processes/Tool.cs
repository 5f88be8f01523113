using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace MetaCluster.Cluster.Tests.Processes;

/// <summary>The real program, in a process of its own.</summary>
internal sealed class Tool : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = [];

    public Tool(params string[] arguments)
    {
        var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "metacluster"), arguments) { RedirectStandardError = true, RedirectStandardOutput = true };
        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
        _process.BeginOutputReadLine();
    }

    public string Text => string.Join('\n', _lines);

    public static Tool Node(params string[] arguments) => new(["node", "--listen", "127.0.0.1:0", "--workers", "1", .. arguments]);

    public static async Task<string> RunAsync(params string[] arguments)
    {
        using var tool = new Tool(arguments);
        await tool.EndsWellAsync();
        return tool.Text;
    }

    public async Task<string> AddressAsync()
    {
        const string Listening = "Listening on ";
        await Bench.Until(() => _process.HasExited || Text.Contains(Listening, StringComparison.Ordinal));
        Assert.Contains(Listening, Text);
        return _lines.First(line => line.StartsWith(Listening, StringComparison.Ordinal))[Listening.Length..^1];
    }

    public async Task EndsWellAsync()
    {
        await _process.WaitForExitAsync(Bench.Token).WaitAsync(TimeSpan.FromMinutes(3), Bench.Token);
        Assert.True(_process.ExitCode == 0, Text);
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", string.Create(CultureInfo.InvariantCulture, $"kill -{name} {_process.Id}")]);
        kill.WaitForExit();
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
