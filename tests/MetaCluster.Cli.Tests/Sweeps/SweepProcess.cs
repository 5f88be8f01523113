using System.Collections.Concurrent;
using System.Diagnostics;

namespace MetaCluster.Cli.Tests.Sweeps;

/// <summary>The real program in a process of its own. Disposing it is kill -9.</summary>
internal sealed class SweepProcess : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = [];

    public SweepProcess(params string[] args)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "metacluster.dll"), .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        _process = new() { StartInfo = start };
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Output => string.Join('\n', _lines);

    /// <summary>Waits for a condition, and fails if the process ends first.</summary>
    public async Task UntilAsync(Func<bool> condition, CancellationToken cancellation)
    {
        while (!condition())
        {
            Assert.False(_process.HasExited && !condition() || cancellation.IsCancellationRequested, $"The wait was in vain. The process said:\n{Output}");
            await Task.Delay(5, CancellationToken.None);
        }
    }

    public async Task<int> ExitAsync(CancellationToken cancellation)
    {
        await UntilAsync(() => _process.HasExited, cancellation);
        await _process.WaitForExitAsync(cancellation);
        return _process.ExitCode;
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
