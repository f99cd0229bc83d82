using System.Globalization;
using System.Text;

namespace Fluxoid.Expressions;

/// <summary>Reads the expression language by recursive descent.</summary>
internal sealed class Parser(string source, Place place)
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

    private readonly string text =
        source.Length <= Limits.ExpressionLength
            ? Normalize(source)
            : throw place.Error(
                $"an expression may have at most {Limits.ExpressionLength} characters; split it into parameters"
            );

    private int at;
    private int depth;

    /// <summary>
    /// Replaces the characters that word processors and keyboards offer with the plain ones that they mean.
    /// </summary>
    public static string Normalize(string typed)
    {
        if (Ascii.IsValid(typed))
            return typed.Trim();
        var plain = new StringBuilder();
        for (int i = 0; i < typed.Length; i++)
        {
            char c = typed[i];
            int superscript = Superscripts.IndexOf(c);
            if (superscript >= 0 && (i == 0 || !Superscripts.Contains(typed[i - 1])))
                plain.Append('^');
            plain.Append(
                c switch
                {
                    _ when superscript >= 0 => "0123456789-"[superscript].ToString(),
                    '\u2212' or '\u2013' or '\u2010' or '\u2011' => "-",
                    '×' or '·' or '⋅' => "*",
                    '\u00B5' => "μ",
                    '\u2126' => "Ω",
                    '\u212A' => "K",
                    'ϕ' => "φ",
                    '≤' => "<=",
                    '≥' => ">=",
                    '°' => " deg",
                    >= '₀' and <= '₉' => ((char)(c - '₀' + '0')).ToString(),
                    >= '\uFF01' and <= '\uFF5E' => ((char)(c - '\uFF01' + '!')).ToString(),
                    '\u200B' or '\uFEFF' => "",
                    _ => char.IsWhiteSpace(c) ? " " : c.ToString(),
                }
            );
        }
        return plain.ToString().Trim();
    }

    public static bool IsPi(string word) => word == "π" || Text.Same(word, "pi");

    public static bool IsName(string word) => word.Length > 0 && StartsName(word[0]) && word.All(ContinuesName);

    private static bool StartsName(char c) => char.IsLetter(c) || c == '_';

    private static bool ContinuesName(char c) =>
        StartsName(c) || char.IsDigit(c) || char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark;

    public Formula Formula()
    {
        var root = Sum();
        ExpectEnd();
        return new(source.Trim(), root, place);
    }

    public List<Condition> Conditions()
    {
        var conditions = new List<Condition>();
        var left = Side();
        while (Comparison() is { } comparison)
        {
            var (relation, sign) = comparison;
            var right = Side();
            conditions.Add(new(left, relation, right, $"{left.Source} {sign} {right.Source}"));
            left = right;
        }
        ExpectEnd();
        if (conditions.Count == 0)
            throw place.Error(
                $"{Text.Quote(source)} is not a condition; compare two values, as in 'f = 5 GHz' or 'kerr <= 1 MHz'"
            );
        return conditions.Count == 1 ? [conditions[0] with { Source = source.Trim() }] : conditions;

        Formula Side()
        {
            int start = at;
            var root = Sum();
            return new(text[start..at].Trim(), root, place);
        }
    }

    private (Relation Relation, string Sign)? Comparison()
    {
        if (Take("<="))
            return (Relation.AtMost, "<=");
        if (Take(">="))
            return (Relation.AtLeast, ">=");
        if (Take("<"))
            return (Relation.Below, "<");
        if (Take(">"))
            return (Relation.Above, ">");
        return Take("==") || Take("=") ? (Relation.Equal, "=") : null;
    }

    private char Peek()
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
            at++;
        return CharAt(at);
    }

    private char CharAt(int index) => index >= 0 && index < text.Length ? text[index] : '\0';

    private bool Take(string token)
    {
        Peek();
        bool found = text.AsSpan(at).StartsWith(token);
        if (found)
            at += token.Length;
        return found;
    }

    private void ExpectEnd()
    {
        Peek();
        if (at < text.Length)
            throw Unexpected("an operator");
    }

    private InputException Error(string cause) => place.Error($"in {Text.Quote(source)}: {cause}");

    private InputException Unexpected(string wanted)
    {
        bool isCommaInNumber = Peek() == ',' && char.IsAsciiDigit(CharAt(at - 1)) && char.IsAsciiDigit(CharAt(at + 1));
        if (isCommaInNumber)
            return Error("a comma in a number; write a decimal point, and no thousands separator");
        return Error(
            at >= text.Length ? $"{wanted} is missing at the end" : $"expected {wanted} before {Text.Quote(text[at..])}"
        );
    }

    private Syntax Sum()
    {
        var left = Product();
        while (Peek() is '+' or '-')
            left = new Syntax.Binary(text[at++], left, Product());
        return left;
    }

    private Syntax Product()
    {
        var left = Signed(suffixes: true);
        while (Peek() is '*' or '/')
        {
            char operation = text[at++];
            bool bracketed = Peek() == '(';
            var right = Signed(suffixes: true);
            bool suffixed = right is Syntax.Suffixed && !(bracketed && text[..at].TrimEnd().EndsWith(')'));
            if (operation == '/' && suffixed && (IsPi(((Syntax.Suffixed)right).Word) || IsPureNumber(left)))
                throw Error(
                    "it is ambiguous whether the word after the divisor divides or multiplies; add brackets, as "
                        + "in (1/2) Phi0 or Phi0 / (2 pi)"
                );
            left = new Syntax.Binary(operation, left, right);
        }
        return left;

        static bool IsPureNumber(Syntax syntax) =>
            syntax
                .Nodes()
                .TrueForAll(node =>
                    node switch
                    {
                        Syntax.Name name => IsPi(name.Word),
                        Syntax.Suffixed suffixed => IsPi(suffixed.Word),
                        _ => node is not Syntax.Call,
                    }
                );
    }

    private Syntax Signed(bool suffixes)
    {
        if (++depth > Limits.Nesting)
            throw Error($"nested more than {Limits.Nesting} deep");
        Syntax value;
        if (Take("-"))
            value = new Syntax.Negation(Signed(suffixes));
        else if (Take("+"))
            value = Signed(suffixes);
        else
        {
            bool open = !StartsName(Peek());
            value = Atom();
            open |= value is Syntax.Call || (value is Syntax.Name name && IsPi(name.Word));
            if (Exponent() is { } power)
                value = new Syntax.Binary('^', value, power);
            while (suffixes && open && StartsName(Peek()))
            {
                string word = Word();
                value = new Syntax.Suffixed(value, word, Exponent());
                open = IsPi(word);
            }
        }
        depth--;
        return value;
    }

    private Syntax? Exponent() => Take("^") || Take("**") ? Signed(suffixes: false) : null;

    private Syntax Atom()
    {
        if (Take("("))
        {
            var inner = Sum();
            return Take(")") ? inner : throw Unexpected("')'");
        }
        if (char.IsAsciiDigit(Peek()) || (Peek() == '.' && char.IsAsciiDigit(CharAt(at + 1))))
            return Number();
        if (!StartsName(Peek()))
            throw Unexpected("a number or a name");
        string word = Word();
        if (!Take("("))
            return new Syntax.Name(word);
        var arguments = new List<Syntax>();
        do arguments.Add(Sum());
        while (Take(","));
        return Take(")") ? new Syntax.Call(word, [.. arguments]) : throw Unexpected("')'");
    }

    private Syntax.Number Number()
    {
        int start = at;
        while (char.IsAsciiDigit(CharAt(at)) || CharAt(at) == '.')
            at++;
        int digit = at + (CharAt(at + 1) is '+' or '-' ? 2 : 1);
        if (CharAt(at) is 'e' or 'E' && char.IsAsciiDigit(CharAt(digit)))
            for (at = digit; char.IsAsciiDigit(CharAt(at)); )
                at++;
        return
            double.TryParse(text.AsSpan(start..at), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? new(value)
            : throw Error($"'{text[start..at]}' is not a finite number");
    }

    /// <summary>A name, or a path such as array[3].Js.Ic.</summary>
    private string Word()
    {
        int start = at;
        while (true)
        {
            int closing = CharAt(at) == '[' ? text.IndexOf(']', at) : -1;
            if (closing > 0)
                at = closing + 1;
            else if (ContinuesName(CharAt(at)) || (CharAt(at) == '.' && StartsName(CharAt(at + 1))))
                at++;
            else
                return text[start..at];
        }
    }
}
