namespace Fluxoid.Tests;

public class CapacitanceMatrixTests
{
    public const string Q3d =
        "Setup1:LastAdaptive\nProblem Type:  C\nC Units:fF, G Units:mSie\nFrequency:  5GHz\n\n"
        + "Capacitance Matrix\n\ttop\tground_plane\tbottom\t\n"
        + "top\t90.500\t-50.250\t-30.125\n"
        + "ground_plane\t-50.250\t200.000\t-45.000\n"
        + "bottom\t-30.125\t-45.000\t80.750\n\n"
        + "Conductance Matrix\n\ttop\tground_plane\tbottom\t\ntop\t0\t0\t0\nground_plane\t0\t0\t0\nbottom\t0\t0\t0\n";

    public const string Q3dSpice =
        "C Units:farad\nSpice Capacitance Matrix\n,top,ground_plane,bottom,\n"
        + "top,1.0125E-14,5.0250E-14,3.0125E-14\n"
        + "ground_plane,5.0250E-14,1.0475E-13,4.5000E-14\n"
        + "bottom,3.0125E-14,4.5000E-14,5.625E-15\n";

    public const string Palace = """
                i,          C[i][1] (F),          C[i][3] (F)
         1.00e+00,  +9.050000000001e-14,  -3.012500000000e-14
         3.00e+00,  -3.012500000000e-14,  +8.075000000000e-14
        """;

    public const string PalaceMutual = """
                i,        C_m[i][1] (F),        C_m[i][3] (F)
         1.00e+00,  +6.037500000001e-14,  +3.012500000000e-14
         3.00e+00,  +3.012500000000e-14,  +5.062500000000e-14
        """;

    private static readonly string[] Grounded =
    [
        "C_top_ground_plane 60.375 fF",
        "C_bottom_ground_plane 50.625 fF",
        "C_top_bottom 30.125 fF",
    ];

    [Theory]
    [InlineData(Q3d)]
    [InlineData(Q3dSpice)]
    public void Q3dGroundsThePlaneAndInfinity(string text)
    {
        var circuit = Circuit.Parse(text);
        Assert.Equal(Grounded, Capacitors(circuit));
        Assert.Equal("ground_plane", circuit.Ground);
        Assert.StartsWith("ground_plane is taken as the ground", Assert.Single(circuit.Warnings));
    }

    [Theory]
    [InlineData(Palace)]
    [InlineData(PalaceMutual)]
    [InlineData(
        "note;C[i][3] (fF);i;C[i][1] (fF)\n;80,75000000000;3;-30,12500000000\nok;-30,12500000000;1;90,50000000001"
    )]
    public void PalaceHasAnImplicitGround(string text)
    {
        var circuit = Circuit.Parse(text);
        string[] expected = ["C_1_gnd 60.37500000001 fF", "C_3_gnd 50.62500000000 fF", "C_1_3 30.12500000000 fF"];
        Assert.Equal(expected, Capacitors(circuit));
        Assert.Empty(circuit.Warnings);
    }

    [Fact]
    public void TheCommentsJunctionSeesTheInverseMatrix()
    {
        string yaml = Circuit.Parse(Q3d).ToYaml();
        string junction = yaml.Split('\n').Single(line => line.Contains("type: junction"))[2..];
        var circuit = Circuit.Parse(yaml + junction).WithPort("top", "ground_plane");
        double farads = (90.5 - 30.125 * 30.125 / 80.75) * 1e-15;
        Close(1e-9 / (Math.Tau * Math.Sqrt(10e-9 * farads)), circuit.Evaluate("f", Quietly));
    }

    [Fact]
    public void TheGroundCanBeNamed()
    {
        Assert.Equal(["C_top_bottom 90.500 fF"], Capacitors(Read("bottom", "ground_plane")));
        Assert.Contains("C_top_gnd 10.125 fF", Capacitors(Read("infinity")));
        Assert.Empty(Read("ground_plane").Warnings);
        Assert.Contains("did you mean 'bottom'", Assert.Throws<InputException>(() => Read("botom")).Message);
        Assert.Throws<InputException>(() => Read("top", "bottom", "ground_plane"));

        static Circuit Read(params string[] ground) => Circuit.ParseCapacitanceMatrix(Q3d, ground);
    }

    [Fact]
    public void WithNoNameLikeAGroundItIsInfinity()
    {
        var circuit = Circuit.Parse(Q3d.Replace("ground_plane", "background"));
        Assert.Equal("gnd", circuit.Ground);
        Assert.Contains("the largest, background", Assert.Single(circuit.Warnings));
    }

    [Fact]
    public void OddNamesBecomePlainAndStayDistinct()
    {
        string text = Q3d.Replace("top", "pad [1], #a").Replace("bottom", "pad_1_a");
        var circuit = Circuit.Parse(Circuit.Parse(text).ToYaml());
        Assert.Equal(["pad_1_a_2", "pad_1_a", "pad_1_a_2"], circuit.Elements.Select(element => element.From));
        Assert.Equal("pad_1_a_2", Circuit.ParseCapacitanceMatrix(text, ["pad [1], #a"]).Ground);
    }

    [Theory]
    [InlineData("\n", "\r")]
    [InlineData("\n", "\t\t\r\n\r\n")]
    [InlineData("\t", "   ")]
    [InlineData("\t", ";")]
    [InlineData("-", "−")]
    public void HowItWasSavedDoesNotMatter(string from, string to) =>
        Assert.Equal(Grounded, Capacitors(Circuit.Parse(Q3d.Replace(from, to))));

    [Fact]
    public void RoundingIsAveraged() =>
        Assert.Contains("C_top_bottom 30.1255 fF", Capacitors(Circuit.Parse(Q3d.Replace("m\t-30.125", "m\t-30.126"))));

    [Theory]
    [InlineData("m\t-30.125", "m\t-30.127", "not symmetric: entry (top, bottom) is '-30.125', but entry (bottom, top)")]
    [InlineData("m\t-30.125", "m\t-30", "not symmetric")]
    [InlineData("\t80.750", "", "not square: row 'bottom' needs 3 entries")]
    [InlineData("bottom\t-30.125\t-45.000\t80.750", "", "not square: there is no row for bottom")]
    [InlineData("80.750", "8.750", "not positive definite: entry (bottom, bottom) is '8.750'")]
    [InlineData("90.500", "-90.500", "not positive definite: entry (top, top)")]
    [InlineData("90.500", "nan", "entry (top, top) is 'nan', which is not a number")]
    [InlineData("Capacitance", "Spice Capacitance", "a mutual matrix is positive")]
    [InlineData(".", ",", "could be a decimal mark or a thousands separator")]
    [InlineData("fF", "pF/meter", "per length")]
    [InlineData("C Units:fF", "", "no unit")]
    public void FaultsAreNamed(string from, string to, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Circuit.Parse(Q3d.Replace(from, to))).Message);

    [Fact]
    public void PalacesInverseIsRefused() =>
        Assert.Contains(
            "give terminal-C.csv",
            Assert.Throws<InputException>(() => Circuit.Parse(Palace.Replace("C[", "C⁻¹["))).Message
        );

    [Fact]
    public void ACircuitMayMentionAMatrix() =>
        Assert.Single(Make("name: |\n  Capacitance Matrix\n# C[i][1] (F)", "C: capacitor a b C: 1 fF").Elements);

    private static IEnumerable<string> Capacitors(Circuit circuit) =>
        circuit.Elements.Select(element => $"{element.Name} {element.Values["C"]}");
}
