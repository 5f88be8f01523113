using System.Text;
using MetaCluster.Files.Input;

namespace MetaCluster.Files.Output;

/// <summary>
/// The files of one run. They are written aside, and replace those of the earlier run only when all are complete.
/// A list of them stays in the folder, so that the next run removes exactly these and none of the user's own.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    private const string ListName = ".metacluster-files", ListFormat = "format 1", StagePrefix = ".metacluster-stage-", LockName = ".lock";

    private readonly string _directory, _stage;
    private readonly List<string> _names = [];
    private readonly HashSet<string> _protected = [];
    private readonly FileStream _inUse;
    private readonly bool _isNew;

    private ResultFolder(string directory)
    {
        (_directory, _isNew) = (directory, !Directory.Exists(directory));
        _stage = Path.Combine(directory, StagePrefix + Path.GetRandomFileName());
        Directory.CreateDirectory(_stage);
        _inUse = new(Path.Combine(_stage, LockName), FileMode.CreateNew, FileAccess.Write, FileShare.None);
    }

    /// <summary>The files written so far, in order, with / between folders.</summary>
    public IReadOnlyList<string> Files
    {
        get
        {
            lock (_names)
            {
                return [.. _names];
            }
        }
    }

    /// <exception cref="InputException">The folder cannot be written to.</exception>
    public static ResultFolder Stage(string directory)
    {
        try
        {
            return new(Path.GetFullPath(directory));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(new(directory), File.Exists(directory)
                ? "This is a file, and results need a folder. Choose another with --out."
                : $"Results cannot be written here. Choose another folder with --out. {e.Message}");
        }
    }

    /// <summary>Marks a file that the run read, which must be neither changed nor removed.</summary>
    public void Protect(string path) => _protected.Add(Path.GetFullPath(path));

    /// <summary>Where to write the file of this name, for a library that wants a path.</summary>
    public string PathFor(string name)
    {
        string path = IsInside(name) ? Path.Combine(_stage, name) : throw new ArgumentException($"{name} is not inside the folder.", nameof(name));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        lock (_names)
        {
            _names.Remove(name);
            _names.Add(name);
        }

        return path;
    }

    public Stream Create(string name) => new FileStream(PathFor(name), FileMode.Create, FileAccess.ReadWrite);

    public void WriteText(string name, string text) => File.WriteAllBytes(PathFor(name), Encoding.UTF8.GetBytes(text));

    /// <summary>Puts the files in place in the order written. If that fails, the earlier ones are put back.</summary>
    public void Commit()
    {
        string[] names = [.. Files.Where(name => !IsProtected(name) || !IsUnchanged(name))];
        if (names.FirstOrDefault(name => IsProtected(name) || Directory.Exists(Target(name))) is { } clash)
        {
            throw new InputException(new(Target(clash)), "A result has the same name as this input or folder. Choose another folder with --out.");
        }

        string[] earlier = EarlierFiles(), stale = [.. earlier.Except(Files).Where(name => !IsProtected(name))];
        File.WriteAllLines(Path.Combine(_stage, ListName), [ListFormat, .. names.Union(earlier.Where(IsProtected))]);
        var moves = new Stack<(string From, string To)>();
        void Move(string from, string to)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(to)!);
            File.Move(from, to);
            moves.Push((from, to));
        }

        try
        {
            // All of the old go before any of the new arrive, so the folder never mixes two runs.
            foreach (string name in names.Reverse().Concat(stale).Append(ListName).Where(name => File.Exists(Target(name))))
            {
                Move(Target(name), Path.Combine(_stage, ".earlier", name));
            }

            foreach (string name in names.Prepend(ListName))
            {
                Move(Path.Combine(_stage, name), Target(name));
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            foreach (var (from, to) in moves)
            {
                File.Move(to, from);
            }

            throw;
        }

        foreach (string name in stale.Where(name => name.Contains('/', StringComparison.Ordinal)))
        {
            Tidy(() => Directory.Delete(Path.GetDirectoryName(Target(name))!));
        }

        RemoveAbandonedStages();
    }

    public void Dispose()
    {
        _inUse.Dispose();
        Tidy(() => Directory.Delete(_stage, recursive: true));
        if (_isNew && Directory.Exists(_directory) && !Directory.EnumerateFileSystemEntries(_directory).Any())
        {
            Tidy(() => Directory.Delete(_directory));
        }
    }

    private static bool IsInside(string name) =>
        !Path.IsPathRooted(name) && name.Split('/').All(part => part is not ("" or "." or "..") && !part.AsSpan().ContainsAny("\\:\0"));

    /// <summary>What cannot be tidied away, such as a folder that holds other files, stays.</summary>
    private static void Tidy(Action remove)
    {
        try
        {
            remove();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
        }
    }

    private string Target(string name) => Path.GetFullPath(Path.Combine(_directory, name));

    private bool IsProtected(string name) => _protected.Contains(Target(name));

    private bool IsUnchanged(string name) =>
        File.ReadAllBytes(Target(name)) is var bytes && TextFile.IsWorkbook(bytes)
            ? bytes.SequenceEqual(File.ReadAllBytes(Path.Combine(_stage, name)))
            : TextFile.Decode(bytes, Target(name)) == File.ReadAllText(Path.Combine(_stage, name));

    private string[] EarlierFiles() =>
        File.Exists(Target(ListName)) && File.ReadAllLines(Target(ListName)) is [ListFormat, .. var names] ? [.. names.Where(IsInside)] : [];

    /// <summary>A run that was killed leaves its stage behind, with the lock released.</summary>
    private void RemoveAbandonedStages()
    {
        foreach (string stage in Directory.GetDirectories(_directory, StagePrefix + "*").Where(stage => stage != _stage))
        {
            Tidy(() =>
            {
                new FileStream(Path.Combine(stage, LockName), FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
                Directory.Delete(stage, recursive: true);
            });
        }
    }
}
