namespace Fluxoid.Tests;

public class DocsTests
{
    private static string Page(string name) => File.ReadAllText(Path.Combine(Checkout, "docs", name));

    [Fact]
    public void TheTableOfQuantitiesIsTheCatalogue()
    {
        string table = string.Concat(
            QuantityInfo.All.Select(each => $"| `{each.Usage}` | {each.Unit ?? "varies"} | {each.Meaning} |\n")
        );
        Assert.True(
            Page("quantities.md").Contains("|---|---|---|\n" + table + "\n"),
            "docs/quantities.md should have these rows:\n" + table
        );
    }

    [Fact]
    public void TheExampleFileIsTheReferenceSnail() =>
        Close(
            Reference("snail").Evaluate("kerr"),
            Circuit.Parse(Page("file-format.md").Split("```")[1]["yaml".Length..]).Evaluate("kerr")
        );
}
