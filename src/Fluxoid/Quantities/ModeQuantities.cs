using Fluxoid.Expansion;

namespace Fluxoid.Quantities;

/// <summary>The quantities of normal modes, with the tests of those that are approximate.</summary>
internal static class ModeQuantities
{
    private const string AskForLevels = "ask for level(k), or the spectrum";

    public static Term Count(QuantityCall call) =>
        call.Model.Netlist.Lines.Length > 0
            ? call.Binder.NoValue("modes has no value, as a line has modes without end")
            : call.Binder.Modes.Count;

    public static Term Spread(QuantityCall call) => call.WithModes(1, numbers =>
        {
            call.Binder.UsesModeSigns = true;
            var shape = call.Binder.Modes.Mode(numbers[0]).Shape;
            return Term.Sum(
                call.Parts(1)
                    .SelectMany(part => PartQuantities.Route(call, part))
                    .Select(step => step.Sign * shape[step.Edge])
            );
        });

    public static Term Participation(QuantityCall call) => call.WithModes(1, numbers =>
        {
            var shares = call.Binder.Modes.Participations(numbers[0]);
            return Term.Sum(call.Parts(1).SelectMany(part => shares[part.Branches]));
        });

    public static Term Coupling(QuantityCall call) => call.WithModes(call.Count, numbers =>
        {
            var source = call.Binder.Modes;
            call.Binder.UsesModeSigns = true;
            var concern = Concern.Approximation(
                Label(call, numbers),
                "zero-point motion reaches the potential's higher orders",
                AskForLevels
            );
            call.Binder.Check(() =>
                numbers.Select(mode => new Caution(concern, source.Estimate(new ModeRequest.CouplingError(mode))))
            );

            ModeTerms[] modes = [.. numbers.Order().Select(source.Mode)];
            return modes.Length == 3
                ? ModeCouplings.Cubic(call.Model, modes)
                : ModeCouplings.Quartic(call.Model, modes);
        });

    /// <summary>The cross-Kerr of two modes, or of one mode with itself.</summary>
    public static Term Kerr(QuantityCall call) => call.WithModes(call.Count, numbers =>
        {
            var source = call.Binder.Modes;
            ModeTerms lower = source.Mode(numbers.Min());
            ModeTerms higher = source.Mode(numbers.Max());
            string label = Label(call, numbers);
            var concern = Concern.Approximation(
                label,
                "a Kerr is not small beside a detuning or a frequency",
                AskForLevels,
                SizeWording.ShareOfTerms
            );
            call.Binder.Check(() =>
                [
                    new(concern, source.Estimate(new ModeRequest.KerrError(numbers.Min(), numbers.Max()))),
                    Caution.OfOtherWell(label, call.Binder.Survey.AnyGap, lower.Frequency + higher.Frequency),
                ]
            );
            return ModeCouplings.CrossKerr(call.Model, lower, higher);
        });

    public static string Label(string name, IEnumerable<int> modes) =>
        $"{name}({string.Join(", ", modes.Select(mode => mode + 1))})";

    private static string Label(QuantityCall call, int[] modes) => Label(call.Name, modes);
}
