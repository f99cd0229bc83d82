using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>
/// A two-terminal element whose current is (Stiffness + jω Conductance - ω² Capacitance) times its phase.
/// </summary>
/// <param name="Stiffness">With an imaginary part for an inductor's Q.</param>
/// <param name="Conductance">A resistor's or a feed's.</param>
/// <param name="Capacitance">With an imaginary part for its Q.</param>
internal readonly record struct Admittance<T>(
    Phasor<T> Stiffness,
    T Conductance = default,
    Phasor<T> Capacitance = default
)
    where T : struct, IScalar<T>
{
    public Phasor<T> At(Phasor<T> omega, Phasor<T> negativeSquare) =>
        Stiffness + Conductance * omega.TimesJ + negativeSquare * Capacitance;

    /// <summary>The current for a unit phase at a frequency above zero.</summary>
    public Phasor<T> At(T frequency) => At(new(Math.Tau * frequency), new(-T.Square(Math.Tau * frequency)));

    public Admittance<TOut> Map<TOut>(Func<T, TOut> convert)
        where TOut : struct, IScalar<TOut> =>
        new(Stiffness.Map(convert), convert(Conductance), Capacitance.Map(convert));
}

/// <summary>
/// The values of a <see cref="WaveLayout"/>'s elements about one equilibrium, with phasors exp(+jωt).
/// </summary>
/// <param name="Lumped">Each lumped entry's.</param>
/// <param name="Lines">Each line's 1/Z0 and delay.</param>
internal sealed record WaveValues<T>(Admittance<T>[] Lumped, (T Conductance, T Delay)[] Lines)
    where T : struct, IScalar<T>
{
    public const int EntriesPerLine = 6;

    public int Count => Lumped.Length + EntriesPerLine * Lines.Length;

    public WaveValues<TOut> Map<TOut>(Func<T, TOut> convert)
        where TOut : struct, IScalar<TOut> =>
        new(Lumped.Map(each => each.Map(convert)), Lines.Map(line => (convert(line.Conductance), convert(line.Delay))));

    /// <summary>
    /// The dynamic stiffness' entries at a frequency. With h = ω delay / 2 and s = jω / 2 Z0, a line is -js cot h on
    /// the difference of its ends' phases and js tan h on their sum. Those have poles, on which a mode can sit. So each
    /// is written as a matched load s, and an unknown wave that takes s from that phase and has the stiffness s (1 ∓
    /// exp(2jh)) / 2.
    /// </summary>
    public void Write(Phasor<T> frequency, Span<Phasor<T>> entries)
    {
        var omega = (T)Math.Tau * frequency;
        var negativeSquare = -(omega * omega);
        for (int e = 0; e < Lumped.Length; e++)
            entries[e] = Lumped[e].At(omega, negativeSquare);
        for (int line = 0; line < Lines.Length; line++)
        {
            var (conductance, delay) = Lines[line];
            var load = 0.5 * conductance * omega.TimesJ;
            var half = (T)0.5 * load;
            var returned = half * (delay * omega).Turn();
            var own = entries.Slice(Lumped.Length + EntriesPerLine * line, EntriesPerLine);
            own[0] = own[1] = own[3] = own[4] = load;
            own[2] = half - returned;
            own[5] = half + returned;
        }
    }

    /// <summary>
    /// The entries at rest, where nothing is lost and a line is an inductance whose waves stand apart.
    /// </summary>
    public void WriteStatic(Span<Phasor<T>> entries)
    {
        for (int e = 0; e < Lumped.Length; e++)
            entries[e] = new(Lumped[e].Stiffness.Real);
        for (int line = 0; line < Lines.Length; line++)
        {
            var own = entries.Slice(Lumped.Length + EntriesPerLine * line, EntriesPerLine);
            own.Clear();
            own[0] = own[2] = own[5] = new(Lines[line].Conductance / Lines[line].Delay);
        }
    }
}
