using Fluxoid.Formats;

namespace Fluxoid.Tests;

/// <summary>
/// A long file, whose plain maps bypass the YAML parser, reads as the same file does when it is short.
/// </summary>
public class PlainMapTests
{
    private static readonly string Padding = "\n#" + new string('x', YamlParser.LongFile);

    public static TheoryData<int> Few => Seeds(4);

    private static string Shown(Yaml node) =>
        $"{node.Place.Line}:{node.Place.Column}"
        + (
            node.Scalar is { } text ? $"'{text}'"
            : node.Items is { } items ? $"[{string.Join(',', items.Select(Shown))}]"
            : $"{{{string.Join(',', node.Pairs!.Select(pair => $"{Shown(pair.Key)}={Shown(pair.Value)}"))}}}"
        );

    private static string Read(string text)
    {
        try
        {
            return Shown(Yaml.Parse(text, "file"));
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }

    [Fact]
    public void AnElementsLineIsAPlainMap()
    {
        string text = "elements:\n  J: {type: junction, nodes: [ a,b ] , EJ: -2 * (x + 1) GHz }\n";
        Assert.NotNull(Yaml.Parse(text + Padding, "file").Pairs![0].Value.Pairs![0].Value.Unsplit);
        Assert.Equal(Read(text + "\n#"), Read(text + Padding));
    }

    [Theory]
    [InlineData("name: |\n  J: {type: junction}\n")]
    [InlineData("name: \"a\n  J: {type: junction}\n  b\"\n")]
    [InlineData("all: [\n  J: {type: junction}\n  ]\n")]
    [InlineData("all:\n  J: {type: null}\n  K: {type: ~}\n")]
    public void ALookAlikeIsReadAsItIs(string text) => Assert.Equal(Read(text + "\n#"), Read(text + Padding));

    [Theory, MemberData(nameof(Few))]
    public void DamagedLinesAgree(int seed)
    {
        var random = new Random(seed);
        for (int i = 0; i < 150; i++)
        {
            string line = "  J1: {type: junction, nodes: [a, b], EJ: 2 * x GHz, flux: -0.5 Phi0}";
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(line.Length);
                line = line.Remove(at, random.Next(2))
                    .Insert(at, random.OneOf("", " ", " ", "-", ",", ":", "[", "]", "{", "}", "*", "#", ".", "\n  "));
            }
            string text = $"elements:\n{line}\n  K: {{a: b}}";
            Assert.Equal(Read(text + "\n#"), Read(text + Padding));
        }
    }
}
