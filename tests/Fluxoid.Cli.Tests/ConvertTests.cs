namespace Fluxoid.Cli.Tests;

public class ConvertTests : CommandTest
{
    [Fact]
    public void AMatrixBecomesACircuitWithTheGroundThatIsNamed()
    {
        Write("chip.txt", "C Units:pF\nCapacitance Matrix\n\tpad\tplane\npad\t0.0805\t-0.07\nplane\t-0.07\t0.3\n");
        var named = Run("fluxoid convert chip.txt --ground plane");
        Assert.Empty(named.Error);
        Assert.Contains("  C_pad_plane: {type: capacitor, nodes: [pad, plane], C: 80.5 fF}", named.Lines);
        Assert.Contains("the ground is infinity", Run("fluxoid convert chip.txt").Error);
        Assert.Contains("not a capacitance matrix", Run("fluxoid convert snail.yaml --ground gnd", status: 2).Error);
    }
}
