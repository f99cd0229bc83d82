using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Fluxoid.Formats;

/// <summary>Reads a user's text file, however it was saved.</summary>
internal static class TextFile
{
    private const string ByteOrderMark = "\uFEFF";
    private const string ZeroWidthSpace = "\u200B";
    private const string MarkdownFence = "```";

    /// <summary>Ctrl-Z, with which DOS tools end a file.</summary>
    private const char EndOfFileMark = '\x1A';

    /// <summary>Windows-1252, in which Western editions of Windows save text that is not Unicode.</summary>
    private const int WesternCodePage = 1252;

    /// <summary>Large enough to make few reads, and small enough to stay off the large-object heap.</summary>
    private const int ChunkBytes = 64 * 1024;

    private const int BytesPerMegabyte = 1024 * 1024;

    public static string Read(string path)
    {
        if (path == "")
            throw new InputException("the file's name is empty");
        if (Directory.Exists(path))
            throw new Place(path).Error("this is a folder, not a file");
        try
        {
            return Decode(ReadUpToLimit(path), path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new Place(path).Error("no such file");
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw new Place(path).Error($"cannot be read: {error.Message}");
        }
    }

    /// <summary>The text of a file's bytes, without a byte-order mark.</summary>
    public static string Decode(byte[] bytes, string source)
    {
        RefuseLarge(bytes.Length, source);
        return EncodingOf(bytes).GetString(bytes).TrimStart(ByteOrderMark[0]);
    }

    /// <summary>Makes line ends and odd spaces plain. Every line keeps its number.</summary>
    public static string Tidy(string text, string source)
    {
        RefuseLarge(text.Length, source);
        text = WithoutInvisibleMarks(text);
        if (text.Contains('\0'))
            throw new Place(source).Error("this is not a text file; save it as plain text");
        text = WithPlainLineEnds(text);
        text = WithoutMarkdownFences(text);
        return WithPlainSpaces(text);
    }

    /// <summary>The lines of the tidied text; there is always at least one.</summary>
    public static string[] Lines(string text, string source) => Tidy(text, source).Split('\n');

    /// <summary>Stops just past the limit, since a pipe has no length to ask for and may never end.</summary>
    private static byte[] ReadUpToLimit(string path)
    {
        // On Windows a file that Excel has open can be read only by one who lets others write.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var bytes = new MemoryStream();
        var chunk = new byte[ChunkBytes];
        while (bytes.Length <= Limits.FileBytes)
        {
            int count = file.Read(chunk);
            if (count == 0)
                break;
            bytes.Write(chunk, 0, count);
        }
        return bytes.ToArray();
    }

    private static Encoding EncodingOf(byte[] bytes) =>
        bytes switch
        {
            // Byte-order marks. That of UTF-32 starts with that of UTF-16, so it comes first.
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,

            // Without a mark, UTF-16 shows by every other byte of Latin text being 0.
            [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, ..] => Encoding.BigEndianUnicode,

            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!,
        };

    private static string WithoutInvisibleMarks(string text) =>
        text.Replace(ByteOrderMark, "").Replace(ZeroWidthSpace, "").TrimEnd('\0', EndOfFileMark);

    /// <summary>CR CR LF is what comes of converting a file to Windows' line ends twice.</summary>
    private static string WithPlainLineEnds(string text) =>
        text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');

    /// <summary>A file pasted from a web page may still have its Markdown fence.</summary>
    private static string WithoutMarkdownFences(string text)
    {
        if (!text.Contains(MarkdownFence))
            return text;
        var lines = text.Split('\n').Select(line => IsFence(line) ? "" : line);
        return string.Join('\n', lines);

        static bool IsFence(string line) => line.StartsWith(MarkdownFence, StringComparison.Ordinal);
    }

    /// <summary>Replaces no-break, thin and other typographic spaces.</summary>
    private static string WithPlainSpaces(string text)
    {
        if (Ascii.IsValid(text))
            return text;
        return string.Concat(text.Select(c => char.GetUnicodeCategory(c) == UnicodeCategory.SpaceSeparator ? ' ' : c));
    }

    private static void RefuseLarge(int size, string source)
    {
        const int Megabytes = Limits.FileBytes / BytesPerMegabyte;
        if (size > Limits.FileBytes)
            throw new Place(source).Error($"the file is larger than {Megabytes} MB, which is the limit");
    }
}
