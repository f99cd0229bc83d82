namespace Fluxoid.Tests;

public class EquilibriumTests
{
    private static Circuit Squid(string second = "20") =>
        Make(
            "parameters: {phi: 0.5 Phi0}\nport: [a, b]",
            "J1: junction a b EJ: 20 GHz",
            $"J2: junction a b EJ: {second} GHz, flux: phi",
            "C: capacitor a b EC: 0.2 GHz"
        );

    [Fact]
    public void AFlatPotentialIsListedOnceAndFlagged()
    {
        var analysis = Squid().Everything("u2", "f", "g3", "d(f, phi)");
        var flat = Assert.Single(analysis.Equilibria);
        Assert.True(flat is { Degenerate: true, Index: 0 });
        Close([40, 0, 0], [flat.Energy, flat.Quantities["u2"], flat.Quantities["f"]]);
        Assert.True(double.IsNaN(flat.Quantities["g3"]) && double.IsNaN(flat.Quantities["d(f, phi)"]));
        Assert.Contains(analysis.Warnings, warning => warning.Contains("degenerate"));
        var table = Squid().Sweep([new("phi", 0, 1, 5)], ["u2"]);
        Close([40, 40 / Math.Sqrt(2), 0, 40 / Math.Sqrt(2), 40], table["u2"].ToArray());
        Assert.Contains("phi = 0.5", Assert.Single(table.Warnings));
    }

    [Fact]
    public void ANearlyFlatPotentialIsStillResolved()
    {
        var analysis = Squid("20.00001").Everything("u2");
        Assert.True(analysis.Complete);
        Close([1e-5, -1e-5], analysis.Equilibria.Select(e => e.Quantities["u2"]), 1e-6);
    }

    [Fact]
    public void TheQuartonPointIsOneDegenerateMinimum()
    {
        var only = Assert.Single(Examples.Load("quarton").With("alpha", "1/3").Minima("u2", "u4").Equilibria);
        Assert.True(only.Degenerate);
        Close([0, 120.0 / 3 - 120.0 / 27], only.Quantities.Values, 1e-6);
    }

    [Fact]
    public void AFoldIsDegenerateAndHasNoDerivative()
    {
        // With β = 2 the curve s + 2 sin s turns at s = 2π/3.
        var circuit = Make(
            "parameters: {phi: (2 pi / 3 + sqrt(3)) rad}\nport: [a, b]",
            "J: junction a b EJ: 20 GHz",
            "L: inductor a b EL: 10 GHz, flux: phi",
            "C: capacitor a b EC: 0.1 GHz"
        );
        var states = circuit.Everything("d(energy, phi)").Equilibria;
        Assert.Equal([false, true], states.Select(e => e.Degenerate));
        Assert.Equal([false, true], states.Select(e => double.IsNaN(e.Quantities["d(energy, phi)"])));
        Assert.Equal(1, circuit.Minima("minima").Equilibria[0].Quantities["minima"]);
    }

    [Fact]
    public void ADegenerateNetworkIsAnsweredButNotCalledComplete()
    {
        var analysis = Make(
                "",
                "J1: junction a b EJ: 20 GHz",
                "J2: junction a b EJ: 20 GHz, flux: (1/3) Phi0",
                "J3: junction a b EJ: 20 GHz, flux: (2/3) Phi0"
            )
            .Minima();
        Assert.False(analysis.Complete);
        Assert.True(Assert.Single(analysis.Equilibria).Degenerate);
        Close(60, analysis.Equilibria[0].Energy);
    }

    [Fact]
    public void ASpentBudgetStillFindsTheMinimaButSaysSo()
    {
        var analysis = Reference("grid-3x3").Analyze(new() { Quantities = [] }, new() { Budget = 0.005 });
        var proved = Reference("grid-3x3").Evaluate("energy");
        Assert.False(analysis.Complete);
        Assert.Contains(analysis.Warnings, warning => warning.Contains("not proved"));
        Close(proved, analysis.Equilibria[0].Energy);
        Assert.InRange(analysis.Equilibria.Count, 25, 36);
    }

    [Fact]
    public void CopiesOfAMultistableCellShareOutTheirStates()
    {
        var array = Reference("snail-array")
            .With("alpha", 0.45)
            .With("phi", 0.49)
            .With("array.count", 4)
            .Minima("inductance", "minima");
        var single = Reference("snail-array")
            .With("alpha", 0.45)
            .With("phi", 0.49)
            .With("array.count", 1)
            .Minima("inductance")
            .Equilibria.Select(e => e.Quantities["inductance"] - 0.9e-9)
            .ToList();
        Assert.Equal([1, 4, 6, 4, 1], array.Equilibria.Select(e => e.Multiplicity));
        Assert.Equal(16, array.Equilibria[0].Quantities["minima"]);
        Close(
            Enumerable.Range(0, 5).Select(n => 0.9e-9 + (4 - n) * single[0] + n * single[1]),
            array.Equilibria.Select(e => e.Quantities["inductance"])
        );
    }

    [Fact]
    public void ThousandsOfUnequalElementsAreSolved()
    {
        var random = new Random(0);
        double[] sizes = [.. Enumerable.Range(0, 5000).Select(_ => random.Between(9e4, 11e4))];
        var circuit = Make(
            "port: [0, 5000]",
            [
                .. sizes.Select((size, i) => $"J{i}: junction {i} {i + 1} EJ: {Num(size)} GHz"),
                "F: junction 0 5000 EJ: 5 GHz, flux: 0.5 Phi0",
            ]
        );
        Close(1 / sizes.Sum(size => 1 / size) - 5, Assert.Single(circuit.Minima("u2").Equilibria).Quantities["u2"]);
    }

    [Fact]
    public void TheBarrierOfATiltedWashboardIncludesTheSourcesWork()
    {
        var circuit = Make("", "J: junction a b Ic: 1 uA", "I: current b a I: 0.6 uA");
        var barrier = circuit.Analyze(new() { Barriers = true }).Equilibria.Single().Barriers[0];
        Close(2 * circuit.GetParameter("J.EJ").Value * (0.8 - 0.6 * Math.Acos(0.6)), barrier.Height);
    }

    [Theory, InlineData("three-element-loop"), InlineData("flux-qubit")]
    public void TheBarrierBetweenTwoMinimaIsTheLowestSaddle(string name)
    {
        var all = Reference(name).With("phi", 0.495).Analyze(new() { MaxIndex = 1, Barriers = true }).Equilibria;
        Assert.Equal([1, 0], all.Take(2).Select(e => e.Barriers[0].To));
        Close(all.Take(2).Select(e => all[2].Energy - e.Energy), all.Take(2).Select(e => e.Barriers[0].Height));
    }

    [Fact]
    public void FollowingShowsHysteresisAtAnySpacing()
    {
        var circuit = Examples.Load("rf-squid");
        double edge = circuit.Minima().Loops[0].Multistable[0].To;
        var table = circuit.Sweep(
            [new("phi", [0, edge - 1e-4, edge + 1e-4, 1 - edge + 1e-4, 1 - edge - 1e-4])],
            ["current(J)"],
            SweepState.Follow
        );
        Assert.Equal([0, 0, 1, 1, 2], table["branch"].ToArray());
        Close(-table[1].Span[1], table[1].Span[3], 1e-8);
    }

    [Fact]
    public void FollowingAFluxoniumSlipsOneWellAtATime()
    {
        var table = Reference("fluxonium").Sweep([new("phi", 0, 6.3, 4)], ["phase(L)"], SweepState.Follow);
        Close(
            Reference("fluxonium").With("phi", 6.3).Minima("phase(L)").Equilibria.Max(e => e.Quantities["phase(L)"]),
            table[1].Span[3]
        );
    }

    [Fact]
    public void AllMinimaAreLabelledByBranch()
    {
        var table = Examples.Load("rf-squid").Sweep([new("phi", 0, 1, 101)], ["phase(L)"], SweepState.All);
        Assert.Equal(
            table["phase(L)"].ToArray().Zip(table["phi"].ToArray(), (x, phi) => x > 1e-9 || phi == 0 ? 0.0 : 1),
            table["branch"].ToArray()
        );
    }

    [Fact]
    public void TheCurveOfAChainIsThePapersParametricOne()
    {
        var table = Reference("three-element-loop").Curve(new() { Loop = true, Points = 41 });
        var free = table["free_phase"].ToArray();
        Close(
            free.Select(s => (s + Math.Sin(s) + Math.Asin(0.25 * Math.Sin(s))) / Math.Tau),
            table["flux"].ToArray(),
            1e-12,
            1e-12
        );
        Assert.Equal(0, table["stable"].Span[30]);
    }

    [Fact]
    public void TheCurveOfADipoleGoesRoundItsFolds()
    {
        var circuit = Reference("branched-arm");
        var table = circuit.Curve();
        double perGHz = circuit.GetParameter("J.Ic").Value / 20;
        for (int row = 0; row < table.RowCount; row++)
        {
            double phase = table["phase"].Span[row];
            double arm = table["current"].Span[row] / perGHz - 10 * (phase + 0.45 * Math.Tau);
            Close(arm, 20 * Math.Sin(phase - arm / 5), 0, 1e-7);
        }
        Assert.Contains(0.0, table["stable"].ToArray());
        Assert.InRange(table["phase"].Span[^1] - table["phase"].Span[0], 2 * Math.Tau - 1e-6, 2 * Math.Tau + 0.2);
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("branched-arm", "multivalued")]
    [InlineData("fluxonium", "f cannot be trusted")]
    [InlineData("snail-array", null)]
    [InlineData("snail-stray", null)]
    public void TheReportWarnsOnlyWhereItShould(string name, string? warning)
    {
        var warnings = Reference(name).Analyze(new() { Barriers = true }).Warnings;
        if (warning is null)
            Assert.Empty(warnings);
        else
            Assert.Contains(warnings, text => text.Contains(warning));
    }

    [Fact]
    public void EveryExampleIsSolvedAndProved() =>
        Assert.All(Examples.Names, name =>
            Assert.True(Examples.Load(name).Analyze() is { Complete: true, Equilibria.Count: > 0 }, name)
        );
}
