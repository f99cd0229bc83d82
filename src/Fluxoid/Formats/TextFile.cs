using System.Text;

namespace Fluxoid.Formats;

/// <summary>Reads a user's text file, however it was saved.</summary>
internal static class TextFile
{
    public static string Read(string path)
    {
        try
        {
            if (path == "") throw new InputException("the file's name is empty");
            if (Directory.Exists(path)) throw new Place(path).Error("this is a folder, not a file");
            using var file = File.OpenRead(path);
            using var bytes = new MemoryStream();
            var buffer = new byte[1 << 16];
            for (int read; (read = file.Read(buffer)) > 0 && bytes.Length <= Limits.FileBytes;) bytes.Write(buffer, 0, read);
            return Decode(bytes.ToArray(), path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new Place(path).Error("no such file");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw new Place(path).Error($"cannot be read: {error.Message}");
        }
    }

    /// <summary>Follows a byte-order mark; without one, tries UTF-16 if every other byte is 0, then UTF-8, then Windows-1252.</summary>
    public static string Decode(byte[] bytes, string source)
    {
        RefuseLarge(bytes.Length, source);
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(true, false),
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF');
    }

    /// <summary>Makes line ends and odd spaces plain.</summary>
    public static string Tidy(string text, string source)
    {
        RefuseLarge(text.Length, source);
        text = text.Replace("\uFEFF", "").Replace("\u200B", "").TrimEnd('\0', '\x1A').Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
        if (text.Contains('\0')) throw new Place(source).Error("this is not a text file; save it as plain text");

        // A file pasted from a web page may still have its Markdown fence.
        if (text.Contains("```")) text = string.Join('\n', text.Split('\n').Select(line => line.StartsWith("```", StringComparison.Ordinal) ? "" : line));
        return Ascii.IsValid(text) ? text : string.Concat(text.Select(c => char.GetUnicodeCategory(c) == System.Globalization.UnicodeCategory.SpaceSeparator ? ' ' : c));
    }

    private static void RefuseLarge(int size, string source)
    {
        if (size > Limits.FileBytes) throw new Place(source).Error($"the file is larger than {Limits.FileBytes >> 20} MB, which is the limit");
    }
}
