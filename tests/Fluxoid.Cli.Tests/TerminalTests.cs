namespace Fluxoid.Cli.Tests;

public sealed class TerminalTests : CommandTest
{
    [Fact]
    public void BinaryIsNotWrittenToATerminal()
    {
        var outcome = Finish(StartOnTerminal("fluxoid sweep snail.yaml --over phi=0:1:3 --format npy"));
        Assert.Equal(2, outcome.Status);
        Assert.DoesNotContain("NUMPY", outcome.Output);
    }

    [Fact]
    public void WarningsAreWrappedOnATerminalAndLoseNoWord()
    {
        const string Line = "fluxoid analyze fluxonium.yaml -o report.txt";
        string shown = Finish(StartOnTerminal(Line)).Output;

        // The progress bar, if there was one, is before the first warning.
        string warnings = shown[shown.IndexOf("warning: ", StringComparison.Ordinal)..].Replace("\r", "");
        Assert.All(warnings.Split('\n'), line => Assert.InRange(line.Length, 0, 79));
        Assert.Equal(Run(Line).Error, warnings.Replace("\n         ", " "));
    }

    [Fact]
    public void APlotDoesNotFillTheTerminalWithRows()
    {
        Assert.DoesNotContain(
            "Phi0",
            Finish(StartOnTerminal("fluxoid sweep snail.yaml --over phi=0:1:3 --plot f.svg")).Output
        );
        Assert.Contains("<svg", Read("f.svg"));
    }
}
