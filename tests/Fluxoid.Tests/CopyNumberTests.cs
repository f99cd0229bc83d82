namespace Fluxoid.Tests;

/// <summary>Cells that use <c>copy</c>, against the same circuits written out by hand.</summary>
public class CopyNumberTests
{
    private const int Cells = 3;

    private const string Head = "parameters: {taper: 0.1, phi: 0.3 Phi0}\nport: [n0, n3]";
    private const string Shunt = "Cs: capacitor n0 n3 C: 300 fF, Q: 1e6";

    private static readonly string[] Snail =
    [
        "Js: junction <a> <b> Ic: 0.2 uA * (1 + taper * copy)",
        "Ja: junction <a> <b> Ic: 1 uA, count: 3, flux: phi",
    ];

    private static readonly string[] Junction = ["J: junction <a> <b> EJ: 60 GHz * (1 + taper * copy), C: 5 fF"];

    private static readonly Dictionary<string, string[]> Kinds = new()
    {
        ["value"] = Snail,
        ["flux"] = ["J: junction <a> <b> Ic: 1 uA", "L: inductor <a> <b> L: 100 pH, flux: phi * (1 + taper * copy)"],
        ["wells"] = ["J: junction <a> <b> Ic: 1 uA * (1 + taper * copy)", "L: inductor <a> <b> L: 1 nH, flux: phi"],
        ["capacitance"] = ["J: junction <a> <b> Ic: 1 uA, C: 50 fF * (1 + taper * copy)"],
        ["law"] = ["D: nonlinear <a> <b> energy: -90 GHz * (cos(x) + taper * cos(copy * x) / 9), periodic: true"],
        ["vanishing"] = ["L: inductor <a> <b> L: (1 + taper) * 1 nH", "J: junction <a> <b> Ic: (copy - 1) * 0.1 uA"],
    };

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(KindNames))]
    public void AnalysesSweepsAndDerivativesMatch(string kind)
    {
        string[] quantities = ["energy", "f", "g3", "g4", "mode(1)", "d(f, taper)", "d(g4, phi, taper)"];
        var (counted, written) = (Counted(Kinds[kind]), Written(Kinds[kind]));
        var expected = written.Minima(quantities).Equilibria;
        var actual = counted.Minima(quantities).Equilibria;
        Assert.Equal(expected.Select(state => state.Multiplicity), actual.Select(state => state.Multiplicity));
        foreach (var (want, got) in expected.Zip(actual))
            Close(want.Quantities.Values, got.Quantities.Values, absolute: 1e-12);

        Axis[] axes = [new("taper", 0, 0.2, 3), new("phi", 0, 0.4, 3)];
        var (wanted, swept) = (written.Sweep(axes, quantities), counted.Sweep(axes, quantities));
        foreach (int column in Enumerable.Range(axes.Length, quantities.Length))
            Close(wanted[column].ToArray(), swept[column].ToArray(), absolute: 1e-12);
    }

    [Fact]
    public void LevelsAndCoherenceMatch()
    {
        var (counted, written) = (Counted(Junction), Written(Junction));
        var options = new CoherenceOptions { ChargeNoise = 0 };
        var (expected, actual) = (written.Coherence(options), counted.Coherence(options));
        Close([expected.Frequency, expected.T1, expected.TPhi], [actual.Frequency, actual.T1, actual.TPhi], 1e-6);
    }

    [Fact]
    public void EachCopyScattersRoundItsOwnValue()
    {
        var expected = Run(Written(Snail), "Js1.Ic", "Js2.Ic", "Js3.Ic");
        Close(expected, Run(Counted(Snail), "chain.Js.Ic"));

        static double[] Run(Circuit circuit, params string[] names)
        {
            var spreads = names.ToDictionary(name => name, _ => "5%");
            var result = new ToleranceStudy(
                circuit,
                new()
                {
                    Spreads = spreads,
                    Quantities = ["f"],
                    Samples = 200,
                }
            ).Run();
            return [result.Quantities["f"].Mean, result.Quantities["f"].StandardDeviation];
        }
    }

    [Fact]
    public void SettingAValueReplacesItsTaper() =>
        Close(
            Counted(Snail).With("taper", 0).Evaluate("f", Quietly),
            Counted(Snail).With("chain.Js.Ic", "0.2 uA").Evaluate("f", Quietly)
        );

    [Theory]
    [InlineData(", count: 2", ", count: 3", 2 * (1 + 2 + 3))]
    [InlineData(", count: 3", "", 1 + 2 + 3)]
    [InlineData(", count: 3", ", count: 1", 3)]
    [InlineData("", "", 1)]
    public void TheInnermostCountedCellGivesTheNumber(string outer, string inner, double nanohenries)
    {
        var circuit = Circuit.Parse(
            $$$"""
            port: [p, q]
            cells:
              inner: {port: [a, b], elements: {L: {type: inductor, nodes: [a, b], L: copy * 0.5 nH, count: 2}} }
              outer: {port: [a, b], elements: {I: {type: inner, nodes: [a, b]{{{inner}}} }} }
            elements:
              O: {type: outer, nodes: [p, q]{{{outer}}} }
            """
        );
        Close(nanohenries * 1e-9, circuit.Evaluate("inductance", Quietly));
    }

    [Fact]
    public void AParameterOfThatNameWins()
    {
        string[] cell = ["L: inductor <a> <b> L: copy * 1 nH, count: copy"];
        Close(Cells * 4e-9, Counted(cell, "parameters: {copy: 2}\nport: [n0, n3]").Evaluate("inductance", Quietly));
    }

    [Theory]
    [InlineData("", "J: junction a b Ic: copy * 1 uA, count: 2")]
    [InlineData("", "D: nonlinear a b energy: -copy * 1 GHz * cos(x), periodic: true")]
    [InlineData("parameters: {n: copy}", "J: junction a b Ic: 1 uA")]
    public void ItIsRefusedOutsideCells(string head, string element) =>
        Assert.Contains("number of a cell's copy", Assert.Throws<InputException>(() => Make(head, element)).Message);

    [Fact]
    public void ACountCannotDependOnIt() =>
        Assert.Contains(
            "the count of J cannot depend on 'copy'",
            Assert.Throws<InputException>(() => Counted(["J: junction <a> <b> Ic: 1 uA, count: copy"])).Message
        );

    private static Circuit Counted(string[] cell, string head = Head)
    {
        var elements = cell.Select(line => "    " + ElementLine(line.Replace("<a>", "a").Replace("<b>", "b")));
        string cells = $"cells:\n  unit:\n    port: [a, b]\n    elements:\n{string.Concat(elements)}";
        return Make($"{head}\n{cells}", $"chain: unit n0 n3 count: {Cells}", Shunt);
    }

    private static Circuit Written(string[] cell)
    {
        var elements =
            from copy in Enumerable.Range(1, Cells)
            from line in cell
            select line.Insert(line.IndexOf(':'), Num(copy))
                .Replace("<a>", $"n{copy - 1}")
                .Replace("<b>", $"n{copy}")
                .Replace("copy", Num(copy));
        return Make(Head, elements.Append(Shunt));
    }
}
