namespace Fluxoid.Tests;

/// <summary>Cells that see the ground give what the same elements give when written out one by one.</summary>
public class GroundTests
{
    private const int Cells = 3;
    private const string Head = "parameters: {phi: 0.13 Phi0}\nground: earth\n";
    private const string Shunt = "capacitor {0} earth C: 30 fF";
    private const string Drain = "inductor {0} earth L: 9 nH, flux: phi";
    private const string GroundedJunction = "junction earth {0} EJ: 11 GHz, C: 20 fF, flux: 0.1 Phi0";

    private static string Line(string name, string pattern, string node) => $"{name}: {pattern.Replace("{0}", node)}";

    private static string[] Body(string suffix, string from, string to, string leg, string flux = "0 Phi0") =>
        [
            $"J{suffix}: junction {from} {to} EJ: 60 GHz, C: 15 fF, flux: phi + {flux}",
            $"L{suffix}: inductor {from} {to} L: 1 nH, flux: {flux}",
            Line($"G{suffix}", leg, to),
        ];

    private static string Cell(string name, string port, IEnumerable<string> elements)
    {
        var lines = elements.Select(line => line.Split(' ', 5));
        var maps = lines.Select(w => $"      {w[0]} {{type: {w[1]}, nodes: [{w[2]}, {w[3]}], {w[4]}}}\n");
        return $"  {name}:\n    port: [{port}]\n    elements:\n{string.Concat(maps)}";
    }

    private static (Circuit Nested, Circuit Flat) Ladders(string leg, string first, string last)
    {
        string head = Head + "port: [top, earth]\n";
        string[] outside = ["Lt: inductor top earth L: 4 nH", "Ct: capacitor top earth C: 90 fF"];
        string cells = "cells:\n" + Cell("rung", "a, b", Body("", "a", "b", leg));
        string[] nodes = [first, "n1", "n2", last];
        var written = Enumerable
            .Range(1, Cells)
            .SelectMany(k => Body($"{k}", nodes[k - 1], nodes[k], leg, "0.02 Phi0"))
            .Where(line => !line.Contains("earth earth"));
        return (
            Make(head + cells, [$"X: rung {first} {last} count: {Cells}, flux: 0.06 Phi0", .. outside]),
            Make(head, [.. written, .. outside])
        );
    }

    [Theory]
    [InlineData(Shunt, "top", "end")]
    [InlineData(Shunt, "top", "earth")]
    [InlineData(Shunt, "earth", "top")]
    [InlineData(Drain, "top", "end")]
    [InlineData(Drain, "earth", "top")]
    [InlineData(Drain, "top", "earth")]
    [InlineData(GroundedJunction, "top", "end")]
    [InlineData(GroundedJunction, "earth", "top")]
    public void ALadderOfCellsIsItsElements(string leg, string first, string last)
    {
        var (nested, flat) = Ladders(leg, first, last);
        string[] shared =
        [
            "f",
            "g3",
            "kerr",
            "d(f, phi)",
            "mode(1)",
            "mode(3)",
            "d(mode(2), phi)",
            "self_kerr(1)",
            "cross_kerr(1, 2)",
            "pump(2, 1, phi, irrotational)",
        ];
        var got = nested.Minima([.. shared, "phase(X[2].J)", "current(X[3].L)", "current(X[1])"]);
        var expected = flat.Minima([.. shared, "phase(J2)", "current(L3)", "current(J1) + current(L1)"]);
        Close(expected.Equilibria[0].Quantities.Values, got.Equilibria[0].Quantities.Values, 1e-8, 1e-18);
        Assert.Equal(expected.Warnings, got.Warnings);

        Axis[] flux = [new("phi", 0.05, 0.3, 40)];
        var swept = nested.Sweep(flux, shared);
        foreach (int column in Enumerable.Range(1, shared.Length))
            Close(flat.Sweep(flux, shared)[column].ToArray(), swept[column].ToArray(), 1e-7, 1e-12);
    }

    [Fact]
    public void ACellsFluxAndCurrentPassOnlyItsTerminal()
    {
        string cells =
            "cells:\n"
            + Cell("inner", "a, b", ["A: inductor a b L: 1 nH", "B: inductor b earth L: 3 nH"])
            + Cell("outer", "p, q", ["I: inner p q count: 1", "K: inner earth q count: 1"]);
        var nested = Make(Head + cells, "X: outer earth n flux: phi");
        var flat = Make(
            Head,
            "A: inductor earth n L: 1 nH, flux: phi",
            "B: inductor n earth L: 1.5 nH",
            "K: inductor earth n L: 1 nH"
        );
        Close(flat.Evaluate("energy"), nested.Evaluate("energy"));
        Close(flat.Evaluate("current(A)"), nested.Evaluate("current(X)"));
    }

    [Fact]
    public void CopiesThatDrainHaveNoCommonCurrent()
    {
        var error = Assert.Throws<InputException>(() => Ladders(Drain, "top", "end").Nested.Evaluate("current(X)"));
        Assert.Contains("X[1]", error.Message);
        var line = Ladders(Shunt, "top", "earth").Nested;
        Close(line.Evaluate("current(X[2])"), line.Evaluate("current(X)"));
    }

    [Fact]
    public void APortNodeWithTheGroundsNameStaysThePort()
    {
        string cells = "cells:\n" + Cell("coil", "a, earth", ["L: inductor a earth L: 1 nH"]);
        var circuit = Make(Head + "port: [top, earth]\n" + cells, "X: coil top earth count: 4");
        Close(4e-9, circuit.Evaluate("inductance"));
    }

    [Fact]
    public void OnlyCellsNeedTouchTheGround()
    {
        string cells = "cells:\n" + Cell("rung", "a, b", Body("", "a", "b", Drain));
        var circuit = Make(Head + "port: [in, earth]\n" + cells, "X: rung in out count: 2");
        var topology = circuit.Netlist.Topology;
        Assert.Equal("earth", topology.NodeNames[topology.Ground]);
        Assert.Empty(circuit.Warnings);
        Assert.Equal(circuit.Evaluate("u2"), Circuit.Parse(circuit.ToYaml()).Evaluate("u2"));
        Assert.Contains("- [L, 0, ", circuit.ToScqubits().Text);

        var error = Assert.Throws<InputException>(() => Make("ground: gdn", "L: inductor a gnd L: 1 nH"));
        Assert.Contains("no element touches the ground, 'gdn'; did you mean 'gnd'?", error.Message);
    }

    [Fact]
    public void AnotherSpellingOfTheGroundIsPointedOut()
    {
        string cells = "cells:\n" + Cell("rung", "a, b", ["A: inductor a 0 L: 1 nH", "B: inductor 0 b L: 1 nH"]);
        var circuit = Make(Head + cells, "X: rung top earth count: 2", "C: capacitor top earth C: 1 pF");
        Assert.Contains("X.0 and earth are separate nodes", Assert.Single(circuit.Warnings));
    }

    [Fact]
    public void ABuilderTakesItsCellsGround()
    {
        var rung = new CircuitBuilder()
            .Add("L", "inductor", "a", "b", ("L", "1 nH"))
            .Add("G", "inductor", "b", "0", ("L", "2 nH"))
            .Port("a", "b")
            .Ground("0");
        var builder = new CircuitBuilder().Cell("rung", rung).Add("X", "rung", "in", "out").Port("in", "0");
        var circuit = Circuit.Parse(builder.Temperature("40 mK").Build().ToYaml());
        Close(3e-9, circuit.Evaluate("inductance"));
        Close(circuit.Evaluate("40 mK"), circuit.Netlist.Temperature.Value);
        Assert.Throws<InputException>(() => builder.Ground("gnd"));
    }
}
