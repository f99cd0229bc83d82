using System.Globalization;
using System.Xml.Linq;

namespace Fluxoid.Cli.Tests;

public sealed class ScatterTests : CommandTest
{
    /// <summary>Two roads to one number differ only by rounding.</summary>
    private const double Rounding = 1e-9;

    private const string Trace = "fluxoid scatter hanger.yaml --frequency 6.1:6180MHz:41";

    [Fact]
    public void AGridsRowsAreTheQuantitiesOnAnyNumberOfThreads()
    {
        const string Grid = Trace + " --over Cc=12:14:2 --over phi=0.2:0.3:3";
        var outcome = Run(Grid + " --threads 2");
        Assert.Equal(Run(Grid + " --threads 1"), outcome);
        Assert.StartsWith("Cc [fF],phi [Phi0],frequency [GHz],\"gain(P1, P1) [dB]\"", outcome.Output);

        double[] row = outcome.Rows[4 * 41 + 20];
        var circuit = Examples.Load("hanger").With("Cc", 14);
        Assert.Equal([14, 0.25, 6.14], row[..3].Select(value => Math.Round(value, 6)));
        Assert.Equal(circuit.Evaluate("gain(P2, P1, 6.14 GHz)"), row[7], Rounding);
        Assert.Equal(circuit.Evaluate("s_phase(P2, P1, 6.14 GHz)"), row[8], Rounding);
    }

    [Fact]
    public void TwoPortTouchstoneHoldsTheTablesNumbers()
    {
        double[] row = Run(Trace + " --cartesian").Rows[0];
        Run(Trace + " -o trace.S2P");
        Assert.Contains("# GHz S RI R 50\n", Read("trace.S2P"));
        Assert.Equal([.. row[..3], .. row[5..7], .. row[3..5], .. row[7..]], DataLines(Read("trace.S2P"))[0]);
    }

    [Fact]
    public void UnequalFeedsMakeVersionTwoWithLongRowsWrapped()
    {
        var builder = new CircuitBuilder().Add("L", "inductor", "a", "gnd", ("L", "1 H"));
        int[] impedances = [50, 75, 50, 25, 100];
        foreach (var (number, ohms) in impedances.Index())
            builder = builder.Add($"P{number}", "feed", "a", "gnd", ("Z0", $"{ohms} Ohm"));
        string text = builder.Build().Scatter([5]).ToTouchstone("Φ\n# MHz");

        Assert.StartsWith("! Fluxoid: \\u03a6 # MHz\n", text);
        Assert.Contains("[Reference] 50 75 50 25 100\n[Network Data]\n", text);
        Assert.EndsWith("[End]\n", text);
        var lines = DataLines(text);
        Assert.Equal([9, 2, 8, 2, 8, 2, 8, 2, 8, 2], lines.Select(line => line.Length));
        Assert.Equal(2 / Math.Sqrt(50 * 75) / impedances.Sum(ohms => 1.0 / ohms), lines[0][3], Rounding);
    }

    [Theory]
    [InlineData(Trace + " -o x.s3p", "must end in .s2p")]
    [InlineData(Trace + " -o x.s2p --over phi=0:0.1:2", "one trace")]
    [InlineData(Trace + " --plot x.png --entry P3,P1", "no feed 'P3'")]
    [InlineData(Trace + " --over phi=0:1:2 --over phi=0:1:2", "varied twice")]
    [InlineData(Trace + " --over phi=0:1:1e12", "limited to")]
    [InlineData("fluxoid scatter hanger.yaml --frequency 7:6:3 -o x.s2p", "frequencies that rise")]
    [InlineData("fluxoid scatter hanger.yaml --frequency 1nH:6:3", "the frequency")]
    [InlineData("fluxoid scatter snail.yaml --frequency 4:8:3", "needs a feed")]
    public void BadRequestsAreRefused(string line, string cause)
    {
        Assert.Contains(cause, Run(line, status: 2).Error);
        Assert.Empty(Directory.GetFiles(PathOf("."), "x.*"));
    }

    [Fact]
    public void OnlyAResonanceBetweenTheStepsIsWarnedOf()
    {
        var hanger = Examples.Load("hanger");
        Assert.Empty(hanger.ScatterMap(Steps(6.1, 0.001), []).Warnings);
        Assert.Empty(hanger.ScatterMap(Steps(7, 0.1), []).Warnings);
        string warning = Assert.Single(hanger.ScatterMap(Steps(6, 0.01), [new("phi", [0, 0.25, 0.5])]).Warnings);
        Assert.StartsWith("at 2 points, first at phi = 0 Phi0 and last at phi = 0.25 Phi0", warning);
        Assert.Contains("kappa(1) = 3.89 MHz, and the step is 10 MHz", warning);

        static IEnumerable<double> Steps(double first, double step) =>
            Enumerable.Range(0, 80).Select(i => first + i * step);
    }

    [Fact]
    public void AMapCanBeCancelled()
    {
        var run = new RunOptions { Cancellation = new(canceled: true) };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Examples.Load("hanger").ScatterMap([6], [new("phi", 0, 1, 9)], run)
        );
    }

    [Theory]
    [InlineData("", "unwrapped phase")]
    [InlineData("--over phi=0:0.3:4", "|S(P2, P1)|")]
    [InlineData("--over phi=0:0.3:4 --entry P2,P2", "|S(P2, P2)|")]
    public void PlotsNameWhatTheyShow(string flags, string label)
    {
        Run($"{Trace} {flags} --plot s.svg");
        Assert.Contains(label, XDocument.Parse(Read("s.svg")).Root!.Value);
    }

    private static double[][] DataLines(string touchstone) =>
        [
            .. touchstone
                .Split('\n')
                .Where(line => line is [not ('!' or '#' or '['), ..])
                .Select(line =>
                    line.Trim().Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];
}
