using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>
/// A resistor; or a feed, which is a matched line to the outside, and so a resistor through which waves come and go.
/// Neither carries a static current.
/// </summary>
internal sealed class ResistorElement(string name, LossKind kind, ValueKey resistance)
    : ElementType(name, resistance.Default == 0 ? [Conductance] : [], [resistance])
{
    private const string Conductance = "G";
    private const double UsualOhms = 50;

    public override bool YieldsToCells => true;

    public static ResistorElement Plain() =>
        new("resistor", LossKind.Resistor, new("R", Conductance, Units.Ohms, Reciprocal: 1));

    public static ResistorElement ToOutside() =>
        new(
            "feed",
            LossKind.Feed,
            new("Z0", Conductance, Units.Ohms, Reciprocal: 1, Default: 1 / (UsualOhms * Units.Ohms.Scale))
        );

    public override LossValue[] Losses(ElementValues values)
    {
        if (!values.Has(Conductance))
            return [new(kind, resistance.Default)];
        values.Expect(Conductance, Plausible.Conductance);
        return [new(kind, values.Positive(Conductance))];
    }
}
