using System.ComponentModel;
using System.Diagnostics;

namespace MetaCluster.Cluster.Tests.Processes;

/// <summary>Runs bash scripts in a scratch folder. $BUILT is the folder of the program and the tests.</summary>
internal sealed class Shell : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory().FullName;

    public async Task<bool> CanAsync(string script)
    {
        try
        {
            return !OperatingSystem.IsWindows() && (await StartAsync(script)).Status == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    /// <summary>Returns all that it printed, and fails if any command does.</summary>
    public async Task<string> RunAsync(string script)
    {
        var (status, output) = await StartAsync(script);
        Assert.True(status == 0, output);
        return output;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private async Task<(int Status, string Output)> StartAsync(string script)
    {
        using var process = Process.Start(new ProcessStartInfo("bash", ["-ec", $"exec 2>&1\n{script}"])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            Environment = { ["BUILT"] = AppContext.BaseDirectory },
        })!;
        try
        {
            string output = await process.StandardOutput.ReadToEndAsync(Bench.Token).WaitAsync(TimeSpan.FromMinutes(5));
            await process.WaitForExitAsync(Bench.Token);
            return (process.ExitCode, output);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
