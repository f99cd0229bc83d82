using Fluxoid.Expansion;
using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>The quantities that are derivatives by a parameter.</summary>
internal static class Sensitivities
{
    /// <summary>The 1/f noise's cutoffs in rad/s, and the measuring time in s; scqubits uses the same.</summary>
    private const double LowCutoff = Math.Tau * 1;
    private const double HighCutoff = Math.Tau * 3e9;
    private const double MeasuringTime = 1e-5;

    /// <summary>
    /// Up to this order a derivative is simply tried, as most of a large circuit may not feel its parameters.
    /// </summary>
    private const int HighestUsualOrder = 4;

    public static Value Derivative(QuantityCall call)
    {
        var value = call.Expression(0);
        var orders = Enumerable.Range(1, call.Count - 1).CountBy(call.Parameter).ToList();
        if (call.Count - 1 > HighestUsualOrder)
            RefuseHuge(call.Model.Tape, value.Term, orders.Select(each => each.Value));
        if (call.Binder.IsPortFrequency(value.Term))
            CheckSlope(call, "the derivative of f", orders);
        foreach (var (parameter, order) in orders)
            value = call.Binder.Differentiate(value, parameter, order);
        return value;
    }

    public static Value Pump(QuantityCall call)
    {
        var (n, l) = Orders(call);
        int parameter = call.Parameter(2);
        var gauge = call.HasWord(3, "irrotational") ? Gauge.Irrotational : Gauge.Written;
        return call.Binder.ByParameter(Units.GHz, parameter, l, () => call.Port.Pump(n, l, parameter, gauge));
    }

    public static Value PumpRate(QuantityCall call)
    {
        var (n, l) = Orders(call);
        var pump = Pump(call);
        Term rate =
            pump.Term * (Term.Power(call.Oscillator.PhaseSpread, n) / (Maths.Factorial(n) * Maths.Factorial(l)));
        // The rate of a†a is half the slope of the frequency.
        if (n == 2 && l > 0)
            CheckSlope(call, call.Name, [new(call.Parameter(2), l)]);
        return pump with { Term = call.Checked(rate, tests => tests.OfRate(call.Name, n, rate)) };
    }

    /// <summary>
    /// 1/T² = 2 A² ω'² |ln ω_low t| + 2 A⁴ ω''² (ln²(ω_high / ω_low) + 2 ln²(ω_low t)), for the spectrum S(ω) = 2π A² /
    /// |ω|.
    /// </summary>
    public static Term Dephasing(QuantityCall call)
    {
        int parameter = call.Parameter(0);
        Term amplitude = call.Expression(1, call.Binder.ParameterUnit(parameter), "the noise amplitude");
        Term dephased = call.Count > 2 ? call.Expression(2, Units.GHz, "the frequency") : call.Oscillator.Frequency;
        Term time = TimeOf(dephased);
        if (!call.Binder.IsPortFrequency(dephased))
            return time;
        return !call.Model.CanFeel(dephased, parameter)
            ? call.Binder.NoValue(
                "dephasing has no value, as f does not depend on that parameter; if the levels do, as on an offset "
                    + "charge, give it level(1) as its third argument"
            )
            : call.Checked(time, tests => tests.OfDephasing(TimeOf));

        Term TimeOf(Term frequency)
        {
            var omega = new Value(Math.Tau * frequency, Units.GHz);
            Term first = amplitude * call.Binder.Differentiate(omega, parameter, 1).Term;
            Term second = amplitude * amplitude * call.Binder.Differentiate(omega, parameter, 2).Term;
            double slow = Math.Log(LowCutoff * MeasuringTime);
            double band = Math.Log(HighCutoff / LowCutoff);
            return 1
                / Term.Sqrt(2 * Math.Abs(slow) * first * first + 2 * (band * band + 2 * slow * slow) * second * second);
        }
    }

    private static void CheckSlope(QuantityCall call, string quantity, List<KeyValuePair<int, int>> orders)
    {
        call.Binder.Check(() => call.Binder.PortCautions.OfSlope(quantity, SlopeOf));

        Term SlopeOf(Term frequency)
        {
            foreach (var (parameter, order) in orders)
            {
                double unit = Math.Pow(call.Binder.ParameterUnit(parameter).Scale, order);
                frequency = unit * call.Model.Along(parameter).Derivative(frequency, order);
            }
            return frequency;
        }
    }

    /// <summary>
    /// n derivatives by one parameter turn each operation into about (n + 1)(n + 2)/2. Reaching the limit takes many
    /// seconds, so a request that looks twice too large is refused at once.
    /// </summary>
    private static void RefuseHuge(Tape tape, Term term, IEnumerable<int> orders) =>
        Limits.Tape.Enforce(
            orders.Aggregate((long)tape.Cone([term]).Count, (size, n) => size * (n + 1) * (n + 2) / 2) / 2
        );

    private static (int ByPhase, int ByParameter) Orders(QuantityCall call) =>
        (call.Whole(0, 1, Limits.Order), call.Whole(1, 0, Limits.DerivativeOrder));
}
