namespace Fluxoid.Cli.Tests;

public sealed class UsageTests : CommandTest
{
    [Theory]
    [InlineData("analyse snail.yaml", "did you mean 'analyze'")]
    [InlineData("snail.yaml", "fluxoid analyze snail.yaml")]
    [InlineData("analyze", "needs a circuit file")]
    [InlineData("fit", "needs a job file")]
    [InlineData("analyze missing.yaml", "missing.yaml")]
    [InlineData("analyze --jsno snail.yaml", "did you mean '--json'")]
    [InlineData("analyze snail.yaml -q", "-q EXPR")]
    [InlineData("analyze snail.yaml -o --json", "-o FILE")]
    [InlineData("analyze snail.yaml -q f g3", "repeat a flag")]
    [InlineData("analyze snail.yaml -q ker", "did you mean 'kerr'")]
    [InlineData("analyze snail.yaml --set phi", "phi=0.4")]
    [InlineData("analyze snail.yaml --port top", "top,gnd")]
    [InlineData("analyze snail.yaml --threads 1.5", "whole number")]
    [InlineData("analyze snail.yaml --threads 1 --threads 2", "more than once")]
    [InlineData("analyze snail.yaml --budget nan", "above 0")]
    [InlineData("analyze snail.yaml --max-index some", "'all'")]
    [InlineData("sweep snail.yaml", "needs --over")]
    [InlineData("sweep snail.yaml --over phi=0:1", "phi=0:0.5:101")]
    [InlineData("sweep snail.yaml --over phi=0:1GHz:3", "must be a flux")]
    [InlineData("sweep snail.yaml --over phi=0:1:0", "number of points")]
    [InlineData("sweep snail.yaml --over phi=0:1:3 --json", "--format json")]
    [InlineData("sweep snail.yaml --over phi=0:1:3 --state folow", "did you mean 'follow'")]
    [InlineData("sweep snail.yaml --over phi=0:1:3 -o f.png", "--plot")]
    [InlineData("sweep snail.yaml --over phi=0:1:3 --plot f.pdf", ".png or .svg")]
    [InlineData(
        "sweep snail.yaml --over phi=0:1:3 --over C=1:2:3 --over Ic=1:2:3 --plot f.png",
        "one or two parameters"
    )]
    [InlineData("curve snail.yaml --json --format csv", "disagree")]
    [InlineData("tolerance snail.yaml --spread Ic=1% --spread Ic=2%", "twice")]
    [InlineData("tolerance snail.yaml --spread Ic=1% --retune 'f = 7 GHz'", "--over")]
    public void AMistakeGetsOneLineWithAFix(string arguments, string fix)
    {
        var outcome = Run($"fluxoid {arguments}", 2);
        Assert.Equal("", outcome.Output);
        Assert.Contains(fix, Assert.Single(outcome.Error.TrimEnd().Split('\n')));
    }
}
