using Fluxoid.Equilibria;
using Fluxoid.Numerics;

namespace Fluxoid.Tests;

/// <summary>Shared proofs and lanes give what the general solver gives point by point, warnings included.</summary>
public class FastPathProperties
{
    /// <summary>
    /// A block that stands apart and stores nothing. Only the general solver watches a range, so it takes every point.
    /// </summary>
    private const string Ranged = """
          R: {type: nonlinear, nodes: [aside, 0], energy: 9 GHz * x^2, range: 3 rad}
          RL: {type: inductor, nodes: [aside, 0], EL: 9 GHz}
        """;

    private static readonly string[] OfPort = ["energy", "u2", "u3", "f", "kerr", "d(u2, phi)"];

    public static TheoryData<int> Some => Seeds(60);
    public static TheoryData<int> Few => Seeds(25);

    /// <summary>A loop or a network, sometimes with a source, a mutual, a kinetic inductor or a second block.</summary>
    private static (Circuit Fast, Circuit General) Pair(Random random, params string[] more)
    {
        var edges = random.Next(3) == 0 ? random.Loop(exotic: true) : random.Graph(exotic: true);
        string[] extra = random.OneOf<string[]>(
            [],
            [],
            [$"S: current 0 1 I: {Num(random.Between(-8, 8) * AmperesPerGHz)} A"],
            ["La: inductor 0 1 EL: 40 GHz", "Lb: inductor 1 0 EL: 30 GHz, flux: phi / 2", "M: mutual La Lb k: 0.4"],
            ["K: inductor 0 1 EL: 20 GHz, Istar: 0.3 uA"],
            ["Qa: junction 1 q EJ: 30 GHz", "Qb: inductor 1 q EL: 12 GHz, flux: 0.2 Phi0 + phi"]
        );
        return Pair(edges.Build([.. extra, .. more]));
    }

    /// <summary>The parameter x would hide the phase of the added law, so it becomes s.</summary>
    private static (Circuit Fast, Circuit General) Pair(Circuit circuit)
    {
        string text = System.Text.RegularExpressions.Regex.Replace(circuit.ToYaml(), @"\bx\b", "s");
        return (Circuit.Parse(text), Circuit.Parse(text + Ranged));
    }

    private static void Same(Table expected, Table actual)
    {
        Assert.Equal(expected.RowCount, actual.RowCount);
        foreach (var column in expected.Columns)
        {
            double[] want = [.. expected[column.Name].ToArray()];
            double[] got = [.. actual[column.Name].ToArray()];
            Assert.Equal(want.Select(double.IsNaN), got.Select(double.IsNaN));
            double typical = want.Where(double.IsFinite)
                .Select(Math.Abs)
                .Append(0)
                .Order()
                .ElementAt(want.Count(double.IsFinite) / 2);
            Close(want.Where(double.IsFinite), got.Where(double.IsFinite), 1e-7, 1e-8 * typical + 1e-11);
        }
    }

    private static void SameSweep(
        (Circuit Fast, Circuit General) pair,
        Axis[] axes,
        string[] quantities,
        SweepState state
    ) => Showing(pair.Fast, () =>
        {
            var general = pair.General.Sweep(axes, quantities, state);
            var fast = pair.Fast.Sweep(axes, quantities, state);
            Same(general, fast);
            if (!pair.Fast.Compile(quantities, axes.Select(axis => axis.Name)).RunsInLanes)
                Assert.Equal(general.Warnings.Select(Where), fast.Warnings.Select(Where));
            return 0;
        });

    /// <summary>A warning without its size, which is rough.</summary>
    private static string Where(string warning) => warning.Split(": it ")[0];

    [Theory, MemberData(nameof(Some))]
    public void GroundStatesAgree(int seed)
    {
        var random = new Random(seed);
        string[] quantities = seed % 2 == 0 ? OfPort : [.. OfPort, "minima"];
        SameSweep(Pair(random), [new("phi", 0.003, 0.603, 300)], quantities, SweepState.Ground);
    }

    [Theory, MemberData(nameof(Few))]
    public void AGridOfAFluxAndAValueAgrees(int seed) =>
        SameSweep(
            Pair(new Random(100 + seed)),
            [new("s", 0.9, 1.1, 20), new("phi", 0.1, 0.14, 20)],
            OfPort,
            (SweepState)(seed % 3)
        );

    [Theory, MemberData(nameof(Few))]
    public void AllMinimaAgree(int seed) =>
        SameSweep(Pair(new Random(200 + seed)), [new("phi", 0.003, 0.603, 300)], [.. OfPort, "minima"], SweepState.All);

    [Theory, MemberData(nameof(Few))]
    public void FollowedStatesAgree(int seed) =>
        SameSweep(
            Pair(new Random(300 + seed)),
            [new("phi", 0.003, 1.203, 500)],
            [.. OfPort, "minima"],
            SweepState.Follow
        );

    [Theory, MemberData(nameof(Few))]
    public void ModesAgreeAndWarnAtTheSamePoints(int seed)
    {
        var pair = Pair(
            new Random(400 + seed),
            "Jm: junction m 0 EJ: 25 GHz, EC: 0.15 GHz",
            "Cm: capacitor m 1 EC: 3 GHz"
        );
        string[] quantities = ["mode(1)", "mode(2)", "d(mode(1), phi)", "self_kerr(1)", "cross_kerr(1, 2)"];
        SameSweep(pair, [new("phi", 0.1, 0.1 + (seed % 2 == 0 ? 0.3 : 0.003), 300)], quantities, SweepState.Ground);
    }

    [Theory, MemberData(nameof(Few))]
    public void ScatteredSamplesAgree(int seed)
    {
        var (fast, general) = Pair(new Random(500 + seed));
        var options = new ToleranceOptions
        {
            Spreads = new Dictionary<string, string> { ["s"] = "3%", ["phi"] = "5 mPhi0" },
            Quantities = ["u2", "energy"],
            Samples = 400,
        };
        var expected = new ToleranceStudy(general, options).Run();
        var actual = new ToleranceStudy(fast, options).Run();
        Assert.Equal(expected.Multistable, actual.Multistable);
        foreach (string name in options.Quantities)
        {
            Close(expected.Quantities[name].Mean, actual.Quantities[name].Mean, 1e-8, 1e-9);
            Close(expected.Quantities[name].StandardDeviation, actual.Quantities[name].StandardDeviation, 1e-6, 1e-9);
        }
    }

    [Theory, MemberData(nameof(Some))]
    public void OneCoordinateGivesTheArmsEquilibria(int seed)
    {
        var random = new Random(600 + seed);
        var edges = Enumerable
            .Range(0, random.Next(2, 4))
            .Select(_ => random.Element(0, 1, exotic: true) with { Flux = random.Between(-1, 1) })
            .Select(edge => edge with { Values = edge.Values.Split(", count")[0] })
            .Select(edge => random.Next(2) == 0 ? edge : edge.Reversed);
        var network = edges
            .Build("J: junction 1 0 EJ: 33 GHz", "K: junction 0 1 EJ: 21 GHz, flux: 1 rad")
            .Netlist.Nominal();
        var options = new SearchOptions(10) { MaxIndex = 1 };
        var byArms = NetworkSolver.ByArms(network, new ArmCutter(network, new()).Cut(), new(), options);
        Assert.True(byArms.Complete);
        Close(Signature(byArms.States), Signature(new LineSearch(network, new(), options).Run()!), 1e-10);

        static IEnumerable<double> Signature(List<State> states) =>
            states.Select(state => state.Energy + 1000 * state.Index).Order();
    }

    [Theory]
    [InlineData("ats", "sigma")]
    [InlineData("junction-bridge", "phi1")]
    [InlineData("three-element-loop", "phi")]
    [InlineData("fluxonium-array", "phi")]
    [InlineData("coupled-rf-squids", "phi1")]
    [InlineData("grid-2x2", "phi")]
    public void MostPointsOfAFineSweepShareAProof(string name, string flux)
    {
        var worker = Reference(name).Compile(["energy"], [flux]).Rent(new(), WarningLog.ForExploring());
        var batch = worker.Reserve(4000);
        for (int i = 0; i < 4000; i++)
            batch.Inputs[0][i] = 0.1 + 0.2 * i / 4000;
        var stretches = worker.NetworkLanes!.Prover.Prove(batch, ..4000, worker.NetworkLanes.ForGround(1));
        Assert.InRange(stretches.Sum(stretch => stretch.Points.Length), 3600, 4000);
    }

    [Fact]
    public void ValuesThatShareARangeAreNotTakenAsEqual()
    {
        // Over the sweep both junctions cover the same values, but they are equal only in its middle.
        string[] elements =
        [
            "A: junction 0 a EJ: 50 GHz * x",
            "B: junction a 1 EJ: 50 GHz * (2 - x)",
            "L: inductor 0 1 EL: 60 GHz, flux: 0.45 Phi0",
            "J: junction 0 1 EJ: 5 GHz",
        ];
        var pair = Pair(Make("parameters: {x: 1}\nport: [0, 1]", elements));
        SameSweep(pair, [new("s", 0.9375, 1.0625, 64)], ["energy", "u2", "minima"], SweepState.All);
    }

    [Theory]
    [InlineData(true, "d(kerr, phi, s7.EJ)")]
    [InlineData(true, "u10 * minima")]
    [InlineData(false, "participation(a9)")]
    public void ALongLineOfUnequalCellsAgrees(bool asOneElement, string quantity)
    {
        var random = new Random(0);
        string[] cells =
        [
            .. Enumerable
                .Range(0, 250)
                .SelectMany(i =>
                    new[]
                    {
                        $"s{i}: junction {i} {i + 1} EJ: {Num(random.Between(100, 120))} GHz",
                        $"a{i}: junction {i} m{i} EJ: {Num(random.Between(500, 600))} GHz, flux: phi",
                        i % 3 == 0
                            ? $"b{i}: inductor {i + 1} m{i} EL: 900 GHz"
                            : $"b{i}: junction m{i} {i + 1} EJ: 550 GHz, count: 2",
                    }
                ),
            "C: capacitor 0 250 EC: 0.01 GHz",
        ];
        var pair = Pair(Make("parameters: {phi: 0 Phi0}\nport: [0, 250]", cells));
        string[] quantities = [.. OfPort, quantity];
        var request = pair.Fast.Compile(quantities, ["phi"]).Request;
        Assert.NotNull(asOneElement ? request.Line : (object?)request.Cells);
        SameSweep(pair, [new("phi", -0.3, 0.7, 37)], quantities, SweepState.Ground);
    }

    [Theory]
    [InlineData(SweepState.Ground)]
    [InlineData(SweepState.All)]
    public void SharedProofsDoNotDependOnTheThreads(SweepState state)
    {
        var tables = new[] { 1, 3 }.Map(threads =>
            Reference("junction-bridge")
                .Sweep([new("phi1", 0, 1, 20_001)], ["f", "self_kerr(1)"], state, new() { Threads = threads })
        );
        Assert.Equal(tables[0].Warnings, tables[1].Warnings);
        Assert.All(tables[0].Columns, column =>
            Assert.Equal(tables[0][column.Name].ToArray(), tables[1][column.Name].ToArray())
        );
    }

    [Theory]
    [InlineData(0.02, false)]
    [InlineData(1, true)]
    public void OneLongProofDoesNotDependOnTheThreads(double budget, bool isComplete)
    {
        var results = new[] { 1, 3 }.Map(threads =>
            Reference("grid-2x2")
                .Analyze(new() { MaxIndex = 3, Quantities = [] }, new() { Threads = threads, Budget = budget })
        );
        Assert.Equal(isComplete, results[0].Complete);
        Assert.Equal(results[0].ToJson(), results[1].ToJson());
    }
}
