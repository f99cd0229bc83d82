namespace Fluxoid.Cli.Output;

/// <summary>
/// Standard output as a pipe. The last byte of each write goes through a file stream, which reports a closed pipe;
/// the rest goes through the console's stream, which copes with a pipe that the parent has left non-blocking.
/// </summary>
internal sealed class PipeOutput(FileStream strict) : WriteOnlyStream
{
    private readonly Stream patient = Console.OpenStandardOutput();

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

    public override void Flush() => patient.Flush();
}
