namespace Fluxoid.Circuits;

internal enum LossKind
{
    Dielectric,
    Inductive,
    Quasiparticle,
    Resistor,
    Feed,
}

/// <summary>One way in which one copy of an element loses energy.</summary>
/// <param name="Kind">The mechanism.</param>
/// <param name="Part">The copy's <see cref="Part.Number"/>.</param>
/// <param name="Path">Its name, such as A[3].</param>
/// <param name="From">Its first node, after shorts have merged nodes.</param>
/// <param name="To">Its second.</param>
/// <param name="Branch">Its branch; -1 for a dielectric, a resistor or a feed.</param>
/// <param name="Strength">C/Q; EL/Q, with the inductor's own EL before mutuals; xqp EJ; or 1/R.</param>
/// <param name="Gap">The superconducting gap, which only quasiparticles use.</param>
internal readonly record struct Loss(
    LossKind Kind,
    int Part,
    string Path,
    int From,
    int To,
    int Branch,
    Term Strength,
    Term Gap
)
{
    /// <summary>The flux in series with a resistor or a feed, from the cells that it is in.</summary>
    public Term Flux { get; init; }

    public bool IsOhmic => Kind is LossKind.Resistor or LossKind.Feed;
}
