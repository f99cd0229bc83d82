namespace Fluxoid.Cli.Output;

/// <summary>Tells what a path leads to, and when two paths name one file.</summary>
internal static class Paths
{
    /// <summary>Linux's own limit, past which links are taken to form a loop.</summary>
    private const int MostLinks = 40;

    public static StringComparer Comparer { get; } =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>The full path with every symbolic link followed, in its folders too, but for a device's.</summary>
    public static string Resolve(string path) => Resolve(Path.GetFullPath(path), linksFollowed: 0);

    /// <summary>Whether a full path is a device or an open descriptor, which a rename would destroy or miss.</summary>
    public static bool IsDevice(string path)
    {
        // A full path spells NUL and CON that way too.
        if (OperatingSystem.IsWindows())
            return Begins(path, @"\\.\");
        bool isSharedMemory = path == "/dev/shm" || Begins(path, "/dev/shm/");
        return Begins(path, "/proc/") || (Begins(path, "/dev/") && !isSharedMemory);
    }

    public static bool IsTerminal(string path) => Begins(path, "/dev/tty") || Begins(path, "/dev/pts/");

    private static bool Begins(string path, string start) => path.StartsWith(start, StringComparison.Ordinal);

    private static string Resolve(string path, int linksFollowed)
    {
        string? parent = Path.GetDirectoryName(path);
        if (parent is null || IsDevice(path) || linksFollowed > MostLinks)
            return path;
        string folder = Resolve(parent, linksFollowed);
        string file = Path.Combine(folder, Path.GetFileName(path));
        string? target = new FileInfo(file).LinkTarget;
        return target is null ? file : Resolve(Path.GetFullPath(target, folder), linksFollowed + 1);
    }
}
