namespace Fluxoid.Tests;

public class ScqubitsTests
{
    public const string Fluxonium =
        "# made for this test\nbranches:\n- [\"JJ\", 0, 1, EJ=8.9, 2.5]\n- [L, 0, 1, EL = 0.5 GHz]  # "
        + "closes the loop\n";

    [Fact]
    public void FluxSitsOnTheClosureBranchWithScqubitsSign()
    {
        var circuit = Circuit.Parse(Fluxonium).With("Phi1", 0.33).WithPort("1", "0");
        Assert.Equal(["EJ", "EL", "Phi1"], circuit.Parameters.Select(parameter => parameter.Name));
        Close(
            Reference("fluxonium").Minima("g3", "phase(L)").Equilibria[0].Quantities.Values,
            circuit.Minima("g3", "phase(B1)").Equilibria[0].Quantities.Values
        );
    }

    [Theory]
    [InlineData("JJ 0 1, JJ 1 2, JJ 2 3, JJ 3 0", "B2")]
    [InlineData("L 0 1, JJ 0 1, JJ 1 0", "B1 B2")]
    [InlineData("JJ 1 5, JJ 5 6, L 6 2, JJ 2 5, C 1 2, JJ 7 8, L 8 7", "B1 B6")]
    [InlineData("L 0 1, L 0 1", "")]
    public void ClosuresFollowScqubitsTree(string branches, string closures)
    {
        var circuit = Circuit.Parse(
            string.Concat(
                branches
                    .Split(", ")
                    .Select(branch => $"- [{branch.Replace(" ", ", ")}, 10{(branch[0] == 'J' ? ", 1" : "")}]\n")
            )
        );
        Assert.Equal(
            closures,
            string.Join(
                ' ',
                circuit
                    .Elements.Where(e => e.Values.ContainsKey("flux"))
                    .OrderBy(e => e.Values["flux"])
                    .Select(e => e.Name)
            )
        );
    }

    [Fact]
    public void UnitsBecomeGigahertz()
    {
        var circuit = Circuit.Parse(
            "nodes: 1\nbranches:\n- ['JJ2', 0, 1, a=10nA, b=40ueV, c=1fF, Q_cap=1e6,]\n- [L, 0, 1, d=10nH]\n- "
                + "[C, 1, 0, .01]"
        );
        Close(
            [4.966835107766756, 9.671956968339673, 19.370229324659125, 16.34615128067812, 0],
            circuit.Parameters.Select(parameter => parameter.Value),
            1e-13
        );
    }

    [Fact]
    public void MutualInductanceIsExact()
    {
        var circuit = Circuit.Parse("- [L, 0, 1, 1]\n- [C, 0, 1, 1]\n- [L, 0, 2, 1]\n- [C, 0, 2, 1]\n- [ML, 0, 2, 10]");
        Close([2.69680, 2.98142], [circuit.Evaluate("mode(1)"), circuit.Evaluate("mode(2)")], 2e-6);
    }

    [Theory]
    [InlineData("- [JJ, 0, 1, 10]", "ECJ")]
    [InlineData("- [JJ, 0, 1, 10,5, 1]", "decimals")]
    [InlineData("- [JJ, 0, 1, EJ, 1]", "never given a value")]
    [InlineData("- [JJ, 0, 1, 2 fF, 1]", "position")]
    [InlineData("- [JJs, 0, 1, 2, 1]", "unknown branch type")]
    [InlineData("- [C, 0, 1, 1] - [L, 0, 1, 1]", "one branch")]
    public void AWrongBranchNamesItsLine(string line, string cause)
    {
        var error = Assert.Throws<InputException>(() => Circuit.Parse("branches:\n" + line));
        Assert.True(error.Line == 2 && error.Message.Contains(cause), error.Message);
    }

    [
        Theory,
        InlineData("snail-array"),
        InlineData("grid-2x2"),
        InlineData("coupled-rf-squids"),
        InlineData("harmonics-loop"),
        InlineData("zero-pi"),
        InlineData("dc-squid")
    ]
    public void AnExportHasTheSameMinimaOnceItsFluxesAreSet(string name)
    {
        var export = Reference(name).ToScqubits();
        var back = Circuit
            .Parse(export.Text)
            .With(export.Fluxes.Select(pair => KeyValuePair.Create(pair.Key, Num(pair.Value))));
        Close(
            Reference(name).Minima("mode(1)").Equilibria.SelectMany(e => new[] { e.Energy, e.Quantities["mode(1)"] }),
            back.Minima("mode(1)").Equilibria.SelectMany(e => new[] { e.Energy, e.Quantities["mode(1)"] })
        );
        Assert.Contains(export.Warnings, warning => warning.Contains("Phi1"));
    }

    [Theory, InlineData("nanowire-snail", ": W"), InlineData("biased-squid", ": bias")]
    public void WhatTheFormatCannotHoldIsRefusedByName(string name, string element) =>
        Assert.EndsWith(element, Assert.Throws<InputException>(Reference(name).ToScqubits).Message);
}
