namespace Fluxoid.Expansion;

/// <summary>A circuit's modes as terms, numbered from 0.</summary>
internal interface IModes
{
    Term Count { get; }

    Term Frequency(int mode);

    /// <summary>The full linewidth, over 2π.</summary>
    Term Linewidth(int mode);

    ModeTerms Mode(int mode);

    /// <summary>Each branch's share of a mode's inductive energy.</summary>
    Term[] Participations(int mode);

    /// <summary>An estimate of an error. Nothing differentiates it.</summary>
    Term Estimate(ModeRequest request);
}
