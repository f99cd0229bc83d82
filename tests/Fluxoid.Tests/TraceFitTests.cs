using System.Numerics;

namespace Fluxoid.Tests;

public class TraceFitTests
{
    private const double Delay = 47.3;
    private const double Gain = -23;
    private const double Phase = 2.1;

    private static readonly Circuit Hanger = Reference("hanger").With([new("Cc.C", "2 fF"), new("Cc.Q", "150")]);

    private static readonly Bounds[] Wide =
    [
        new("Tr.delay", "20 ps", "60 ps"),
        new("Cc.C", "0.3 fF", "20 fF"),
        new("Cc.Q", "10", "10000"),
    ];

    public static TheoryData<int> FewSeeds => Seeds(3);

    /// <summary>A band of some linewidths, with the resonance off its middle.</summary>
    private static double[] Band(Circuit circuit, double widths, int points, int mode = 1)
    {
        double centre = circuit.Evaluate($"mode({mode})", Quietly);
        double span = widths * circuit.Evaluate($"kappa({mode})", Quietly);
        return [.. Enumerable.Range(0, points).Select(i => centre + span * (i / (points - 1.0) - 0.4))];
    }

    private static Complex[] Measure(Circuit circuit, double[] band, int seed, double middle, int output = 1)
    {
        var random = new Numerics.SeededRandom(seed);
        var scattering = circuit.Scatter(band);
        return [.. band.Select((frequency, i) => CableAt(frequency) * (scattering.At(i, output, 0) + Noise()))];

        Complex Noise() => 0.02 * new Complex(random.Normal(), random.Normal());

        Complex CableAt(double frequency) =>
            Complex.FromPolarCoordinates(Math.Pow(10, Gain / 20), Phase - Math.Tau * (frequency - middle) * Delay);
    }

    private static FitJob Job(int seed, Func<Complex, double, Complex>? distort = null)
    {
        double[] band = Band(Hanger, widths: 100, points: 601);
        var values = Measure(Hanger, band, seed, band.Average());
        return new()
        {
            Circuit = Reference("hanger").With("Tr.delay", "28 ps"),
            Trace = new()
            {
                Output = "P2",
                Input = "P1",
                Frequencies = band,
                Values = distort is null ? values : [.. values.Zip(band, distort)],
            },
            Vary = Wide,
            Seed = seed,
        };
    }

    internal static void Recovers(Circuit truth, FitResult result)
    {
        foreach (var (name, value) in result.Parameters)
        {
            double expected = truth.GetParameter(name).Value;
            Assert.True(
                Math.Abs(value - expected) < 4 * result.Errors[name],
                $"{name} is {expected}, not as in {result.ToJson()}"
            );
            Assert.True(
                result.Errors[name] < 0.1 * Math.Abs(expected),
                $"the error of {name} is {result.Errors[name]}"
            );
        }
    }

    private static void RecoversCable(FitResult result)
    {
        foreach (var (name, expected) in new[] { ("delay", Delay), ("gain", Gain), ("phase", Phase) })
            Close(expected, result.Cable[name], relative: 0, absolute: 4 * result.CableErrors[name]);
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void ANarrowResonanceIsFoundFromWideBounds(int seed)
    {
        Assert.True(Hanger.Evaluate("mode(1) / kappa(1)", Quietly) > 1e4);
        var result = Job(seed).Run();
        Recovers(Hanger, result);
        RecoversCable(result);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void TheOppositeConventionIsNoticed()
    {
        var result = Job(seed: 0, (value, _) => Complex.Conjugate(value)).Run();
        Recovers(Hanger, result);
        RecoversCable(result);
        Assert.Contains("opposite phase convention", Assert.Single(result.Warnings));
    }

    [Fact]
    public void BoundsThatMissTheResonanceAreWarnedOf()
    {
        var result = (Job(seed: 0) with { Vary = [new("Tr.delay", "20 ps", "25 ps")], Starts = 3 }).Run();
        Assert.Contains(result.Warnings, warning => warning.Contains("unexplained"));
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void AReflectionThatOnlyTurnsItsPhaseIsFitted(int seed)
    {
        var truth = Reference("purcell");
        double[] band = Band(truth, widths: 30, points: 301, mode: 2);
        var result = new FitJob
        {
            Circuit = truth,
            Trace = new()
            {
                Output = "P",
                Input = "P",
                Frequencies = band,
                Values = Measure(truth, band, seed, band.Average(), output: 0),
            },
            Vary = [new("Lr.L", "0.5 nH", "3 nH"), new("Ck.C", "1 fF", "50 fF")],
            Seed = seed,
        }.Run();
        Recovers(truth, result);
        RecoversCable(result);
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void SweepsAtSeveralFluxesFixTheJunctions(int seed)
    {
        double[] fluxes = [0, 0.2, 0.35];
        double[][] bands = [.. fluxes.Select(flux => Band(Hanger.With("phi", flux), widths: 20, points: 81))];
        double[] all = [.. bands.SelectMany(band => band)];
        double middle = (all.Min() + all.Max()) / 2;
        var values = fluxes.SelectMany(
            (flux, i) => Measure(Hanger.With("phi", flux), bands[i], seed: 3 * seed + i, middle)
        );
        var result = new FitJob
        {
            Circuit = Hanger,
            Inputs = new Dictionary<string, IReadOnlyList<double>>
            {
                ["phi"] = [.. fluxes.SelectMany(flux => Enumerable.Repeat(flux, 81))],
            },
            Trace = new()
            {
                Output = "P2",
                Input = "P1",
                Frequencies = all,
                Values = [.. values],
            },
            Vary = [.. Wide, new("J1.Ic", "0.95 uA", "3 uA")],
            Seed = seed,
        }.Run();
        Recovers(Hanger, result);
        RecoversCable(result);
    }
}
