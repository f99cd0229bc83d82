namespace Fluxoid.Tests;

/// <summary>A zero inductance is a short, and a zero EJ or capacitance is left out, at any point of a sweep.</summary>
public class ZeroTests
{
    private const string Head = "parameters: {Ls: 0.2 nH, EJ: 30 GHz, Cj: 20 fF}\nport: [a, g]";
    private const string Shunt = "C: capacitor a g C: 300 fF";
    private const string Arm = "A: junction a g EJ: 100 GHz";

    private static readonly string[] Asked = ["f", "g3", "kerr", "energy", "current(A)", "mode(1)"];

    private static Circuit Whole =>
        Make(Head, Shunt, Arm, "L: inductor a b L: Ls, flux: 0.2 Phi0", "J: junction b g EJ: EJ, C: Cj");

    [Theory]
    [InlineData(SweepState.Ground)]
    [InlineData(SweepState.All)]
    [InlineData(SweepState.Follow)]
    public void AZeroInductanceIsAShortThatKeepsItsFlux(SweepState state)
    {
        var table = Whole.Sweep([new("Ls", 0, 0.2, 3)], [.. Asked, "current(L)", "phase(L)"], state);
        var joined = Make(Head, Shunt, Arm, "J: junction a g EJ: EJ, C: Cj, flux: 0.2 Phi0")
            .Minima([.. Asked, "current(J)"])
            .Equilibria[0]
            .Quantities;
        Close(joined.Values.Append(0), Row(table, 0).Take(Asked.Length + 2), 1e-9, 1e-18);
        Close(Whole.Minima(Asked).Equilibria[0].Quantities.Values, Row(table, 2).Take(Asked.Length));
    }

    [Fact]
    public void AZeroJunctionIsLeftOutButKeepsItsCapacitance()
    {
        var without = Make(Head, Shunt, Arm, "L: inductor a b L: Ls", "J: capacitor b g C: Cj");
        Close(
            without.Minima(Asked).Equilibria[0].Quantities.Values,
            Row(Whole.Sweep([new("EJ", 0, 30, 4)], Asked), 0),
            1e-9,
            1e-15
        );
    }

    [Fact]
    public void AZeroCapacitanceTakesItsModeAway()
    {
        var table = Whole.Sweep([new("Cj", 0, 20, 3)], ["modes", "mode(2)"]);
        Assert.Equal([1, 2, 2], table["modes"].ToArray());
        Assert.Equal([false, true, true], table["mode(2)"].ToArray().Select(double.IsFinite));
        Assert.StartsWith("at Cj = 0 fF, there is no mode 2", Assert.Single(table.Warnings));
    }

    [Fact]
    public void AValueMayBeZeroByCancelling()
    {
        var squid = Make(
            "parameters: {d: 0.5}\nport: [a, g]",
            Shunt,
            "A: junction a g EJ: 50 GHz * (1 + d)",
            "B: junction a g EJ: 50 GHz * (1 - d), flux: 0.3 Phi0"
        );
        Close(100, squid.Sweep([new("d", 0, 1, 5)], ["u2"])["u2"].Span[4]);
    }

    [Fact]
    public void AQuantityThatTheZeroRemovesHasNoValueAndSaysWhy()
    {
        var table = Reference("snail").Sweep([new("C", 0, 1000, 3)], ["u2", "f"]);
        Assert.Equal(table["u2"].Span[1], table["u2"].Span[0], 1e-9);
        Assert.True(double.IsNaN(table["f"].Span[0]));
        Assert.Contains("f needs a capacitance", Assert.Single(table.Warnings));
    }

    [Fact]
    public void NothingIsDifferentiatedByAValueThatTookItsElementOut()
    {
        var slopes = Whole.With("EJ", 0).Differentiate("u2", ["EJ", "A.EJ"]);
        Assert.True(double.IsNaN(slopes.Gradient[0]));
        Close(1, slopes.Gradient[1]);
        Assert.Contains("no derivative by EJ", Assert.Single(slopes.Warnings));
    }

    private static IEnumerable<double> Row(Table table, int row) =>
        Enumerable.Range(1, table.Columns.Count - 1).Select(column => table[column].Span[row]);
}
