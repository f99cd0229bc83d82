using System.Diagnostics;

namespace Fluxoid.Cli.Output;

/// <summary>
/// Hides a closed pipe for a moment. A sweep's warnings come at its end, and a reader such as <c>head</c> leaves
/// before that: this lets a short sweep finish and warn, and still stops a long one.
/// </summary>
internal sealed class LingeringOutput(Stream output) : WriteOnlyStream
{
    /// <summary>Short enough that the prompt still seems to come back at once.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private Stopwatch? sinceClosed;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            output.Write(buffer);
        }
        catch (IOException error) when (Terminal.IsClosedPipe(error))
        {
            sinceClosed ??= Stopwatch.StartNew();
            if (sinceClosed.Elapsed > Patience)
                throw;
        }
    }

    public override void Flush() => output.Flush();
}
