namespace Fluxoid.Expansion;

/// <summary>
/// Something that the tape asks of the wave solver. It may use the answers to earlier steps, so they are taken in
/// order.
/// </summary>
/// <param name="Answers">The symbols that it fills in.</param>
internal abstract record WaveStep(Term[] Answers)
{
    /// <summary>The terms whose values it needs.</summary>
    public virtual IReadOnlyList<Term> Needs => [];

    /// <summary>A mode's complex frequency, and whether it is degenerate.</summary>
    public sealed record Pole(Term[] Answers, int Mode) : WaveStep(Answers);

    /// <summary>A mode's vector.</summary>
    public sealed record Shape(Term[] Answers, int Mode) : WaveStep(Answers);

    /// <summary>
    /// The solution of D(f) x = currents. At a mode's own pole, x is 0 where the mode's vector is largest.
    /// </summary>
    public sealed record Solution(Term[] Answers, Phasor<Term> Frequency, Phasor<Term>[] Currents, int? Mode)
        : WaveStep(Answers)
    {
        public override IReadOnlyList<Term> Needs =>
            [.. Currents.Prepend(Frequency).SelectMany(each => new[] { each.Real, each.Imaginary })];
    }

    /// <summary>An estimate of an error.</summary>
    public sealed record Estimate(Term[] Answers, ModeRequest Request) : WaveStep(Answers);

    /// <summary>How many modes a circuit without lines has.</summary>
    public sealed record Count(Term[] Answers) : WaveStep(Answers);
}
