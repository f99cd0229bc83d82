using System.Text;
using System.Text.Json;

namespace Fluxoid.Cli.Tests;

/// <summary>A file holds what its name says, in an encoding that its readers understand.</summary>
public sealed class FileFormatTests : CommandTest
{
    private const string Sweep = "fluxoid sweep snail.yaml --over phi=0:1:3 -q f";
    private const string GreekSweep = "fluxoid sweep greek.yaml --over Φ=0:0.45:10 -q f";

    public FileFormatTests() => Write("greek.yaml", Examples.Text("snail").Replace("phi", "Φ"));

    [Theory]
    [InlineData(Sweep)]
    [InlineData($"{Sweep} --state all")]
    [InlineData($"{Sweep} --plot plot.svg")]
    [InlineData("fluxoid curve snail.yaml --points 5")]
    public void TsvIsCsvWithTabs(string line)
    {
        string expected = Run(line).Output.Replace(',', '\t');
        Assert.Contains('\t', expected);
        Assert.Equal(expected, Run($"{line} --format tsv").Output);
        Run($"{line} -o out.TSV");
        Assert.Equal(expected, Read("out.TSV"));
    }

    [Theory]
    [InlineData("out.xlsx", ".csv")]
    [InlineData("out.XLS", ".csv")]
    [InlineData("out.npz", ".npy")]
    [InlineData("out.mat", ".npy")]
    [InlineData("out.h5", ".npy")]
    [InlineData("out.parquet", ".npy")]
    [InlineData("out.csv.gz", "pipe")]
    [InlineData("out.pdf", "--plot")]
    public void ATableIsRefusedUnderAnotherFormatsName(string name, string advice)
    {
        // The sweep would take hours, so its refusal comes before the work.
        AssertRefused("sweep snail.yaml --over phi=0:1:1e10 -o", name, advice);
        AssertRefused("curve snail.yaml --format csv -o", name, advice);
    }

    [Theory]
    [InlineData("analyze snail.yaml -o", "out.png", ".txt")]
    [InlineData("analyze snail.yaml --json -o", "out.xlsx", ".json")]
    [InlineData("find snail.yaml --where 'kerr = 0' --over phi=0:1 -o", "out.mat", ".json")]
    [InlineData("spectrum transmon.yaml -o", "out.npy", ".json")]
    [InlineData("spectrum transmon.yaml -o", "out.svg", "--plot")]
    [InlineData("spectrum transmon.yaml --plot", "out.jpg", ".png or .svg")]
    [InlineData("tolerance snail.yaml --spread Ic=1% --samples 1e12 -o", "out.h5", ".json")]
    [InlineData("design design.yaml --write", "out.pdf", ".yaml")]
    [InlineData("fit fit.yaml --write", "out.xlsx", ".yaml")]
    [InlineData("convert snail.yaml -o", "out.png", ".yaml")]
    [InlineData("example -o", "out.docx", "name an example")]
    public void SoIsEveryOtherOutput(string arguments, string name, string advice)
    {
        WriteDesign();
        WriteFit();
        AssertRefused(arguments, name, advice);
    }

    [Theory]
    [InlineData("sweep snail.yaml --over phi=0:1:3 -q f -o", "out.yaml", ".tsv")]
    [InlineData("sweep snail.yaml --over phi=0:1:3 -q f -o", "out.foo", "--format")]
    [InlineData("analyze snail.yaml -o", "out.csv", ".txt")]
    [InlineData("design design.yaml -o", "out.yaml", "--write")]
    [InlineData("design design.yaml --write", "out.json", ".yaml")]
    [InlineData("convert snail.yaml -o", "out.cir", ".yaml")]
    [InlineData("example -o", "out.yaml", "name an example")]
    public void MisnamedTextIsWrittenWithAWarning(string arguments, string name, string advice)
    {
        WriteDesign();
        string[] messages = Run($"fluxoid {arguments} {name}").Error.Split('\n');
        string warning = Assert.Single(messages, line =>
            line.StartsWith($"warning: '{name}'", StringComparison.Ordinal)
        );
        Assert.Contains(advice, warning);

        Run($"fluxoid {arguments} plain.txt");
        Assert.Equal(Read("plain.txt"), Read(name));
    }

    [Fact]
    public void AnUnknownExtensionIsTakenOnceTheFormatIsChosen()
    {
        Assert.Equal("", Run($"{Sweep} --format tsv -o out.foo").Error);
        Assert.StartsWith("phi [Phi0]\tf [GHz]\n", Read("out.foo"));
    }

    [Theory]
    [InlineData("out.txt")]
    [InlineData("out.dat")]
    [InlineData("phi0.35")]
    [InlineData("tmp.xQ3kZ81bLw")]
    public void ANameThatPromisesNothingIsTaken(string name)
    {
        Assert.Equal("", Run($"{Sweep} -o {name}").Error);
        Assert.Equal(Run(Sweep).Output, Read(name));
    }

    [Fact]
    public void AResultNamedJsonIsJson()
    {
        Run("fluxoid analyze snail.yaml -o out.json");
        Assert.True(JsonElement.Parse(Read("out.json")).GetProperty("complete").GetBoolean());
    }

    [Theory]
    [InlineData($"{Sweep} --format csv -o out.npy", "CSV")]
    [InlineData("fluxoid curve snail.yaml --json -o out.csv", "JSON")]
    public void AFormatThatOverrulesTheNameIsPointedOut(string line, string format) =>
        Assert.Contains($"is written as {format}", Run(line).Error);

    [Theory]
    [InlineData(GreekSweep, "out.csv")]
    [InlineData(GreekSweep, "out.tsv")]
    [InlineData($"{GreekSweep} --plot plot.svg", "out.csv")]
    public void AFileWithAGreekHeaderIsMarkedAsUtf8(string line, string name)
    {
        Run($"{line} -o {name}");
        Assert.StartsWith("\uFEFFΦ [Phi0]", ReadWithMark(name), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"{Sweep} -o out.csv", "out.csv", "phi")]
    [InlineData("fluxoid curve greek.yaml -o out.csv", "out.csv", "phase")]
    [InlineData($"{GreekSweep} > out.csv", "out.csv", "Φ")]
    [InlineData($"{GreekSweep} -o /dev/stdout > out.csv", "out.csv", "Φ")]
    [InlineData($"mkfifo pipe.csv; cat pipe.csv > out.csv & {GreekSweep} -o pipe.csv; wait", "out.csv", "Φ")]
    [InlineData($"{GreekSweep} -o out.json", "out.json", "{")]
    public void NothingElseIsMarked(string line, string name, string start)
    {
        Run(line);
        Assert.StartsWith(start, ReadWithMark(name), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("data.csv")]
    [InlineData("data.tsv")]
    public void AFitReadsAMarkedFile(string name)
    {
        Run($"{GreekSweep} --set Ic=1.5 -o {name}");
        Write(
            "fit.yaml",
            $$"""
            circuit: greek.yaml
            data: {{name}}
            inputs: {Φ: Φ}
            observed: {f: f}
            vary: {Ic: [0.5 uA, 5 uA]}
            """
        );
        var fitted = Run("fluxoid fit fit.yaml --json").Json.GetProperty("parameters");
        Assert.Equal(1.5, fitted.GetProperty("Ic").GetDouble(), 1e-6);
    }

    private string ReadWithMark(string name) => Encoding.UTF8.GetString(File.ReadAllBytes(PathOf(name)));

    private void AssertRefused(string arguments, string name, string advice)
    {
        var outcome = Run($"fluxoid {arguments} {name}", status: 2);
        Assert.Contains($"'{name}'", outcome.Error);
        Assert.Contains(advice, outcome.Error);
        Assert.Equal("", outcome.Output);
        Assert.False(File.Exists(PathOf(name)));
        Assert.Empty(Temporaries());
    }
}
