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
    [InlineData("gallery/amplifier.md", "0.4144", "5.979", "133.", "-47.53")]
    [InlineData("gallery/coupler.md", "0.2889")]
    [InlineData("gallery/qubit.md", "4.2848", "3.550")]
    public void TheCommandsPrintWhatThePageShows(string page, params string[] figures)
    {
        string text = Page(page);
        var outcome = Run("set -e" + Blocks(text, "sh"));
        Assert.All(outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries), line =>
            Assert.Contains($"`{line}`", text)
        );
        Assert.All(Blocks(text, "text").Split('\n').Concat(figures), line => Assert.Contains(line, outcome.Output));
    }

    /// <summary>The rest of this page is Python, and runs with that package's tests.</summary>
    [Fact]
    public void ThePapersLoopIsTraced()
    {
        Assert.Empty(Run("set -e" + Blocks(Page("gallery/paper.md"), "sh")).Error);
        Assert.Contains(",phase(L) [rad],phase(J) [rad]\n", Read("curve.csv"));
    }

    private static string Page(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, name));

    private static string Blocks(string page, string language) =>
        string.Concat(
            from piece in page.Split("```")
            where piece.StartsWith(language + "\n", StringComparison.Ordinal)
            select piece[language.Length..]
        );
}
