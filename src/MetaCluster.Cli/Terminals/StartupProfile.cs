using System.Diagnostics;
using System.Runtime;

namespace MetaCluster.Cli;

/// <summary>
/// The runtime's list of the methods that a command's last run compiled, which a spare core then compiles ahead. A run
/// takes the list for itself and puts a new one back, so no two write one file, and a bad one is read only once.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    /// <summary>Marks a folder that took too long. The runtime writes a list in some 20,000 pieces.</summary>
    private const string SlowMark = "slow";

    /// <summary>The most that a list saves, and how long a slow folder is then left alone.</summary>
    private static readonly TimeSpan s_gain = TimeSpan.FromSeconds(0.1), s_rest = TimeSpan.FromDays(1);

    private readonly string _shared, _own;

    private StartupProfile(string folder, string command)
    {
        string name = Path.GetRandomFileName();
        (_shared, _own) = (Path.Combine(folder, $"{command}.profile"), Path.Combine(folder, name));
        Directory.CreateDirectory(folder);
        if (File.Exists(_shared))
        {
            File.Move(_shared, _own, overwrite: true);
        }

        ProfileOptimization.SetProfileRoot(folder);
        ProfileOptimization.StartProfile(name);
        File.Delete(_own);
    }

    /// <summary>Null for a command that does not solve, and where there is no quick folder for caches.</summary>
    public static StartupProfile? Start(string[] args)
    {
        try
        {
            return args is [("run" or "sweep" or "optimize" or "gradient") and var command, ..]
                && Caches() is { } caches && Directory.Exists(Path.GetDirectoryName(caches))
                && Path.Combine(caches, "metacluster") is var folder
                && DateTime.UtcNow - File.GetLastWriteTimeUtc(Path.Combine(folder, SlowMark)) > s_rest
                ? new(folder, command)
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        try
        {
            // That ends the recording, and writes it.
            long start = Stopwatch.GetTimestamp();
            ProfileOptimization.StartProfile(null);
            if (Stopwatch.GetElapsedTime(start) > s_gain)
            {
                File.WriteAllText(Path.Combine(Path.GetDirectoryName(_own)!, SlowMark), "");
            }

            if (File.Exists(_own))
            {
                File.Move(_own, _shared, overwrite: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next run only starts a little later.
        }
    }

    private static string? Caches()
    {
        static string? Folder(string variable) =>
            Environment.GetEnvironmentVariable(variable) is { } path && Path.IsPathFullyQualified(path) ? path : null;
        return Folder("XDG_CACHE_HOME") ?? Folder("LOCALAPPDATA")
            ?? (Folder("HOME") is { } home ? Path.Combine(home, ".cache") : null);
    }
}
