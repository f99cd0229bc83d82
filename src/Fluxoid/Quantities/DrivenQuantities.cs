using Fluxoid.Expansion;
using Fluxoid.Expressions;
using Fluxoid.Floquet;

namespace Fluxoid.Quantities;

/// <summary>
/// The rates and shifts that a drive gives a circuit's levels: by the expansion, and by Floquet theory.
/// </summary>
internal static class DrivenQuantities
{
    private const int MostPhotons = 30;

    public static Term Supercoefficient(QuantityCall call)
    {
        int raised = call.Whole(0, 0, Limits.Order);
        int lowered = raised + call.Whole(1, -raised, Limits.Order);
        int photons = Math.Abs(call.Whole(2, -Limits.Order, Limits.Order));
        Term amplitude = call.Expression(3, Units.Radian, "the drive's amplitude");
        bool hasOrder = call.Count > 4;
        var series = new Supercoefficient(
            call.Oscillator,
            raised,
            lowered,
            photons,
            amplitude,
            hasOrder ? call.Whole(4, 3, Limits.Order) : Limits.Order
        );
        Term value = hasOrder ? Truncated(call, series) : Summed(call, series);
        return call.Checked(value, tests => tests.OfSupercoefficient(call.Name, raised + lowered));
    }

    public static Term QuasiLevel(QuantityCall call) =>
        Ask(call, new FloquetQuestion.QuasiLevel(LevelQuantities.StateOf(call, 0)), 0);

    public static Term Resonance(QuantityCall call) => Ask(call, CrossingOf(call), 0);

    public static Term Rate(QuantityCall call) => Ask(call, CrossingOf(call), 1);

    private static Term Truncated(QuantityCall call, Supercoefficient series)
    {
        var concern = Concern.Approximation(
            call.Name,
            "its series is cut off too soon for this drive",
            "raise its order, or leave that out",
            SizeWording.ShareOfTerms
        );
        call.Binder.Check(() => [new(concern, series.Remainder)]);
        return series.Sum;
    }

    private static Term Summed(QuantityCall call, Supercoefficient series)
    {
        var (sum, hasSettled) = series.Settled();
        var reason = new Concern(
            WarningKind.NoValue,
            $"{call.Name} has no value, as its series does not settle: the drive or the zero-point motion reaches too "
                + "far",
            "lower the amplitude, give an order, or ask for quasi_level and rate",
            call.Name
        );
        return call.Binder.OnlyWhere(hasSettled, sum, reason);
    }

    private static FloquetQuestion.Crossing CrossingOf(QuantityCall call)
    {
        var (first, second) = (LevelQuantities.StateOf(call, 0), LevelQuantities.StateOf(call, 1));
        return first != second
            ? new(first, second, call.Whole(2, 1, MostPhotons))
            : throw call.Binder.Error($"{call.Name} needs two different states, as in {call.Name}(0, 1, 1)");
    }

    private static Term Ask(QuantityCall call, FloquetQuestion question, int number) =>
        call.Model.Netlist.Drives.Length > 0
            ? call.Binder.Floquet.Ask(call.Label, question)[number]
            : throw call.Binder.Error(
                $"{call.Name} needs a drive; add one under 'drives', as 'd: "
                    + $"{{frequency: 5 GHz, parameter: phi, amplitude: 0.01 Phi0}}'"
            );
}
