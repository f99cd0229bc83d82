using System.Text;
using System.Text.RegularExpressions;

namespace Fluxoid.Workbench;

/// <summary>
/// How a file spells its text (encoding, byte-order mark and line ends), so that a save changes only what was edited.
/// </summary>
internal sealed partial class TextForm(byte[] bytes, string text)
{
    /// <summary>Windows-1252, in which older Windows editors save.</summary>
    private const int WesternCodePage = 1252;

    private static readonly Encoding[] Encodings =
    [
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
        Encoding.UTF32,
        new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!,
    ];

    /// <summary>The text as an editor holds it.</summary>
    public static string Plain(string text) => LineEnd().Replace(text, "\n");

    /// <summary>Edited text in the file's form; null if the file's bytes cannot be made from its text.</summary>
    public byte[]? Encode(string edited)
    {
        string lines = WithLineEnds(edited);
        foreach (var encoding in Encodings)
        {
            foreach (string mark in (string[])["", "\uFEFF"])
            {
                if (!encoding.GetBytes(mark + text).AsSpan().SequenceEqual(bytes))
                    continue;

                // Windows-1252 has no Φ: changing the encoding is better than losing the letter.
                byte[] encoded = encoding.GetBytes(mark + lines);
                return encoding.GetString(encoded) == mark + lines ? encoded : Encoding.UTF8.GetBytes(lines);
            }
        }
        return null;
    }

    /// <summary>A line that was in the file keeps its end, and a new one takes the commonest.</summary>
    private string WithLineEnds(string edited)
    {
        string[] oldEnds = [.. LineEnd().Matches(text).Select(match => match.Value)];
        string usualEnd = oldEnds.Length == 0 ? "\n" : oldEnds.CountBy(end => end).MaxBy(pair => pair.Value).Key;

        // Equal lines take their old ends in order.
        var endsByLine = new Dictionary<string, Queue<string>>();
        foreach (var (line, end) in LineEnd().Split(text).Zip(oldEnds))
        {
            endsByLine.TryAdd(line, []);
            endsByLine[line].Enqueue(end);
        }

        string[] lines = LineEnd().Split(edited);
        return string.Concat(lines[..^1].Select(line => line + TakeEnd(line))) + lines[^1];

        string TakeEnd(string line) =>
            endsByLine.GetValueOrDefault(line) is { Count: > 0 } ends ? ends.Dequeue() : usualEnd;
    }

    [GeneratedRegex(@"\r\r\n|\r\n|\r|\n")]
    private static partial Regex LineEnd();
}
