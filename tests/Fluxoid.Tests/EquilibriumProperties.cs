using Fluxoid.Equilibria;
using Fluxoid.Numerics.Tracing;

namespace Fluxoid.Tests;

public class EquilibriumProperties
{
    public static TheoryData<int> Many => Seeds(60);
    public static TheoryData<int> Some => Seeds(20);

    private static IEnumerable<double> Summary(Analysis analysis) =>
        analysis.Equilibria.SelectMany(e =>
            new[] { e.Energy, e.Index, e.Multiplicity }.Concat(e.Index == 0 ? e.Quantities.Values : [])
        );

    private static void HasEulerCharacteristic(List<Edge> edges)
    {
        var analysis = edges.Build().Everything();
        Assert.True(analysis.Complete);
        Assert.Equal(
            edges.EulerCharacteristic(),
            analysis.Equilibria.Sum(e => e.Index % 2 == 0 ? e.Multiplicity : -e.Multiplicity)
        );
        Close(
            analysis.Equilibria.Where(e => e.Index == 0).Select(e => e.Energy),
            edges.Build().Minima().Equilibria.Select(e => e.Energy)
        );
        Close(
            analysis.Equilibria.Where(e => e.Index <= 1).Select(e => e.Energy),
            edges.Build().Analyze(new() { MaxIndex = 1, Quantities = [] }).Equilibria.Select(e => e.Energy)
        );
    }

    [Theory, MemberData(nameof(Many))]
    public void LoopsHaveTheEulerCharacteristic(int seed) =>
        HasEulerCharacteristic(new Random(seed).Loop(exotic: true));

    [Theory, MemberData(nameof(Many))]
    public void GraphsHaveTheEulerCharacteristic(int seed) =>
        HasEulerCharacteristic(new Random(seed).Graph(exotic: true));

    [Theory, MemberData(nameof(Some))]
    public void MovingFluxOrReversingAnElementChangesNothing(int seed)
    {
        var edges = new Random(seed).Graph(exotic: true);

        // A gauge change at node 1 moves flux between the elements that touch it.
        var moved = edges.Select(edge =>
            edge with
            {
                Flux =
                    edge.Flux
                    + (
                        edge.From == 1 ? 0.37
                        : edge.To == 1 ? -0.37
                        : 0
                    ),
            }
        );
        var expected = Summary(edges.Build().Everything("f", "g3", "kerr")).ToList();
        Close(expected, Summary(moved.Build().Everything("f", "g3", "kerr")), 1e-8, 1e-11);
        Close(
            expected,
            Summary(edges.Select((edge, i) => i % 2 == 0 ? edge.Reversed : edge).Build().Everything("f", "g3", "kerr")),
            1e-8,
            1e-11
        );
    }

    [Theory, MemberData(nameof(Some))]
    public void ALoopWithAJunctionIsPeriodicInFlux(int seed)
    {
        var circuit = new Random(seed).Loop(exotic: true).Build();
        if (circuit.Elements.All(element => element.Type is "inductor" or "capacitor"))
            Assert.NotEqual(circuit.Evaluate("energy"), circuit.With("phi", 3).Evaluate("energy"), 1e-3);
        else
            Close(
                Summary(circuit.Everything("u2", "u3")),
                Summary(circuit.With("phi", 3).Everything("u2", "u3")),
                1e-9,
                1e-10
            );
    }

    [Theory, MemberData(nameof(Some))]
    public void TheCorrectedFormulaCountsTheMinima(int seed)
    {
        var random = new Random(seed);
        double betaL = random.Between(1, 40);
        double betaJ = random.Between(0.1, 0.9);
        double flux = random.Between(-Math.PI, Math.PI);
        double top = Enumerable
            .Range(0, 100_000)
            .Select(i => Math.PI * i / 100_000)
            .Max(s => s + betaL * Math.Sin(s) + Math.Asin(betaJ * Math.Sin(s)));
        double expected = 1 + Math.Floor((top - flux) / Math.Tau) + Math.Floor((top + flux) / Math.Tau);
        var circuit = Make(
            "",
            "F: junction a b EJ: 10 GHz",
            $"J: junction b c EJ: {Num(10 / betaJ)} GHz",
            $"L: inductor c a EL: {Num(10 / betaL)} GHz, flux: {Num(flux)} rad"
        );
        var analysis = circuit.Minima();
        Assert.Equal(expected, analysis.Equilibria.Count);
        Assert.Equal(expected, circuit.Evaluate("minima"));
        Close(betaL + betaJ, analysis.Loops[0].BetaTotal);
        Close(top / Math.Tau, analysis.Loops[0].Multistable[0].To, 1e-8);
    }

    [Theory, MemberData(nameof(Many))]
    public void TheGeneralSolverAgreesWithTheOneLoopSolver(int seed)
    {
        var circuit = new Random(seed).Loop(exotic: true).Build();
        var network = circuit.Netlist.Nominal();
        var shapes = new ShapeCache();

        // Each element as its own arm shares no reduction with the paper's method.
        List<Arm> arms =
        [
            .. network.Branches.Select(
                (branch, b) => new Arm(network, new(branch.From, branch.To, [new(b, 1)]), shapes)
            ),
        ];
        int maxIndex = arms.Count > 5 ? 1 : int.MaxValue;
        var general = NetworkSolver.ByArms(network, arms, shapes, new(10) { MaxIndex = maxIndex });
        Assert.True(general.Complete);
        Close(
            circuit
                .Analyze(new() { MaxIndex = maxIndex, Quantities = [] })
                .Equilibria.SelectMany(e => Enumerable.Repeat(e.Energy + 1000 * e.Index, (int)e.Multiplicity))
                .Order(),
            general.States.Select(state => state.Energy + 1000 * state.Index).Order(),
            1e-10,
            1e-10
        );
    }

    [Theory, MemberData(nameof(Many))]
    public void ASweepAgreesWithTheListOfMinima(int seed)
    {
        var random = new Random(seed);
        var circuit = (seed % 3 == 2 ? random.Graph(exotic: true) : random.Loop(exotic: seed % 3 == 1)).Build();
        string[] quantities = ["energy", "f", "g3", "u6", "minima", "current(E0)", "phase(E1)"];
        var table = circuit.Sweep([new("phi", -0.4, 0.5, 3), new("x", 0.2, 3, 4)], quantities);
        for (int row = 0; row < table.RowCount; row++)
        {
            var lowest = circuit
                .With("phi", table[0].Span[row])
                .With("x", table[1].Span[row])
                .Minima(quantities)
                .Equilibria[0];
            foreach (string name in quantities)
                Close(lowest.Quantities[name], table[name].Span[row], 1e-9, name == "current(E0)" ? 1e-20 : 1e-10);
        }
    }

    [Theory, MemberData(nameof(Many))]
    public void LanesAgreeWithTheGeneralSolverOverAWholePeriod(int seed)
    {
        // The lanes leave a shaped loop with two low branches to the general solver, so draw until they take one.
        var random = new Random(100 + seed);
        var circuit = Enumerable
            .Range(0, 20)
            .Select(_ => random.Loop(exotic: true).Build())
            .FirstOrDefault(loop => loop.Compile(["energy", "u3"], ["phi"]).RunsInLanes);
        Assert.NotNull(circuit);
        Axis[] axis = [new("phi", 0, 1, 97)];

        // A mode keeps a plan out of the lanes.
        Assert.False(circuit.Compile(["energy", "u3", "mode(1)"], ["phi"]).RunsInLanes);
        var (lanes, general) = (
            circuit.Sweep(axis, ["energy", "u3"]),
            circuit.Sweep(axis, ["energy", "u3", "mode(1)"])
        );
        Close([.. general[1].Span, .. general[2].Span], [.. lanes[1].Span, .. lanes[2].Span], 1e-10, 1e-10);
    }

    [Theory, MemberData(nameof(Some))]
    public void CopiesActLikeSeparateElements(int seed)
    {
        var random = new Random(seed);
        string values =
            random.Element(0, 1, exotic: false).Type == "inductor"
                ? "nanowire {0} transparency: 0.7, gap: 150 GHz"
                : "junction {0} EJ: 30 GHz";
        string[] rest =
        [
            $"F: junction a d EJ: {Num(random.Between(5, 60))} GHz, flux: {Num(random.NextDouble())} Phi0",
            .. seed % 2 == 0 ? ["L: inductor a d EL: 20 GHz"] : Array.Empty<string>(),
        ];
        var counted = Make("port: [a, d]", [.. rest, "J: " + values.Replace("{0}", "a d") + ", count: 3"])
            .Everything("u2", "u4");
        var separate = Make(
                "port: [a, d]",
                [
                    .. rest,
                    .. new[] { "a b", "b c", "c d" }.Select((nodes, i) => $"J{i}: " + values.Replace("{0}", nodes)),
                ]
            )
            .Everything("u2", "u4");
        Close(
            separate.Equilibria.SelectMany(Numbers),
            counted.Equilibria.SelectMany(e => Enumerable.Repeat(e, (int)e.Multiplicity)).SelectMany(Numbers),
            1e-7,
            1e-9
        );

        static double[] Numbers(Equilibrium e) => [e.Energy, e.Index, e.Quantities["u2"], e.Quantities["u4"]];
    }

    [Fact]
    public void EveryVectorWidthAndLengthGivesTheScalarBits()
    {
        var plan = Reference("snail-stray")
            .Compile(["f", "g3", "u8", "phase(J2)", "d(kerr, phi)", "minima", "exp(-phi / Phi0)"], ["phi", "EJs"]);
        Assert.True(plan.RunsInLanes);
        var random = new Random(1);
        foreach (int points in Enumerable.Range(1, 18).Append(301))
        {
            double[] inputs =
            [
                .. Enumerable
                    .Range(0, 2 * points)
                    .Select(i => i < points ? random.Between(-2, 2) : random.Between(5, 300)),
            ];
            var expected = Run(1);
            foreach (int lanes in new[] { 2, 4, 8 })
                Assert.Equal(expected, Run(lanes));

            double[] Run(int lanes)
            {
                var outputs = new double[points * plan.Outputs.Count];
                Machine.Lanes = lanes;
                plan.Evaluate(points, inputs, outputs, new() { Threads = 1 });
                Machine.Lanes = 0;
                return outputs;
            }
        }
    }

    [Fact]
    public void LaneTrigonometryIsRightToRounding()
    {
        var random = new Random(2);
        for (int i = 0; i < 20_000; i++)
        {
            double x = random.Between(-1, 1) * Math.Pow(10, random.Between(-8, 6));
            double y = random.Between(-3, 3);
            LaneMath<Lanes64, double>.SinCos(x, out double sin, out double cos);
            Close(
                [Math.Sin(x), Math.Cos(x), Math.Atan2(y, x)],
                [sin, cos, LaneMath<Lanes64, double>.Atan2(y, x)],
                1e-15,
                1e-24
            );
        }
    }
}
