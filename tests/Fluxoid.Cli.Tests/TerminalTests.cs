using System.Diagnostics;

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

    [Fact]
    public void AnInterruptedSweepLeavesTheOldFile()
    {
        Write("out.csv", "old");
        var outcome = Interrupt(
            StartOnTerminal("fluxoid sweep fluxonium.yaml --over phi=0:1:1e8 -q \"level(1)\" -o out.csv")
        );
        Assert.Equal((130, "old"), (outcome.Status, Read("out.csv")));
        Assert.Empty(Temporaries());
    }

    [Fact]
    public void AnInterruptedStudyPrintsWhatItHas()
    {
        Write("out.txt", "old");
        Write("out.svg", "old");
        var outcome = Interrupt(
            StartOnTerminal("fluxoid tolerance snail.yaml --spread Ic=3% --samples 1e10 -o out.txt --plot out.svg")
        );
        Assert.Matches(@"\d+ samples .*interrupted", outcome.Output);
        Assert.Equal((130, "old", "old"), (outcome.Status, Read("out.txt"), Read("out.svg")));
    }

    /// <summary>Types Ctrl-C once the progress bar shows that some work is done.</summary>
    private static Outcome Interrupt(Process process)
    {
        for (int read = 0; read != '%'; read = process.StandardOutput.Read())
            Assert.True(read >= 0, "the command ended with no progress bar");
        process.StandardInput.Write('\u0003');
        return Finish(process);
    }
}
