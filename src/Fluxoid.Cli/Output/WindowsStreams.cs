using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Fluxoid.Cli.Output;

/// <summary>
/// Standard streams that take UTF-8 on Windows. A file or pipe gets it as it is. A console would read it in its code
/// page, so it gets UTF-16, which leaves that setting alone for the next program.
/// </summary>
[SupportedOSPlatform("windows")]
internal static class WindowsStreams
{
    private const int OutputHandle = -11;

    /// <summary>ERROR_BROKEN_PIPE, ERROR_NO_DATA and ERROR_PIPE_NOT_CONNECTED, as HResults.</summary>
    private static readonly uint[] ClosedPipe = [0x8007006D, 0x800700E8, 0x800700E9];

    public static Stream OpenOutput()
    {
        if (!Console.IsOutputRedirected)
            return OnConsole(Console.OpenStandardOutput);
        var handle = new SafeFileHandle(GetStdHandle(OutputHandle), ownsHandle: false);
        return handle.IsInvalid ? Stream.Null : Terminal.OpenRedirected(handle);
    }

    public static Stream OpenError() =>
        Console.IsErrorRedirected ? Console.OpenStandardError() : OnConsole(Console.OpenStandardError);

    public static bool IsClosedPipe(IOException error) => ClosedPipe.Contains((uint)error.HResult);

    private static Stream OnConsole(Func<Stream> open)
    {
        // With this one encoding, .NET writes characters instead of changing the code page.
        Console.OutputEncoding = Encoding.Unicode;
        return Encoding.CreateTranscodingStream(open(), Encoding.Unicode, Encoding.UTF8);
    }

    [DllImport("kernel32")]
    private static extern nint GetStdHandle(int which);
}
