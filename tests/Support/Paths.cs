namespace StatArb.Tests.Support;

/// <summary>Finds files in the repository and in the optional folder of real data beside it.</summary>
internal static class Paths
{
    private static readonly string Root = FindRoot();

    public static string InRepository(string relative) => Path.Combine(Root, relative);

    /// <summary>A file or folder under ../shared. Skips the test where it is missing.</summary>
    public static string Shared(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        if (!Path.Exists(path))
        {
            Assert.Ignore($"Needs ../shared/{relative}, third-party data that is not part of the repository.");
        }

        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "StatArb.Core.sln")))
        {
            folder = folder.Parent
                ?? throw new InvalidOperationException("The tests must run from inside the repository.");
        }

        return folder.FullName;
    }
}
