using System.Text.Json;

namespace Fluxoid.Cli.Tests;

public sealed class TableTests : CommandTest
{
    [Fact]
    public void RangesTakeUnitsAndMakeAGrid()
    {
        var outcome = Run("fluxoid sweep snail.yaml --over Ic=500nA:2uA:2 --over phi=-0.25:0.25:3 -q f");
        Assert.Equal("Ic [uA],phi [Phi0],f [GHz]", outcome.Lines[0]);
        Assert.Equal(
            [(0.5, -0.25), (0.5, 0), (0.5, 0.25), (2, -0.25), (2, 0), (2, 0.25)],
            outcome.Rows.Select(row => (row[0], row[1]))
        );
        Assert.Equal(2 * outcome.Rows[0][2], outcome.Rows[3][2], 1e-9); // f goes as the root of Ic
    }

    [Fact]
    public void WithoutQuantitiesTheHamiltonianIsSwept() =>
        Assert.Equal(
            "phi [Phi0],f [GHz],g3 [GHz],g4 [GHz],kerr [GHz],phi_zpf [rad]",
            Run("fluxoid sweep snail.yaml --over phi=0:1:2").Lines[0]
        );

    [Fact]
    public void TheFormatFollowsTheExtensionUnlessGiven()
    {
        const string Sweep = "fluxoid sweep snail.yaml --over phi=0:1:1e1 -q f";
        Run($"{Sweep} -o a.JSON && {Sweep} -o b.npy && {Sweep} -o c.json --format csv");
        Assert.Equal(10, JsonElement.Parse(Read("a.JSON")).GetProperty("rows").GetArrayLength());
        Assert.Contains("'shape': (10, 2)", Read("b.npy"));
        Assert.StartsWith("phi [Phi0],f [GHz]\n", Read("c.json"));
    }

    [Fact]
    public void StatesDifferWhereThereAreTwoMinima()
    {
        const string Sweep = "fluxoid sweep rf-squid.yaml --over phi=0:0.55:12 -q energy --state";
        var all = Run($"{Sweep} all").Rows[^2..];
        Assert.Equal(all[0][1], Run($"{Sweep} ground").Rows[^1][1], 1e-6);
        Assert.Equal(all[1][1], Run($"{Sweep} follow").Rows[^1][1], 1e-6);
        Assert.True(all[1][1] > all[0][1] + 1);
    }

    [Fact]
    public void TheCurveOfALoopFoldsBack()
    {
        var outcome = Run("fluxoid curve rf-squid.yaml --loop --points 51 --turns 1");
        Assert.Equal("flux [Phi0],current [A],energy [GHz],stable,free_phase [rad]", outcome.Lines[0]);
        Assert.Equal(51, outcome.Rows.Length);
        Assert.Equal(Math.PI, outcome.Rows[^1][4], 1e-12);
        Assert.Equal([0, 1], outcome.Rows.Select(row => row[3]).Distinct().Order());
        Assert.Equal("phase", Run("fluxoid curve transmon.yaml --json").Json.GetProperty("columns")[0].GetString());
    }

    [Fact]
    public void ACurvesQuantitiesFollowItsOwnColumns()
    {
        const string Curve = "fluxoid curve rf-squid.yaml --loop --points 51";
        var outcome = Run($"{Curve} -q 'phase(J)' -q f --plot curve.svg");
        Assert.EndsWith(",free_phase [rad],phase(J) [rad],f [GHz]", outcome.Lines[0]);
        Assert.All(Run(Curve).Lines.Zip(outcome.Lines), pair => Assert.StartsWith(pair.First + ",", pair.Second));
        Assert.Contains("phase(J)", Read("curve.svg"));
    }
}
