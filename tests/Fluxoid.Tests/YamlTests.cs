using Fluxoid.Expressions;
using Fluxoid.Formats;

namespace Fluxoid.Tests;

public class YamlTests
{
    private const string Anchors = "a: &a {x: a, y: a}\nb: &b {y: b, z: b}\nboth: &both [*a, *b]\n";

    [Fact]
    public void AMergeListGivesAnElementTheValuesOfEveryMap()
    {
        const string Merged = """
            port: [top, gnd]
            elements:
              J1: {<<: &cap {C: 500 fF}, type: junction, nodes: [top, gnd], Ic: 1 uA}
              J2: {<<: [*cap, {flux: 0.4 Phi0}], type: junction, nodes: [top, gnd], Ic: 1 uA}
            """;
        Close(6.897, Circuit.Parse(Merged).Evaluate("f"), absolute: 5e-4);
    }

    [Theory]
    [InlineData("{<<: *a}", "x=a y=a")]
    [InlineData("{<<: [*a, *b]}", "x=a y=a z=b")]
    [InlineData("{<<: [*b, *a]}", "y=b z=b x=a")]
    [InlineData("{<<: *both}", "x=a y=a z=b")]
    [InlineData("{<<: *a, <<: *b}", "x=a y=a z=b")]
    [InlineData("{y: own, <<: [*a, *b], z: own}", "x=a y=own z=own")]
    [InlineData("{<<: [{<<: *b, z: inner}, *a]}", "y=b z=inner x=a")]
    [InlineData("{<<: [], x: own}", "x=own")]
    public void OwnKeysWinAndThenEarlierMaps(string map, string expected)
    {
        var entries = ReadAfterAnchors(map).Select(entry => $"{entry.Name}={entry.Value.Scalar}");
        Assert.Equal(expected, string.Join(' ', entries));
    }

    [Theory]
    [InlineData("{<<: a}", "merges a map or a list of maps")]
    [InlineData("{<<: }", "merges a map or a list of maps")]
    [InlineData("{<<: [*a, 3]}", "merges a map or a list of maps")]
    [InlineData("{<<: [*both]}", "merges a map or a list of maps")]
    [InlineData("{<<: *c}", "no anchor 'c'")]
    [InlineData("&c {<<: *c}", "no anchor 'c'")]
    [InlineData("{<<: {x: 1, x: 2}}", "'x' is defined twice")]
    public void AWrongMergeNamesItsLineAndCause(string map, string cause)
    {
        var error = Assert.Throws<InputException>(() => ReadAfterAnchors(map));
        Assert.Contains(cause, error.Cause);
        Assert.Equal(4, error.Line);
    }

    [Theory]
    [InlineData("[*, *, *, *, *, *, *, *, *, *]")]
    [InlineData("{<<: [*, *, *, *, *, *, *, *, *, *]}")]
    [InlineData("{a: *, b: *, c: *, d: *, e: *, f: *, g: *, h: *, i: *, j: *}")]
    public void AliasesOfAliasesCannotGrowWithoutBound(string tenfold)
    {
        var levels = Enumerable.Range(1, 9).Select(k => $"n{k}: &n{k} {tenfold.Replace("*", $"*n{k - 1} ")}\n");
        string text = "n0: &n0 {x: 1}\n" + string.Concat(levels);
        Assert.Contains("expand too far", Assert.Throws<InputException>(() => Circuit.Parse(text)).Cause);
    }

    [Theory]
    [InlineData("\"\\u200B\":")]
    [InlineData("elements: {L: {type: inductor, nodes: [a, “ ”], L: 1 nH}}")]
    public void ANameOfInvisibleCharactersIsRefused(string text) =>
        Assert.EndsWith("has no value", Assert.Throws<InputException>(() => Circuit.Parse(text)).Cause);

    public static TheoryData<string> NotStringsWhenPlain =>
        [
            .. "no No NO on off yes y N true False null Null ~ << =".Split(' '),
            .. "0 7 -1 +1 010 08 0o17 0x1F 0b11 1e3 1E-3 1.5 1. .5 1_000 .inf -.Inf .NaN".Split(' '),
            .. "12:30 190:20:30.15 2024-01-31 2001-12-14t21:59:43.10-05:00".Split(' '),
        ];

    [Theory]
    [MemberData(nameof(NotStringsWhenPlain))]
    public void ANameThatOtherReadersWouldConvertIsQuoted(string name)
    {
        var circuit = new CircuitBuilder(name).Port(name, "gnd").Add("L", "inductor", name, "gnd", ("L", "1 nH"));
        string written = circuit.Build().ToYaml();
        Assert.Contains($"name: \"{name}\"\n", written);
        Assert.Contains($"port: [\"{name}\", gnd]\n", written);
        Assert.Contains($"nodes: [\"{name}\", gnd]", written);
        Assert.Equal(name, Circuit.Parse(written).Elements[0].From);
    }

    [Fact]
    public void EveryKindOfNameIsQuotedWhileNumbersStayPlain()
    {
        const string Text = """
            format: 1
            parameters:
              "no": 0.29
              octal: "010"
              small: -1e-3
              same: "no"
              difference: "2024-01-31"
              periodic: 1
            cells:
              "on":
                port: [north, "1"]
                elements:
                  "yes": {type: junction, nodes: [north, "1"], Ic: no * 1 uA, count: 3}
            elements:
              "010": {type: "on", nodes: [2a, "0"]}
            offset_charges:
              "0": 0.5

            """;
        Assert.Equal(Text, Circuit.Parse(Text.Replace("\"", "")).ToYaml());
    }

    [Theory]
    [InlineData("a\u2028b\u0085c\u00A0d\u200Be\u007F")]
    [InlineData("𝜑 \"loop\" \\ Φ")]
    [InlineData("two\nlines\tand a tab")]
    public void ATitleWithRareCharactersReadsBack(string title)
    {
        var circuit = new CircuitBuilder(title).Add("L", "inductor", "a", "b", ("L", "1 nH")).Build();
        Assert.Equal(title, Circuit.Parse(circuit.ToYaml()).Name);
    }

    [Theory]
    [InlineData("true", "true")]
    [InlineData("True", "true")]
    [InlineData("1", "true")]
    [InlineData("false", "false")]
    [InlineData("no", "false")]
    public void PeriodicIsWrittenAsAPlainTruthValue(string given, string written)
    {
        var definition = CircuitReader.Read("elements: {J: {type: junction, nodes: [a, b], Ic: 1 uA}}", "circuit");
        definition.Elements[0].Values["periodic"] = Formula.Parse(given);
        Assert.Contains($"periodic: {written}}}", CircuitWriter.Write(definition));
    }

    private static List<(string Name, Yaml Key, Yaml Value)> ReadAfterAnchors(string map) =>
        Yaml.Parse($"{Anchors}map: {map}", "test").Entries("the file")[^1].Value.Entries("the map");
}
