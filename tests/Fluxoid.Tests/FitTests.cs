using System.Text;
using MathNet.Numerics.Distributions;

namespace Fluxoid.Tests;

public class FitTests
{
    private static readonly Circuit Truth = Reference("squid-amplifier")
        .With("offset", 0.23)
        .With("period", 1.37)
        .With("asymmetry", 0.3);
    private static readonly double[] Bias = [.. Enumerable.Range(0, 60).Select(i => -1.5 + i / 20.0)];
    private static readonly Bounds[] Ranges =
    [
        new("offset", "-0.5", "0.5"),
        new("period", "1", "3"),
        new("LJ", "20 pH", "200 pH"),
        new("asymmetry", "0.05", "0.6"),
    ];

    private static double[] Clean(string quantity) => Truth.Sweep([new("bias", Bias)], [quantity])[1].ToArray();

    private static double[] Noisy(string quantity, double noise, Random random) =>
        [.. Clean(quantity).Select(value => Normal.Sample(random, value, noise))];

    private static FitJob Job(params Observation[] observed) =>
        new()
        {
            Circuit = Reference("squid-amplifier"),
            Inputs = new Dictionary<string, IReadOnlyList<double>> { ["bias"] = Bias },
            Observed = observed,
            Vary = Ranges,
        };

    [Theory, InlineData(true), InlineData(false)]
    public void ErrorBarsCoverTheTruthAtTheStatedRate(bool known)
    {
        var random = new Random(known ? 1 : 2);
        var distances = Enumerable
            .Range(0, 75)
            .SelectMany(_ =>
            {
                var result = (
                    Job(new Observation("f", Noisy("f", 0.02, random), known ? [.. Bias.Select(_ => 0.02)] : null)) with
                    {
                        Starts = 16,
                    }
                ).Run();
                return result.Parameters.Select(pair =>
                    Math.Abs(pair.Value - Truth.GetParameter(pair.Key).Value) / result.Errors[pair.Key]
                );
            })
            .ToList();

        // Three standard deviations of a share of 300.
        Assert.InRange(distances.Count(distance => distance < 1) / 300.0, 0.60, 0.77);
        Assert.InRange(distances.Count(distance => distance < 2) / 300.0, 0.91, 0.995);
    }

    [Fact]
    public void ARobustFitListsTheOutliersAndIgnoresThem()
    {
        double[] values = Noisy("f", 0.005, new(3));
        int[] spoiled = [3, 17, 18, 19, 20, 41, 55];
        foreach (int row in spoiled)
            values[row] += row % 2 == 0 ? 1.5 : -0.2;
        var result = (Job(new Observation("f", values)) with { Robust = true }).Run();
        Assert.Equal(spoiled, result.Outliers.Select(outlier => outlier.Row));
        foreach (var (name, value) in result.Parameters)
            Close(Truth.GetParameter(name).Value, value, 0, 4 * result.Errors[name]);
        Close(Math.Sqrt(result.Data["f residual"].ToArray().Average(r => r * r)), result.Rms);
    }

    [Fact]
    public void ASecondColumnWithGapsLiftsADegeneracyThatIsOtherwiseReported()
    {
        Bounds[] more = [.. Ranges, new("L", "5 pH", "80 pH"), new("C.C", "2 pF", "12 pF")];
        var random = new Random(4);
        var alone = (Job(new Observation("f", Noisy("f", 1e-3, random))) with { Vary = more }).Run();
        Assert.Contains(alone.Warnings, warning => warning.Contains("cannot determine a combination of LJ, L, C.C"));
        Assert.True(double.IsNaN(alone.Errors["L"]) && alone.Errors["period"] > 0);
        var both = (
            Job(
                new("f", Noisy("f", 1e-3, random)),
                new("kerr", [.. Noisy("kerr", 1e-6, random).Select((value, i) => i % 3 == 0 ? value : double.NaN)])
            ) with
            {
                Vary = more,
            }
        ).Run();
        Close(6e-12, both.Parameters["C.C"], 1e-3);
    }

    [Fact]
    public void AFluxoniumIsFittedFromItsLevels()
    {
        var truth = Reference("fluxonium-in-coil").With("half", 0.03).With("EJ", 3.1);
        double[] bias = [.. Enumerable.Range(0, 14).Select(i => -0.6 + 0.06 * i)];
        var result = new FitJob
        {
            Circuit = Reference("fluxonium-in-coil"),
            Inputs = new Dictionary<string, IReadOnlyList<double>> { ["bias"] = bias },
            Observed = [new("level(1)", truth.Sweep([new("bias", bias)], ["level(1)"])[1].ToArray())],
            Vary = [new("half", "-0.1", "0.1"), new("EJ", "1.5", "6"), new("EL", "0.2", "1")],
            Starts = 4,
        }.Run();
        Close([0.03, 3.1, 0.6], result.Parameters.Values, 1e-5);
    }

    [Fact]
    public void ACancelledFitGivesTheBestSoFar()
    {
        using var source = new CancellationTokenSource();
        var result = Job(new Observation("f", Clean("f")))
            .Run(new() { Progress = new Canceller(source), Cancellation = source.Token });
        Assert.True(result.Interrupted);
        Close(result.Circuit.Sweep([new("bias", Bias)], ["f"])[1].ToArray(), result.Data["f fit"].ToArray());
    }

    private static FitJob Load(string table, string observed = "{column: freq, unit: MHz}", Encoding? encoding = null)
    {
        using var scratch = new Scratch();
        scratch.Write("data.csv", [.. encoding?.GetPreamble() ?? [], .. (encoding ?? Encoding.UTF8).GetBytes(table)]);
        scratch.Write("circuit.yaml", Truth.ToYaml());
        return FitJob.Load(
            scratch.Write(
                "job.yaml",
                $"circuit: circuit.yaml\ndata: data.csv\ninputs: {{bias: bias}}\nobserved: "
                    + $"{{f: {observed}}}\nvary: {{L: [1 pH, 60 pH]}}"
            )
        );
    }

    [Theory]
    [InlineData("bias,freq\n-0.5,6100.5\n0.25,7200\n")]
    [InlineData(
        "Run 7: bias and freq\n# taken cold\n\nBIAS;Freq;note\r\n-0,5;6100,5;\"a;\nb\"\r\n;;\r\n0,25;7200;\r\n"
    )]
    [InlineData("freq [MHz]\tbias\n6100.5\t−0.5\n7.2E3\t.25")]
    [InlineData("#  bias   freq (MHz)\n  -0.5   6100.5\n\n  0.25   7200\n")]
    [InlineData("\"bias\", \"freq\"\nV,MHz\n\"-0,5\",\"6.100,5\"\n\"0,25\",\"7.200\"")]
    [InlineData("sep=;\nbias;freq\n-0.5;6,100.5\nbias;freq\n0.25;7,200")]
    public void TablesAreReadHoweverTheyWereWritten(string table)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode })
        {
            var job = Load(table, encoding: encoding);
            Close([-0.5, 0.25, 6.1005, 7.2], [.. job.Inputs["bias"], .. job.Observed[0].Values]);
        }
    }

    [Theory]
    [InlineData("bias,freq\n0,5,6100\n", ":2: the row has 3 cells")]
    [InlineData("bias;freq\n1;6,100\n2;7,200", "decimal mark or a thousands separator")]
    [InlineData("bias;freq\n0,5;6100\n0.7;7200", "different decimal marks")]
    [InlineData("bias,freq\n1,6100\n2,overload", ":3: 'overload'")]
    [InlineData("bias,freq\n1,6100\n#DIV/0!,7000", ":3: '#DIV/0!'")]
    [InlineData("bias,frek\n1,6100", "did you mean 'frek'")]
    [InlineData("bias,freq,Freq,freq\n1,2,3,4", "two columns")]
    [InlineData("bias freq\n1 6100\n2", "nan")]
    [InlineData("bias,freq [GHz]\n1,6.1", "header says GHz")]
    public void AnAmbiguousTableSaysWhy(string table, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Load(table)).Message);

    [Fact]
    public void NoRowIsDroppedSilently()
    {
        var result = Load(
                "bias,freq [MHz],sigma\n0,7000,10\n,7100,10\n0.1,,\n0.2,7300,20",
                "{column: freq, error: sigma}"
            )
            .Run();
        Assert.Contains(result.Warnings, warning => warning.EndsWith("input value: line 3", StringComparison.Ordinal));
        Assert.Contains(result.Warnings, warning => warning.EndsWith("measurement: line 4", StringComparison.Ordinal));
        Close([7.3, 0.02], [result.Data["f"].Span[3], result.Data["f error"].Span[3]]);
    }
}
