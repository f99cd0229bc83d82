namespace Fluxoid.Cli.Tests;

public sealed class DevicesPageTests : CommandTest
{
    [Fact]
    public void TheCommandsPrintWhatThePageShows()
    {
        string[] pieces = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "devices.md")).Split("```");
        var outcome = Run("set -e" + Blocks("sh"));
        Assert.Empty(outcome.Error);
        Assert.All(Blocks("text").Split('\n'), line => Assert.Contains(line, outcome.Output));

        // The page rounds the idle points.
        Assert.Contains("0.1218", outcome.Output);
        Assert.Contains("0.2132", outcome.Output);

        string Blocks(string language) =>
            string.Concat(
                from piece in pieces
                where piece.StartsWith(language + "\n", StringComparison.Ordinal)
                select piece[language.Length..]
            );
    }
}
