using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Fluxoid.Cli.Output;

/// <summary>The standard streams.</summary>
internal static class Terminal
{
    /// <summary>EPIPE, which .NET passes on as an exception's HResult.</summary>
    private const int BrokenPipe = 32;
    private const int OutputDescriptor = 1;

    /// <summary>Fits the narrowest usual terminal. Asking .NET for the true width resets the keypad's mode.</summary>
    private const int WrapWidth = 79;
    private const string WarningLabel = "warning: ";

    public static Stream OpenOutput()
    {
        if (OperatingSystem.IsWindows())
            return WindowsStreams.OpenOutput();
        return Console.IsOutputRedirected
            ? OpenRedirected(new(OutputDescriptor, ownsHandle: false))
            : Console.OpenStandardOutput();
    }

    /// <summary>
    /// The console's own stream ignores a closed pipe, which would leave a long sweep running for nobody. A file
    /// stream notices, but keeps a private offset in a file that the shell may share, so it serves only for pipes.
    /// </summary>
    public static Stream OpenRedirected(SafeFileHandle output)
    {
        var stream = new FileStream(output, FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? Console.OpenStandardOutput() : new PipeOutput(stream);
    }

    public static bool IsClosedPipe(Exception error) =>
        error.GetBaseException() is IOException cause
        && (OperatingSystem.IsWindows() ? WindowsStreams.IsClosedPipe(cause) : cause.HResult == BrokenPipe);

    /// <summary>On a terminal a warning is wrapped under its label. Elsewhere it is one line, for scripts.</summary>
    public static void Warn(IEnumerable<string> warnings)
    {
        string lineBreak = "\n" + new string(' ', WarningLabel.Length);
        foreach (string warning in warnings)
        {
            var lines = Console.IsErrorRedirected ? [warning] : Wrap(warning, indent: WarningLabel.Length);
            Tell(WarningLabel + string.Join(lineBreak, lines));
        }
    }

    /// <summary>Writes a message to standard error.</summary>
    public static void Tell(string message) => WriteError(string.Join("\n", message.Split('\n').Select(Plain)) + "\n");

    public static void WriteError(string text)
    {
        byte[] message = Encoding.UTF8.GetBytes(text);
        try
        {
            if (OperatingSystem.IsWindows())
            {
                using var stream = WindowsStreams.OpenError();
                stream.Write(message);
            }
            else
            {
                UnixError.Write(message);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to report this, and the result may still be wanted.
        }
    }

    /// <summary>
    /// Names come from files that others wrote; none may move the cursor, recolour the screen or reorder a line.
    /// </summary>
    public static string Plain(string text) => string.Concat(text.Select(Harmless));

    /// <summary>Breaks text between words, into lines that fit a terminal after an indent.</summary>
    public static List<string> Wrap(string text, int indent)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' '))
        {
            if (lines.Count > 0 && indent + $"{lines[^1]} {word}".Length <= WrapWidth)
                lines[^1] += " " + word;
            else
                lines.Add(word);
        }
        return lines;
    }

    private static char Harmless(char character)
    {
        if (character is '\t' or '\n')
            return ' ';
        bool changesDirection = character is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
        bool isNoCharacter = character >= '\uFFFE';
        return char.IsControl(character) || changesDirection || isNoCharacter ? '\uFFFD' : character;
    }
}
