using Fluxoid.Equilibria;

namespace Fluxoid.Tests;

/// <summary>Both sides of each size at which the library changes its method.</summary>
public class SizeSwitchTests
{
    private static IEnumerable<double> Summary(Analysis analysis) =>
        analysis.Equilibria.SelectMany(e => e.Quantities.Values.Append(e.Energy).Append(e.Index));

    /// <summary>A loop keeps its states' phases up to 64 branches, and makes them again beyond.</summary>
    [Theory, InlineData(63), InlineData(64), InlineData(2000)]
    public void AnInductorInPiecesActsAsAWhole(int pieces)
    {
        var whole = Loop(1);
        var cut = Loop(pieces);
        Assert.True(cut.Complete);
        Assert.Equal(5, whole.Equilibria.Count);
        Close(Summary(whole), Summary(cut));

        static Analysis Loop(int count) =>
            Make(
                    "port: [a, b]",
                    "J: junction a b EJ: 40 GHz",
                    $"L: inductor a b EL: {4 * count} GHz, count: {count}, flux: 0.1 Phi0"
                )
                .Everything("phase(J)", "phase(L)", "u2", "u3");
    }

    /// <summary>Lanes take a loop of up to 16 distinct shaped elements.</summary>
    [Theory, InlineData(16, true), InlineData(17, false)]
    public void ALoopOfManyKindsCarriesOneCurrent(int kinds, bool inLanes)
    {
        var laws = Enumerable.Range(0, kinds).Select(i => Formulas.Nanowire(i == 0 ? 10 : 400 + 10 * i, 0.5)).ToList();
        var circuit = Make(
            "parameters: {phi: 0 Phi0}",
            laws.Select((law, i) => $"W{i}: nanowire {i} {(i + 1) % kinds} {law.Values}{(i == 0 ? ", flux: phi" : "")}")
        );
        string[] phases = [.. laws.Select((_, i) => $"phase(W{i})")];
        Assert.Equal(inLanes, circuit.Compile(phases, ["phi"]).RunsInLanes);
        var table = circuit.Sweep([new("phi", 0.05, 0.45, 5)], phases);
        for (int row = 0; row < table.RowCount; row++)
        {
            double[] found = [.. phases.Select(name => table[name].Span[row])];
            Close(Math.Tau * table["phi"].Span[row], found.Sum());
            Assert.All(laws.Index(), each =>
                Close(laws[0].At(found[0]).Current, each.Item.At(found[each.Index]).Current)
            );
        }
    }

    /// <summary>Lanes fit a first guess for a loop of under 200 branches.</summary>
    [Theory, InlineData(198), InlineData(199)]
    public void ALongArrayObeysItsLoopEquation(int count)
    {
        var circuit = Make(
            "parameters: {phi: 0 Phi0}",
            "F: junction a b EJ: 1 GHz, flux: phi",
            $"A: junction b a EJ: 250 GHz, count: {count}"
        );
        var table = circuit.Sweep([new("phi", -0.49, 0.49, 40)], ["phase(F)"]);
        Close(
            table[0].ToArray(),
            table[1].ToArray().Select(s => (s + count * Math.Asin(Math.Sin(s) / 250)) / Math.Tau),
            1e-12
        );
    }

    /// <summary>
    /// An inductive ladder is one inductor to the junction at its end. With 1,350 inductors it has too many arms for
    /// the box search, and only convexity can prove it.
    /// </summary>
    [Theory, InlineData(450), InlineData(675)]
    public void ALadderWithAWeakJunctionIsProved(int rungs)
    {
        var analysis = Ladder(rungs, 1).Minima("phase(J)");
        Assert.True(analysis.Complete);
        Close(Summary(ReducedLadder(1).Minima("phase(J)")), Summary(analysis));
    }

    [Theory, InlineData(450), InlineData(675)]
    public void ALadderWithAStrongJunctionIsProvedOrSaysWhyNot(int rungs)
    {
        var analysis = Ladder(rungs, 60).Minima("phase(J)");
        Assert.Equal(2 * rungs < NetworkSolver.MostArms, analysis.Complete);
        Close(Summary(ReducedLadder(60).Minima("phase(J)")), Summary(analysis), 1e-8);
        Assert.Equal(analysis.Complete, analysis.Warnings.Count == 0);
        Assert.DoesNotContain(analysis.Warnings, warning => warning.Contains("budget"));
    }

    private static Circuit Ladder(int rungs, double ej) =>
        Make(
            "",
            Enumerable
                .Range(0, rungs)
                .SelectMany(i =>
                    new[] { $"S{i}: inductor n{i} n{i + 1} EL: 20 GHz", $"R{i}: inductor n{i + 1} g EL: 20 GHz" }
                )
                .Append($"J: junction n0 g EJ: {Num(ej)} GHz, flux: 0.4 Phi0")
        );

    /// <summary>A long ladder of equal inductors has the golden ratio times their inductance.</summary>
    private static Circuit ReducedLadder(double ej) =>
        Make("", "L: inductor a b EL: 40 GHz / (1 + sqrt(5))", $"J: junction a b EJ: {Num(ej)} GHz, flux: 0.4 Phi0");

    [Theory, InlineData(NetworkSolver.MostNonlinearArms), InlineData(NetworkSolver.MostNonlinearArms + 1)]
    public void ManyWeakJunctionsInParallelActAsTheirSum(int junctions)
    {
        double[] energies = [.. Enumerable.Range(0, junctions).Select(i => 1 + i / 1000.0)];
        const string Shunt = "L: inductor a b EL: 500 GHz, flux: 0.3 Phi0";
        var apart = Make("", energies.Select((ej, i) => $"J{i}: junction a b EJ: {Num(ej)} GHz").Append(Shunt))
            .Minima("phase(L)");
        Assert.True(apart.Complete);
        Close(
            Summary(Make("", Shunt, $"J: junction a b EJ: {Num(energies.Sum())} GHz").Minima("phase(L)")),
            Summary(apart)
        );
    }

    /// <summary>A small basis is diagonalised densely, and a large one by Davidson's method.</summary>
    [Theory, InlineData(3, true), InlineData(60, false)]
    public void SeparateIslandsHaveTheSumsOfTheirLevels(double ej, bool dense)
    {
        string first = $"A: junction a g EJ: {Num(ej)} GHz, EC: 5 GHz / {Num(ej)}";
        string second = $"B: junction b g EJ: {Num(1.1 * ej)} GHz, EC: 6 GHz / {Num(ej)}";
        var options = new SpectrumOptions { Levels = 5, Method = SpectrumMethod.Exact };
        var sums =
            from a in Make("", first).Spectrum(options).Levels
            from b in Make("", second).Spectrum(options).Levels
            select a + b;
        var both = Make("", first, second).Spectrum(options);
        Close(sums.Order().Take(5), both.Levels, 1e-6);
        Assert.True(dense == both.BasisSize <= 160, $"the basis has {both.BasisSize} states");
    }
}
