namespace Fluxoid.Expressions;

/// <summary>The units that users may write, from the exact SI values of h, e and kB.</summary>
internal static class Units
{
    private const double Planck = 6.62607015e-34;
    private const double Charge = 1.602176634e-19;
    private const double Boltzmann = 1.380649e-23;
    private const double Second = 1e9;
    private const double Joule = 1 / (Planck * Second);
    private const double Weber = Math.Tau * 2 * Charge / Planck;
    private const double Ampere = Joule / Weber;
    private const double Volt = Weber / Second;

    /// <summary>EC times C in inner units: e²/2, with e = 1/4π.</summary>
    public const double ChargingTimesCapacitance = 1 / (32 * Math.PI * Math.PI);

    private const string Prefixes = "afpnumkMGT";
    private static readonly double[] PrefixSizes = [1e-18, 1e-15, 1e-12, 1e-9, 1e-6, 1e-3, 1e3, 1e6, 1e9, 1e12];
    private static readonly Dictionary<string, Unit> Known = Catalogue();

    public static Unit GHz { get; } = Known["GHz"];
    public static Unit Radian { get; } = Known["rad"];
    public static Unit Phi0 { get; } = Known["Phi0"];
    public static Unit Amperes { get; } = Known["A"];
    public static Unit Henries { get; } = Known["H"];
    public static Unit Farads { get; } = Known["F"];
    public static Unit Seconds { get; } = Known["s"];
    public static Unit Ohms { get; } = Known["Ohm"];

    public static Unit Watts { get; } = Known["W"];
    public static Unit DecibelMilliwatts { get; } = Known["dBm"];

    /// <summary>A plain number, which output still names.</summary>
    public static Unit Decibels { get; } = Known["dB"].Pinned();
    public static Unit ElectronVolt { get; } = Known["eV"];
    public static Unit Kelvin { get; } = Known["K"];

    private static readonly (Unit Unit, string Kind, string Example)[] Outputs =
    [
        (Unit.None, "a plain number", ""),
        (GHz, "an energy", "GHz"),
        (Radian, "an angle", "rad"),
        (Phi0, "a flux", "Phi0"),
        (Amperes, "a current", "uA"),
        (Henries, "an inductance", "nH"),
        (Farads, "a capacitance", "fF"),
        (Seconds, "a time", "us"),
        (Known["V"], "a voltage", "V"),
        (Ohms, "a resistance", "Ohm"),
        (DecibelMilliwatts, "a power in dBm", "dBm"),
    ];

    public static IEnumerable<string> Names => Known.Keys;

    public static Unit? OutputFor(Dimension dimension) =>
        Array.Find(Outputs, output => output.Unit.Dimension == dimension).Unit;

    /// <summary>
    /// With h = 1 a power is a squared frequency, so only what was written in watts is shown in them.
    /// </summary>
    public static Unit OutputForSymbol(Dimension dimension) => OutputFor(dimension) ?? Watts;

    /// <summary>A power in inner units, from its level in dBm.</summary>
    public static T PowerOf<T>(T level)
        where T : struct, IScalar<T> => Known["mW"].Scale * T.Exp(Math.Log(10) / 10 * level);

    /// <summary>A power's level in dBm.</summary>
    public static T LevelOf<T>(T power)
        where T : struct, IScalar<T> => 10 / Math.Log(10) * T.Log(power / Known["mW"].Scale);

    public static string Describe(Unit unit) =>
        Array.Find(Outputs, output => output.Unit.Dimension == unit.Dimension).Kind ?? $"a value in {unit.Output.Name}";

    /// <summary>The unit that people usually write for this dimension.</summary>
    public static string Example(Unit unit) =>
        unit.IsPinned
            ? unit.Name
            : Array.Find(Outputs, output => output.Unit.Dimension == unit.Dimension).Example ?? unit.Output.Name;

    /// <summary>
    /// A bare number with the unit that it most likely lacks. A tiny one was meant in SI units, so 1e-6 for a
    /// current is 1 uA; any other takes the usual unit.
    /// </summary>
    public static string WithLikelyUnit(double number, string written, Unit unit)
    {
        const double LargestInSi = 1e-4;
        const double SmallestInHertz = 1e6;
        string si = unit.Output == GHz ? "Hz" : unit.Output.Name;
        bool meantInSi =
            si == "Hz"
                ? Math.Abs(number) >= SmallestInHertz
                : si is "A" or "H" or "F" && Math.Abs(number) <= LargestInSi;
        int prefix = Array.FindLastIndex(PrefixSizes, size => size <= Math.Abs(number));
        if (!meantInSi || prefix < 0 || Exact(Prefixes[prefix] + si) is null)
            return $"{written} {Example(unit)}";
        return $"{Text.Number(number / PrefixSizes[prefix], "G12")} {Prefixes[prefix]}{si}";
    }

    public static Unit? Exact(string word) => Known.GetValueOrDefault(word);

    /// <summary>True for a unit added after format 1 was released, as files may have a parameter of its name.</summary>
    public static bool YieldsToNames(string word) => word is [.., 'K' or 'W'] or "dB" or "dBm";

    /// <summary>A unit in any letter case, except that milli must be told from mega, and kelvin from kilo.</summary>
    public static Unit? AnyCase(string word)
    {
        if (Exact(word) is { } exact)
            return exact;
        if (word == "k")
            return null;
        var matches = Known.Keys.Where(name => Text.Same(name, word)).ToList();
        if (word[0] is 'm' or 'M' && word.Length > 1)
            matches.RemoveAll(name => name[0] != word[0] || name == "mHz");
        return matches.Select(name => Known[name]).Distinct().ToList() is [var only] ? only : null;
    }

    private static Dictionary<string, Unit> Catalogue()
    {
        var known = new Dictionary<string, Unit>();
        Add("Hz", 1 / Second, Dimension.Energy, "mkMGT");
        Add("J", Joule, Dimension.Energy, "afpnum");
        Add("eV", Charge * Joule, Dimension.Energy, "pnum");
        Add("K", Boltzmann * Joule, Dimension.Energy, "um");
        Add("A", Ampere, Dimension.Current, "fpnum");
        Add("H", Weber / Ampere, Dimension.Inductance, "fpnum");
        Add("F", Ampere * Second / Volt, Dimension.Capacitance, "afpnum");
        Add("Wb", Weber, Dimension.Flux, "afpnum");
        Add("Phi0", Math.Tau, Dimension.Flux, "num", "Φ0", "Phi_0", "Φ_0");
        Add("rad", 1, Dimension.Angle, "um");
        Add("W", Joule / Second, Dimension.Power, "afpnum");
        Add("dB", 1, Dimension.None, "");
        Add("dBm", 1, Dimension.PowerLevel, "");
        Add("deg", Math.PI / 180, Dimension.Angle, "");
        Add("s", Second, Dimension.Time, "pnum");
        Add("V", Volt, Dimension.Voltage, "num");
        Add("Ohm", Volt / Ampere, Dimension.Resistance, "kM", "Ω");
        return known;

        void Add(string name, double scale, Dimension dimension, string prefixes, params string[] aliases)
        {
            foreach (string prefix in prefixes.Select(letter => letter.ToString()).Prepend(""))
            {
                double size = prefix == "" ? 1 : PrefixSizes[Prefixes.IndexOf(prefix[0])];
                var unit = new Unit(new(prefix + name, name == "Hz" ? size / Second : size * scale, dimension));
                foreach (string spelling in aliases.Prepend(name))
                {
                    known[prefix + spelling] = unit;
                    if (prefix == "u")
                        known["μ" + spelling] = unit;
                }
            }
        }
    }
}
