using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Fluxoid.Tests;

/// <summary>The cases in tests/reference, whose expected values were computed independently.</summary>
public class ReferenceTests
{
    private static readonly string[] Groups =
    [
        "loops",
        "derivatives",
        "networks",
        "modes",
        "spectra",
        "design",
        "trust",
        "laws",
        "proofs",
        "coupled",
        "waves",
        "pumped",
        "driven",
    ];

    private static readonly Dictionary<string, Action<JsonNode>> Checks = new()
    {
        ["analyze"] = c => Analyze(c, CircuitOf(c)),
        ["values"] = c => Values(c, CircuitOf(c)),
        ["count"] = c => Count(c, CircuitOf(c)),
        ["sweep"] = c => Sweep(c, CircuitOf(c)),
        ["find"] = c => Find(c, CircuitOf(c)),
        ["spectrum"] = c => Levels(c, CircuitOf(c)),
        ["tolerance"] = c => Tolerance(c, CircuitOf(c)),
        ["shares"] = c => Shares(c, CircuitOf(c)),
        ["design"] = Design,
        ["fit"] = Fit,
    };

    private static JsonArray Load(string group) =>
        JsonNode.Parse(File.ReadAllText(ReferencePath("cases", group + ".json")))!.AsArray();

    public static TheoryData<string, int> Cases() =>
        [.. Groups.SelectMany(group => Enumerable.Range(1, Load(group).Count).Select(number => (group, number)))];

    [Theory, MemberData(nameof(Cases))]
    public void Case(string group, int number)
    {
        var c = Load(group)[number - 1]!;
        Checks[(string)c["command"]!](c);
    }

    private static Circuit CircuitOf(JsonNode c)
    {
        var circuit = Circuit.Load(ReferencePath("circuits", (string)c["circuit"]!));
        foreach (var (name, value) in Numbers(c["set"]))
            circuit = circuit.With(name, value);
        return circuit;
    }

    private static Dictionary<string, double> Numbers(JsonNode? map) =>
        map?.AsObject().ToDictionary(pair => pair.Key, pair => (double)pair.Value!) ?? [];

    private static double[] List(JsonNode? list) => [.. list!.AsArray().Select(item => (double)item!)];

    private static string[] Words(JsonNode? list) => [.. list!.AsArray().Select(item => (string)item!)];

    /// <summary>Reads <c>name=from:to</c> or <c>name=from:to:points</c>.</summary>
    private static (string Name, double[] Range) Over(JsonNode c, Circuit circuit)
    {
        string[] parts = ((string)c["over"]!).Split('=', ':');
        string name = parts[0];
        var ends = parts[1..3].Select(part => circuit.ParseValue(name, part));
        var points = parts[3..].Select(part => double.Parse(part, CultureInfo.InvariantCulture));
        return (name, [.. ends, .. points]);
    }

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
                .Where(e =>
                    e.Index == index && Math.Abs(e.Energy - energy) <= 1e-9 * (energy == 0 ? 1 : Math.Abs(energy))
                )
                .MinBy(e => Misses(e.Quantities, values, (double)c["tolerance"]!).Count);
            Assert.NotNull(best);
            Assert.Empty(Misses(best.Quantities, values, (double)c["tolerance"]!));
            found.Remove(best);
        }
    }

    private static void Values(JsonNode c, Circuit circuit)
    {
        string[] names = [.. c["values"]!.AsObject().Select(pair => pair.Key)];
        var analysis = circuit.Minima(names);
        Judge(c, name => analysis.Equilibria[0].Quantities[name], analysis.Warnings);
        if (c["over"] is null)
            return;
        var (parameter, range) = Over(c, circuit);
        var table = circuit.Sweep([new(parameter, range[0], range[1], (long)range[2])], names);
        Judge(c, name => table[name].Span[0], table.Warnings);
    }

    /// <summary>
    /// Each value comes with its slack. A warning that matches <c>or_warns</c> excuses a miss, and any warning is a
    /// fault in a <c>quiet</c> case.
    /// </summary>
    private static void Judge(JsonNode c, Func<string, double> got, IReadOnlyList<string> warnings)
    {
        if ((bool?)c["quiet"] == true)
            Assert.Empty(warnings);
        if ((string?)c["or_warns"] is { } excuse && warnings.Any(warning => Regex.IsMatch(warning, excuse)))
            return;
        foreach (var (name, want) in c["values"]!.AsObject())
            Close(List(want)[0], got(name), 0, List(want)[1]);
    }

    private static void Count(JsonNode c, Circuit circuit) =>
        Assert.Equal(
            (double)c["minima"]!,
            circuit.Minima("energy").Equilibria.Where(e => e.Index == 0).Sum(e => e.Multiplicity)
        );

    /// <summary>A lone spread must explain all the variance. The case gives the command line's flags.</summary>
    private static void Shares(JsonNode c, Circuit circuit)
    {
        var flags = Words(c["flags"]).Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);
        string[] spread = flags["--spread"].Split('=');
        string[] over = flags["--over"].Split('=', ':');
        var options = new ToleranceOptions
        {
            Spreads = new Dictionary<string, string> { [spread[0]] = spread[1] },
            Retune = new(flags["--retune"], new(over[0], over[1], over[2])),
            Quantities = [flags["-q"]],
            Samples = long.Parse(flags["--samples"], CultureInfo.InvariantCulture),
        };
        var result = new ToleranceStudy(circuit, options).Run();
        Close(1, result.Quantities[flags["-q"]].Contributions[spread[0]], 0.02);
    }

    private static void Fit(JsonNode c)
    {
        var result = FitJob.Load(ReferencePath("jobs", (string)c["job"]!)).Run();
        foreach (var (name, range) in c["ranges"]!.AsObject())
            Assert.InRange(result.Parameters[name], List(range)[0], List(range)[1]);
    }

    private static void Sweep(JsonNode c, Circuit circuit)
    {
        var (name, range) = Over(c, circuit);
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
        var (name, range) = Over(c, circuit);
        Close(
            List(c["solutions"]),
            circuit.Find((string)c["where"]!, name, range[0], range[1]).Roots.Select(root => root.Value),
            (double)c["tolerance"]!
        );
    }

    private static void Levels(JsonNode c, Circuit circuit)
    {
        var options = new SpectrumOptions();
        if ((string?)c["method"] is { } method)
            options = options with { Method = SpectrumOptions.ParseMethod(method) };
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
        Close((double)c["best"]!, Math.Abs(best.Circuit.Evaluate((string)c["objective"]!)), 1e-6);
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
