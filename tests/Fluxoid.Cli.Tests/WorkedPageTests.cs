namespace Fluxoid.Cli.Tests;

public sealed class WorkedPageTests : CommandTest
{
    /// <summary>The figures are those that the page gives only in its prose, rounded.</summary>
    [Theory]
    [InlineData(
        "amplifiers.md",
        "2.189",
        "0.0207",
        "-117.38",
        "-47.65",
        "-118.4",
        "9.626",
        "9.11",
        "-0.74",
        "0.33",
        "0.58"
    )]
    [InlineData("devices.md", "0.1218", "0.2132")]
    [InlineData(
        "driven.md",
        "17.488",
        "-3.469",
        "-321.8",
        "18.65",
        "380.9",
        "0.3969",
        "512.61",
        "512.45",
        "807.",
        "309.",
        "9.286",
        "2.809",
        "-75.76"
    )]
    [InlineData("lines.md", "18.84", "107.1", "0.4144", "59.2", "0.1098")]
    public void TheCommandsPrintWhatThePageShows(string page, params string[] figures)
    {
        string[] pieces = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, page)).Split("```");
        var outcome = Run("set -e" + Blocks("sh"));
        Assert.All(outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries), line =>
            Assert.Contains($"`{line}`", string.Concat(pieces))
        );
        Assert.All(Blocks("text").Split('\n').Concat(figures), line => Assert.Contains(line, outcome.Output));

        string Blocks(string language) =>
            string.Concat(
                from piece in pieces
                where piece.StartsWith(language + "\n", StringComparison.Ordinal)
                select piece[language.Length..]
            );
    }
}
