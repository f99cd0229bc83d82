namespace Fluxoid.Tests;

/// <summary>Where several ways to the levels apply they agree, to within the errors that they report.</summary>
public class MethodProperties
{
    public static TheoryData<int> Many => Seeds(40);
    public static TheoryData<int> Some => Seeds(12);
    public static TheoryData<int> Few => Seeds(4);

    [Theory, MemberData(nameof(Many))]
    public void PartsGiveTheWholeCircuitsLevelsAndElements(int seed)
    {
        var random = new Random(seed);
        var circuit = random.Device(seed % 8 == 0 ? 3 : 2);
        var options = new SpectrumOptions { Levels = random.Next(2, 9), States = seed % 2 == 1 };
        Showing(circuit, () =>
        {
            var (parts, whole) = Agree(circuit, options, SpectrumMethod.Parts);
            Assert.True(parts.Error <= 1e-6 * parts.Levels[^1]);
            Assert.Equal(options.Levels, parts.Labels.Count);
            if (options.States && whole.Levels.Zip(whole.Levels.Skip(1), (a, b) => b - a).Min() > 0.01)
                Close(whole.ChargeElements[0], parts.ChargeElements[0], 1e-3, 1e-4);
            return 0;
        });
    }

    [Theory, MemberData(nameof(Few))]
    public void APartOfTwoCoordinatesCouplesThroughItsHighLevels(int seed)
    {
        var random = new Random(seed);
        var circuit = Make(
            $"ground: g\noffset_charges: {{a: {Num(random.OneOf(0, 0.3))}}}",
            [
                $"A: junction a g EJ: {random.Giga(20, 40)}, EC: {random.Giga(0.5, 1)}",
                $"B: junction b g EJ: {random.Giga(20, 40)}, EC: {random.Giga(0.5, 1)}",
                $"W: junction a b EJ: {random.Giga(10, 25)}, EC: {random.Giga(0.5, 1)}, flux: "
                    + $"{Num(random.Between(0.4, 0.5))} Phi0",
                $"G: capacitor a 1 C: {Num(random.Between(1, 10))} fF",
                .. random.Part(1).Select(line => line.Replace("phi + ", "")),
            ]
        );
        Showing(circuit, () => Agree(circuit, new() { Levels = 5 }, SpectrumMethod.Parts));
    }

    [Theory, MemberData(nameof(Some))]
    public void OneWellGivesTheLevelsOfChargeStatesOrSaysThatItCannot(int seed)
    {
        var random = new Random(seed);
        double energy = seed % 2 == 0 ? random.Between(300, 600) : random.Between(15, 200);
        var circuit = Make(
            $"offset_charges: {{a: {Num(random.Between(0, 1))}}}",
            $"A: junction a m EJ: {Num(energy)} GHz, EC: {random.Giga(0.5, 1)}",
            $"B: junction m g EJ: {Num(energy * random.Between(1, 1.3))} GHz, EC: {random.Giga(0.5, 1)}",
            $"W: junction a g EJ: {Num(energy * random.Between(0.1, 0.3))} GHz, EC: {random.Giga(0.1, 0.3)}, "
                + $"flux: {Num(random.Between(0, 0.5))} Phi0"
        );
        var failure = Record.Exception(() => circuit.Spectrum(new() { Levels = 4, Method = SpectrumMethod.Fock }));
        if (failure is NoAnswerException && seed % 2 == 1)
            Assert.Contains("one deep well", failure.Message);
        else
            Showing(circuit, () => Agree(circuit, new() { Levels = 4 }, SpectrumMethod.Fock));
    }

    [Theory, MemberData(nameof(Some))]
    public void AnAveragedArrayIsWithinItsErrorAndThatIsSmall(int seed)
    {
        var random = new Random(seed);
        int length = seed % 6 == 0 ? 4 : 3;
        double energy = random.Between(25, 70);
        double charging = random.Between(0.6, 1.2);
        var circuit = Make(
            "port: [0, g]",
            [
                $"J: junction 0 g EJ: {Num(energy / length * random.Between(0.2, 0.8))} GHz, EC: "
                    + $"{random.Giga(0.15, 0.4)}, flux: {Num(random.Between(0, 0.5))} Phi0",
                .. Enumerable
                    .Range(0, length)
                    .Select(i =>
                        $"A{i}: junction {i} {(i == length - 1 ? "g" : $"{i + 1}")} "
                        + $"EJ: {Num(energy * random.Between(1, 1.1))} GHz, EC: {Num(charging)} GHz"
                    ),
                .. Enumerable
                    .Range(1, seed % 2 * (length - 1))
                    .Select(i => $"S{i}: capacitor {i} g C: {Num(random.Between(0, 3))} fF"),
            ]
        );
        Showing(circuit, () =>
        {
            var (averaged, _) = Agree(circuit, new() { Levels = 2 }, SpectrumMethod.Averaged, truthTolerance: 1e-6);
            Assert.InRange(averaged.Error / averaged.Levels[1], 1e-5, 0.1);
            Assert.Contains(averaged.Warnings, warning =>
                warning.Contains("averaged out, which may move the levels by")
            );
            return 0;
        });
    }

    [Theory, MemberData(nameof(Many))]
    public void NamedStatesAreAmongTheLevelsThatTheyLabel(int seed)
    {
        var circuit = new Random(seed).Device(2 + seed % 4);
        Showing(circuit, () =>
        {
            var spectrum = circuit.Spectrum(new() { Levels = 12, Tolerance = 1e-8 });
            int level = Enumerable.Range(1, 11).Last(k => !spectrum.Labels[k].IsMixed);
            string name = string.Join(", ", spectrum.Labels[level].Parts.Select(part => $"{part.Key}, {part.Value}"));
            Close(spectrum.Levels[level], circuit.Evaluate($"dressed({name})"), 1e-6);
            Close(spectrum.Levels[3], circuit.Evaluate("level(3)"), 1e-6);
            return 0;
        });
    }

    [Theory, MemberData(nameof(Many))]
    public void EverythingHasTheDerivativeOfItsDifferences(int seed)
    {
        var random = new Random(seed);
        // Off the symmetric fluxes, where an element that parity forbids has a kink.
        var circuit = random
            .Device(2 + seed % 2, "Q: junction 1 g EJ: 0.5 GHz, C: 1 fF, Q: 1e5, xqp: 1e-7")
            .With("phi", 0.12);
        string quantity = random.OneOf(
            "zz(X1, X2)",
            "exchange(X1, X2)",
            "dressed(X2, 1)",
            "d(level(2), Q.EJ)",
            "t1(0, 1)",
            "d(zz(X1, X2), phi)",
            "charge_element(0, 2)"
        );
        string by = random.OneOf("phi", "ng", "G1.C", "X1.EC", "Q.EJ");
        double step = 1e-4 * Math.Max(0.3, Math.Abs(circuit.GetParameter(by).Value));
        if (by == "G1.C")
            step = 1e-3 * circuit.GetParameter(by).Value;
        Showing(circuit, () =>
        {
            // With a derivative beside it, a value settles far enough to take differences of.
            var at = circuit.GetParameter(by).Value;
            var table = circuit.Sweep(
                [new(by, at - 2 * step, at + 2 * step, 5)],
                [quantity, $"d({quantity}, {by})"],
                run: Quietly
            );
            double[] values = [.. table[quantity].ToArray()];
            double difference = (8 * (values[3] - values[1]) - (values[4] - values[0])) / (12 * step);
            double curvature = Math.Abs(values[4] - 2 * values[3] + 2 * values[1] - values[0]) / step;
            double noise = (2e-7 * Math.Abs(values[2]) + (quantity.StartsWith('t') ? 0 : 1e-8)) / step;
            Close(difference, table[$"d({quantity}, {by})"].ToArray()[2], 2e-3, curvature + noise);
            return 0;
        });
    }

    private static (Spectrum Tried, Spectrum Truth) Agree(
        Circuit circuit,
        SpectrumOptions options,
        SpectrumMethod method,
        double truthTolerance = 1e-8
    )
    {
        var truth = circuit.Spectrum(options with { Method = SpectrumMethod.Exact, Tolerance = truthTolerance });
        var tried = circuit.Spectrum(options with { Method = method });
        Assert.Equal(method, tried.Method);
        Close(truth.Levels, tried.Levels, 0, tried.Error + truth.Error + 2e-8 * truth.Levels[^1]);
        return (tried, truth);
    }
}
