namespace Fluxoid.Cli.Tests;

public sealed class OutputTests : CommandTest
{
    private const string Sweep = "fluxoid sweep snail.yaml --over phi=0:1:3 -q f";
    private const string Endless = "fluxoid sweep snail.yaml --over phi=0:1:1e10 -q f";

    [Theory]
    [InlineData("fluxoid analyze snail.yaml -o ./bin/../snail.yaml", "snail.yaml")]
    [InlineData("ln -s snail.yaml link && fluxoid convert snail.yaml -o link", "snail.yaml")]
    [InlineData("ln -s . here && fluxoid analyze here/snail.yaml -o snail.yaml", "snail.yaml")]
    [InlineData("fluxoid fit fit.yaml -o data.csv", "data.csv")]
    [InlineData("fluxoid fit fit.yaml --write snail.yaml", "snail.yaml")]
    [InlineData("fluxoid design design.yaml --write design.yaml", "design.yaml")]
    public void AnInputIsNeverOverwritten(string line, string input)
    {
        WriteFit();
        WriteDesign();
        string before = Read(input);
        Assert.Contains("is an input", Run(line, 2).Error);
        Assert.Equal(before, Read(input));
    }

    [Theory]
    [InlineData("-o missing/out.csv", "folder does not exist")]
    [InlineData("-o bin", "is a folder")]
    [InlineData("--plot missing/out.png", "folder does not exist")]
    [InlineData("--format csv -o out.png --plot out.png", "also given to --output")]
    public void ABadOutputIsRefusedBeforeTheWork(string flags, string cause) =>
        Assert.Contains(cause, Run($"{Endless} {flags}", 2).Error);

    [Fact]
    public void AFailureHalfWayLeavesTheOldFile()
    {
        Write("dip.yaml", Examples.Text("snail").Replace("C: C}", "C: C * (abs(alpha - 0.2) - 0.01)}"));
        Write("out.csv", "old");
        const string Failing = "fluxoid sweep dip.yaml --over alpha=0.1:0.3:1e5 -q f";
        Assert.NotEmpty(Run(Failing, 2).Output);
        Run($"{Failing} -o out.csv", 2);
        Assert.Equal("old", Read("out.csv"));
        Assert.Empty(Temporaries());
    }

    [Theory]
    [InlineData("")]
    [InlineData("--format tsv")]
    [InlineData("--format json")]
    [InlineData("--format npy")]
    [InlineData("--state all")]
    [InlineData("--plot out.svg")]
    public void ASweepThatCannotStartWritesNothing(string flags)
    {
        // With no capacitance there are no levels, which is found out at the first point.
        Write("bare.yaml", "elements:\n  J: {type: junction, nodes: [a, b], EJ: 20 GHz}\n");
        Write("out.csv", "old");
        string line = $"fluxoid sweep bare.yaml --over J.EJ=10:20:3 -q 'level(1)' {flags}";
        Assert.Equal("", Run(line, status: 3).Output);
        Run($"{line} -o out.csv", status: 3);
        Assert.Equal("old", Read("out.csv"));
        Assert.Empty(Temporaries());
    }

    [Theory]
    [InlineData("tsv")]
    [InlineData("json")]
    [InlineData("npy")]
    public void RowsAreNotHeldBackWithTheHeader(string format) =>
        Assert.Equal("1000", Run($"{Endless} --format {format} | head -c 1000 | wc -c").Output.Trim());

    [Fact]
    public void ASweepWithNoRowsStillHasItsHeader()
    {
        const string Overdriven = """
            elements:
              J: {type: junction, nodes: [a, b], Ic: 1 uA}
              I: {type: current, nodes: [b, a], I: 2 uA}
            """;
        Write("overdriven.yaml", Overdriven);
        var outcome = Run("fluxoid sweep overdriven.yaml --over I.I=2uA:3uA:2 -q energy --state all");
        Assert.StartsWith("I.I [A],energy [GHz]", Assert.Single(outcome.Lines));
    }

    [Fact]
    public void ReplacingAFileKeepsItsLinkAndMode()
    {
        Run($"touch out.csv && chmod 600 out.csv && ln -s out.csv link && {Sweep} -o link");
        var after = Run("stat -c %a out.csv && readlink link && head -1 out.csv");
        Assert.Equal(["600", "out.csv", "phi [Phi0],f [GHz]"], after.Lines);
    }

    [Theory]
    [InlineData($"{Sweep} -o /dev/stdout")]
    [InlineData($"{Sweep} -o -")]
    [InlineData($"{Sweep} -o /dev/stderr 2>&1")]
    [InlineData($"mkfifo pipe; cat pipe & {Sweep} -o pipe; wait; test -p pipe")]
    public void StreamsAreWrittenInPlace(string line) => Assert.Equal(Run(Sweep).Output, Run(line).Output);

    [Fact]
    public void ARedirectedFileIsSharedWithTheShell()
    {
        Run($"(echo before; {Sweep} -o /dev/stdout; echo after) > log");
        Assert.Equal($"before\n{Run(Sweep).Output}after\n", Read("log"));
    }

    [Fact]
    public void AClosedPipeEndsTheRunQuietly()
    {
        var outcome = Run($"({Endless}; echo $? > status) | head -2");
        Assert.Equal((2, "", "0\n"), (outcome.Lines.Length, outcome.Error, Read("status")));
    }

    [Fact]
    public void AFullDiskIsAnError() =>
        Assert.Contains("cannot write standard output", Run($"{Sweep} > /dev/full", 1).Error);
}
