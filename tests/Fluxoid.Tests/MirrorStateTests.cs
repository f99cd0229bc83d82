namespace Fluxoid.Tests;

/// <summary>Where mirror images tie for the ground state over a range, rounding does not choose among them.</summary>
public class MirrorStateTests
{
    [Fact]
    public void ASquidAtHalfFluxKeepsItsCurrentsDirection()
    {
        var squid = Make(
            "parameters: {EJ: 50 GHz}",
            "J: junction a gnd EJ: EJ, C: 100 fF",
            "L: inductor a gnd EL: 10 GHz, flux: 0.5 Phi0"
        );

        // A level sends each point to the general solver.
        var table = squid.Sweep([new("EJ", 30, 60, 60)], ["current(J)", "level(1)"]);
        Assert.Single(table[1].ToArray().Select(Math.Sign).Distinct());
    }

    [Fact]
    public void AGridsVortexStaysInItsCell()
    {
        var across =
            from row in Enumerable.Range(0, 3)
            from column in Enumerable.Range(0, 2)
            select $"H{row}{column}: junction n{row}{column} n{row}{column + 1} Ic: 200 nA, flux: {row} * phi";
        var down =
            from row in Enumerable.Range(0, 2)
            from column in Enumerable.Range(0, 3)
            select $"V{row}{column}: junction n{row}{column} n{row + 1}{column} Ic: 200 nA";
        var grid = Make("parameters: {phi: 0.3 Phi0}", [.. across, .. down]);

        double[] currents = grid.Sweep([new("phi", 0.29, 0.37, 17)], ["current(H00)"])[1].ToArray();
        double[] steps = [.. currents.Zip(currents.Skip(1), (before, after) => after - before)];
        Assert.All(steps, step => Close(steps[0], step, 0.1));
    }
}
