namespace Fluxoid.Cli.Output;

/// <summary>A plain file. It is written beside its place and renamed at the end, so it is whole or as it was.</summary>
internal sealed class ReplacedFile : Destination
{
    private readonly string temporary;
    private readonly Lock gate = new();
    private bool whole;
    private bool discarded;

    public ReplacedFile(string path, string target)
        : base($"'{path}'")
    {
        Target = target;
        temporary = Path.Combine(Path.GetDirectoryName(target)!, $".fluxoid-{Path.GetRandomFileName()}");

        // A folder that takes no new files is found out now, and not after the work.
        File.Create(temporary, bufferSize: 0, FileOptions.DeleteOnClose).Dispose();
    }

    public override string Target { get; }

    public override void Commit()
    {
        if (!whole)
            return;
        try
        {
            Replace();
        }
        catch (Exception error) when (IsFromSystem(error) && File.Exists(temporary))
        {
            string kept = Path.ChangeExtension(Target, Path.GetRandomFileName()[..4] + Path.GetExtension(Target));
            File.Move(temporary, kept);
            throw new IOException($"cannot replace '{Target}' ({Reason(error)}); the result is in '{kept}'");
        }
    }

    public override void Discard()
    {
        lock (gate)
        {
            discarded = true;
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    protected override void Fill(Action<Stream> write)
    {
        using var stream = CreateTemporary();
        write(stream);
        stream.Flush();
        whole = true;
    }

    private void Replace()
    {
        try
        {
            File.Move(temporary, Target, overwrite: true);
        }
        catch (Exception error) when (IsFromSystem(error) && OperatingSystem.IsWindows())
        {
            // Windows renames nothing over a file that is open, but most viewers let it be written.
            using var source = File.OpenRead(temporary);
            using var target = new FileStream(Target, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
            source.CopyTo(target);
        }
    }

    private FileStream CreateTemporary()
    {
        lock (gate)
        {
            // The process is ending, and nothing would remove a file made now.
            if (discarded)
                throw new OperationCanceledException();

            // Windows deletes an open file only if it is shared for that.
            var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete);
            if (!OperatingSystem.IsWindows() && File.Exists(Target))
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(Target));
            return stream;
        }
    }
}
