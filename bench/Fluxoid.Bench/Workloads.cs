namespace Fluxoid.Bench;

/// <summary>What is timed. It checks its answer, and returns how many points, equilibria or samples it did.</summary>
internal delegate double Work();

/// <summary>Work by name. Preparing it is not timed.</summary>
internal sealed record Workload(string Name, Func<Work> Prepare);

/// <summary>Every benchmark, on the circuits and jobs in a reference folder.</summary>
internal sealed class Workloads(string reference)
{
    /// <summary>Enough for every grid's proof to finish.</summary>
    private const double ProofBudget = 1000;

    private static readonly RunOptions OneThread = new() { Threads = 1 };
    private static readonly RunOptions Strict = OneThread with { OnWarning = RejectUnlessApproximation };
    private static readonly string[] Parameters = ["phi", "EJs", "J1.EJ", "J2.EJ", "L1.EL", "L2.EL"];

    public IEnumerable<Workload> All() =>
        [
            .. Expansions(),
            .. LargeCircuits(),
            .. Networks(),
            .. Proofs(),
            .. Spectra(),
            .. Waves(),
            .. Pumps(),
            .. Driven(),
            .. Studies(),
        ];

    private IEnumerable<Workload> Expansions() =>
        [
            new("points-u8", () => Points(Orders(8))),
            new("points-u4", () => Points(Orders(4))),
            new("points-f", () => Points(["f"])),
            new("points-f-slope", () => Points(["f", "d(f, phi)"])),
            new("points-f-gradient-6", () => Points(["f", .. Parameters.Select(name => $"d(f, {name})")])),
            new("million-u4", () => Sweep("snail-stray", new("phi", 0, 1, 1_000_000), Orders(4))),
            new("threads-1", () => Points(Orders(8), points: 2_000_000, threads: 1)),
            new("threads-2", () => Points(Orders(8), points: 2_000_000, threads: 2)),
        ];

    private static IEnumerable<Workload> LargeCircuits()
    {
        foreach (int size in new[] { 2000, 20_000 })
        {
            yield return new($"loop-{size}", () => Analyze(Generated.Loop(size)));
            yield return new($"line-{size}", () => Analyze(Generated.Line(size)));
        }
    }

    private IEnumerable<Workload> Networks() =>
        [
            new("network-grid-2x2", () => Minima(Load("grid-2x2"))),
            new("network-grid-3x3", () => Minima(Load("grid-3x3"), count: 36)),
            new("network-ats", () => Sweep("ats", Period("sigma"), ["energy"])),
            new("network-junction-bridge", () => Sweep("junction-bridge", Period("phi1"), ["energy"])),
            new("sweep-nanowire", () => Sweep("nanowire-snail", Period("phi"), ["f"])),
            new("sweep-all", () => Sweep("three-element-loop", Period("phi"), ["f"], SweepState.All)),
            new("sweep-follow", () => Sweep("three-element-loop", Period("phi"), ["f"], SweepState.Follow)),
        ];

    private static IEnumerable<Workload> Proofs()
    {
        foreach (var (rows, columns) in new[] { (1, 2), (1, 3), (1, 5), (2, 2), (2, 3), (2, 4), (3, 3) })
        {
            string text = Generated.Grid(rows, columns);
            yield return new($"proof-{rows}x{columns}", () => Minima(Circuit.Parse(text), budget: ProofBudget));
        }
    }

    private IEnumerable<Workload> Spectra()
    {
        string[] levels = [.. Enumerable.Range(1, 5).Select(k => $"level({k})")];
        yield return new("levels-fluxonium", () => Sweep("fluxonium", new("phi", 0, 1, 201), levels));
        yield return new("levels-flux-qubit", () => Levels(Load("flux-qubit")));
        yield return new("levels-zero-pi", () => Levels(Load("zero-pi")));
        yield return new("device-zz", () => Sweep("tunable-coupler", new("phi", 0, 0.35, 101), ["zz(Q1, Q2)"]));
        yield return new("device-fit", () => Fit("fit-with-resonator", mostRms: 1e-4));
    }

    private IEnumerable<Workload> Waves() =>
        [
            new("waves-scatter", () => Trace(Load("hanger"), 10_001)),
            new("waves-kerr", () => Sweep("snail-in-line", new("phi", 0, 0.45, 1001), ["mode(1)", "self_kerr(1)"])),
            new("waves-ladder-2000", () => Trace(Circuit.Parse(Generated.Ladder(2000)), 101)),
            new("waves-ladder-20000", () => Trace(Circuit.Parse(Generated.Ladder(20_000)), 101)),
        ];

    private IEnumerable<Workload> Pumps() =>
        [
            new("pumps-jpa", () => Gains(Load("jpa"), "P, P", new("fs", 4.5, 5, 501))),
            new("pumps-twpa", () => Gains(Load("twpa"), "P2, P1", new("fs", 1, 14, 131))),
            new("pumps-long-twpa", () => Gains(Finer(Load("twpa")), "P2, P1", new("fs", 1, 14, 131))),
            new("pumps-report-jpa", () => Report(Load("jpa"))),
            new("pumps-report-snail", () => Report(Load("snail-line-amplifier"))),
        ];

    private IEnumerable<Workload> Driven() =>
        [
            new("driven-map", () => Map(Load("driven-transmon"))),
            new("driven-supercoefficient", () => Points(["abs(supercoefficient(0, 2, 1, 0.5 rad, 8))"])),
        ];

    private IEnumerable<Workload> Studies() =>
        [
            new("design-kerr-cat", () => Design("kerr-cat", feasible: true)),
            new("design-kerr-free-amplifier", () => Design("kerr-free-amplifier", feasible: true)),
            new("design-impossible", () => Design("impossible", feasible: false)),
            new("tolerance-snail", Tolerance),
        ];

    private static string[] Orders(int highest) => [.. Enumerable.Range(2, highest - 1).Select(n => $"u{n}")];

    private static Axis Period(string flux) => new(flux, 0, 1, 1001);

    /// <summary>One unit of work, if its answer is right.</summary>
    private static double Checked(bool right) =>
        right ? 1 : throw new InvalidOperationException("The workload gave a wrong answer.");

    /// <summary>A whole period of flux takes some quantities out of their range; nothing else may go wrong.</summary>
    private static void RejectUnlessApproximation(Warning warning)
    {
        if (warning.Kind != WarningKind.Approximation)
            throw new InvalidOperationException($"The workload gave a warning: {warning.Message}");
    }

    private Circuit Load(string name) => Circuit.Load(Path.Combine(reference, "circuits", name + ".yaml"));

    /// <summary>A compiled plan over a whole period of flux, solving at each point.</summary>
    private Work Points(string[] quantities, int points = 100_001, int threads = 1)
    {
        var plan = Load("snail-stray").Compile(quantities, ["phi"]);
        double[] inputs = [.. Enumerable.Range(0, points).Select(i => (double)i / (points - 1))];
        double[] outputs = new double[points * quantities.Length];
        return () =>
        {
            plan.Evaluate(points, inputs, outputs, Strict with { Threads = threads });
            return points * Checked(outputs[points / 3] > 0);
        };
    }

    private Work Sweep(string name, Axis axis, string[] quantities, SweepState state = SweepState.Ground)
    {
        var circuit = Load(name);
        return () => Checked(circuit.Sweep([axis], quantities, state, Strict).RowCount >= axis.Points);
    }

    /// <summary>
    /// The same line in ten times as many cells, each a tenth as long, and so with about the same gain.
    /// </summary>
    private static Circuit Finer(Circuit line)
    {
        foreach (string name in (string[])["N", "Ic", "Cj", "chain.Lr.L"])
            line = line.With(name, line.GetParameter(name).Value * 10);
        foreach (string name in (string[])["Cg", "Cc", "chain.Cr.C"])
            line = line.With(name, line.GetParameter(name).Value / 10);
        return line.With("power", line.GetParameter("power").Value + 20);
    }

    /// <summary>A gain curve, with the pump and the check of its stability.</summary>
    private static Work Gains(Circuit circuit, string feeds, Axis frequencies) =>
        () => Checked(circuit.Sweep([frequencies], [$"gain({feeds}, fs)"], run: OneThread)[1].ToArray().Max() > 10);

    /// <summary>From 6 to 11 GHz and up to one Cooper pair, per point.</summary>
    private static Work Map(Circuit circuit)
    {
        var options = new DriveMapOptions
        {
            Frequencies = [.. Enumerable.Range(0, 100).Select(i => 6 + 5.0 * i / 99)],
            Amplitudes = [.. Enumerable.Range(1, 50).Select(i => i / 50.0)],
        };
        return () => 100 * 50 * Checked(circuit.MapDrive(options, OneThread).Crossings.Count > 0);
    }

    private static Work Report(Circuit circuit) => () => Checked(circuit.Amplify(run: OneThread).PeakGain > 10);

    /// <summary>The S-matrix from 4 to 8 GHz, per frequency.</summary>
    private static Work Trace(Circuit circuit, int points)
    {
        double[] frequencies = [.. Enumerable.Range(0, points).Select(i => 4 + 4.0 * i / (points - 1))];
        return () => points * Checked(circuit.Scatter(frequencies, Strict).At(0, 1, 0).Magnitude is > 0.9 and <= 1);
    }

    private static Work Minima(Circuit circuit, int? count = null, double budget = 1) =>
        () =>
        {
            var found = circuit.Analyze(new() { Quantities = ["energy"] }, OneThread with { Budget = budget });
            bool countIsRight = count is null || found.Equilibria.Count == count;
            return Checked(found.Complete && countIsRight);
        };

    private static Work Levels(Circuit circuit) =>
        () => Checked(circuit.Spectrum(new() { Method = SpectrumMethod.Exact }, OneThread).Levels[1] > 0);

    /// <summary>From the text to every minimum's quantities, per minimum.</summary>
    private static Work Analyze(string text) =>
        () => Circuit.Parse(text).Analyze(new() { Quantities = ["f", "g3", "kerr"] }, OneThread).Equilibria.Count;

    private Work Design(string job, bool feasible)
    {
        string path = Path.Combine(reference, "jobs", job + ".yaml");
        return () => Checked(DesignJob.Load(path).Run().Best.Feasible == feasible);
    }

    private Work Fit(string job, double mostRms)
    {
        string path = Path.Combine(reference, "jobs", job + ".yaml");
        return () => Checked(FitJob.Load(path).Run(OneThread).Rms < mostRms);
    }

    private Work Tolerance()
    {
        var options = new ToleranceOptions
        {
            Spreads = new Dictionary<string, string> { ["Js.Ic"] = "3%", ["Ja.Ic"] = "3%" },
            Quantities = ["f", "g3", "kerr"],
            Require = ["abs(f - 7 GHz) <= 150 MHz"],
            Samples = 2_000_000,
        };
        return () => new ToleranceStudy(Load("snail"), options).Run(OneThread).Samples;
    }
}
