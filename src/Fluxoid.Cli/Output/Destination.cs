namespace Fluxoid.Cli.Output;

/// <summary>Somewhere to write. A plain file is written beside its place and renamed at the end, so it is either whole or as it was.</summary>
internal sealed class Destination : IDisposable
{
    private readonly string name;
    private readonly FileStream? direct;
    private readonly string? temporary;
    private bool whole;

    private Destination(string name, FileStream? direct = null, string? target = null)
    {
        (this.name, this.direct, Target) = (name, direct, target);
        if (target is not null)
            temporary = Path.Combine(Path.GetDirectoryName(target)!, $".fluxoid-{Path.GetRandomFileName()}");
    }

    public static Destination StandardOutput { get; } = new("standard output");

    /// <summary>The plain file that will be replaced; null for a stream or device.</summary>
    public string? Target { get; }

    public bool IsTerminal =>
        this == StandardOutput
            ? !Console.IsOutputRedirected
            : direct is { Name: var device }
                && (
                    device.StartsWith("/dev/tty", StringComparison.Ordinal)
                    || device.StartsWith("/dev/pts/", StringComparison.Ordinal)
                );

    /// <summary>Checks that a path can be written and is none of those taken, and changes nothing.</summary>
    public static Destination Open(string path, IEnumerable<(string Path, string Role)> taken)
    {
        if (path.Trim() == "")
            throw new InputException("an output file's name is empty");
        try
        {
            string target = Paths.Resolve(path);
            if (path == "-" || target is "/dev/stdout" or "/dev/fd/1")
                return StandardOutput;
            if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path))
                throw new InputException($"'{path}' is a folder; give a file's name");
            foreach (var (_, role) in taken.Where(other => Paths.Comparer.Equals(other.Path, target)))
                throw new InputException($"'{path}' is {role}; write to another file");
            if (File.Exists(target))
            {
                var stream = new FileStream(
                    target,
                    FileMode.Open,
                    FileAccess.Write,
                    FileShare.ReadWrite,
                    bufferSize: 0
                );
                if (Paths.IsDevice(target) || !stream.CanSeek)
                    return new(path, stream);
                stream.Dispose();
            }
            var destination = new Destination(path, target: target);
            File.Create(destination.temporary!, 0, FileOptions.DeleteOnClose).Dispose();
            return destination;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot write '{path}': {Reason(error)}");
        }
    }

    public void Write(Action<Stream> write)
    {
        try
        {
            if (direct is { CanSeek: true })
                direct.Seek(0, SeekOrigin.End);
            using var own =
                direct is not null ? null
                : temporary is null ? Terminal.OpenOutput()
                : CreateTemporary(temporary);
            write(own ?? direct!);
            own?.Flush();
            whole = true;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException && !Terminal.IsClosedPipe(error))
        {
            throw new IOException($"cannot write {(this == StandardOutput ? name : $"'{name}'")}: {Reason(error)}");
        }
    }

    /// <summary>Puts the file in place, if it was written to its end.</summary>
    public void Commit()
    {
        if (whole && temporary is not null)
            File.Move(temporary, Target!, overwrite: true);
    }

    public void Discard()
    {
        if (File.Exists(temporary))
            File.Delete(temporary);
    }

    public void Dispose()
    {
        direct?.Dispose();
        Discard();
    }

    private FileStream CreateTemporary(string path)
    {
        var stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        if (!OperatingSystem.IsWindows() && File.Exists(Target))
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(Target));
        return stream;
    }

    /// <summary>The system's reason without the path, which may be the temporary one.</summary>
    private static string Reason(Exception error) =>
        error switch
        {
            DirectoryNotFoundException or FileNotFoundException => "its folder does not exist, or takes no new files",
            UnauthorizedAccessException => "permission denied",
            _ => error.Message.Split(" : '")[0],
        };
}
