using System.Numerics;

namespace Fluxoid.Tests;

/// <summary>
/// A feed, a coupling capacitor, and a capacitor beside a symmetric SQUID, integrated in time by Runge-Kutta.
/// It is in SI units and uses nothing of the library.
/// </summary>
internal sealed class TimeDomainResonator
{
    public const double FeedImpedance = 50;
    public const double CouplingCapacitance = 100e-15;
    public const double ShuntCapacitance = 1e-12;
    public const double JunctionInductance = 2e-9;

    private const double ReducedFluxQuantum = 6.62607015e-34 / (4 * Math.PI * 1.602176634e-19);
    private const double CriticalCurrent = ReducedFluxQuantum / JunctionInductance;

    /// <summary>A fifth of the fastest time constant, which is the feed's with the coupling capacitor.</summary>
    private const double Step = 1e-12;

    private State state;
    private long steps;

    /// <summary>The voltage of the wave that comes in through the feed, against time.</summary>
    public Func<double, double> Incoming { get; init; } = _ => 0;

    /// <summary>The flux through the SQUID in flux quanta, against time.</summary>
    public Func<double, double> Flux { get; init; } = _ => 0;

    private double Time => steps * Step;

    /// <summary>The peak voltage of a wave on the feed.</summary>
    public static double Volts(double dBm) => Math.Sqrt(2 * FeedImpedance * 1e-3 * Math.Pow(10, dBm / 10));

    public void Kick(double radians) => state = state with { Phase = state.Phase + radians };

    public void Run(double duration)
    {
        for (long left = StepsIn(duration); left > 0; left--)
            Advance();
    }

    /// <summary>
    /// Runs on, and gives the outgoing wave's phasor. The window must hold whole periods of every tone.
    /// </summary>
    public Complex Outgoing(double frequency, double window) =>
        Phasor(() => state.Voltage + state.CouplingVoltage - Incoming(Time), frequency, window);

    /// <summary>Runs on, and gives the amplitude of the SQUID's phase at a frequency.</summary>
    public double Swing(double frequency, double window) => Phasor(() => state.Phase, frequency, window).Magnitude;

    private static long StepsIn(double duration) => (long)Math.Round(duration / Step);

    private Complex Phasor(Func<double> read, double frequency, double window)
    {
        long count = StepsIn(window);
        Complex sum = 0;
        for (long sample = 0; sample < count; sample++)
        {
            sum += Complex.FromPolarCoordinates(read(), -Math.Tau * frequency * Time);
            Advance();
        }
        return 2 * sum / count;
    }

    private void Advance()
    {
        State first = Rates(Time, state);
        State second = Rates(Time + Step / 2, state.Plus(Step / 2, first));
        State third = Rates(Time + Step / 2, state.Plus(Step / 2, second));
        State fourth = Rates(Time + Step, state.Plus(Step, third));
        state = state.Plus(Step / 6, first).Plus(Step / 3, second).Plus(Step / 3, third).Plus(Step / 6, fourth);
        steps++;
    }

    private State Rates(double time, State at)
    {
        double feedCurrent = (2 * Incoming(time) - at.Voltage - at.CouplingVoltage) / FeedImpedance;
        double squidCurrent = 2 * CriticalCurrent * Math.Cos(Math.PI * Flux(time)) * Math.Sin(at.Phase);
        return new(
            Phase: at.Voltage / ReducedFluxQuantum,
            Voltage: (feedCurrent - squidCurrent) / ShuntCapacitance,
            CouplingVoltage: feedCurrent / CouplingCapacitance
        );
    }

    private readonly record struct State(double Phase, double Voltage, double CouplingVoltage)
    {
        public State Plus(double duration, State rates) =>
            new(
                Phase + duration * rates.Phase,
                Voltage + duration * rates.Voltage,
                CouplingVoltage + duration * rates.CouplingVoltage
            );
    }
}
