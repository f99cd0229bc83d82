using System.Globalization;

namespace Fluxoid.Cli.Output;

/// <summary>A unit to show values in, and the factor that brings them into it.</summary>
internal readonly record struct ShownUnit(double Factor, string Name);

/// <summary>Numbers for people: 0.0123 GHz as 12.3 MHz.</summary>
internal static class Engineering
{
    /// <summary>In steps of a thousand; the space stands for no prefix.</summary>
    private const string Prefixes = "afpnum kMGT";
    private const char NoPrefix = ' ';
    private const int DigitsPerPrefix = 3;
    private const int UsualDigits = 6;
    private const int PercentDigits = 4;

    /// <summary>Half of the sixth digit, so that 999.9999 MHz is shown as 1 GHz and not as 1000 MHz.</summary>
    private const double RoundingUp = 1 + 5e-7;

    /// <summary>This share of a unit's smallest prefix is below anything measurable.</summary>
    private const double Negligible = 1e-6;

    private static readonly ScalableUnit[] Scalable =
    [
        new("GHz", "Hz", Least: NoPrefix, Most: 'G'),
        new("A", "A", Least: 'p', Most: NoPrefix),
        new("H", "H", Least: 'f', Most: NoPrefix),
        new("F", "F", Least: 'a', Most: NoPrefix),
        new("s", "s", Least: 'p', Most: NoPrefix),
        new("V", "V", Least: 'n', Most: NoPrefix),
        new("W", "W", Least: 'a', Most: NoPrefix),
        new("Ohm", "Ohm", Least: NoPrefix, Most: 'M'),
    ];

    /// <summary>The unit that suits values of this size. Of a compound unit, the first part takes the prefix.</summary>
    public static ShownUnit UnitFor(double size, string unit)
    {
        string head = unit.Split('/', '*')[0];
        var scalable = Array.Find(Scalable, known => known.Output == head);
        if (scalable is null || size == 0 || !double.IsFinite(size))
            return new(1, unit);

        int own = Prefixes.IndexOf(scalable.OwnPrefix);
        int thousands = (int)Math.Floor(Math.Log10(Math.Abs(size) * RoundingUp) / DigitsPerPrefix);
        int chosen = Math.Clamp(own + thousands, Prefixes.IndexOf(scalable.Least), Prefixes.IndexOf(scalable.Most));
        double factor = Math.Pow(1000, own - chosen);
        string prefix = Prefixes[chosen].ToString().Trim();
        return new(factor, prefix + scalable.Symbol + unit[head.Length..]);
    }

    /// <summary>A value in output units, with the prefix that suits it.</summary>
    public static string Value(double value, string unit, int digits = UsualDigits)
    {
        var shown = UnitFor(value, unit);
        return AsIs(value * shown.Factor, shown.Name, digits);
    }

    /// <summary>The same, for a value that symmetry or a solver may have made zero but for rounding.</summary>
    public static string Rounded(double value, string unit, int digits = UsualDigits)
    {
        var shown = UnitFor(value, unit);
        bool isAboutZero = shown.Name != unit && Math.Abs(value * shown.Factor) < Negligible;
        return isAboutZero ? "~0" : Value(value, unit, digits);
    }

    /// <summary>A value in the unit given, as for a parameter, whose unit is the user's choice.</summary>
    public static string AsIs(double value, string unit, int digits = UsualDigits) =>
        double.IsFinite(value) ? $"{Number(value, digits)} {unit}".TrimEnd() : "none";

    /// <summary>A level in dB or dBm, whose digits are counted from the point.</summary>
    public static string Level(double value, string unit) =>
        double.IsFinite(value)
            ? $"{(Math.Round(value, 2) + 0.0).ToString("F2", CultureInfo.InvariantCulture)} {unit}"
            : "none";

    /// <summary>The unit of a difference of two values, such as a spread or a margin.</summary>
    public static string OfDifference(string unit) => unit == "dBm" ? "dB" : unit;

    // Adding zero turns -0 into 0.
    public static string Number(double value, int digits = UsualDigits) =>
        (value + 0.0).ToString("g" + digits, CultureInfo.InvariantCulture);

    public static string Percent(double share, int digits = PercentDigits) =>
        double.IsFinite(share) ? Number(100 * share, digits) + "%" : "none";

    /// <summary>An output unit, with the smallest and largest prefixes that people use for it.</summary>
    private sealed record ScalableUnit(string Output, string Symbol, char Least, char Most)
    {
        public char OwnPrefix => Output == Symbol ? NoPrefix : Output[0];
    }
}
