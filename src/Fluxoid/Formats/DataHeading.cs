using System.Text.RegularExpressions;
using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>
/// A column's heading that ends in brackets, such as <c>slope [MHz/(uA)]</c>, and the reading of units in tables.
/// Round and square brackets count alike.
/// </summary>
internal sealed partial record DataHeading(string Name, string Unit)
{
    private static readonly char[] Brackets = ['[', ']', '(', ')'];
    private static readonly char[] BetweenUnitWords = [.. Brackets, '*', '/', ' '];

    public bool HasInnerBrackets => Unit.IndexOfAny(Brackets) >= 0;

    /// <summary>Splits a header's cell at its last pair of brackets; null if it does not end in one.</summary>
    public static DataHeading? Parse(string cell)
    {
        int opening = OpeningOfLastBracket(cell);
        if (opening < 0)
            return null;
        return new DataHeading(Name: cell[..opening].TrimEnd(), Unit: cell[(opening + 1)..^1]);
    }

    /// <summary>The unit in the heading of the column that was asked for as <paramref name="name"/>, if any.</summary>
    public static string? UnitOf(string cell, string name)
    {
        var heading = Parse(cell);
        if (heading is null)
            return null;

        // The brackets of a quantity such as d(f, phi) or participation(Ja) hold its arguments.
        bool isInName = !Text.Same(heading.Name, name);
        bool isWrittenAsCall = cell[heading.Name.Length] == '(';
        bool holdsArguments = heading.Unit.Contains(',') || !Words(heading.Unit).Any(IsUnit);
        return isInName && isWrittenAsCall && holdsArguments ? null : heading.Unit;
    }

    /// <summary>A unit in plain characters, without the brackets around it. Those within it stay.</summary>
    public static string Bare(string written)
    {
        string unit = Parser.Normalize(written);
        if (OpenBrackets(unit) != 0)
            return unit.Trim(Brackets).Trim();
        for (int depth = 0; depth < Limits.Nesting && OpeningOfLastBracket(unit) == 0; depth++)
            unit = unit[1..^1].Trim();
        return unit;
    }

    /// <summary>Whether a cell is no number: it has no digits, or only those of units as in GHz/Phi0^2.</summary>
    public static bool CouldBeUnit(string cell)
    {
        if (!cell.Any(char.IsAsciiDigit))
            return true;
        string[] words = Words(cell);
        return words.All(word => char.IsLetter(word[0])) && words.Any(IsUnit);
    }

    /// <summary>How many more brackets a text opens than it closes.</summary>
    public static int OpenBrackets(ReadOnlySpan<char> text) => text.CountAny("[(") - text.CountAny("])");

    /// <summary>The index of the bracket that the last character closes, or -1.</summary>
    private static int OpeningOfLastBracket(string text)
    {
        if (text is not [.., ']' or ')'])
            return -1;
        int depth = 0;
        for (int index = text.Length - 1; index >= 0; index--)
        {
            if (text[index] is ']' or ')')
                depth++;
            else if (text[index] is '[' or '(')
                depth--;
            if (depth == 0)
                return index;
        }
        return -1;
    }

    /// <summary>The factors of a compound unit, without their powers.</summary>
    private static string[] Words(string unit) =>
        NumberInUnit().Replace(Bare(unit), " ").Split(BetweenUnitWords, StringSplitOptions.RemoveEmptyEntries);

    private static bool IsUnit(string word) => Units.AnyCase(word) is not null;

    /// <summary>The numbers that a unit may have: the 1 of 1/Phi0, and a power as in ^2, **-1 or ^(1/2).</summary>
    [GeneratedRegex(@"^1\s*/|(\^|\*\*)\s*(-?[0-9.]+|\([-0-9./]+\))")]
    private static partial Regex NumberInUnit();
}
