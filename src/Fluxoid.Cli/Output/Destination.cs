using System.Text;

namespace Fluxoid.Cli.Output;

/// <summary>Somewhere to write: standard output, a device or pipe, or a plain file.</summary>
internal abstract class Destination : IDisposable
{
    /// <summary>Windows' ERROR_SHARING_VIOLATION, as when Excel shows the file.</summary>
    private const int SharingViolation = unchecked((int)0x80070020);

    private readonly string description;

    protected Destination(string description) => this.description = description;

    public static Destination StandardOutput { get; } = new Standard();

    /// <summary>The plain file that will be replaced; null for a stream or device.</summary>
    public virtual string? Target => null;

    public virtual bool IsTerminal => false;

    /// <summary>Checks that a path can be written, and changes nothing.</summary>
    /// <param name="path">The path as it was typed.</param>
    /// <param name="roleOf">What a resolved path already serves as, or null if it is free.</param>
    public static Destination Open(string path, Func<string, string?> roleOf)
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
            if (roleOf(target) is { } role)
                throw new InputException($"'{path}' is {role}; write to another file");
            bool exists = File.Exists(target) || (OperatingSystem.IsWindows() && Paths.IsDevice(target));
            return exists ? OpenExisting(path, target) : new ReplacedFile(path, target);
        }
        catch (Exception error) when (IsFromSystem(error))
        {
            throw new InputException($"cannot write '{path}': {Reason(error)}");
        }
    }

    public void Write(string text) => Write(stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Write(Action<Stream> write)
    {
        try
        {
            Fill(write);
        }
        catch (Exception error) when (IsFromSystem(error) && !Terminal.IsClosedPipe(error))
        {
            throw new IOException($"cannot write {description}: {Reason(error)}");
        }
    }

    /// <summary>Puts a file in place, if it was written to its end.</summary>
    public virtual void Commit() { }

    /// <summary>Leaves a file as it was, whatever is written before or after. Any thread may call this.</summary>
    public virtual void Discard() { }

    public virtual void Dispose() => Discard();

    /// <summary>Hands a stream to a writer, and flushes it.</summary>
    protected abstract void Fill(Action<Stream> write);

    /// <summary>Opening it shows whether it may be written, and whether it is a plain file.</summary>
    private static Destination OpenExisting(string path, string target)
    {
        var stream = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (Paths.IsDevice(target) || !stream.CanSeek)
            return new Device(path, stream);
        stream.Dispose();
        return new ReplacedFile(path, target);
    }

    protected static bool IsFromSystem(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>The system's reason without the path, which may be the temporary one.</summary>
    protected static string Reason(Exception error) =>
        error switch
        {
            DirectoryNotFoundException or FileNotFoundException => "its folder does not exist, or takes no new files",
            UnauthorizedAccessException => "permission denied",
            { HResult: SharingViolation } => "another program has it open; close it there",
            _ => error.Message.Split(" : '")[0],
        };

    private sealed class Standard() : Destination("standard output")
    {
        public override bool IsTerminal => !Console.IsOutputRedirected;

        protected override void Fill(Action<Stream> write)
        {
            using var stream = Terminal.OpenOutput();
            write(stream);
            stream.Flush();
        }
    }

    /// <summary>A device, pipe or open descriptor, which is written in place.</summary>
    private sealed class Device(string path, FileStream stream) : Destination($"'{path}'")
    {
        public override bool IsTerminal => Paths.IsTerminal(stream.Name);

        public override void Dispose()
        {
            stream.Dispose();
            base.Dispose();
        }

        protected override void Fill(Action<Stream> write)
        {
            // A descriptor such as /dev/stderr may be a file that already holds something.
            if (stream.CanSeek)
                stream.Seek(0, SeekOrigin.End);
            write(stream);
        }
    }
}
