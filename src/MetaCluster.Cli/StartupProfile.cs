using System.Runtime;

namespace MetaCluster.Cli;

/// <summary>
/// The list of the methods that a command needed the last time, kept in the user's cache. The runtime loads and
/// compiles them on a core that would be idle while the case is read and planned. No result depends on it.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    private readonly string _shared, _own;

    // The runtime neither writes the list at once nor checks all of it. So a process takes it away under a name of its
    // own, and puts a whole new one back: runs side by side cannot mix theirs, and a damaged one is read only once.
    private StartupProfile(string shared) => (_shared, _own) = (shared, $"{shared}.{Guid.NewGuid():N}");

    /// <summary>Null if the command has none, or there is no cache to write to.</summary>
    public static StartupProfile? Start(string? command)
    {
        if (command is not ("check" or "run" or "optimize" or "gradient" or "sweep" or "resonances")
            || Environment.ProcessorCount < 2)
        {
            return null;
        }

        string folder = Path.Combine(Cache(), "metacluster");
        var profile = new StartupProfile(Path.Combine(folder, $"{command}.startup"));
        return Path.IsPathFullyQualified(folder) && Try(() => profile.Play(folder)) ? profile : null;
    }

    public void Dispose()
    {
        ProfileOptimization.StartProfile(null);
        Try(() => File.Move(_own, _shared, overwrite: true));
    }

    private static string Cache() => Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen
        ? chosen
        : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
        : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");

    private static bool Try(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private void Play(string folder)
    {
        Directory.CreateDirectory(folder);
        if (File.Exists(_shared))
        {
            File.Move(_shared, _own, overwrite: true);
        }

        ProfileOptimization.SetProfileRoot(folder);
        ProfileOptimization.StartProfile(Path.GetFileName(_own));
        File.Delete(_own);
    }
}
