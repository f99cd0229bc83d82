using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Fluxoid.Formats;

/// <summary>
/// Writes single values so that any reader of YAML 1.1 or 1.2 gets them back. Fluxoid reads every value as text, but
/// others read a plain <c>no</c> as false and <c>010</c> as 8.
/// </summary>
internal static partial class YamlScalar
{
    /// <summary>What a value without quotes may hold besides letters and digits, even inside {...}.</summary>
    private const string PlainPunctuation = " _.+-*/^()";

    /// <summary>A name or title, which must come back as the same string even if it looks like a number.</summary>
    public static string Name(string text) => CanBePlain(text) && !NotAString().IsMatch(text) ? text : Quoted(text);

    /// <summary>An expression, which may also come back as the number that it is.</summary>
    public static string Expression(string text) => CanBePlain(text) && Decimal().IsMatch(text) ? text : Name(text);

    /// <summary>Whether YAML's syntax lets the text stand without quotes.</summary>
    private static bool CanBePlain(string text)
    {
        if (text == "" || text.EndsWith(' '))
            return false;

        // "- " starts a list item, and "---" a document.
        bool startsWithSign = text is ['-', not (' ' or '-'), ..];
        bool startsWell = char.IsLetterOrDigit(text[0]) || text[0] is '(' or '_' or '.' || startsWithSign;
        return startsWell && text.All(c => char.IsLetterOrDigit(c) || PlainPunctuation.Contains(c));
    }

    private static string Quoted(string text) => $"\"{string.Concat(text.EnumerateRunes().Select(Escaped))}\"";

    private static string Escaped(Rune character) =>
        character.Value switch
        {
            '"' => "\\\"",
            '\\' => "\\\\",
            '\n' => "\\n",
            '\r' => "\\r",
            '\t' => "\\t",
            ' ' => " ",

            // Not a pair of \u escapes, as in JSON: YAML readers take those for two characters.
            _ when !character.IsBmp => $"\\U{character.Value:X8}",
            _ when IsInvisible(character) => $"\\u{character.Value:X4}",
            _ => character.ToString(),
        };

    /// <summary>Characters that YAML forbids, takes for a line end, or that <see cref="TextFile"/> tidies.</summary>
    private static bool IsInvisible(Rune character) =>
        Rune.IsWhiteSpace(character)
        || Rune.GetUnicodeCategory(character)
            is UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.OtherNotAssigned;

    /// <summary>
    /// What some reader takes for another type; a little more is matched, since needless quotes do no harm. Forms with
    /// a colon or a tilde, such as 12:30, cannot be plain in any case.
    /// </summary>
    [GeneratedRegex(
        """
            ^( y | n | yes | no | on | off | true | false | null
             | [-+]? [0-9._]+ (e [-+]? [0-9]+)?     # 3, 010, 1_000, 1.5, 1e3
             | [-+]? 0 [box] [0-9a-f_]+             # binary, octal and hexadecimal
             | [-+]? \. (inf | nan)
             | [0-9]{4} - [0-9]{1,2} - [0-9]{1,2}   # a date
            )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex NotAString();

    /// <summary>A number that all readers agree on: no underscores, and no leading zero to make it octal.</summary>
    [GeneratedRegex(@"^-?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?$")]
    private static partial Regex Decimal();
}
