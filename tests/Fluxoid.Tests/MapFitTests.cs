namespace Fluxoid.Tests;

public class MapFitTests
{
    private const double Width = 0.03;

    /// <summary>A SQUID that a coil tunes through a resonator.</summary>
    private static readonly Circuit Crossing = Make(
        "ground: gnd\nparameters: {bias: 0 mA, period: 1.3 mA, offset: 0.21 mA, EJ: 14 GHz, L: 1.7 nH, Cg: 12 fF}",
        "J1: junction q gnd EJ: EJ, C: 40 fF",
        "J2: junction q gnd EJ: 0.6 * EJ, C: 40 fF, flux: (bias - offset) / period * 1 Phi0",
        "Cc: capacitor q r C: Cg",
        "Lr: inductor r gnd L: L",
        "Cr: capacitor r gnd C: 450 fF"
    );

    private static readonly Bounds[] Wide =
    [
        new("period", "0.7 mA", "3 mA"),
        new("offset", "-0.3 mA", "0.4 mA"),
        new("EJ", "5 GHz", "40 GHz"),
        new("L", "0.8 nH", "4 nH"),
        new("Cg", "2 fF", "30 fF"),
    ];

    private static readonly string[] Modes = ["mode(1)", "mode(2)"];

    public static TheoryData<int> FewSeeds => Seeds(3);

    /// <summary>
    /// Ridges on a rippled, drifting background, with a stronger fixed line and a short moving one that are no mode's.
    /// </summary>
    private static FitJob Job(
        Circuit truth,
        Axis input,
        string[] lines,
        (double Low, double High) band,
        int seed,
        int sign
    )
    {
        const int Pixels = 300;
        var random = new Numerics.SeededRandom(seed);
        var table = truth.Sweep([input], lines);
        List<double> inputs = [];
        List<double> frequencies = [];
        List<double> signal = [];
        for (int cut = 0; cut < table.RowCount; cut++)
        {
            double drift = random.Normal();
            double[] centres = [.. lines.Select(line => table[line].Span[cut])];
            double stray = cut < table.RowCount / 3 ? InBand(0.05 + 0.01 * cut) : -1;
            for (int pixel = 0; pixel < Pixels; pixel++)
            {
                double frequency = InBand(pixel / (Pixels - 1.0));
                double ridges = centres.Sum(Ridge) + 2 * Ridge(InBand(0.43)) + Ridge(stray);
                inputs.Add(table[0].Span[cut]);
                frequencies.Add(frequency);
                signal.Add(drift + frequency + 0.5 * Math.Sin(4 * frequency) + sign * ridges + 0.08 * random.Normal());

                double Ridge(double centre) => 1 / (1 + Math.Pow(2 * (frequency - centre) / Width, 2));
            }
        }
        return new()
        {
            Circuit = truth,
            Inputs = new Dictionary<string, IReadOnlyList<double>> { [table.Columns[0].Name] = inputs },
            Map = new()
            {
                Lines = lines,
                Frequencies = frequencies,
                Signal = signal,
            },
            Vary = Wide,
            Seed = seed,
        };

        double InBand(double share) => band.Low + share * (band.High - band.Low);
    }

    private static FitJob CrossingJob(int seed, int sign = -1) =>
        Job(Crossing, new("bias", -1, 1, 61), Modes, (3, 7), seed, sign);

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void AnAvoidedCrossingGivesTheCircuitAndTheCoil(int seed)
    {
        var result = CrossingJob(seed, sign: int.IsEvenInteger(seed) ? 1 : -1).Run();
        TraceFitTests.Recovers(Crossing, result);
        Assert.Empty(result.Warnings);
        Assert.InRange(result.Points!.Value.Used, 100, 122);
        Assert.True(result.Points.Value.Picked > 180);
        Assert.True(result.Rms < 0.2 * 4 / 300, "the picks are good to a fifth of a pixel");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void TransitionsAreToldApart(int seed)
    {
        var transmon = Make(
            "parameters: {phi: 0 Phi0, EJ: 12 GHz, EC: 0.5 GHz}",
            "J1: junction q gnd EJ: EJ, EC: EC",
            "J2: junction q gnd EJ: 0.4 * EJ, EC: EC, flux: phi"
        );
        var job = Job(transmon, new("phi", 0, 0.5, 25), ["level(1)", "level(2) - level(1)"], (3, 6), seed, sign: 1);
        var result = (
            job with
            {
                Vary = [new("EJ", "4 GHz", "40 GHz"), new("EC", "0.2 GHz", "1 GHz")],
                Starts = 12,
            }
        ).Run();
        TraceFitTests.Recovers(transmon, result);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData("period", "1.6 mA", "3 mA")]
    [InlineData("EJ", "16 GHz", "40 GHz")]
    [InlineData("L", "2 nH", "4 nH")]
    [InlineData("Cg", "2 fF", "8 fF")]
    public void AWrongFitIsNeverSilent(string name, string low, string high)
    {
        var job = CrossingJob(seed: 0) with
        {
            Vary = [.. Wide.Where(each => each.Name != name), new(name, low, high)],
            Starts = 24,
        };
        Assert.Contains(job.Run().Warnings, warning => warning.Contains("assignment is doubtful"));
    }

    [Fact]
    public void AMapWithoutRidgesHasNoAnswer()
    {
        var job = Job(Crossing, new("bias", -1, 1, 5), Modes, (20, 24), seed: 0, sign: 0);
        Assert.Contains("too few to fit", Assert.Throws<NoAnswerException>(() => job.Run()).Message);
    }
}
