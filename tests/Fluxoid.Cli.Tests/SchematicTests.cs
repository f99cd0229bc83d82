namespace Fluxoid.Cli.Tests;

public class SchematicTests : CommandTest
{
    [Fact]
    public void TheDrawingIsTheLibrarysAndFollowsTheFlags()
    {
        var circuit = Circuit.Load(PathOf("snail.yaml"));
        Assert.Equal(circuit.ToSvg(), Run("fluxoid schematic snail.yaml").Output);
        Run("fluxoid schematic snail.yaml --set Ja.count=7 --port gnd,top -o snail.svg");
        Assert.Equal(circuit.With("Ja.count", 7).WithPort("gnd", "top").ToSvg(), Read("snail.svg"));
        Assert.Contains("Ja ×7", Read("snail.svg"));
    }

    [Fact]
    public void AnotherKindOfPictureIsRefused()
    {
        Assert.Contains("name it .svg", Run("fluxoid schematic snail.yaml -o snail.png", status: 2).Error);
        Assert.False(File.Exists(PathOf("snail.png")));
    }
}
