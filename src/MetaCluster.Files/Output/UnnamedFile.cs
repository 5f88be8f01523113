using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace MetaCluster.Files.Output;

/// <summary>Linux's O_TMPFILE: a file that is gone with its process, even after kill -9, until it is named.</summary>
internal static partial class UnnamedFile
{
    /// <summary>From fcntl.h: O_RDWR, O_CLOEXEC and __O_TMPFILE; mode 0666; AT_FDCWD and AT_SYMLINK_FOLLOW.</summary>
    private const int Flags = 0x2 | 0x80000 | 0x400000, Mode = 0x1B6, CurrentFolder = -100, FollowLink = 0x400;

    /// <summary>Null where the system or the file system cannot make such a file and name it.</summary>
    public static SafeFileHandle? Create(string folder)
    {
        // O_DIRECTORY, which O_TMPFILE includes, depends on the processor.
        int? directory = RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => 0x10000,
            Architecture.Arm64 => 0x4000,
            _ => null,
        };
        int file = OperatingSystem.IsLinux() && directory is { } flag ? Open(folder, Flags | flag, Mode) : -1;
        return file >= 0 ? new(file, ownsHandle: true) : null;
    }

    /// <summary>Whether files can be both made and named in a folder. Naming needs /proc, and hard links.</summary>
    public static bool WorksIn(string folder)
    {
        string trial = Path.Combine(folder, Path.GetRandomFileName());
        using var file = Create(folder);
        bool works = file is not null && TryName(file, trial);
        File.Delete(trial);
        return works;
    }

    public static void Name(SafeFileHandle file, string path)
    {
        if (!TryName(file, path))
        {
            throw new IOException(Marshal.GetLastPInvokeErrorMessage(), Marshal.GetLastPInvokeError());
        }
    }

    private static bool TryName(SafeFileHandle file, string path) =>
        Link(CurrentFolder, $"/proc/self/fd/{file.DangerousGetHandle()}", CurrentFolder, path, FollowLink) == 0;

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags, int mode);

    [LibraryImport("libc", EntryPoint = "linkat", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(int fromFolder, string from, int toFolder, string to, int flags);
}
