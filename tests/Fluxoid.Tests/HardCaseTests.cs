namespace Fluxoid.Tests;

/// <summary>Inputs at the edge of a proof or a limit. Most once gave a wrong answer, or none.</summary>
public class HardCaseTests
{
    private const string Quartic = "J: junction a b EJ: 40 GHz, EJ2: -10 GHz";

    private static Circuit RfSquid(double ej, double flux) =>
        Make(
            $"parameters: {{phi: {Num(flux)} Phi0}}\nport: [a, b]",
            $"J: junction a b EJ: {Num(ej)} GHz, EC: 0.1 GHz",
            "L: inductor a b EL: 1 GHz, flux: phi"
        );

    /// <summary>Its critical current is 30√3 GHz, or 104.6 nA.</summary>
    [Theory, InlineData(80, 1), InlineData(82, 1), InlineData(90, 1), InlineData(104.6, 1), InlineData(104.7, 0)]
    public void AQuarticJunctionCarriesUpToItsCriticalCurrent(double nanoamperes, int minima)
    {
        var analysis = Make("", Quartic, $"I: current b a I: {Num(nanoamperes)} nA").Minima("current(J)");
        Assert.True(analysis.Complete);
        Close(
            Enumerable.Repeat(nanoamperes * 1e-9, minima),
            analysis.Equilibria.Select(e => e.Quantities["current(J)"])
        );
    }

    [Fact]
    public void ASourceAtTheCriticalCurrentLeavesOneFold()
    {
        var circuit = Make(
            "",
            "A: junction a b EJ: 10 GHz, flux: 0.5 Phi0",
            "B: junction b a EJ: 20 GHz",
            $"I: current b a I: {Num(10 * AmperesPerGHz)} A"
        );
        Assert.True(Assert.Single(circuit.Everything().Equilibria).Degenerate);
    }

    [Fact]
    public void AVeryFlatWellIsNotSplitByRounding()
    {
        var circuit = Make(
            "",
            "A: junction 1 0 EJ: 20 GHz, EJ2: -5 GHz",
            "B: junction 2 1 EJ: 20 GHz",
            "C: junction 2 0 EJ: 20 GHz, EJ2: 5 GHz",
            "D: junction 0 1 EJ: 20 GHz, flux: 0.5 Phi0",
            $"K: inductor 1 2 EL: 20 GHz, Istar: {Num(40 * AmperesPerGHz)} A"
        );
        Assert.True(Assert.Single(circuit.Everything().Equilibria, e => e.Index == 0).Degenerate);
    }

    [Fact]
    public void StatesBesideAFlatOneAreEachListedOnce()
    {
        var circuit = Make(
            "",
            "A: junction 1 0 EJ: 20 GHz, flux: 0.5 Phi0",
            "L: inductor 2 1 EL: 10 GHz",
            "B: junction 2 0 EJ: 20 GHz, flux: 0.5 Phi0",
            "C: junction 1 2 EJ: 20 GHz, flux: 0.5 Phi0",
            "D: junction 0 1 EJ: 20 GHz, EJ2: 5 GHz"
        );
        var energies = circuit.Everything().Equilibria.Select(e => e.Energy).ToList();
        Close([76.52792688697, 76.52792688697], energies.Where(energy => energy < 79), 1e-12);

        // At this saddle node 0 has no curvature of its own.
        Assert.Single(energies, energy => Math.Abs(energy - 120) < 1e-6);
    }

    [Fact]
    public void AQuarticJunctionInOneLoopHasAllItsMinima()
    {
        var analysis = Make("", Quartic, "L: inductor a b EL: 5 GHz, flux: 0.3 Phi0").Minima();
        Assert.True(analysis.Complete);
        Close([4.616, 33.07, 128.3, 227.15], analysis.Equilibria.Select(e => e.Energy), 1e-3);
    }

    [Fact]
    public void TwoFlatWellsAreListedOnceEach()
    {
        var analysis = Make("", "J: junction a b EJ: 0, EJ2: 4 GHz, EJ4: -1 GHz").Minima("phase(J)");
        Assert.False(analysis.Complete);
        Assert.Equal([true, true], analysis.Equilibria.Select(e => e.Degenerate));
        Close([0, Math.PI], analysis.Equilibria.Select(e => Math.Abs(e.Quantities["phase(J)"])).Order(), 0, 1e-3);
    }

    [Fact]
    public void ARingOfTwelveHarmonicJunctionsListsTrueMinimaAndOwnsUpToAnyDoubt()
    {
        var laws = Enumerable.Range(0, 12).Select(i => Formulas.Junction(40 + i, 16)).ToList();
        var ring = Make("", laws.Select((law, i) => $"J{i}: junction {i} {(i + 1) % 12} {law.Values}"));
        var analysis = ring.Analyze(
            new() { Quantities = [.. laws.Select((_, i) => $"phase(J{i})")] },
            new() { Budget = 0.02 }
        );
        Assert.Equal(analysis.Complete, analysis.Warnings.Count == 0);
        Close(0, analysis.Equilibria[0].Energy, 0, 1e-9);
        foreach (var state in analysis.Equilibria)
        {
            var locals = laws.Select((law, i) => law.At(state.Quantities[$"phase(J{i})"])).ToList();
            Assert.All(locals, local => Close(locals[0].Current, local.Current, 0, 1e-7));
            Close(0, Math.IEEERemainder(state.Quantities.Values.Sum(), Math.Tau), 0, 1e-8);
            int downhill = locals.Count(local => local.Curvature < 0);
            Assert.True(downhill == 0 || (downhill == 1 && locals.Sum(local => 1 / local.Curvature) < 0));
        }
    }

    [Fact]
    public void ASaddleWithAZeroDiagonalHasItsIndex()
    {
        // At phases π and π each node's own curvature is 0, and the eigenvalues are ±20 GHz.
        var analysis = Make(
                "",
                "A: junction a g EJ: 20 GHz",
                "B: junction b g EJ: 20 GHz",
                "L: inductor a b EL: 40 GHz / 3",
                "K: inductor a b EL: 20 GHz / 3"
            )
            .Everything();
        Assert.True(analysis.Complete);
        Assert.Equal(1, Assert.Single(analysis.Equilibria, e => Math.Abs(e.Energy - 80) < 1e-9).Index);
        Assert.Equal(0, analysis.Equilibria.Sum(e => e.Index % 2 == 0 ? 1 : -1));
    }

    /// <summary>With EJ = 2 EL the fold is at s = 2π/3, where the flux is 2π/3 + √3.</summary>
    [
        Theory,
        InlineData(-1e-9),
        InlineData(-1e-13),
        InlineData(-2e-16),
        InlineData(0),
        InlineData(2e-16),
        InlineData(1e-13),
        InlineData(1e-9)
    ]
    public void AFluxWithinRoundingOfAFoldIsNotProvedWrongly(double past)
    {
        var analysis = RfSquid(2, 1.0 / 3 + Math.Sqrt(3) / Math.Tau + past).Minima();
        if (Math.Abs(past) < 1e-15)
            Assert.False(analysis.Complete);
        if (Math.Abs(past) >= 1e-9)
            Assert.True(analysis.Complete);
        if (analysis.Complete)
            Assert.Equal(past < 0 ? 2 : 1, analysis.Equilibria.Count);
    }

    /// <summary>At π the curvature is 4 EJ2 - EJ + EL, so a fold sets in as EJ2 falls below 2.5 GHz.</summary>
    [Theory, InlineData(2.5001), InlineData(2.4999), InlineData(2.499999)]
    public void LanesFindTheGroundStateAtAFoldsOnset(double ej2)
    {
        var circuit = Make(
            "parameters: {phi: 0 Phi0}",
            $"J: junction a b EJ: 50 GHz, EJ2: {Num(ej2)} GHz",
            "L: inductor a b EL: 40 GHz, flux: phi"
        );
        double[] fluxes = [0.3, 0.4999, 0.5 - 1e-9, 0.5 - 1e-12];
        Close(
            fluxes.Select(phi => circuit.With("phi", phi).Minima("phase(J)").Equilibria[0].Quantities["phase(J)"]),
            circuit.Sweep([new("phi", fluxes)], ["phase(J)"])[1].ToArray(),
            1e-6
        );
    }

    [Fact]
    public void ANearlyPerfectMutualWarnsAndKeepsSomeDigits()
    {
        // In parallel, two equal coupled inductors have the inductance L (1 + k) / 2.
        const string Junction = "J: junction a b EJ: 30 GHz, flux: 0.4 Phi0";
        var coupled = Make(
                "",
                Junction,
                "A: inductor a b EL: 10 GHz",
                "B: inductor a b EL: 10 GHz",
                "M: mutual A B k: 0.999999999"
            )
            .Minima();
        var single = Make("", Junction, "A: inductor a b EL: 20 GHz / 1.999999999").Minima();
        Assert.Contains(coupled.Warnings, warning => warning.Contains("nearly singular"));
        Close(single.Equilibria.Select(e => e.Energy), coupled.Equilibria.Select(e => e.Energy), 1e-5);
    }

    [Fact]
    public void MirrorStatesAreBothFoundWhenTheBudgetIsSpent()
    {
        var circuit = Make(
            "",
            "J: junction a b EJ: 30 GHz",
            "K: junction a b EJ: 5 GHz",
            "L: inductor a b EL: 10 GHz, flux: 0.5 Phi0"
        );
        var spent = circuit.Analyze(new() { Quantities = ["phase(L)"] }, new() { Budget = 1e-9 });
        Assert.False(spent.Complete);
        Close(Phases(circuit.Minima("phase(L)")), Phases(spent));

        static IEnumerable<double> Phases(Analysis analysis) =>
            analysis.Equilibria.Select(e => e.Quantities["phase(L)"]).Order();
    }

    [Fact]
    public void AGroundStateSweepDoesNotNeedAMillionWells()
    {
        var table = RfSquid(1e6, 0).Sweep([new("phi", 0, 0.4, 3)], ["mode(1)"]);
        Close(Enumerable.Repeat(Math.Sqrt(0.8 * (1e6 + 1)), 3), table[1].ToArray());
    }

    [Fact]
    public void ACountOfMinimaThatOverflowsIsExplainedAndIsMultistable()
    {
        var cells = Reference("twin-wells").With("Q.count", 1100);
        var table = cells.Sweep([new("X.L", [1e-12])], ["minima"]);
        Assert.False(double.IsFinite(table[1].Span[0]));
        Assert.Contains(table.Warnings, warning => warning.Contains("minima"));
        var spreads = new Dictionary<string, string> { ["X.L"] = "1%" };
        var study = new ToleranceStudy(
            cells,
            new()
            {
                Spreads = spreads,
                Quantities = ["energy"],
                Samples = 8,
            }
        );
        Assert.Equal(1, study.Run().Multistable);
    }

    [Fact]
    public void OverlappingPartsOfAToleranceRunAreRefused()
    {
        var spreads = new Dictionary<string, string> { ["Ic"] = "1%" };
        var study = new ToleranceStudy(Reference("snail"), new() { Spreads = spreads, Samples = 100 });
        var half = study.RunPart(0, 50);
        Assert.Throws<InputException>(() => study.Combine([half, half]));
        Assert.Throws<InputException>(() => study.Combine([half, study.RunPart(49, 50)]));
        Assert.Equal(100, study.Combine([study.RunPart(50, 50), half]).Samples);
    }

    [Theory, InlineData(double.NaN), InlineData(-1)]
    public void ABudgetThatIsNegativeOrNoNumberIsRefused(double budget) =>
        Assert.Throws<InputException>(() => Reference("ats").Analyze(run: new() { Budget = budget }));

    [Theory, InlineData("snail"), InlineData("ats")]
    public void AFluxTooLargeToHaveAPhaseIsRefused(string example)
    {
        var circuit = Examples.Load(example);
        string flux = circuit.Parameters.First(parameter => parameter.Unit == "Phi0").Name;
        Assert.Contains("flux", Assert.Throws<InputException>(() => circuit.With(flux, 1e17).Analyze()).Message);
    }

    [Fact]
    public void FourHundredThousandCopiesActAsAnInductor()
    {
        var array = Reference("snail").With("phi", 0.2).With("Ja.count", 400_000);
        double inductive = array.GetParameter("Ja.EJ").Value / 400_000;
        Close(0.5 * inductive * Math.Pow(0.2 * Math.Tau, 2), array.Evaluate("energy", Quietly), 1e-4);
    }

    [Theory]
    [InlineData("-(phi * 2147483648) ** min(-(1e308), .5 ^ 1)")]
    [InlineData("(1 GHz) ^ 1e300")]
    [InlineData("(1 nA) ^ 60")]
    [InlineData("((1 GHz) ^ 1e200) ^ 1e200 / ((1 GHz) ^ 1e200) ^ 1e200")]
    [InlineData("(1 nA) ^ 30 * (1 nA) ^ 30")]
    public void AUnitRaisedOutOfRangeIsRefused(string value)
    {
        var error = Assert.Throws<InputException>(() => Make($"parameters: {{phi: 0.3 Phi0, x: '{value}'}}", Quartic));
        Assert.Contains("power", error.Message);
    }
}
