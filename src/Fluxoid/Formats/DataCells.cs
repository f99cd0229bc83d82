using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Fluxoid.Formats;

/// <summary>Splits a line of a data table into its cells.</summary>
internal static partial class DataCells
{
    /// <summary>As a separator, stands for any run of white space.</summary>
    public const char Spaces = ' ';

    /// <summary>Sep makes a buffer for each line; its default size suits whole files, and this one a row.</summary>
    private const int InitialBufferLength = 1024;

    /// <summary>Enough for [GHz / (Phi0 * uA)], while a stray bracket cannot swallow a whole row.</summary>
    private const int MostWordsInBrackets = 9;

    public static string[] Split(string line, char separator, Place place)
    {
        if (separator == Spaces)
            return SplitAtSpaces(line);
        try
        {
            return SplitAt(separator, line);
        }
        catch (NotSupportedException)
        {
            // Sep holds a row of at most 16 million characters.
            throw place.Error("the line is too long for a row of a table");
        }
    }

    public static bool HasOddQuotes(string line) => int.IsOddInteger(line.AsSpan().Count('"'));

    private static string[] SplitAt(char separator, string line)
    {
        var options = Sep.New(separator).Reader() with
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = HasOddQuotes(line),
            InitialBufferLength = InitialBufferLength,
        };
        using var reader = options.FromText(line);
        if (!reader.MoveNext())
            return [];
        var cells = new string[reader.Current.ColCount];
        for (int column = 0; column < cells.Length; column++)
            cells[column] = Unquoted(reader.Current[column].ToString());
        return cells;
    }

    /// <summary>Spreadsheets keep a cell as text by writing it as "1.5", '1.5 or ="1.5".</summary>
    private static string Unquoted(string cell) => cell.Trim().TrimStart('=').Trim('"', '\'').Trim();

    /// <summary>Each word is a cell, except that a unit in brackets stays with the name one space before it.</summary>
    private static string[] SplitAtSpaces(string line)
    {
        var words = WordsWithWholeBrackets(line);
        var cells = new List<string>();
        for (int index = 0; index < words.Count; index++)
        {
            var cell = words[index];
            if (index + 1 < words.Count && IsNameAndUnit(line, cell, words[index + 1]))
            {
                index++;
                cell = cell.Start..words[index].End;
            }
            cells.Add(line[cell].Trim('"'));
        }
        return [.. cells];
    }

    /// <summary>Where the words of a line are, with one such as [MHz / Phi0] kept whole.</summary>
    private static List<Range> WordsWithWholeBrackets(string line)
    {
        var pieces = new List<Range>();
        foreach (var match in Word().EnumerateMatches(line))
            pieces.Add(match.Index..(match.Index + match.Length));

        var words = new List<Range>();
        int first = 0;
        while (first < pieces.Count)
        {
            int last = ClosingPiece(line, pieces, first);
            words.Add(pieces[first].Start..pieces[last].End);
            first = last + 1;
        }
        return words;
    }

    /// <summary>The piece that closes the brackets that the first opens; the first itself if none does.</summary>
    private static int ClosingPiece(string line, List<Range> pieces, int first)
    {
        int open = 0;
        int end = Math.Min(pieces.Count, first + MostWordsInBrackets);
        for (int index = first; index < end; index++)
        {
            var piece = line.AsSpan(pieces[index]);
            if (piece.StartsWith('"'))
                break;
            open += DataHeading.OpenBrackets(piece);
            if (open <= 0)
                return index;
        }
        return first;
    }

    private static bool IsNameAndUnit(string line, Range first, Range second)
    {
        var name = line.AsSpan(first);
        var unit = line.AsSpan(second);
        bool isOneSpaceApart = second.Start.Value == first.End.Value + 1;
        bool isQuoted = name is ['"', .., '"'];
        if (!isOneSpaceApart || isQuoted || !BracketedUnit().IsMatch(unit))
            return false;

        // Brackets after brackets are the next cell of a row of units, unless they are as in d(f,phi) [GHz/Phi0].
        bool endsInBracket = name[^1] is ']' or ')';
        bool isCall = char.IsLetter(name[0]) && name[^1] == ')';
        return !endsInBracket || (isCall && unit[0] == '[');
    }

    /// <summary>Text in quotes, or else a run of anything but white space.</summary>
    [GeneratedRegex(@"""[^""]*""|\S+")]
    private static partial Regex Word();

    /// <summary>Brackets around something that starts with no digit, or with the 1/ of a reciprocal.</summary>
    [GeneratedRegex(@"^[\[(](\D|1\s*/).*[\])]$")]
    private static partial Regex BracketedUnit();
}
