using Fluxoid.Circuits;
using Fluxoid.Expansion;
using Fluxoid.Expressions;
using Fluxoid.Pumps;

namespace Fluxoid.Quantities;

/// <summary>The scattering of a weak signal from one feed to another.</summary>
internal static class WaveQuantities
{
    public static Term Gain(QuantityCall call)
    {
        int sideband = call.Count > 3 ? call.Whole(3, -Limits.Order, Limits.Order) : 0;
        if (sideband != 0 && call.Model.Netlist.Drives.Length == 0)
            return call.Binder.NoValue("a gain into a sideband has no value, as the circuit has no drive");
        return 10 / Math.Log(10) * Term.Log(Amplitude(call, sideband).SquaredSize);
    }

    public static Term Phase(QuantityCall call)
    {
        var amplitude = Amplitude(call, sideband: 0);
        return Term.Atan2(amplitude.Imaginary, amplitude.Real);
    }

    public static Route RouteOf(QuantityCall call) => call.Binder.Pumps.RouteOf(FeedOf(call, 0), FeedOf(call, 1));

    /// <summary>The signal's frequency. A wave at 0 has no value.</summary>
    public static Term FrequencyOf(QuantityCall call)
    {
        Term frequency = call.Expression(2, Units.GHz, "the frequency");
        return Mask.Less(0, Term.Abs(frequency)).Choose(frequency, double.NaN);
    }

    private static Phasor<Term> Amplitude(QuantityCall call, int sideband) =>
        call.Model.Netlist.Drives.Length == 0
            ? Undriven(call)
            : call.Binder.Pumps.Ask(call.Name, new AmplitudeQuestion(RouteOf(call), FrequencyOf(call), sideband));

    /// <summary>A negative frequency has the conjugate amplitude.</summary>
    private static Phasor<Term> Undriven(QuantityCall call)
    {
        Loss output = FeedOf(call, 0);
        Loss input = FeedOf(call, 1);
        Term signed = FrequencyOf(call);
        Term frequency = Term.Abs(signed);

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
