using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>
/// Two levels, their labels if they have any, and the formulas of their quantities. Those are built, not parsed, as an
/// element's name may be any text. Rates are in 1/s; unlike times, they have a value where a source limits nothing.
/// </summary>
internal sealed record Transition(int Lower, int Upper, LevelLabel[] Labels)
{
    private static readonly Syntax Second = Formula.Parse("1 s").Root;

    public Formula Frequency => Formula.Parse($"level({Upper}) - level({Lower})");

    public Formula Relaxation(string element) =>
        Inverse(
            $"t1({Lower}, {Upper}, {element})",
            new("t1", [new Syntax.Number(Lower), new Syntax.Number(Upper), new Syntax.Name(element)])
        );

    public Formula Dephasing(string parameter, Syntax amplitude) =>
        Inverse($"dephasing by {parameter}", new("dephasing", [new Syntax.Name(parameter), amplitude, Frequency.Root]));

    private static Formula Inverse(string title, Syntax.Call time) =>
        new(title, new Syntax.Binary('/', Second, time), default);
}
