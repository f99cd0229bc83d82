using System.Text.RegularExpressions;

namespace Fluxoid.Cli.Tests;

public sealed partial class CatalogueTests : CommandTest
{
    [Fact]
    public void ExamplesAreListedAndWritten()
    {
        Assert.Equal(Examples.Names, Run("fluxoid example").Lines.Skip(1).Select(line => line.Trim().Split(' ')[0]));
        Run("fluxoid example snail -o mine.yaml");
        Assert.Equal(Examples.Text("snail"), Read("mine.yaml"));
    }

    [Fact]
    public void EveryQuantityIsListed()
    {
        string list = Run("fluxoid quantities").Output;
        Assert.All(QuantityInfo.All, each => Assert.Contains($"\n  {each.Usage} ", list));
    }

    [Fact]
    public void ConvertGoesToTheOtherFormatAndBack()
    {
        Run("fluxoid convert transmon.yaml -o theirs.yaml && fluxoid convert theirs.yaml -o ours.yaml");
        Assert.Contains("branches:", Read("theirs.yaml"));
        Assert.Contains("elements:", Read("ours.yaml"));
        Assert.Equal(
            Examples.Load("transmon").Evaluate("mode(1)"),
            Circuit.Load(PathOf("ours.yaml")).Evaluate("mode(1)"),
            1e-9
        );
        Assert.Contains("phi: 0.2 Phi0", Run("fluxoid convert snail.yaml --to fluxoid --set phi=0.2").Output);
    }

    [Fact]
    public void TheReferenceCoversEveryCommandAndFlag()
    {
        string page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "command.md"));
        string[] commands =
        [
            .. Run("fluxoid")
                .Lines.SkipWhile(line => line != "Commands:")
                .Skip(1)
                .Where(line => line is [' ', ' ', not ' ', ..])
                .Select(line => line.Trim().Split(' ')[0]),
        ];
        Assert.Contains("analyze", commands);
        foreach (string command in commands)
        {
            Assert.Contains($"fluxoid {command}", page);
            Assert.All(Flag().Matches(Run($"fluxoid help {command}").Output), flag =>
                Assert.Contains(flag.Value, page)
            );
        }
    }

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex Flag();
}
