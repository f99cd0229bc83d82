namespace Fluxoid.Cli.Output;

/// <summary>
/// Lets Ctrl-C end a write whose reader has stalled, as a pager does, so that a sweep can still warn of its rows.
/// </summary>
internal sealed class InterruptibleOutput(Stream output, CancellationToken cancellation) : WriteOnlyStream
{
    /// <summary>Enough for a reader that is at work to take the rows in hand, and so end on a whole one.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(300);

    private byte[] copy = [];
    private Task writing = Task.CompletedTask;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        // An abandoned write still owns the copy and the output.
        if (!writing.IsCompleted)
            throw new OperationCanceledException(cancellation);
        int length = buffer.Length;
        if (copy.Length < length)
            copy = new byte[2 * length];
        buffer.CopyTo(copy);
        writing = Task.Run(() => output.Write(copy, 0, length));
        Await();
    }

    public override void Flush() => output.Flush();

    private void Await()
    {
        try
        {
            Task.WaitAny([writing], cancellation);
        }
        catch (OperationCanceledException)
        {
            if (Task.WaitAny([writing], Patience) < 0)
                throw;
        }

        // This throws the write's own error, if it had one.
        writing.GetAwaiter().GetResult();
    }
}
