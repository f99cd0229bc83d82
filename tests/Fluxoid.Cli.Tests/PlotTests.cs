using System.Xml.Linq;
using SkiaSharp;

namespace Fluxoid.Cli.Tests;

public sealed class PlotTests : CommandTest
{
    private const string Blue = "#0072B2";
    private const string Orange = "#D55E00";
    private const string DoubleWell = "fluxoid sweep snail.yaml --set alpha=0.6 --over phi=0:1:200";

    [Fact]
    public void AxesAreInEngineeringUnitsAndLevelsShareAPanel()
    {
        var texts = Texts(
            Draw("fluxoid sweep transmon.yaml --over EJ=15:25:5 -q 'level(1)' -q 'level(2)' -q kerr -q inductance")
        );
        Assert.Superset(
            new HashSet<string> { "level (GHz)", "level(1)", "level(2)", "kerr (MHz)", "inductance (nH)" },
            texts.ToHashSet()
        );
        Assert.Equal(3, texts.Count(text => text == "EJ (GHz)"));
    }

    [Theory]
    [InlineData("f", 1)] // a cusp
    [InlineData("g3", 2)] // a jump
    [InlineData("sqrt(f / GHz - 10)", 2)] // a gap
    [InlineData("minima", 3)]
    public void NoLineCrossesAJumpOrAGap(string quantity, int pieces) =>
        Assert.Equal(pieces, Strokes(Draw($"{DoubleWell} -q '{quantity}'"), Blue).Count);

    [Fact]
    public void EachBranchIsSolidInTheGroundStateAndDashedAboveIt()
    {
        var svg = Draw($"{DoubleWell} -q f --state all");
        foreach (string colour in new[] { Blue, Orange })
        {
            // A dashed line is written as many short pieces.
            var paths = svg.Descendants()
                .Where(element => element.Attributes().Any(attribute => attribute.Value == colour))
                .ToList();
            Assert.Equal(
                [false, true],
                paths.Select(path => path.Attribute("d")!.Value.Count(command => command == 'M') > 5).Order()
            );
        }
        Assert.Contains("higher minima", Texts(svg));
    }

    [Fact]
    public void TwoParametersMakeAHeatMapTheRightWayUp()
    {
        const string Grid = "fluxoid sweep snail.yaml --over C=2:1:9 --over Ic=1:2:9 -q f";
        Assert.Contains("f (GHz)", Texts(Draw(Grid)));
        Run($"{Grid} --plot map.png");
        using var picture = SKBitmap.Decode(PathOf("map.png"));

        // The frequency, and so the brightness, is highest at small C and large Ic.
        var corners = from x in new[] { 0.2, 0.75 } from y in new[] { 0.2, 0.8 } select (x, y);
        Assert.Equal(
            (0.2, 0.2),
            corners.MaxBy(at => picture.GetPixel((int)(at.x * picture.Width), (int)(at.y * picture.Height)).Green)
        );
    }

    [Theory]
    [InlineData("curve rf-squid.yaml --loop", "unstable", "multivalued")]
    [InlineData("spectrum fluxonium.yaml", "potential", "phase (rad)")]
    [InlineData("spectrum flux-qubit.yaml --levels 3", "0: 0 GHz", "energy above the ground level (GHz)")]
    [InlineData("fit fit.yaml", "outlier", "data − fit (MHz)")]
    [InlineData("tolerance snail.yaml --spread Ic=3% -q g3 -q minima --samples 1000", "samples", "g3 (MHz)")]
    [InlineData("sweep snail.yaml --over phi=0.3:0.3:1 -q 'sqrt(-f / GHz)' -q f", "phi (Φ₀)", "f (GHz)")]
    public void EachPlotIsLabelled(string arguments, string first, string second)
    {
        WriteFit();
        Assert.Superset(new HashSet<string> { first, second }, Texts(Draw($"fluxoid {arguments}")).ToHashSet());
    }

    [Fact]
    public void NamesStayTextInSvg()
    {
        Write("named.yaml", Examples.Text("snail").Replace("name: SNAIL", "name: \"<b>&\\e</b>\""));
        var svg = Draw("fluxoid sweep named.yaml --over phi=0:1:3 -q f");
        Assert.Contains(Texts(svg), text => text.StartsWith("<b>&\uFFFD</b>", StringComparison.Ordinal));
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "b");
    }

    private XDocument Draw(string line)
    {
        Run($"{line} --plot plot.svg");
        return XDocument.Parse(Read("plot.svg"));
    }

    private static List<string> Texts(XDocument svg) =>
        [
            .. svg.Descendants()
                .Where(element => element.Name.LocalName == "text")
                .Select(element => element.Value.Trim()),
        ];

    private static List<XElement> Strokes(XDocument svg, string colour) =>
        [.. svg.Descendants().Where(element => (string?)element.Attribute("stroke") == colour)];
}
