namespace Fluxoid.Cli.Tests;

public sealed class AmplifyTests : CommandTest
{
    private const string Amplify = "fluxoid amplify flux-pumped-amplifier.yaml";

    public AmplifyTests() =>
        Write(
            "jpa.yaml",
            """
            parameters: {power: -121.5 dBm}
            elements:
              P: {type: feed, nodes: [in, gnd]}
              Cc: {type: capacitor, nodes: [in, top], C: 100 fF}
              J: {type: junction, nodes: [top, gnd], LJ: 1 nH, C: 1 pF}
            drives:
              pump: {frequency: 4.75 GHz, feed: P, power: power}
            """
        );

    [Fact]
    public void JsonIsTheLibrarys()
    {
        var options = new AmplifierOptions { Frequencies = [6.4, 6.5, 6.6], Compression = false };
        var expected = Examples.Load("flux-pumped-amplifier").With("depth", 0.015).Amplify(options);
        const string Flags = "--set depth=15mPhi0 --in P --out P --frequency 6400MHz:6.6:3 --no-compression --json";
        var found = Run($"{Amplify} {Flags}").Json;
        Assert.Equal(expected.PeakGain, found.GetProperty("peak_gain").GetDouble(), tolerance: 1e-6);
        Assert.Equal(expected.Margin, found.GetProperty("margin").GetDouble(), tolerance: 1e-6);
        Assert.Equal(3, found.GetProperty("by_frequency").GetProperty("gain").GetArrayLength());
        Assert.Equal(System.Text.Json.JsonValueKind.Null, found.GetProperty("compression").ValueKind);
    }

    [Fact]
    public void AnOscillatorIsNotShownAsAnAmplifier()
    {
        var outcome = Run($"{Amplify} --set pump.amplitude=0.03 --no-compression --plot gain.svg");
        Assert.Contains("An oscillator, not an amplifier", outcome.Output);
        Assert.Contains("dB of drive past oscillation", outcome.Output);
        Assert.DoesNotContain("gain", outcome.Output);
        Assert.Contains("unstable", outcome.Error);
        Assert.Contains("an oscillator", Read("gain.svg"));
        Assert.DoesNotContain("3 dB band", Read("gain.svg"));
    }

    [Fact]
    public void AnUncheckedStateSaysSo()
    {
        const string Flags = "--set N=8 --budget 1e-6 --frequency 6:7:3 --no-compression";
        var outcome = Run($"fluxoid amplify travelling-wave.yaml {Flags}");
        Assert.Contains("stability not checked", outcome.Output);
        Assert.Matches("margin +not known", outcome.Output);
    }

    [Fact]
    public void ThePlotMarksTheBandTheOperatingPointAndTheOscillation()
    {
        Assert.Contains("skipped", Run($"{Amplify} --no-compression --plot gain.svg").Output);
        string[] labels = ["3 dB band", "operating point", "oscillates", "pump.amplitude"];
        Assert.All(labels, label => Assert.Contains(label, Read("gain.svg")));
    }

    [Fact]
    public void AnalyzeListsTheDrives()
    {
        string report = Run("fluxoid analyze jpa.yaml --set power=-125").Output;
        Assert.Contains("pump  through P  frequency 4.75 GHz  power -125 dBm", report);
        Assert.Contains("fluxoid amplify", report);
    }

    [Fact]
    public void APowerIsSweptInDecibelsWhateverTheUnitOfItsEnds()
    {
        const string Sweep = "fluxoid sweep jpa.yaml -q 'swing(J)' --over power=";
        var levels = Run(Sweep + "-130dBm:-120dBm:3");
        Assert.StartsWith("power [dBm],", levels.Output);
        Assert.Equal([-130.0, -125, -120], levels.Rows.Select(row => row[0]));
        Assert.Equal(levels.Rows[1][1], Run(Sweep + "1e-16W:1fW:3").Rows[1][1], tolerance: 1e-9);
    }

    [Fact]
    public void LevelsTakeNoPrefix() =>
        Assert.Matches(
            @" 0\.00\d+ dB\n",
            Run("fluxoid analyze jpa.yaml --set power=-132 -q 'gain(P, P, 4.7 GHz)'").Output
        );

    [Fact]
    public void TheSpreadOfAPowerIsInDecibels() =>
        Assert.Matches(
            @"power +-12\d\.\d+ dBm +0\.\d+ dB ",
            Run("fluxoid tolerance jpa.yaml --spread power=0.2dB -q power --samples 100").Output
        );

    [Theory]
    [InlineData("snail.yaml", "needs a pump")]
    [InlineData("jpa.yaml --in Q", "no feed 'Q'")]
    [InlineData("jpa.yaml --frequency 4:5", "FROM:TO:POINTS")]
    [InlineData("jpa.yaml --frequency 4:5:1", "from 2")]
    [InlineData("jpa.yaml --frequency 4:5:1e10", "limited to")]
    [InlineData("jpa.yaml --frequency -1:5:11", "above zero")]
    public void BadInputIsRefused(string words, string message) =>
        Assert.Contains(message, Run($"fluxoid amplify {words}", status: 2).Error);
}
