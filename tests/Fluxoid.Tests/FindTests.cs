namespace Fluxoid.Tests;

public class FindTests
{
    private static double[] Roots(Circuit circuit, string condition, double from, double to) =>
        [.. circuit.Find(condition, "phi", from, to).Roots.Select(root => root.Value)];

    [Theory, InlineData(0.33), InlineData(0.333), InlineData(0.33333), InlineData(0.333333)]
    public void RootsThatCrowdAtHalfFluxAreAllFound(double alpha)
    {
        var snail = Reference("snail").With("alpha", alpha);
        double[] roots = Roots(snail, "kerr = 0", 0.013, 0.97);
        Assert.Equal(2, roots.Length);
        Close(1 - roots[0], roots[1], 1e-12);
        double gap = 0.5 - roots[0];
        Assert.True(
            snail.With("phi", 0.5 - 1.01 * gap).Evaluate("kerr") < 0
                && snail.With("phi", 0.5 - 0.99 * gap).Evaluate("kerr") > 0
        );
    }

    [Fact]
    public void ATouchIsARoot()
    {
        var snail = Reference("snail");
        var root = Assert.Single(
            snail.Find($"f = {Num(snail.With("phi", 0).Evaluate("f"))} GHz", "phi", -0.31, 0.4, ["kerr"]).Roots
        );
        Assert.True(root.Touches);
        Close([0, snail.With("phi", 0).Evaluate("kerr")], [root.Value, root.Quantities["kerr"]], 1e-9, 1e-9);
        Close([0.408912098312469], Roots(snail, "g4^2 = 0", 0, 0.5), 1e-8);
        Close([0.408912098312469], Roots(snail, "abs(g4) = 0", 0, 0.5), 1e-8);
    }

    [Fact]
    public void ANearMissIsNot() =>
        Assert.Empty(
            Roots(
                Reference("snail"),
                $"f = {Num(Reference("snail").With("phi", 0).Evaluate("f") + 1e-8)} GHz",
                -0.31,
                0.4
            )
        );

    [Fact]
    public void PolesAndJumpsAreNotRoots()
    {
        Assert.Empty(Roots(Reference("snail"), "1 / g4 = 0", 0, 0.5));
        Close([0, 1], Roots(Reference("three-element-loop"), "current(F) = 0", 0, 1), 0, 1e-12);
        Assert.Empty(Roots(Reference("three-element-loop"), "d(energy, phi) = 0", 0.1, 0.9));
    }

    /// <summary>The narrow gap falls between the samples, and only the search for the root meets it.</summary>
    [Theory, InlineData(1e-3), InlineData(1e-9)]
    public void ACrossingWithNoValueIsToldAndAPoleWithNoneIsNot(double halfWidth)
    {
        string distance = "(phi / Phi0 - 0.3)";
        string gap = $"sqrt(abs({distance}) - {Num(halfWidth)})";
        var snail = Reference("snail");

        var crossing = snail.Find($"{distance} * (1 + 1e-12 * {gap}) = 0", "phi", 0, 0.5);
        Assert.Empty(crossing.Roots);
        Assert.Contains(crossing.Warnings, warning =>
            warning.StartsWith("at phi = 0.3 Phi0, a solution may be missing")
        );

        var pole = snail.Find($"(1 + 1e-12 * {gap}) / {distance} = 0", "phi", 0, 0.5);
        Assert.Empty(pole.Roots);
        Assert.DoesNotContain(pole.Warnings, warning => warning.Contains("may be missing"));
    }

    [Fact]
    public void RootsAtTheEndsAndOverManyPeriodsCountOnce() =>
        Close(
            Enumerable.Range(0, 81).Select(i => i / 2.0),
            Roots(Reference("snail"), "d(f, phi) = 0", 0, 40),
            0,
            1e-10
        );

    [Fact]
    public void AConditionThatAlwaysHoldsIsRefused() =>
        Assert.Throws<NoAnswerException>(() => Reference("transmon").Find("g3 = 0", "EJ", 10, 20));

    [Fact]
    public void NetworksAndLevelsCanBeSearched()
    {
        var ats = Reference("ats");
        var root = Assert.Single(
            ats.Find("f = 7 GHz", "sigma", 0.1, 0.2).Roots.Concat(ats.Find("f = 7 GHz", "sigma", 0.2, 0.245).Roots)
        );
        Close(7, ats.With("sigma", root.Value).Evaluate("f"), 1e-12);
        Close([0, 0.5, 1], Roots(Reference("fluxonium"), "d(level(1), phi) = 0", -0.1, 1.07), 0, 1e-6);
    }
}
