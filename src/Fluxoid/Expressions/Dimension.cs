namespace Fluxoid.Expressions;

/// <summary>
/// Powers of energy, current and angle. Inside, h = Φ0/2π = 1 GHz = 1 rad = 1: a frequency is an energy, a junction's
/// Ic is its EJ, EL = 1/L, and a flux stands for an angle with no factor. A power in dBm is a logarithm, which no
/// factor makes into watts, so it has a dimension L of its own.
/// </summary>
internal readonly record struct Dimension(double E, double I, double A, double L = 0)
{
    public static Dimension None => default;
    public static Dimension Energy => new(1, 0, 0);
    public static Dimension Current => new(0, 1, 0);
    public static Dimension Angle => new(0, 0, 1);
    public static Dimension Time => new(-1, 0, 0);
    public static Dimension Flux => new(1, -1, 0);
    public static Dimension Inductance => new(1, -2, 0);
    public static Dimension Capacitance => new(-3, 2, 0);
    public static Dimension Voltage => new(2, -1, 0);
    public static Dimension Resistance => new(2, -2, 0);
    public static Dimension Power => new(2, 0, 0);
    public static Dimension PowerLevel => new(0, 0, 0, 1);

    public Dimension Times(Dimension other, double power) =>
        new(Tidy(E + power * other.E), Tidy(I + power * other.I), Tidy(A + power * other.A), Tidy(L + power * other.L));

    /// <summary>Rounds a power, so that three thirds make 1, and turns -0 into 0.</summary>
    private static double Tidy(double power) => Math.Round(power, digits: 9) + 0.0;

    /// <summary>
    /// Whether the two differ only by fluxes standing for angles, or only by angles standing for numbers.
    /// Both at once would let a bare number pass for a flux.
    /// </summary>
    public bool Meets(Dimension other)
    {
        var rest = Times(other, -1);
        bool onlyFluxesAndAngles = rest.E == -rest.I && rest.L == 0;
        return onlyFluxesAndAngles && (rest.I == 0 || rest.A == rest.I);
    }
}
