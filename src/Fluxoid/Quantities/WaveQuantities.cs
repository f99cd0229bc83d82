using Fluxoid.Circuits;
using Fluxoid.Expansion;
using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>The scattering of a weak signal from one feed to another.</summary>
internal static class WaveQuantities
{
    public static Term Gain(QuantityCall call)
    {
        if (call.Count > 3 && call.Whole(3, -Limits.Order, Limits.Order) != 0)
            return call.Binder.NoValue("a gain into a sideband has no value, as the circuit has no drive");
        return 10 / Math.Log(10) * Term.Log(Amplitude(call).SquaredSize);
    }

    public static Term Phase(QuantityCall call)
    {
        var amplitude = Amplitude(call);
        return Term.Atan2(amplitude.Imaginary, amplitude.Real);
    }

    /// <summary>A negative frequency has the conjugate amplitude, and 0 has none.</summary>
    private static Phasor<Term> Amplitude(QuantityCall call)
    {
        Loss output = FeedOf(call, 0);
        Loss input = FeedOf(call, 1);
        Term signed = call.Expression(2, Units.GHz, "the frequency");
        Term frequency = Mask.Less(0, Term.Abs(signed)).Choose(Term.Abs(signed), double.NaN);

        var waves = call.Model.Waves;
        var phases = waves.Solve(
            new(frequency),
            waves.Inject([(waves.Layout.Row(input.From, input.To), new Phasor<Term>(1))])
        );
        var across = WaveModel.Across(waves.Layout.Row(output.From, output.To), phases);
        var amplitude = SMatrix.Amplitude(frequency, output.Strength, input.Strength, across, output == input);
        return amplitude with { Imaginary = Mask.Less(signed, 0).Choose(-amplitude.Imaginary, amplitude.Imaginary) };
    }

    private static Loss FeedOf(QuantityCall call, int argument)
    {
        var feeds = call.Model.Netlist.Feeds;
        var parts = call.Parts(argument);
        if (parts is [var only] && Array.FindAll(feeds, feed => feed.Part == only.Number) is [var found])
            return found;
        string known =
            feeds.Length == 0
                ? "add an element of type feed"
                : $"the feeds are {Text.List(feeds.Select(feed => feed.Path))}";
        throw call.Binder.Error($"{call.Name} goes between feeds, and {call.Word(argument)} is not one; {known}");
    }
}
