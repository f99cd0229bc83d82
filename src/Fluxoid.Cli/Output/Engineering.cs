using System.Globalization;

namespace Fluxoid.Cli.Output;

/// <summary>Numbers for people: 0.0123 GHz as 12.3 MHz.</summary>
internal static class Engineering
{
    private const string Prefixes = "afpnum kMGT";
    private const int NoPrefix = 6;

    // Each output unit, with the smallest and largest prefixes that people use for it.
    private static readonly (string Output, string Symbol, char Least, char Most)[] Scalable =
    [
        ("GHz", "Hz", ' ', 'G'),
        ("A", "A", 'p', ' '),
        ("H", "H", 'f', ' '),
        ("F", "F", 'a', ' '),
        ("s", "s", 'p', ' '),
        ("V", "V", 'n', ' '),
        ("Ohm", "Ohm", ' ', 'M'),
    ];

    /// <summary>The unit that suits values of this size, and the factor that brings them into it.</summary>
    public static (double Factor, string Unit) Scale(double size, string unit)
    {
        string head = unit.Split('/', '*')[0];
        var (output, symbol, least, most) = Array.Find(Scalable, known => known.Output == head);
        if (output is null || size == 0 || !double.IsFinite(size))
            return (1, unit);
        int own = output == symbol ? NoPrefix : Prefixes.IndexOf(output[0]);
        int chosen = Math.Clamp(
            own + (int)Math.Floor(Math.Log10(Math.Abs(size) * (1 + 5e-7)) / 3),
            Prefixes.IndexOf(least),
            Prefixes.IndexOf(most)
        );
        return (Math.Pow(1000, own - chosen), Prefixes[chosen].ToString().Trim() + symbol + unit[head.Length..]);
    }

    /// <summary>A value in output units, with the prefix that suits it.</summary>
    public static string Value(double value, string unit, int digits = 6) =>
        Scale(value, unit) is var (factor, scaled) ? AsIs(value * factor, scaled, digits) : "";

    /// <summary>The same, but under a millionth of the smallest prefix reads as about zero: for values that symmetry or a solver makes zero but for rounding.</summary>
    public static string Rounded(double value, string unit, int digits = 6) =>
        Scale(value, unit) is var (factor, scaled) && scaled != unit && Math.Abs(value * factor) < 1e-6
            ? "~0"
            : Value(value, unit, digits);

    /// <summary>A value in the unit given, as for a parameter, whose unit is the user's choice.</summary>
    public static string AsIs(double value, string unit, int digits = 6) =>
        double.IsFinite(value) ? $"{Number(value, digits)} {unit}".TrimEnd() : "none";

    public static string Number(double value, int digits = 6) =>
        (value + 0.0).ToString("g" + digits, CultureInfo.InvariantCulture);

    public static string Percent(double share, int digits = 4) =>
        double.IsFinite(share) ? Number(100 * share, digits) + "%" : "none";
}
