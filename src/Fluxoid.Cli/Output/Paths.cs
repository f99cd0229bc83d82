namespace Fluxoid.Cli.Output;

/// <summary>Tells when two paths name one file.</summary>
internal static class Paths
{
    private const int MostLinks = 40;

    public static StringComparer Comparer { get; } =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>The full path with every symbolic link followed, in its folders too. A device's links are left alone.</summary>
    public static string Resolve(string path) => Resolve(Path.GetFullPath(path), 0);

    /// <summary>Whether a full path is a device or an open descriptor, which a rename would destroy or miss.</summary>
    public static bool IsDevice(string path) =>
        path.StartsWith("/proc/", StringComparison.Ordinal)
        || (
            path.StartsWith("/dev/", StringComparison.Ordinal)
            && !path.StartsWith("/dev/shm/", StringComparison.Ordinal)
            && path != "/dev/shm"
        );

    private static string Resolve(string path, int links)
    {
        if (IsDevice(path) || links > MostLinks || Path.GetDirectoryName(path) is not { } parent)
            return path;
        string folder = Resolve(parent, links),
            file = Path.Combine(folder, Path.GetFileName(path));
        return new FileInfo(file).LinkTarget is { } target
            ? Resolve(Path.GetFullPath(target, folder), links + 1)
            : file;
    }
}
