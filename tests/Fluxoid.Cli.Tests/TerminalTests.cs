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
    public void APlotDoesNotFillTheTerminalWithRows()
    {
        Assert.DoesNotContain(
            "Phi0",
            Finish(StartOnTerminal("fluxoid sweep snail.yaml --over phi=0:1:3 --plot f.svg")).Output
        );
        Assert.Contains("<svg", Read("f.svg"));
    }
}
