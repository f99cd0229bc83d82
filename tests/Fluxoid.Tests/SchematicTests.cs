using Fluxoid.Numerics;
using Fluxoid.Schematics;
using Box = Fluxoid.Schematics.Box;

namespace Fluxoid.Tests;

public class SchematicTests
{
    private const string Junction = "junction, EJ: 9 GHz";
    private const string Capacitor = "capacitor, C: 40 fF";

    private static readonly string[] Kinds =
    [
        Junction,
        Capacitor,
        "capacitor, C: 1 fF",
        "inductor, L: 1 nH, flux: 0.1 Phi0",
        "junction, Ic: 1 uA, C: 2 fF, count: 3",
        "resistor, R: 50 Ohm",
        "feed",
    ];

    public static TheoryData<string> ExampleNames => [.. Examples.Names];

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void EveryExampleIsDrawnTrueAndClear(string name)
    {
        var circuit = Circuit.Parse(Examples.Text(name));
        var drawn = new DrawnCircuit(circuit);
        AssertTrueTo(circuit, drawn, name);
        AssertClear(drawn, name);
        Assert.Equal(circuit.ToSvg(), Circuit.Parse(Examples.Text(name)).ToSvg());
    }

    [Fact]
    public void TheWiresOfAnyGraphJoinWhatTheCircuitJoins()
    {
        var random = new Random(1);
        int crossed = 0;
        int framed = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            // Some are dense, as few sparse graphs need a crossing.
            int size = trial % 50 == 0 ? 40 : 2 + random.Next(8);
            string text = RandomFile(random, size, mostLinks: trial % 4 == 1 ? 5 * size : 2 * size + 2);
            var circuit = Circuit.Parse(text);
            var drawn = new DrawnCircuit(circuit);
            AssertTrueTo(circuit, drawn, text);
            AssertClear(drawn, text);
            crossed += drawn.Hops.Any() ? 1 : 0;
            framed += drawn.Frames.Any() ? 1 : 0;
        }
        Assert.True(crossed > 10 && framed > 10, $"only {crossed} had crossings, and {framed} frames");
    }

    [Fact]
    public void ALadderRunsFromLeftToRightOverOneRail()
    {
        var drawn = new DrawnCircuit(Line(6, stage => $"capacitor, C: {stage} fF"));
        var series = Enumerable.Range(1, 6).Select(stage => drawn.Symbols[$"J{stage}"]).ToArray();
        Assert.All(series, ends => Assert.True(ends.From.Y == series[0].From.Y && ends.From.X < ends.To.X));
        Assert.Equal(series.OrderBy(ends => ends.From.X), series);
        var shunts = Enumerable.Range(1, 6).Select(stage => drawn.Symbols[$"C{stage}"]);
        Assert.All(shunts, ends => Assert.True(ends.From.X == ends.To.X && ends.From.Y > series[0].From.Y));
        Assert.Single(drawn.Grounds);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(5000)]
    public void EqualStagesAreDrawnOnce(int stages)
    {
        var drawn = new DrawnCircuit(Line(stages, _ => Capacitor));
        Assert.Equal(["C1", "J1"], drawn.Symbols.Keys.Order());
        Assert.Contains($"×{stages}", drawn.Texts);
        Assert.Contains($"J1 … J{stages}", drawn.Texts);
        var frame = Assert.Single(drawn.Frames);
        Assert.All(drawn.Pins, pin => Assert.Equal(0, frame.StepsTo(pin)));
    }

    [Fact]
    public void AStageThatDiffersOrIsProbedStaysInView()
    {
        var odd = new DrawnCircuit(Line(30, stage => stage == 12 ? "capacitor, C: 41 fF" : Capacitor));
        Assert.Equal(["C1", "C12", "C13", "J1", "J12", "J13"], odd.Symbols.Keys.Order());
        Assert.Equal(["×11", "×18"], odd.Texts.Where(text => text.StartsWith('×')));

        var probed = new DrawnCircuit(Line(30, _ => Capacitor).WithPort("n12", "gnd"));
        Assert.Contains(probed.NetAt(probed.Symbols["J12"].To), probed.Terminals.Select(probed.NetAt));
        AssertClear(probed, "probed");
    }

    [Fact]
    public void AGridIsDrawnAsAGrid()
    {
        var circuit = Circuit.Load(Path.Combine(Checkout, "tests", "reference", "circuits", "grid-3x3.yaml"));
        var drawn = new DrawnCircuit(circuit);
        AssertTrueTo(circuit, drawn, "grid");
        var across = drawn.Symbols.Where(each => each.Key[0] == 'H').Select(each => each.Value);
        var down = drawn.Symbols.Where(each => each.Key[0] == 'V').Select(each => each.Value);
        Assert.Equal([3, 3, 3, 3], across.CountBy(ends => (ends.From.Y, ends.To.Y)).Select(row => row.Value));
        Assert.Equal([3, 3, 3, 3], down.CountBy(ends => (ends.From.X, ends.To.X)).Select(column => column.Value));
        Assert.Empty(drawn.Hops);
    }

    [Fact]
    public void ARingModulatorKeepsItsCrossWithCapacitorsAcrossIt()
    {
        string[] rim = ["n", "e", "s", "w"];
        var arms = rim.Select(
            (node, k) =>
                Declare($"J{k}", Junction, node, rim[(k + 1) % 4]) + Declare($"L{k}", "inductor, L: 40 pH", node, "hub")
        );
        string across = Declare("Ca", Capacitor, "n", "s") + Declare("Cb", Capacitor, "e", "w");
        var circuit = Circuit.Parse($"elements:\n{string.Concat(arms)}{across}");
        var drawn = new DrawnCircuit(circuit);
        AssertTrueTo(circuit, drawn, "modulator");
        AssertClear(drawn, "modulator");
        Assert.Equal(drawn.Symbols["L0"].To.Y, drawn.Symbols["L2"].From.Y);
        Assert.Equal(drawn.Symbols["L1"].To.X, drawn.Symbols["L3"].From.X);
    }

    [Fact]
    public void MutualsChargesFluxesAndDrivesAreShown()
    {
        var drawn = new DrawnCircuit(
            Circuit.Parse(
                """
                parameters: {phi: 0.1 Phi0, bias: 2 * phi, q: 0.2}
                elements:
                  L1: {type: inductor, nodes: [a, gnd], L: 1 nH, flux: bias}
                  J: {type: junction, nodes: [a, gnd], EJ: 9 GHz}
                  C: {type: capacitor, nodes: [b, gnd], C: 1 pF}
                  L2: {type: inductor, nodes: [b, gnd], L: 2 nH}
                  M: {type: mutual, inductors: [L1, L2], k: 0.1}
                offset_charges: {a: q}
                drives: {pump: {frequency: 5 GHz, parameter: phi, amplitude: 0.01 Phi0}}
                """
            )
        );
        AssertClear(drawn, "annotated");
        Assert.Single(drawn.Named("mutual"));
        Assert.Equal("L1", Assert.Single(drawn.Named("drive")).Parent!.Attribute("data-element")!.Value);
        Assert.Subset(
            drawn.Texts.ToHashSet(),
            new HashSet<string> { "Φ = bias", "ng = q", "M couples L1 and L2: k = 0.1" }
        );
    }

    [Fact]
    public void EachKindOfElementHasASignOfItsOwn()
    {
        string[] kinds =
        [
            .. Kinds.Where(kind => kind != Capacitor),
            "nanowire, gap: 40 GHz, transparency: 0.5",
            "inductor, L: 1 nH, Istar: 1 uA",
            "nonlinear, energy: -9 GHz * cos(x), periodic: true",
            "nonlinear, energy: 9 GHz * x^2, range: 3 rad",
            "current, I: 1 nA",
            "line, Z0: 50 Ohm, delay: 9 ps",
        ];
        string elements = string.Concat(kinds.Select((kind, index) => Declare($"X{index}", kind, "a", "gnd")));
        var signs = new DrawnCircuit(Circuit.Parse($"ground: gnd\nelements:\n{elements}")).Named("symbol");
        Assert.Equal(kinds.Length, signs.DistinctBy(sign => sign.Elements().Single().Attribute("d")!.Value).Count());
    }

    [Fact]
    public void NamesStayText()
    {
        string element = Declare("\"<b>&\\\"\\x01\"", Junction, "\"</text>\"", "gnd");
        var drawn = new DrawnCircuit(Circuit.Parse($"name: \"\\\"><a>\"\nelements:\n{element}"));
        Assert.Contains("<b>&\"\uFFFD", drawn.Texts);
        Assert.Contains("</text>", drawn.Texts);
    }

    [Fact]
    public void ACircuitThatNoPageCouldHoldIsRefused()
    {
        var refusal = Assert.Throws<NoAnswerException>(Line(600, stage => $"capacitor, C: {stage} fF").ToSvg);
        Assert.Contains("too large to draw", refusal.Message);
    }

    /// <summary>It is indented enough to stand in a cell too.</summary>
    private static string Declare(string name, string kind, string from, string to) =>
        $"      {name}: {{nodes: [{from}, {to}], type: {kind}}}\n";

    private static Circuit Line(int stages, Func<int, string> shunt)
    {
        var elements = Enumerable
            .Range(1, stages)
            .Select(k => Declare($"J{k}", Junction, $"n{k - 1}", $"n{k}") + Declare($"C{k}", shunt(k), $"n{k}", "gnd"));
        return Circuit.Parse($"port: [n0, gnd]\nelements:\n{string.Concat(elements)}");
    }

    /// <summary>Any multigraph, perhaps with a ground, a port, a charge, and a cell with another inside it.</summary>
    private static string RandomFile(Random random, int size, int mostLinks)
    {
        bool declaresGround = random.Next(3) > 0;
        string[] nodes = [random.Next(4) > 0 ? "gnd" : "m", .. Enumerable.Range(1, size - 1).Select(k => $"n{k}")];
        var ends = Arrays.Fill(1 + random.Next(mostLinks), _ => TwoOf(nodes));
        string[] used = [.. ends.SelectMany(pair => pair).Distinct()];
        string elements = Elements("X", ends, cell: "outer");
        string outer = Cell("outer", inner: "inner");
        string inner = Cell("inner", inner: null);
        bool touchesGround = used.Contains("gnd") || (elements.Contains("outer") && outer.Contains("gnd"));
        string ground = declaresGround && touchesGround ? "ground: gnd\n" : "";
        string[] probed = ground == "" ? used : [.. used.Union(["gnd"])];
        string port = random.Next(3) > 0 ? $"port: [{string.Join(", ", TwoOf(probed))}]\n" : "";
        string charge = random.Next(4) == 0 ? $"offset_charges: {{{used[0]}: 0.25}}\n" : "";
        return $"{ground}{port}{charge}cells:\n{outer}{inner}elements:\n{elements}";

        string[] TwoOf(string[] names) => [.. names.OrderBy(_ => random.Next()).Take(2)];

        string Cell(string name, string? inner)
        {
            string[][] pairs =
            [
                ["a", "c"],
                ["c", "b"],
                .. Arrays.Fill(random.Next(4), _ => TwoOf(["a", "b", "c", "gnd"])),
            ];
            return $"  {name}:\n    port: [a, b]\n    elements:\n{Elements("Y", pairs, inner)}";
        }

        string Elements(string letter, string[][] pairs, string? cell)
        {
            int cellAt = cell is null ? -1 : random.Next(2 * pairs.Length);
            string KindAt(int k) =>
                k == cellAt ? $"{cell}, count: {1 + random.Next(3)}" : Kinds[random.Next(Kinds.Length)];
            return string.Concat(pairs.Select((pair, k) => Declare($"{letter}{k}", KindAt(k), pair[0], pair[1])));
        }
    }

    /// <summary>
    /// What each symbol must join. A cell is its first copy, and a box also has a figure of its inside.
    /// </summary>
    private static IEnumerable<(string Path, string From, string To)> Expected(
        IEnumerable<Element> elements,
        string prefix,
        Func<string, string> nodeOf,
        string? ground,
        DrawnCircuit drawn
    )
    {
        foreach (var element in elements)
        {
            string path = prefix + element.Name;
            var (from, to) = (nodeOf(element.From), nodeOf(element.To));
            bool isClosed = element.CellPort is null || drawn.Symbols.ContainsKey(path);
            if (isClosed)
                yield return (path, from, to);
            if (element.CellPort is not var (entry, exit))
                continue;
            string inner = element.Count > 1 ? $"{path}[1]." : $"{path}.";
            string Inner(string node) =>
                node == entry && !isClosed ? from
                : node == exit && !isClosed ? to
                : node == ground ? node
                : inner + node;
            foreach (var part in Expected(element.CellElements, inner, Inner, ground, drawn))
                yield return part;
        }
    }

    private static void AssertTrueTo(Circuit circuit, DrawnCircuit drawn, string context)
    {
        var expected = Expected(circuit.Elements, "", node => node, circuit.Ground, drawn).ToArray();
        Assert.True(expected.Select(each => each.Path).Order().SequenceEqual(drawn.Symbols.Keys.Order()), context);

        // Nodes and nets must pair off one to one.
        var pairs = expected
            .SelectMany(each =>
                new[] { (each.From, drawn.Symbols[each.Path].From), (each.To, drawn.Symbols[each.Path].To) }
            )
            .Select(pin => (Node: pin.Item1, Net: drawn.NetAt(pin.Item2)))
            .Distinct()
            .ToArray();
        Assert.True(pairs.DistinctBy(pair => pair.Node).Count() == pairs.Length, $"a node is split in\n{context}");
        Assert.True(pairs.DistinctBy(pair => pair.Net).Count() == pairs.Length, $"nodes are shorted in\n{context}");

        // A frame holds a cell's elements, and nothing of the top level.
        foreach (var (path, ends) in drawn.Symbols)
        {
            bool isFramed = drawn.Frames.Any(frame => frame.StepsTo(ends.From) == 0);
            int copied = path.LastIndexOf("[1].", StringComparison.Ordinal);
            bool standsForCopies = copied > 0 && !drawn.Symbols.ContainsKey(path[..copied]);
            Assert.True(copied < 0 ? !isFramed : isFramed || !standsForCopies, $"{path} is misframed in\n{context}");
        }

        var nodeOn = pairs.ToDictionary(pair => pair.Net, pair => pair.Node);
        Assert.True(drawn.Grounds.All(at => nodeOn[drawn.NetAt(at)] == "gnd"), $"a wrong ground in\n{context}");
        string[] port = circuit.Port is var (first, second) ? [first, second] : [];
        var terminals = drawn.Terminals.Select(at => nodeOn[drawn.NetAt(at)]).Where(node => !node.Contains('.'));
        Assert.True(terminals.Order().SequenceEqual(port.Order()), $"a wrong port in\n{context}");
    }

    private static void AssertClear(DrawnCircuit drawn, string context)
    {
        Assert.True(drawn.Wires.All(wire => wire.From.X == wire.To.X || wire.From.Y == wire.To.Y), context);
        Box[] wires = [.. drawn.Wires.Select(wire => Box.Between(wire.From, wire.To))];
        Box[] solids = [.. drawn.TextBoxes, .. drawn.SymbolBoxes];
        foreach (var (index, box) in solids.Index())
            Assert.False(solids.Take(index).Concat(wires).Any(box.Overlaps), $"{box} is overlapped in\n{context}");
        Assert.False(wires.Any(wire => wires.Any(wire.Overlaps)), $"wires cross without a hop in\n{context}");

        var meetings = drawn.Wires.SelectMany(wire => new[] { wire.From, wire.To }).CountBy(end => end);
        Assert.True(
            drawn.Dots.ToHashSet().IsSupersetOf(meetings.Where(end => end.Value > 2).Select(end => end.Key)),
            context
        );
    }
}
