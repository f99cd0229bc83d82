namespace Fluxoid.Cli.Output;

/// <summary>
/// Standard output as a pipe. The last byte of each write goes through a file stream, which reports a closed pipe; the
/// rest goes through the console's stream, which copes with a pipe that the parent has left non-blocking.
/// </summary>
internal sealed class PipeOutput(FileStream strict) : Stream
{
    private readonly Stream patient = Console.OpenStandardOutput();

    public override bool CanRead => false;
    public override bool CanSeek => false;
    public override bool CanWrite => true;
    public override long Length => throw new NotSupportedException();
    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (buffer.IsEmpty)
            return;
        patient.Write(buffer[..^1]);
        try
        {
            strict.Write(buffer[^1..]);
        }
        catch (IOException error) when (!Terminal.IsClosedPipe(error))
        {
            patient.Write(buffer[^1..]);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => patient.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
