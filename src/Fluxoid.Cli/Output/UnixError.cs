using System.Runtime.InteropServices;

namespace Fluxoid.Cli.Output;

/// <summary>
/// Standard error on Unix. The console's streams share one lock, so a message written through them would wait for as
/// long as standard output is stalled.
/// </summary>
internal static class UnixError
{
    private const int Descriptor = 2;

    public static void Write(byte[] message)
    {
        int written = (int)Math.Max(0, Write(Descriptor, message, message.Length));
        if (written == message.Length)
            return;

        // The console copes with a pipe that the parent has left non-blocking.
        using var console = Console.OpenStandardError();
        console.Write(message.AsSpan(written));
    }

    [DllImport("libc", EntryPoint = "write")]
    private static extern nint Write(int descriptor, byte[] bytes, nint count);
}
