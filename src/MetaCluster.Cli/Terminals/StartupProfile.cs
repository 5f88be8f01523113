using System.Runtime;

namespace MetaCluster.Cli;

/// <summary>
/// The runtime's list of the methods that a command's last run compiled, which a spare core then compiles ahead. A run
/// takes the list for itself and puts a new one back, so no two write one file, and a bad one is read only once.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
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

    /// <summary>Null for a command that does not solve, and where there is no folder for caches.</summary>
    public static StartupProfile? Start(string[] args)
    {
        try
        {
            return args is [("run" or "sweep" or "optimize" or "gradient") and var command, ..]
                && Caches() is { } caches && Directory.Exists(Path.GetDirectoryName(caches))
                ? new(Path.Combine(caches, "metacluster"), command)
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
            ProfileOptimization.StartProfile(null);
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
