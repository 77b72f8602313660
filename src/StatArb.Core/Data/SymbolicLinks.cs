namespace StatArb.Core.Data;

/// <summary>Finds the file that a symbolic link stands for, whether or not it exists yet.</summary>
internal static class SymbolicLinks
{
    private const int MostLinks = 40;

    /// <summary>The full path itself unless it is a link, and otherwise where that finally leads.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Follow(string path)
    {
        var full = Path.GetFullPath(path);
        var links = 0;
        return new FileInfo(full).LinkTarget is null ? full : Resolve(full, ref links);
    }

    // .NET's ResolveLinkTarget cancels ".." against the name before it, which is wrong where that name is a link too.
    private static string Resolve(string path, ref int links)
    {
        var folder = Path.GetDirectoryName(path);
        if (folder is null)
        {
            return path;
        }

        var realFolder = Resolve(folder, ref links);
        var file = new FileInfo(Path.Combine(realFolder, Path.GetFileName(path)));
        if (file.LinkTarget is not { } target)
        {
            return file.FullName;
        }

        if (++links > MostLinks)
        {
            throw new IOException($"Cannot follow {file.FullName}: its symbolic links form a loop.");
        }

        return Resolve(Path.Combine(realFolder, target), ref links);
    }
}
