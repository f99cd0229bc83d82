namespace Fluxoid.Cli.Tests;

public sealed class FloquetTests : CommandTest
{
    private const string Transmon = "fluxoid floquet driven-transmon.yaml";
    private const string Splitter =
        "fluxoid floquet beam-splitter.yaml --frequency 490MHz:0.53:3 --amplitude 0:20mPhi0:3 --state La --levels 10";

    [Fact]
    public void JsonIsTheLibrarys()
    {
        var options = new DriveMapOptions
        {
            Frequencies = [7, 7.5, 8],
            Amplitudes = [0, 0.25],
            States = ["1", "2"],
            Levels = 12,
        };
        var expected = Examples.Load("driven-transmon").With("ng", 0.1).MapDrive(options);
        const string Flags = "--set ng=0.1 --frequency 7:8:3 --amplitude 0:0.25:2 --state 1 --state 2 --levels 12";
        var found = Run($"{Transmon} {Flags} --json").Json;
        Assert.Equal(12, found.GetProperty("levels").GetInt32());
        Assert.Equal(expected.QuasiLevels[1].Span[^1], found.GetProperty("quasi_levels")[1][2][1].GetDouble(), 1e-9);
    }

    [Fact]
    public void TheReportAndThePlotNameAPartnerByItsParts()
    {
        var outcome = Run($"{Splitter} --plot map.svg");
        Assert.Matches(@"La +level 2 \(Lb=1\) +1 +512\.\d+ MHz +0\.02 Phi0 +\S+ [kM]Hz", outcome.Output);
        Assert.Contains("Lb=1, 1 photon", Read("map.svg"));
        Assert.DoesNotContain("was lost", Read("map.svg"));
    }

    [Fact]
    public void ATablesNameGivesARowForEachPoint()
    {
        Run($"{Splitter} -o map.csv");
        var table = Run("cat map.csv");
        Assert.Contains("mixing(La)", table.Lines[0]);
        Assert.Equal(9, table.Rows.Length);
        Assert.Equal([0.49, 0.01], table.Rows[1][..2], (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void AWeakDriveIsSafeAndALostStateIsNot()
    {
        Assert.Contains("\nSafe", Run($"{Transmon} --frequency 7.5:7.5:1 --amplitude 0.05:0.05:1 --plot a.svg").Output);
        var strong = Run($"{Transmon} --frequency 5:6:5 --amplitude 0:1:5 --levels 20 --plot map.svg");
        Assert.Contains("\nNot safe", strong.Output);
        Assert.Contains("could not be followed", strong.Error);
        Assert.Contains("the state was lost", Read("map.svg"));
    }

    [Fact]
    public void AFeedsAmplitudesArePowers()
    {
        Write(
            "fed.yaml",
            """
            elements:
              P: {type: feed, nodes: [in, gnd]}
              Cc: {type: capacitor, nodes: [in, q], C: 0.2 fF}
              J: {type: junction, nodes: [q, gnd], EJ: 16 GHz, EC: 0.22 GHz}
            drives:
              tone: {frequency: 7.5 GHz, feed: P, power: -80 dBm}
            """
        );
        var found = Run("fluxoid floquet fed.yaml --frequency 7:8:2 --amplitude -90dBm:-70:3 --json").Json;
        Assert.Equal("tone.power", found.GetProperty("amplitude").GetString());
        Assert.Equal([-90, -80, -70], found.GetProperty("amplitudes").EnumerateArray().Select(x => x.GetDouble()));
    }

    [Theory]
    [InlineData("floquet transmon.yaml --amplitude 0:1:3", "a map needs a drive")]
    [InlineData("floquet driven-transmon.yaml --amplitude 0:1", "--amplitude takes FROM:TO:POINTS")]
    [InlineData("floquet driven-transmon.yaml --amplitude 1:0:3", "must rise")]
    [InlineData("floquet driven-transmon.yaml -o map.png", "use --plot")]
    [InlineData("spectrum driven-transmon.yaml --drive", "give --json too")]
    [InlineData("spectrum transmon.yaml --drive --json", "needs a circuit with a drive")]
    public void ABadRequestIsRefused(string arguments, string advice) =>
        Assert.Contains(advice, Run($"fluxoid {arguments}", status: 2).Error);

    [Fact]
    public void TheSpectrumGivesTheDrivesTerms()
    {
        var found = Run("fluxoid spectrum driven-transmon.yaml --levels 3 --drive --json").Json;
        var term = Assert.Single(found.GetProperty("drive").EnumerateArray());
        Assert.Equal(7.5, term.GetProperty("frequency").GetDouble(), 1e-12);

        // The gate adds 8 EC δng n to the Hamiltonian.
        double charge = Examples.Load("driven-transmon").WithPort("q", "gnd").Evaluate("charge_element(0, 1)");
        var entry = term.GetProperty("operator")[0][1];
        Assert.Equal(8 * 0.22 * 0.4 * charge, double.Hypot(entry[0].GetDouble(), entry[1].GetDouble()), 1e-5);
    }
}
