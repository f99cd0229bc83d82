using Fluxoid.Studies;

namespace Fluxoid.Tests;

/// <summary>
/// No expansion is off by 20% from the levels without its warning, and one that is nearly right is quiet.
/// </summary>
public class ApproximationProperties(ITestOutputHelper output)
{
    private const double MustWarn = 0.2;
    private const double Sound = 0.04;

    private static readonly int Scale = int.Parse(
        Environment.GetEnvironmentVariable("FLUXOID_FUZZ_SCALE") ?? "1",
        null
    );

    private readonly List<Trial> trials = [];

    private sealed record Trial(string Quantity, double Error, bool Warns, string Circuit);

    [Fact]
    public void OneModeCircuitsWarnWhereTheLevelsDiffer()
    {
        foreach (var circuit in Draw(150, OneMode))
        {
            var levels = Try(() => Values(circuit, "level(1)", "level(2)"));
            if (levels is null)
                continue;
            var terms = Values(circuit, "12 * g4", "60 * g3^2 / f");
            Compare(circuit, "f", levels[0]);
            Compare(circuit, "kerr", levels[1] - 2 * levels[0], terms.Max(Math.Abs));
            Compare(circuit, "self_kerr(1)", levels[1] - 2 * levels[0], terms.Max(Math.Abs));
            Compare(circuit, "phi_zpf", Values(circuit, "phase_element(0, 1)")[0]);
            if (Try(() => Values(circuit, "dephasing(phi, 1 uPhi0, level(1))")) is [var time])
                Compare(circuit, "dephasing(phi, 1 uPhi0)", time);
        }
        Judge();
    }

    [Fact]
    public void CoupledModesWarnWhereTheLevelsDiffer()
    {
        string[] kerrs = ["self_kerr(1)", "self_kerr(2)", "cross_kerr(1, 2)"];
        foreach (var circuit in Draw(40, TwoModes))
        {
            var exact = new ExactValues(circuit.Compile([.. kerrs, "kerr"], []).Trace).At(circuit, new());
            foreach (var (name, value) in exact)
            {
                double largest = Values(circuit, LargestTerms(name)).Max(Math.Abs);

                // The levels are good to about a kilohertz.
                if (largest > 1e-4)
                    Compare(circuit, name, value, largest);
            }
        }
        Judge();
    }

    [Fact]
    public void ThePortWarnsWhereItsModeDiffers()
    {
        foreach (var circuit in Draw(300, TwoModes))
        {
            var values = Values(circuit, "mode(1)", "mode(2)", "mode_zpf(1, C)", "mode_zpf(2, C)");
            double own = Math.Abs(values[2]) > Math.Abs(values[3]) ? values[0] : values[1];

            // Ten times the error, as 2% is what must warn.
            Compare(circuit, "f", own, own / 10);
        }
        Judge();
    }

    /// <summary>The quartic term of a Kerr, and what the cubic ones make.</summary>
    private static string[] LargestTerms(string kerr)
    {
        string quartic = kerr switch
        {
            "kerr" => "12 * g4",
            "self_kerr(1)" => "12 * coupling(1, 1, 1, 1)",
            "self_kerr(2)" => "12 * coupling(2, 2, 2, 2)",
            _ => "24 * coupling(1, 1, 2, 2)",
        };
        return [quartic, $"{kerr} - {quartic}"];
    }

    private static IEnumerable<Circuit> Draw(int count, Func<Random, string[]> elements) =>
        Enumerable
            .Range(0, count * Scale)
            .Select(seed => new Random(seed))
            .Select(random =>
                Make($"parameters: {{phi: {Num(random.Between(0.05, 0.5))} Phi0}}\nport: [a, g]", elements(random))
            );

    private static string Gigahertz(Random random, double low, double high) =>
        $"{Num(low * Math.Pow(high / low, random.NextDouble()))} GHz";

    /// <summary>
    /// A SNAIL, a SQUID, a fluxonium or rf-SQUID, a nanowire loop or a diode, between a node and ground.
    /// </summary>
    private static string[] Loop(Random random, string node, double energy)
    {
        string Share(double low, double high) => $"{Num(energy * random.Between(low, high))} GHz";
        return random.Next(5) switch
        {
            0 =>
            [
                $"J: junction {node} g EJ: {Share(0.1, 0.95)}, flux: phi",
                $"A: junction {node} g EJ: {Share(3, 3)}, count: 3",
            ],
            1 => [$"J: junction {node} g EJ: {Share(0.1, 0.95)}, flux: phi", $"A: junction {node} g EJ: {Share(1, 1)}"],
            2 =>
            [
                $"J: junction {node} g EJ: {Gigahertz(random, 0.1 * energy, 8 * energy)}, flux: phi",
                $"A: inductor {node} g EL: {Share(1, 1)}",
            ],
            3 =>
            [
                $"J: nanowire {node} g gap: {Share(0.5, 3)}, transparency: {Num(random.Between(0.3, 0.95))}, flux: phi",
                $"A: inductor {node} g EL: {Share(1, 1)}",
            ],
            _ =>
            [
                $"J: nonlinear {node} g energy: -{Share(0.2, 0.6)} * cos(x) - {Share(0.02, 0.1)} * cos(2 * x + "
                    + "1), periodic: true, flux: phi",
                $"A: inductor {node} g EL: {Share(1, 1)}",
            ],
        };
    }

    private static string[] OneMode(Random random) =>
        [
            .. Loop(random, "a", 3 * Math.Pow(100, random.NextDouble())),
            $"C: capacitor a g EC: {Gigahertz(random, 0.03, 1)}",
        ];

    /// <summary>A loop coupled to a resonator or a transmon, or behind a series inductor.</summary>
    private static string[] TwoModes(Random random)
    {
        string shunt = $"C: capacitor a g EC: {Gigahertz(random, 0.04, 0.25)}";
        string other = $"C2: capacitor b g EC: {Gigahertz(random, 0.04, 0.25)}";
        double energy = 15 * Math.Pow(10, random.NextDouble());
        string coupler = $"Cc: capacitor a b EC: {Gigahertz(random, 1.5, 10)}";
        return random.Next(3) switch
        {
            0 =>
            [
                .. Loop(random, "a", energy),
                shunt,
                other,
                coupler,
                $"R: inductor b g EL: {Gigahertz(random, 15, 200)}",
            ],
            1 =>
            [
                .. Loop(random, "a", energy),
                shunt,
                other,
                coupler,
                $"Q: junction b g EJ: {Gigahertz(random, 15, 100)}",
            ],
            _ =>
            [
                .. Loop(random, "b", energy),
                shunt,
                $"C2: capacitor b g EC: {Gigahertz(random, 0.1, 3)}",
                $"L: inductor a b EL: {Gigahertz(random, 50, 500)}",
            ],
        };
    }

    private static double[] Values(Circuit circuit, params string[] quantities)
    {
        var values = new double[quantities.Length];
        circuit.Compile(quantities, []).Evaluate(1, [], values);
        return values;
    }

    private static double[]? Try(Func<double[]> levels)
    {
        try
        {
            return levels();
        }
        catch (NoAnswerException)
        {
            return null;
        }
    }

    private void Compare(Circuit circuit, string quantity, double truth, double? scale = null)
    {
        var warnings = new List<Warning>();
        double value = circuit.Evaluate(quantity, new() { OnWarning = warnings.Add });
        bool warns = warnings.Exists(warning =>
            warning.Kind == WarningKind.Approximation
            && quantity.StartsWith(warning.Quantity!, StringComparison.Ordinal)
        );
        double error = Math.Abs(value - truth) / (scale ?? Math.Abs(truth));
        if (double.IsFinite(error))
            trials.Add(
                new(quantity, error, warns, $"{value} for {truth}; {string.Join("; ", warnings)}\n{circuit.ToYaml()}")
            );
    }

    private void Judge()
    {
        foreach (var group in trials.GroupBy(trial => trial.Quantity))
        {
            var wrong = group.Where(trial => trial.Error > MustWarn).ToList();
            var sound = group.Where(trial => trial.Error < Sound).ToList();
            output.WriteLine(
                $"{group.Key}: of {group.Count()}, {wrong.Count} are wrong and "
                    + $"{wrong.Count(trial => !trial.Warns)} of those silent; "
                    + $"{sound.Count} are sound and {sound.Count(trial => trial.Warns)} of those warn"
            );
        }
        var silent = trials.FindAll(trial => trial.Error > MustWarn && !trial.Warns);
        Assert.True(
            silent.Count == 0,
            string.Join(
                '\n',
                silent
                    .OrderByDescending(trial => trial.Error)
                    .Take(6)
                    .Select(trial => $"{trial.Quantity} is silently off by {trial.Error:P0}: {trial.Circuit}")
            )
        );
        Assert.InRange(trials.Count(trial => trial.Error > MustWarn), trials.Count / 100, trials.Count);

        // Errors can cancel by chance, and then a warning is no fault.
        var alarms = trials.FindAll(trial => trial.Error < Sound && trial.Warns);
        Assert.True(
            alarms.Count < 0.1 * trials.Count(trial => trial.Error < Sound),
            string.Join('\n', alarms.Take(6).Select(trial => $"{trial.Quantity}: {trial.Circuit}"))
        );
    }
}
