using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>
/// The sizes, in inner units, that a value has in any real device, with orders of magnitude to spare. A value outside
/// them is nearly always a slip of its unit.
/// </summary>
internal sealed record Plausible(double Least, double Most)
{
    /// <summary>From 1 kHz to a critical current of 50 mA.</summary>
    public static Plausible JosephsonEnergy { get; } = new(1 / 1e6, 0.05 * Units.Amperes.Scale);

    /// <summary>From 1 mH down to 0.1 fH.</summary>
    public static Plausible InductiveEnergy { get; } = new(1e3 / Units.Henries.Scale, 1e16 / Units.Henries.Scale);

    /// <summary>Up to 1 µF. There is no least, as a tiny capacitance is how some files write none.</summary>
    public static Plausible Capacitance { get; } = new(0, Units.Farads.Scale / 1e6);

    /// <summary>From 1 nΩ to 1 PΩ.</summary>
    public static Plausible Conductance { get; } = new(1e-15 / Units.Ohms.Scale, 1e9 / Units.Ohms.Scale);

    /// <summary>A line's, from 10 mΩ to 1 MΩ.</summary>
    public static Plausible Impedance { get; } = new(0.01 * Units.Ohms.Scale, 1e6 * Units.Ohms.Scale);

    /// <summary>Up to 10 µs, which is two kilometres of cable.</summary>
    public static Plausible Delay { get; } = new(0, 1e-5 * Units.Seconds.Scale);

    public static Plausible Current { get; } = new(0, 0.5 * Units.Amperes.Scale);

    /// <summary>Up to a million quanta; 1 Wb is 5e14 of them.</summary>
    public static Plausible Flux { get; } = new(0, 1e6 * Math.Tau);

    /// <summary>A Q from 1 to a hundred times that of the best cavities.</summary>
    public static Plausible InverseQuality { get; } =
        new(1e-14, 1) { Advice = "Q is the quality factor, which is 1 over the loss tangent" };

    /// <summary>With more broken pairs than this, the gap itself closes.</summary>
    public static Plausible QuasiparticleDensity { get; } =
        new(0, 0.1) { Advice = "xqp is the number of quasiparticles per Cooper pair, such as 1e-7" };

    /// <summary>From 4 µeV to the 40 meV of a cuprate.</summary>
    public static Plausible Gap { get; } = new(1, 1e4);

    public string Advice { get; private init; } =
        "check its unit, as a bare number for an element's value is in A, H, F, GHz or Phi0";

    public bool Allows(double value) => value == 0 || (Math.Abs(value) >= Least && Math.Abs(value) <= Most);
}

/// <summary>A value that varies, with the sizes that it should keep to and its name, as in "Ic of Ja".</summary>
internal sealed record Expectation(Term Value, Plausible Range, string Name)
{
    public const string Verdict = "far outside any real device";
}
