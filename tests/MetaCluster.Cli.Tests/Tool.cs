using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace MetaCluster.Cli.Tests;

/// <summary>The real program, in a process of its own. Disposing it is kill -9.</summary>
internal sealed class Tool : IDisposable
{
    /// <summary>Far longer than any wait should take, even on a busy machine.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    /// <summary>The build beside the tests, unless an installed one of the same commit is named.</summary>
    private static readonly string[] Program = Environment.GetEnvironmentVariable("METACLUSTER_UNDER_TEST") is { } tool
        ? [tool]
        : ["dotnet", Path.Combine(AppContext.BaseDirectory, "metacluster.dll")];

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = [];

    public Tool(params string[] arguments)
        : this(":", arguments)
    {
    }

    /// <summary>The setup is a shell command, which may set variables and limits.</summary>
    public Tool(string setup, string[] arguments)
    {
        var start = new ProcessStartInfo("sh", ["-c", $"{setup}; exec \"$@\"", "sh", .. Program, .. arguments])
        {
            RedirectStandardError = true,
            RedirectStandardOutput = true,
        };
        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
        _process.BeginOutputReadLine();
    }

    public int Id => _process.Id;

    public string Text => string.Join('\n', _lines);

    public static Tool Node(params string[] arguments) =>
        new(["node", "--listen", "127.0.0.1:0", "--workers", "1", .. arguments]);

    public static async Task<string> RunAsync(params string[] arguments)
    {
        using var tool = new Tool(arguments);
        await tool.EndsWellAsync();
        return tool.Text;
    }

    /// <summary>Waits for a condition, and fails if the process ends first.</summary>
    public async Task UntilAsync(Func<bool> condition, TimeSpan? patience = null)
    {
        for (var clock = Stopwatch.StartNew(); !condition();)
        {
            bool inVain = (_process.HasExited && !condition()) || clock.Elapsed > (patience ?? Patience);
            Assert.False(inVain, $"The wait was in vain. The process said:\n{Text}");
            await Task.Delay(5, TestContext.Current.CancellationToken);
        }
    }

    public async Task<string> AddressAsync()
    {
        const string Listening = "Listening on ";
        await UntilAsync(() => Text.Contains(Listening, StringComparison.Ordinal));
        return _lines.First(line => line.StartsWith(Listening, StringComparison.Ordinal))[Listening.Length..^1];
    }

    public async Task<int> ExitAsync(TimeSpan? patience = null)
    {
        await UntilAsync(() => _process.HasExited, patience);
        await _process.WaitForExitAsync(TestContext.Current.CancellationToken);
        return _process.ExitCode;
    }

    public async Task EndsWellAsync(TimeSpan? patience = null) => Assert.True(await ExitAsync(patience) == 0, Text);

    public void Signal(string name)
    {
        string command = string.Create(CultureInfo.InvariantCulture, $"kill -{name} {_process.Id}");
        using var kill = Process.Start("sh", ["-c", command]);
        kill.WaitForExit();
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
