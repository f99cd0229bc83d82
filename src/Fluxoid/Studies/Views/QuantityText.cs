using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>Tells which quantities an expression's text uses.</summary>
internal static class QuantityText
{
    /// <param name="expression">As the user wrote it.</param>
    /// <param name="quantity">As a warning names it: <c>kerr</c>, <c>gain</c> or <c>self_kerr(1)</c>.</param>
    public static bool Mentions(string expression, string quantity)
    {
        string text = expression.Replace(" ", "");
        string sought = quantity.Replace(" ", "");
        return Enumerable.Range(0, text.Length).Any(IsAt);

        bool IsAt(int start) =>
            text.AsSpan(start).StartsWith(sought, StringComparison.OrdinalIgnoreCase)
            && !IsOfName(start - 1)
            && !IsOfName(start + sought.Length);

        bool IsOfName(int place) => place >= 0 && place < text.Length && Parser.IsName($"_{text[place]}");
    }
}
