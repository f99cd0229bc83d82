using System.Text.Json.Nodes;

namespace Fluxoid.Tests;

/// <summary>Files written for release 1 still load, and give the values that it gave.</summary>
public class ReleaseOneTests
{
    private static readonly JsonNode Expected = JsonNode.Parse(File.ReadAllText(PathOf("values.json")))!;

    public static TheoryData<string> Circuits => [.. Expected["circuits"]!.AsObject().Select(pair => pair.Key)];

    private static string PathOf(string name) => ReferencePath("release-1", name);

    private static void HasValues(JsonNode expected, IReadOnlyDictionary<string, double> actual, double relative)
    {
        foreach (var (name, value) in expected.AsObject())
            Close(
                (double?)value ?? 0,
                value is null && double.IsNaN(actual[name]) ? 0 : actual[name],
                relative,
                name.StartsWith("current", StringComparison.Ordinal) ? 1e-20 : 1e-12
            );
    }

    [Theory, MemberData(nameof(Circuits))]
    public void AnExampleGivesTheSameValues(string name)
    {
        var expected = Expected["circuits"]![name]!;
        var circuit = Circuit.Load(PathOf(name));
        var lowest = expected["lowest"]!;
        var analysis = circuit.Minima([.. lowest.AsObject().Select(pair => pair.Key)]);
        Assert.Equal((bool)expected["complete"]!, analysis.Complete);
        Close(
            expected["energies"]!.AsArray().Select(energy => (double)energy!),
            analysis.Equilibria.Select(e => e.Energy),
            1e-10,
            1e-12
        );
        HasValues(lowest, analysis.Equilibria[0].Quantities, 1e-9);
        if (expected["levels"] is JsonArray levels)
            Close(
                levels.Select(level => (double)level!),
                circuit.Spectrum(new() { Levels = levels.Count }).Levels,
                0,
                1e-5 * (double)levels[^1]!
            );
    }

    [Fact]
    public void ADesignJobGivesTheSameDesign() =>
        HasValues(Expected["design"]!, DesignJob.Load(PathOf("design.yaml")).Run().Best.Parameters, 1e-5);

    [Fact]
    public void AFitJobGivesTheSameFit() =>
        HasValues(Expected["fit"]!, FitJob.Load(PathOf("fit.yaml")).Run().Parameters, 1e-6);
}
