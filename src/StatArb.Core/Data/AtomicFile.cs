using System.Runtime.Versioning;
using System.Security.AccessControl;

namespace StatArb.Core.Data;

/// <summary>
/// Writes a file so that a reader, a crash or a cancellation sees the old content or the new, never a part. The file
/// keeps its permissions, and a symbolic link to it stays a link.
/// </summary>
internal static class AtomicFile
{
    private const int SharingViolation = unchecked((int)0x80070020);
    private const int LockViolation = unchecked((int)0x80070021);

    // The pauses double from a millisecond, and add up to four seconds.
    private const int MostRetries = 12;

    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var target = SymbolicLinks.Follow(path);
        if (!Directory.Exists(Path.GetDirectoryName(target)))
        {
            var place = target == Path.GetFullPath(path) ? path : $"{path}, which leads to {target}";
            throw new DirectoryNotFoundException($"Cannot write {place}: its folder does not exist.");
        }

        if (Path.GetDirectoryName(target) is "/dev" or "/dev/pts" or "/dev/fd")
        {
            throw new IOException($"Cannot write {path}: saving replaces the file, and {target} is a device.");
        }

        var temporary = $"{target}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var stream = CreateLike(target, temporary))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            RetryWhileInUse(() => File.Move(temporary, target, overwrite: true), Thread.Sleep);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Writes UTF-8 text without a byte-order mark, with LF line ends.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 14, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });

    /// <summary>
    /// Windows cannot replace a file that is open, as it briefly is in a virus scanner, a backup or another job.
    /// </summary>
    /// <param name="replace">Replaces the file.</param>
    /// <param name="pause">Waits for this many milliseconds.</param>
    internal static void RetryWhileInUse(Action replace, Action<int> pause)
    {
        for (var retries = 0; retries < MostRetries; retries++)
        {
            try
            {
                replace();
                return;
            }
            catch (Exception failure) when (IsInUse(failure))
            {
                pause(1 << retries);
            }
        }

        replace();
    }

    // Where it is the target that is open, Windows reports that access is denied.
    private static bool IsInUse(Exception failure) =>
        failure.HResult is SharingViolation or LockViolation
        || (OperatingSystem.IsWindows() && failure is UnauthorizedAccessException);

    /// <summary>Creates a file with the permissions of another, if that exists, before anything is in it.</summary>
    private static FileStream CreateLike(string model, string path)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.None,
            BufferSize = 1 << 16,
        };
        if (!File.Exists(model))
        {
            return new(path, options);
        }

        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = File.GetUnixFileMode(model);
        }

        var stream = new FileStream(path, options);
        try
        {
            if (OperatingSystem.IsWindows())
            {
                CopyAccessRules(model, path);
            }
            else
            {
                // The umask may have narrowed the mode.
                File.SetUnixFileMode(stream.SafeFileHandle, options.UnixCreateMode.GetValueOrDefault());
            }
        }
        catch (SystemException)
        {
            // A FAT drive or a network share may have no permissions to set, and refuses in many ways.
        }

        return stream;
    }

    [SupportedOSPlatform("windows")]
    private static void CopyAccessRules(string from, string to)
    {
        var rules = new FileInfo(from).GetAccessControl(AccessControlSections.Access);

        // Only rules that were set, and not those that were read, are written.
        var copy = new FileSecurity();
        copy.SetSecurityDescriptorBinaryForm(rules.GetSecurityDescriptorBinaryForm(), AccessControlSections.Access);
        new FileInfo(to).SetAccessControl(copy);
    }
}
