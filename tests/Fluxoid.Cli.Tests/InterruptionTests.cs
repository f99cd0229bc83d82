using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Fluxoid.Cli.Tests;

/// <summary>The exit status shows that the signal ended a command, so no test needs a clock.</summary>
public sealed class InterruptionTests : CommandTest
{
    private const int Interrupted = 130;

    /// <summary>
    /// Last words are owed only if they are ready within the second, which a stalled machine can miss.
    /// </summary>
    private const int Attempts = 3;

    /// <summary>Reading a pipe that stays silent stands for any step of the library that ignores its token.</summary>
    [Theory]
    [InlineData("analyze silent -o out")]
    [InlineData("sweep silent --over phi=0:1:3 -o out")]
    [InlineData("find silent --where 'f = 0' --over phi=0:1 -o out")]
    [InlineData("curve silent -o out")]
    [InlineData("amplify silent -o out")]
    [InlineData("floquet silent -o out")]
    [InlineData("spectrum silent -o out")]
    [InlineData("design silent -o out")]
    [InlineData("fit silent -o out")]
    [InlineData("tolerance silent --spread Ic=1% -o out")]
    [InlineData("convert silent -o out")]
    [InlineData("ui silent --no-browser")]
    public void ACommandStopsWhileTheLibraryDoesNotListen(string arguments)
    {
        Write("out", "old");

        AssertLastWords("interrupted", () =>
        {
            Run("rm -f silent && mkfifo silent");
            var process = Start($"exec env --default-signal=INT fluxoid {arguments}");

            // Opening a pipe waits for its reader.
            var writer = Start("exec 3> silent; echo opened; exec sleep 600");
            Assert.Equal("opened", writer.StandardOutput.ReadLine());
            AssertStops(process, "INT");
            Assert.Equal("old", Read("out"));
            return process.StandardError.ReadToEnd();
        });
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void ACommandWhoseReaderStallsStopsAndLeavesNoFile(string signal)
    {
        var process = Start(
            "exec env --default-signal=INT fluxoid sweep snail.yaml --over phi=0:1:1e5 -q f --plot out.svg 2>&1"
        );

        // The rows come after the plot, and are too many for a pipe.
        Assert.StartsWith("phi", process.StandardOutput.ReadLine());
        Assert.NotEmpty(Temporaries());
        AssertStops(process, signal);
        Assert.False(File.Exists(PathOf("out.svg")));
    }

    [Fact]
    public void AnInterruptedSweepLeavesTheOldFile()
    {
        Write("out.csv", "old");
        var outcome = InterruptOnProgress("sweep fluxonium.yaml --over phi=0:1:1e8 -q \"level(1)\" -o out.csv");
        Assert.Equal((Interrupted, "old"), (outcome.Status, Read("out.csv")));
        Assert.Empty(Temporaries());
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("", false)]
    [InlineData("-o /dev/fd/3 3>&1", false)]
    public void AnInterruptedSweepWarnsOfTheRowsThatItWrote(string output, bool readerGoesOn) =>
        AssertLastWords("(?s)warning: .*kerr cannot be trusted.*interrupted", () =>
        {
            var process = Start(
                $"exec env --default-signal=INT fluxoid sweep fluxonium.yaml --over phi=0:1:1e10 -q kerr {output}"
            );
            Assert.StartsWith("phi", process.StandardOutput.ReadLine());

            // Its own thread, since the pool's may all be waiting in other tests.
            var reader = new Thread(() => process.StandardOutput.BaseStream.CopyTo(Stream.Null));
            if (readerGoesOn)
                reader.Start();
            AssertStops(process, "INT");
            if (readerGoesOn)
                reader.Join();
            return process.StandardError.ReadToEnd();
        });

    [Theory]
    [InlineData("tolerance snail.yaml --spread Ic=3% --samples 1e10 --plot out.svg", @"\d+ samples .*drawn so far")]
    [InlineData("design design.yaml --write out.yaml", @"(?s)best so far.*Ic +\S+ uA")]
    [InlineData("fit fit.yaml --write out.yaml --plot out.svg", @"(?s)best so far.*Ic +\S+ uA")]
    public void AnInterruptedStudyPrintsWhatItHas(string arguments, string report)
    {
        // Levels, from many starts, keep the searches busy.
        WriteDesign("require: [level(1) = 6 GHz]\nmaximize: level(2)\nstarts: 1000");
        WriteFit();
        Write("fit.yaml", Read("fit.yaml").Replace("{f:", "{level(1):") + "starts: 1000\n");
        string[] files = ["out.txt", "out.svg", "out.yaml"];
        foreach (string file in files)
            Write(file, "old");

        AssertLastWords(report, () =>
        {
            var outcome = InterruptOnProgress($"{arguments} -o out.txt");
            Assert.Equal(Interrupted, outcome.Status);
            Assert.All(files, file => Assert.Equal("old", Read(file)));
            Assert.Empty(Temporaries());
            return outcome.Output;
        });
    }

    /// <summary>Whatever the run itself asserts must hold at every attempt.</summary>
    private static void AssertLastWords(string pattern, Func<string> interruptedRun)
    {
        string words = interruptedRun();
        for (int attempt = 1; attempt < Attempts && !Regex.IsMatch(words, pattern); attempt++)
            words = interruptedRun();
        Assert.Matches(pattern, words);
    }

    private void AssertStops(Process process, string signal)
    {
        Run($"kill -{signal} {process.Id}");
        AwaitExit(process);
        Assert.Equal(Interrupted, process.ExitCode);
        Assert.Empty(Temporaries());
    }

    /// <summary>Types Ctrl-C once the progress bar shows that some work is done.</summary>
    private Outcome InterruptOnProgress(string arguments)
    {
        var process = StartOnTerminal($"fluxoid {arguments}");
        int character;
        do
        {
            character = process.StandardOutput.Read();
            Assert.True(character >= 0, "the command ended with no progress bar");
        } while (character != '%');
        process.StandardInput.Write('\u0003');
        return Finish(process);
    }
}
