using static System.FormattableString;

namespace Fluxoid.Bench;

/// <summary>What is timed. Each workload checks its answer, and returns how many units (points, equilibria, samples) it did.</summary>
internal sealed class Workloads(string reference)
{
    private static readonly RunOptions OneThread = new() { Threads = 1 };
    private static readonly string[] Parameters = ["phi", "EJs", "J1.EJ", "J2.EJ", "L1.EL", "L2.EL"];

    public IEnumerable<(string Name, Func<Func<double>> Prepare)> All() =>
    [
        ("points-u8", () => Points(Orders(8))),
        ("points-u4", () => Points(Orders(4))),
        ("points-f", () => Points(["f"])),
        ("points-f-slope", () => Points(["f", "d(f, phi)"])),
        ("points-f-gradient-6", () => Points(["f", .. Parameters.Select(name => $"d(f, {name})")])),
        ("million-u4", () => Sweep("snail-stray", new("phi", 0, 1, 1_000_000), Orders(4))),
        ("threads-1", () => Points(Orders(8), 2_000_000, 1)),
        ("threads-2", () => Points(Orders(8), 2_000_000, 2)),
        .. new[] { 2000, 20_000 }.SelectMany(size => new (string, Func<Func<double>>)[] { ($"loop-{size}", () => Analyze(Loop(size))), ($"line-{size}", () => Analyze(Line(size))) }),
        ("network-grid-2x2", () => Minima(Load("grid-2x2"))),
        ("network-grid-3x3", () => Minima(Load("grid-3x3"), count: 36)),
        ("network-ats", () => Sweep("ats", new("sigma", 0, 1, 1001), ["energy"])),
        ("network-junction-bridge", () => Sweep("junction-bridge", new("phi1", 0, 1, 1001), ["energy"])),
        ("sweep-nanowire", () => Sweep("nanowire-snail", new("phi", 0, 1, 1001), ["f"])),
        ("sweep-all", () => Sweep("three-element-loop", new("phi", 0, 1, 1001), ["f"], SweepState.All)),
        ("sweep-follow", () => Sweep("three-element-loop", new("phi", 0, 1, 1001), ["f"], SweepState.Follow)),
        .. new[] { (1, 2), (1, 3), (1, 5), (2, 2), (2, 3), (2, 4), (3, 3) }.Select(size =>
            ($"proof-{size.Item1}x{size.Item2}", (Func<Func<double>>)(() => Minima(Grid(size.Item1, size.Item2), budget: 1000)))),
        ("levels-fluxonium", () => Sweep("fluxonium", new("phi", 0, 1, 201), [.. Enumerable.Range(1, 5).Select(k => $"level({k})")])),
        ("levels-flux-qubit", () => Levels(Load("flux-qubit"))),
        ("levels-zero-pi", () => Levels(Load("zero-pi"))),
        .. new[] { "kerr-cat", "kerr-free-amplifier", "impossible" }.Select(job => ($"design-{job}", (Func<Func<double>>)(() => () =>
            Checked(DesignJob.Load(Path.Combine(reference, "jobs", job + ".yaml")).Run().Best.Feasible == (job != "impossible"))))),
        ("tolerance-snail", () => () => new ToleranceStudy(Load("snail"), new()
        {
            Spreads = new Dictionary<string, string> { ["Js.Ic"] = "3%", ["Ja.Ic"] = "3%" },
            Quantities = ["f", "g3", "kerr"],
            Require = ["abs(f - 7 GHz) <= 150 MHz"],
            Samples = 2_000_000,
        }).Run(OneThread).Samples),
    ];

    private static string[] Orders(int highest) => [.. Enumerable.Range(2, highest - 1).Select(n => $"u{n}")];

    private static double Checked(bool right) => right ? 1 : throw new InvalidOperationException("The workload gave a wrong answer.");

    private Circuit Load(string name) => Circuit.Load(Path.Combine(reference, "circuits", name + ".yaml"));

    /// <summary>A compiled plan over a whole period of flux, solving at each point.</summary>
    private Func<double> Points(string[] quantities, int points = 100_001, int threads = 1)
    {
        var plan = Load("snail-stray").Compile(quantities, ["phi"]);
        double[] inputs = [.. Enumerable.Range(0, points).Select(i => (double)i / (points - 1))], outputs = new double[points * quantities.Length];
        return () => points * Checked(plan.Evaluate(points, inputs, outputs, new() { Threads = threads }).Count == 0 && outputs[points / 3] > 0);
    }

    private Func<double> Sweep(string name, Axis axis, string[] quantities, SweepState state = SweepState.Ground)
    {
        var circuit = Load(name);
        return () => Checked(circuit.Sweep([axis], quantities, state, OneThread).Warnings.Count == 0);
    }

    private static Func<double> Minima(Circuit circuit, int? count = null, double budget = 1) => () =>
        circuit.Analyze(new() { Quantities = ["energy"] }, OneThread with { Budget = budget }) is var found ? Checked(found.Complete && found.Equilibria.Count == (count ?? found.Equilibria.Count)) : 0;

    private static Func<double> Levels(Circuit circuit) => () => Checked(circuit.Spectrum(new() { Method = SpectrumMethod.Exact }, OneThread).Levels[1] > 0);

    /// <summary>From the text to every minimum's quantities, per minimum.</summary>
    private static Func<double> Analyze(string text) => () => Circuit.Parse(text).Analyze(new() { Quantities = ["f", "g3", "kerr"] }, OneThread).Equilibria.Count;

    /// <summary>A loop whose junctions grow with their number, so that it keeps the same few minima.</summary>
    private static string Loop(int junctions)
    {
        var random = new Random(0);
        return Text(junctions, Enumerable.Range(0, junctions).Select(i => Junction($"J{i}", i, i + 1, junctions * (0.9 + 0.2 * random.NextDouble()))).Append(Junction("F", 0, junctions, 10, 0.3)));
    }

    private static string Line(int snails)
    {
        var random = new Random(0);
        return Text(snails, Enumerable.Range(0, snails).SelectMany(i => new[]
        {
            Junction($"s{i}", i, i + 1, 100 + 20 * random.NextDouble()), Junction($"a{i}", i, i + 1, 1000 + 200 * random.NextDouble(), 0.35, count: 3),
        }));
    }

    private static Circuit Grid(int rows, int columns)
    {
        var random = new Random(0);
        int nodes = (rows + 1) * (columns + 1);
        return Circuit.Parse(Text(nodes - 1, Enumerable.Range(0, nodes).SelectMany(node => new[]
        {
            node % (columns + 1) < columns ? Junction($"H{node}", node, node + 1, 40 + 20 * random.NextDouble(), 0.37 * (node / (columns + 1))) : "",
            node / (columns + 1) < rows ? Junction($"V{node}", node, node + columns + 1, 40 + 20 * random.NextDouble()) : "",
        })));
    }

    private static string Junction(string name, int from, int to, double energy, double flux = 0, int count = 1) =>
        Invariant($"  {name}: {{type: junction, nodes: [{from}, {to}], EJ: {energy} GHz{(flux == 0 ? "" : Invariant($", flux: {flux} Phi0, count: {count}"))}}}\n");

    private static string Text(int lastNode, IEnumerable<string> elements) =>
        $"port: [0, {lastNode}]\nelements:\n  C: {{type: capacitor, nodes: [0, {lastNode}], EC: 0.01 GHz}}\n{string.Concat(elements)}";
}
