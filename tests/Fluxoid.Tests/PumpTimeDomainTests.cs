using System.Numerics;
using static Fluxoid.Tests.TimeDomainResonator;

namespace Fluxoid.Tests;

/// <summary>
/// Harmonic balance against the same circuit integrated in time. Values here are in SI units and dBm.
/// </summary>
public class PumpTimeDomainTests
{
    private const double Pump = 4.75e9;
    private const double PumpPower = -121.2;
    private const double Signal = 4.76e9;
    private const double Idler = 2 * Pump - Signal;

    /// <summary>So far below compression that the gain is within 1e-5 dB of its limit.</summary>
    private const double WeakPower = -200;

    /// <summary>Far enough below the resonance for the response to fold.</summary>
    private const double DetunedPump = 4.7e9;

    private const double FluxBias = 0.3;

    /// <summary>
    /// Twice the resonance at that bias, so that the disturbance which grows is at exactly half of it.
    /// </summary>
    private const double FluxPump = 7.36e9;

    /// <summary>Whole periods of every tone.</summary>
    private const double Window = 100e-9;

    /// <summary>Over twenty decay times of the slowest transient.</summary>
    private const double Settling = 500e-9;

    /// <summary>In dB. The step moves the resonance by 30 Hz, which changes a gain by about 1e-5 dB.</summary>
    private const double GainTolerance = 2e-4;

    /// <summary>In rad: the same share of the wave as the gain's tolerance.</summary>
    private const double PhaseTolerance = GainTolerance / 8.686;

    /// <summary>In GHz. The step damps by under 10 Hz, and the other disturbance has all but died away.</summary>
    private const double GrowthTolerance = 1e-7;

    /// <summary>Relative. The step's shift of the resonance, over the linewidth, is under a tenth of this.</summary>
    private const double SwingTolerance = 1e-5;

    private static Circuit Resonator(string parameters, string drive) =>
        Make(
            $"ground: g\nparameters: {{{parameters}}}\ndrives:\n  pump: {{{drive}}}",
            $"P: feed in g Z0: {Num(FeedImpedance)} Ohm",
            $"Cc: capacitor in top C: {Num(CouplingCapacitance)} F",
            $"C: capacitor top g C: {Num(ShuntCapacitance)} F",
            $"J1: junction top g LJ: {Num(JunctionInductance)} H, flux: -phi / 2",
            $"J2: junction top g LJ: {Num(JunctionInductance)} H, flux: phi / 2"
        );

    private static Circuit FeedPumped(double frequency, double power) =>
        Resonator("phi: 0 Phi0", $"frequency: {Num(frequency)} Hz, feed: P, power: {Num(power)} dBm");

    private static Circuit FluxPumped(double depth) =>
        Resonator(
            $"phi: {Num(FluxBias)} Phi0, depth: {Num(depth)} Phi0",
            $"frequency: {Num(FluxPump)} Hz, parameter: phi, amplitude: depth"
        );

    private static double Amplifier(string quantity) => FeedPumped(Pump, PumpPower).Evaluate(quantity, Quietly);

    private static double Tone(double frequency, double power, double time) =>
        Volts(power) * Math.Cos(Math.Tau * frequency * time);

    private static double Decibels(double powerRatio) => 10 * Math.Log10(powerRatio);

    /// <summary>The wave that leaves the amplifier at a frequency, over the signal that enters it.</summary>
    private static Complex Response(double frequency, double signalPower)
    {
        var resonator = new TimeDomainResonator
        {
            Incoming = time => Tone(Pump, PumpPower, time) + Tone(Signal, signalPower, time),
        };
        resonator.Run(Settling);
        return resonator.Outgoing(frequency, Window) / Volts(signalPower);
    }

    private static double PhotonGain(double frequency, double signalPower) =>
        Decibels(Math.Pow(Response(frequency, signalPower).Magnitude, 2) * Signal / frequency);

    /// <summary>The rate at which a small kick's energy grows under the flux pump, over 2π, in GHz.</summary>
    private static double Growth(double depth)
    {
        const double tinyKick = 1e-12;
        var resonator = new TimeDomainResonator
        {
            Flux = time => FluxBias + depth * Math.Cos(Math.Tau * FluxPump * time),
        };
        resonator.Kick(tinyKick);
        resonator.Run(Window);
        double earlier = resonator.Swing(FluxPump / 2, Window);
        double later = resonator.Swing(FluxPump / 2, Window);
        return 2 * Math.Log(later / earlier) / Window / Math.Tau / 1e9;
    }

    /// <summary>The swing that is left after the detuned pump has been raised slowly from zero.</summary>
    private static double SwingAfterRamp(double power)
    {
        const double ramp = 300e-9;
        var resonator = new TimeDomainResonator
        {
            Incoming = time => Math.Sin(Math.PI / 2 * Math.Min(1, time / ramp)) * Tone(DetunedPump, power, time),
        };
        resonator.Run(ramp + Settling);
        return resonator.Swing(DetunedPump, Window);
    }

    [Fact]
    public void AWeakSignalHasItsGain() =>
        Close(PhotonGain(Signal, WeakPower), Amplifier($"gain(P, P, {Num(Signal)} Hz)"), 0, GainTolerance);

    [Fact]
    public void AWeakSignalHasItsPhase() =>
        Close(Response(Signal, WeakPower).Phase, Amplifier($"s_phase(P, P, {Num(Signal)} Hz)"), 0, PhaseTolerance);

    [Fact]
    public void TheIdlerHasItsGainInPhotons() =>
        Close(PhotonGain(Idler, WeakPower), Amplifier($"gain(P, P, {Num(Signal)} Hz, -2)"), 0, GainTolerance);

    [Fact]
    public void TheGainHasChangedByOneDecibelAtTheCompressionPoint()
    {
        double compression = Amplifier($"compression(P, P, {Num(Signal)} Hz)");
        double change = PhotonGain(Signal, compression) - PhotonGain(Signal, WeakPower);
        Close(1, Math.Abs(change), 0, GainTolerance);
    }

    [Fact]
    public void OscillationStartsWhereGrowthIsZero()
    {
        const double margin = 1e-4;
        var roots = FluxPumped(0.005).Find("growth = 0", "depth", 0.003, 0.007).Roots;
        double threshold = Assert.Single(roots).Value;
        Assert.True(Growth(threshold * (1 - margin)) < 0);
        Assert.True(Growth(threshold * (1 + margin)) > 0);
    }

    [Theory]
    [InlineData(0.004)]
    [InlineData(0.006)]
    public void ADisturbanceGrowsAtItsRateOnEitherSideOfTheThreshold(double depth) =>
        Close(Growth(depth), FluxPumped(depth).Evaluate("growth", Quietly), 0, GrowthTolerance);

    [Fact]
    public void TheStateJumpsAtAFoldAsTheDeviceDoes()
    {
        const double powerBelowFold = -114.75;
        const double powerAboveFold = -114.5;
        double low = SwingAfterRamp(powerBelowFold);
        double high = SwingAfterRamp(powerAboveFold);
        Assert.True(high > 1.5 * low, "the two powers must lie on either side of the jump");
        Close(low, FeedPumped(DetunedPump, powerBelowFold).Evaluate("swing(J1)", Quietly), SwingTolerance);
        Close(high, FeedPumped(DetunedPump, powerAboveFold).Evaluate("swing(J1)", Quietly), SwingTolerance);
    }
}
