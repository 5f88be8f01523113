using MetaCluster.Files.Input;

namespace MetaCluster.Files.Output;

/// <summary>Tells the failures of a file system apart, by the system's error numbers.</summary>
internal static class Storage
{
    /// <summary>ENOSPC; EDQUOT on Linux and on macOS; and Windows's two for a full disk.</summary>
    private static readonly int[] Full = [28, 122, 69, unchecked((int)0x80070070), unchecked((int)0x80070027)];

    /// <summary>EWOULDBLOCK on Linux and on macOS; and Windows's sharing and lock violations.</summary>
    private static readonly int[] Held = [11, 35, unchecked((int)0x80070020), unchecked((int)0x80070021)];

    public static bool IsFault(Exception e) => e is IOException or UnauthorizedAccessException;

    public static bool IsFull(Exception e) => e is IOException && Full.Contains(e.HResult);

    /// <summary>The bytes free where a folder is or would be; null if the system does not say.</summary>
    public static long? Free(string directory)
    {
        try
        {
            var folder = new DirectoryInfo(directory);
            while (!folder.Exists && folder.Parent is { } parent)
            {
                folder = parent;
            }

            return new DriveInfo(folder.FullName).AvailableFreeSpace;
        }
        catch (Exception e) when (IsFault(e) || e is ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Makes the folders of a file and locks it. The system lets go however the process ends.</summary>
    /// <param name="path">The file.</param>
    /// <param name="directory">The folder that the user named.</param>
    /// <param name="rival">What to call whoever has the lock: "Another sweep is running".</param>
    /// <param name="options">Of the file.</param>
    /// <exception cref="InputException">The folder cannot be used, or is in use.</exception>
    /// <exception cref="IOException">The disk is full.</exception>
    public static FileStream Lock(string path, string directory, string rival, FileOptions options = default)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, options);
        }
        catch (IOException e) when (IsFull(e))
        {
            throw Explained(e, directory);
        }
        catch (Exception e) when (IsFault(e) || e is ArgumentException)
        {
            throw new InputException(
                new(directory),
                Held.Contains(e.HResult) ? $"{rival} in this folder. Wait for it, or choose another folder with --out."
                : File.Exists(directory) ? "This is a file, and results need a folder. Choose another with --out."
                : $"Results cannot be written here. Choose another folder with --out. {e.Message}");
        }
    }

    /// <summary>The failure to write a file, under the name that the user knows it by.</summary>
    public static IOException Explained(Exception e, string path)
    {
        // The runtime reports EFBIG as a length that is out of range.
        string cause = IsFull(e) ? "The disk is full."
            : e is ArgumentOutOfRangeException ? "The file is larger than this system allows."
            : e.Message;
        return new($"{path} cannot be written. {cause}", e) { HResult = e.HResult };
    }

    /// <summary>What cannot be tidied away, such as a folder that holds other files, stays.</summary>
    public static void Tidy(Action remove)
    {
        try
        {
            remove();
        }
        catch (Exception e) when (IsFault(e))
        {
        }
    }
}
