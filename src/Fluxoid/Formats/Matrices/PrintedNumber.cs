using System.Globalization;

namespace Fluxoid.Formats;

/// <summary>An entry in femtofarads. It is a decimal, so that a change of unit and a sum keep its digits.</summary>
/// <param name="Value">The value.</param>
/// <param name="Digits">How many significant digits were printed; 0 for a zero.</param>
internal readonly record struct PrintedNumber(decimal Value, int Digits)
{
    /// <summary>Digits beyond these are the noise of the solver's doubles.</summary>
    private const int MostDigits = 15;

    /// <summary>One farad. No chip comes near it, and sums of such entries still fit a decimal.</summary>
    private const double Largest = 1e15;

    /// <summary>Null if it is absurdly large.</summary>
    public static PrintedNumber? Of(string text, double value, int unitPower)
    {
        if (Math.Abs(value) * Math.Pow(10, unitPower) > Largest)
            return null;
        if (value == 0)
            return default(PrintedNumber);
        var mantissa = text.TakeWhile(c => !char.IsLetter(c)).Where(char.IsAsciiDigit);
        int digits = Math.Clamp(mantissa.SkipWhile(digit => digit == '0').Count(), 1, MostDigits);
        string[] parts = Text.Number(value, $"E{digits - 1}").Split('E');
        int exponent = (int)Text.ParseNumber(parts[1]) + unitPower;
        string shifted = FormattableString.Invariant($"{parts[0]}E{exponent}");
        return new(decimal.Parse(shifted, NumberStyles.Float, CultureInfo.InvariantCulture), digits);
    }

    public static string WithUnit(decimal value) => value.ToString(CultureInfo.InvariantCulture) + " fF";

    /// <summary>The worth of the last digit, were it printed with so many.</summary>
    public double LastPlace(int digits) =>
        Value == 0 ? 0 : Math.Pow(10, Math.Floor(Math.Log10(Math.Abs((double)Value))) + 1 - digits);
}
