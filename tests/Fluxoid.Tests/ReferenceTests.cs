using System.Globalization;
using System.Text.Json.Nodes;

namespace Fluxoid.Tests;

/// <summary>The cases in tests/reference, whose expected values were computed independently.</summary>
public class ReferenceTests
{
    private static JsonArray Load(string group) =>
        JsonNode.Parse(File.ReadAllText(ReferencePath("cases", group + ".json")))!.AsArray();

    public static TheoryData<string, int> Cases() =>
        [
            .. new[] { "loops", "derivatives", "networks", "modes", "spectra", "design" }.SelectMany(group =>
                Enumerable.Range(1, Load(group).Count).Select(number => (group, number))
            ),
        ];

    [Theory, MemberData(nameof(Cases))]
    public void Case(string group, int number)
    {
        var c = Load(group)[number - 1]!;
        if ((string)c["command"]! == "design")
        {
            Design(c);
            return;
        }
        var circuit = Circuit.Load(ReferencePath("circuits", (string)c["circuit"]!));
        foreach (var (name, value) in Numbers(c["set"]))
            circuit = circuit.With(name, value);
        Action<JsonNode, Circuit> check = (string)c["command"]! switch
        {
            "analyze" => Analyze,
            "sweep" => Sweep,
            "find" => Find,
            "spectrum" => Levels,
            _ => Tolerance,
        };
        check(c, circuit);
    }

    private static Dictionary<string, double> Numbers(JsonNode? map) =>
        map?.AsObject().ToDictionary(pair => pair.Key, pair => (double)pair.Value!) ?? [];

    private static double[] List(JsonNode? list) => [.. list!.AsArray().Select(item => (double)item!)];

    private static string[] Words(JsonNode? list) => [.. list!.AsArray().Select(item => (string)item!)];

    private static (string Name, double[] Range) Over(JsonNode c) =>
        ((string)c["over"]!).Split('=', ':') is var parts
            ? (parts[0], [.. parts.Skip(1).Select(part => double.Parse(part, CultureInfo.InvariantCulture))])
            : default;

    private static List<string> Misses(
        IReadOnlyDictionary<string, double> got,
        Dictionary<string, double> want,
        double tolerance
    )
    {
        double scale = want.Values.Append(1).Max(Math.Abs);
        return
        [
            .. from pair in want
            let have = pair.Key.StartsWith("phase(", StringComparison.Ordinal)
            && Math.Abs(Math.Abs(pair.Value) - Math.PI) < 1e-9
                ? Math.CopySign(got[pair.Key], pair.Value)
                : got[pair.Key]
            let size = pair.Value != 0 ? Math.Abs(pair.Value)
            : pair.Key.StartsWith("current(", StringComparison.Ordinal) ? 1e-6
            : scale
            where !(Math.Abs(have - pair.Value) <= tolerance * size)
            select $"{pair.Key} is {have}, not {pair.Value}",
        ];
    }

    private static void Analyze(JsonNode c, Circuit circuit)
    {
        var wanted = c["equilibria"]!
            .AsArray()
            .Select(e => (Energy: (double)e!["energy"]!, Index: (int)e["index"]!, Values: Numbers(e["quantities"])))
            .ToList();
        var analysis = circuit.Analyze(
            new()
            {
                MaxIndex = c["max_index"]!.ToString() == "all" ? int.MaxValue : (int)c["max_index"]!,
                Quantities = [.. wanted.SelectMany(e => e.Values.Keys).Distinct()],
            }
        );
        var found = analysis.Equilibria.SelectMany(e => Enumerable.Repeat(e, (int)e.Multiplicity)).ToList();
        Assert.Equal(wanted.Select(e => e.Index).Order(), found.Select(e => e.Index).Order());
        Assert.True(analysis.Complete);
        foreach (var (energy, index, values) in wanted)
        {
            var best = found
                .Where(e => e.Index == index && Math.Abs(e.Energy - energy) <= 1e-9 * (energy == 0 ? 1 : energy))
                .MinBy(e => Misses(e.Quantities, values, (double)c["tolerance"]!).Count);
            Assert.NotNull(best);
            Assert.Empty(Misses(best.Quantities, values, (double)c["tolerance"]!));
            found.Remove(best);
        }
    }

    private static void Sweep(JsonNode c, Circuit circuit)
    {
        var (name, range) = Over(c);
        var table = circuit.Sweep(
            [new(name, range[0], range[1], (long)range[2])],
            Words(c["quantities"]),
            Enum.Parse<SweepState>((string)c["state"]!, ignoreCase: true)
        );
        string[] columns = [name, .. Words(c["quantities"])];
        Assert.Equal(c["rows"]!.AsArray().Count, table.RowCount);
        foreach (var (r, row) in c["rows"]!.AsArray().Index())
            Assert.Empty(
                Misses(
                    columns.ToDictionary(column => column, column => table[column].Span[r]),
                    columns.Zip(List(row)).ToDictionary(),
                    (double)c["tolerance"]!
                )
            );
    }

    private static void Find(JsonNode c, Circuit circuit)
    {
        var (name, range) = Over(c);
        Close(
            List(c["solutions"]),
            circuit.Find((string)c["where"]!, name, range[0], range[1]).Roots.Select(root => root.Value),
            (double)c["tolerance"]!
        );
    }

    private static void Levels(JsonNode c, Circuit circuit)
    {
        var options = new SpectrumOptions { Method = SpectrumOptions.ParseMethod((string)c["method"]!) };
        if (c["levels"] is null)
            Assert.Throws<NoAnswerException>(() => circuit.Spectrum(options));
        else
            Close(
                List(c["levels"]),
                circuit.Spectrum(options with { Levels = List(c["levels"]).Length }).Levels,
                0,
                (double)c["tolerance"]! * List(c["levels"])[^1]
            );
    }

    private static void Design(JsonNode c)
    {
        var best = DesignJob.Load(ReferencePath("jobs", (string)c["job"]!)).Run().Best;
        Assert.Equal(c["best"] is not null, best.Feasible);
        if (c["best"] is null)
            return;
        foreach (var (name, range) in c["bounds"]!.AsObject())
            Assert.InRange(best.Parameters[name], List(range)[0], List(range)[1]);
        foreach (var (name, range) in c["limits"]!.AsObject())
            Assert.InRange(best.Circuit.Evaluate(name), List(range)[0], List(range)[1]);
        Assert.InRange(Math.Abs(best.Circuit.Evaluate((string)c["objective"]!)) / (double)c["best"]!, 0.999, 2);
    }

    private static void Tolerance(JsonNode c, Circuit circuit)
    {
        var result = new ToleranceStudy(
            circuit,
            new()
            {
                Spreads = Words(c["spread"])
                    .Select(spread => spread.Split('='))
                    .ToDictionary(parts => parts[0], parts => parts[1]),
                Quantities = [.. c["quantities"]!.AsObject().Select(pair => pair.Key)],
                Require = [(string)c["require"]!],
                Samples = (long)c["samples"]!,
            }
        ).Run();
        double slack = 5 / Math.Sqrt(result.Samples);
        double share = (double)c["yield"]!;
        Close(share, result.Yield, 0, slack * Math.Sqrt(share * (1 - share)));
        foreach (var (name, want) in c["quantities"]!.AsObject())
            Close(
                [(double)want!["mean"]!, (double)want["std"]!],
                [result.Quantities[name].Mean, result.Quantities[name].StandardDeviation],
                0,
                slack * (double)want["std"]!
            );
    }
}
