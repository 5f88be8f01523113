using System.Runtime;

namespace MetaCluster.Cli;

/// <summary>
/// The list of the methods that a command needed the last time, kept in the user's cache. The runtime loads and
/// compiles them on a core that would be idle while the case is read and planned. No result depends on it.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    private readonly string _shared, _own, _purpose;

    /// <summary>The list as it was read, if it is to be put back. Writing a new one takes the runtime 40 ms.</summary>
    private byte[]? _kept;

    // The runtime neither writes the list at once nor checks all of it. So a process takes it away under a name of its
    // own, and puts a whole one back: runs side by side cannot mix theirs, and a damaged one is read only once.
    private StartupProfile(string shared, string purpose) =>
        (_shared, _own, _purpose) = (shared, $"{shared}.{Guid.NewGuid():N}", purpose);

    /// <summary>The file that says for what the list was made.</summary>
    private string Label => $"{_shared}.for";

    /// <summary>Null if the command has none, or there is no cache to write to.</summary>
    public static StartupProfile? Start(string[] args)
    {
        if (args is not ["check" or "run" or "optimize" or "gradient" or "sweep" or "resonances", ..]
            || Environment.ProcessorCount < 2)
        {
            return null;
        }

        string folder = Path.Combine(Cache(), "metacluster");
        var profile = new StartupProfile(Path.Combine(folder, $"{args[0]}.startup"), Purpose(args));
        return Path.IsPathFullyQualified(folder) && Try(() => profile.Play(folder)) ? profile : null;
    }

    /// <summary>Only a command that did its work has needed all that the next will.</summary>
    public bool IsComplete { get; set; }

    public void Dispose() => Try(() =>
    {
        if (_kept is null)
        {
            ProfileOptimization.StartProfile(null);
        }
        else
        {
            File.WriteAllBytes(_own, _kept);
        }

        // The label comes last, so that a failure to write it leaves no list under this process's name.
        string label = IsComplete ? Described() : "";
        File.Move(_own, _shared, overwrite: true);
        if (_kept is null)
        {
            File.WriteAllText(Label, label);
        }
    });

    private static string Cache() => Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen
        ? chosen
        : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
        : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");

    /// <summary>The build, and a hash of the case file's name.</summary>
    private static string Purpose(string[] args)
    {
        uint hash = 0;
        foreach (char letter in Array.Find(args, own => own.EndsWith(".toml", StringComparison.Ordinal)) ?? "")
        {
            hash = BitOperations.Crc32C(hash, letter);
        }

        return $"{typeof(Problem).Module.ModuleVersionId} {Environment.Version} {hash}";
    }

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

    private string Described() => $"{_purpose} {new FileInfo(_own).Length}";

    private void Play(string folder)
    {
        Directory.CreateDirectory(folder);
        if (File.Exists(_shared))
        {
            File.Move(_shared, _own, overwrite: true);
            bool suits = File.Exists(Label) && File.ReadAllText(Label) == Described();
            _kept = suits ? File.ReadAllBytes(_own) : null;
        }

        // The runtime writes where it has read, and so nothing if that folder has gone.
        var passing = _kept is null ? null : Directory.CreateDirectory($"{_own}.read");
        string list = Path.Combine(passing?.FullName ?? folder, Path.GetFileName(_own));
        if (passing is not null)
        {
            File.Move(_own, list);
        }

        ProfileOptimization.SetProfileRoot(Path.GetDirectoryName(list)!);
        ProfileOptimization.StartProfile(Path.GetFileName(list));
        File.Delete(list);
        passing?.Delete();
    }
}
