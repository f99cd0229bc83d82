using System.Numerics;
using Fluxoid.Formats;

namespace Fluxoid.Tests;

/// <summary>Touchstone files, tables of traces, and maps, as a job reads them.</summary>
public class RawDataTests
{
    private const string Version1 =
        "! a chip\n# MHz S RI R 75\n5000 1 0 0 0.1 3 0 4 0 ! first\n6000 1 0 0 0.1 3 0 4 0\n";

    private const string Version2 = """
        [Version] 2.0
        # Hz S DB R 50
        [Number of Ports] 2
        [Two-Port Data Order] 12_21
        [Number of Frequencies] 1
        [Reference] 50
        75
        [Begin Information]
        [Maker] anyone
        [End Information]
        [Network Data]
        5e9 0 0 0 0
        -20 90 0 0
        [Noise Data]
        5e9 1 2 3 4
        [End]
        """;

    private const string Through = "trace: {out: P2, in: P1}";
    private const string Polar = "trace: {out: P2, in: P1, frequency: f, size: a, phase: p}";
    private const string Matrix = "map: {lines: mode(1), rows: phi, columns: {axis: frequency, unit: MHz}}";

    private static FitJob Load(string name, string data, string section)
    {
        using var scratch = new Scratch();
        scratch.Write(name, data);
        scratch.Write("hanger.yaml", File.ReadAllText(ReferencePath("circuits", "hanger.yaml")));
        string job = $"circuit: hanger.yaml\ndata: {name}\nvary: {{Cc.C: [1 fF, 9 fF]}}\n{section}";
        return FitJob.Load(scratch.Write("fit.yaml", job));
    }

    [Theory]
    [InlineData("a.s2p", Version1, Through)]
    [InlineData("a.S2P", Version1 + "5000 1 2 3 4\n", Through)]
    [InlineData("a.ts", Version2, Through)]
    [InlineData("a.s1p", "#\r\n5\t0,1\t90", Through)]
    [InlineData(
        "a.s3p",
        "# ri khz\n5e6 1 0 2 0 3 0\n4 0 5 0 0 .1\n7 0 8 0 9 0",
        "trace: {out: P2, in: P1, ports: [2, 3]}"
    )]
    [InlineData(
        "a.s3p",
        "[Version] 2.0\n# RI\n[Matrix Format] Upper\n5 1 0 2 0 3 0 4 0 0 .1 6 0",
        "trace: {out: P2, in: P1, ports: [3, 2]}"
    )]
    [InlineData(
        "a.s3p",
        "[Version] 2.0\n# RI\n[Matrix Format] Lower\n5 1 0 2 0 3 0 0 .1 5 0 6 0",
        "trace: {out: P2, in: P1, ports: [1, 3]}"
    )]
    [InlineData("a.csv", "f [MHz],a [dB],p [deg]\n5000,-20,90", Polar)]
    [InlineData("a.csv", "f,a (linear),p (rad)\n5,0.1,1.5707963267949", Polar)]
    [InlineData(
        "a.csv",
        "f;x;y\n5e9;0;0,1",
        "trace: {out: P2, in: P1, frequency: {column: f, unit: Hz}, real: x, imaginary: y}"
    )]
    public void EveryFormGivesTheSamePoint(string name, string data, string section)
    {
        var trace = Load(name, data, section).Trace!;
        Close(5, trace.Frequencies[0]);
        Assert.True((trace.Values[0] - new Complex(0, 0.1)).Magnitude < 1e-12, $"{trace.Values[0]}");
    }

    [Theory]
    [InlineData("a.s2p", "# GHz Z RI\n", Through, "Z-parameters")]
    [InlineData("a.s2p", "# GHz S RI\n5 1 0\n6 1 0\n7 1 0", Through, ":2: a frequency of a 2-port file has 9 numbers")]
    [InlineData("a.s1p", "5 1 0", Through, "before an option line")]
    [InlineData("a.ts", "#\n5 1 0", Through, "number of ports is unknown")]
    [InlineData("a.s1p", "[Number of Frequencies] 2\n#\n5 1 0", Through, "says 2, but the file has 1")]
    [InlineData("a.s2p", Version1, "trace: {out: P2, in: Cc}", "the feeds are P1")]
    [InlineData("a.s2p", Version1, "trace: {out: P2, in: P1, ports: [3, 1]}", "from 1 to 2")]
    [InlineData("a.csv", "f,a [dB],p\n5,-20,90", Polar, "'unit: deg' or 'unit: rad'")]
    [InlineData("a.csv", "f,a [lin],p [deg]\n5,-20,90", Polar, "cannot be negative")]
    [InlineData("a.csv", "f,a [dB],p [deg]\n5e9,-20,90", Polar, "check the frequencies' unit")]
    [InlineData("a.csv", ",1,2,3,4\n0,1,2,3,4\n1,1,2,3", Matrix, ":3: the row has 3 values")]
    [InlineData("a.csv", ",1,2,3,4\n0,1,2,3,4", Matrix, "needs at least")]
    [InlineData("a.csv", "# 0,1,2,3,4\n0,1,3,2,4\n1,1,2,3,4", Matrix, ":2: the matrix's first row must be an axis")]
    public void BadInputNamesItsCause(string name, string data, string section, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Load(name, data, section).Run()).Message);

    [Theory]
    [InlineData("Run 7\nphi \\ f,1000,2000,3000,4000\n0.1,1,2,3,4\n0.2,5,6,,8\n")]
    [InlineData(";1000;2000;3000;4000\n0,1;1;2;3;4\n\n0,2;5;6;nan;8")]
    [InlineData("# map\n  1000 2000 3000 4000\n0.1 1 2 3 4\n0.2 5 6 nan 8")]
    public void AMatrixHasItsAxesInItsFirstRowAndColumn(string data)
    {
        var job = Load("a.csv", data, Matrix);
        Close([1, 2, 3, 4, 1, 2, 3, 4], job.Map!.Frequencies);
        Assert.Equal([0.1, 0.1, 0.1, 0.1, 0.2, 0.2, 0.2, 0.2], job.Inputs["phi"]);
        Assert.Equal([1, 2, 3, 4, 5, 6, double.NaN, 8], job.Map.Signal);
    }

    [Fact]
    public void AnotherReferenceImpedanceIsWarnedOf()
    {
        string data =
            "# GHz S RI R 75\n" + string.Concat(Enumerable.Range(10, 20).Select(i => $"2.{i} 0 0 1 0 1 0 0 0\n"));
        var result = (Load("a.s2p", data, Through) with { Starts = 1 }).Run();
        Assert.Contains(result.Warnings, warning => warning.Contains("is 75 Ohm, but feed P1 has 50 Ohm"));
    }

    [Fact]
    public void ADamagedTouchstoneFileIsReadOrRefused()
    {
        string[] scraps =
        [
            "",
            "\n",
            "#",
            "!",
            "[",
            "]",
            "R",
            "-1",
            "0",
            "3",
            "1e999",
            "99999999999",
            "[End]",
            "[Reference]",
            "[Matrix Format] Lower\n",
            "[Number of Ports] 1\n",
        ];
        var random = new Random(0);
        for (int trial = 0; trial < 5000; trial++)
        {
            string text = random.OneOf(Version1, Version2);
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int start = random.Next(text.Length);
                int end = Math.Min(text.Length, start + random.Next(6));
                text = text[..start] + random.OneOf(scraps) + text[end..];
            }
            var error = Record.Exception(() => ReadAll(text, random.OneOf("a.s2p", "a.s2p", "a.s1p", "a.s0p", "a.ts")));
            Assert.True(error is null or InputException, $"{error}\n{text}");
        }

        static void ReadAll(string text, string name)
        {
            var file = new TouchstoneReader(text, name);
            Assert.Equal(file.Frequencies.Length, file.Entry(file.Ports - 1, file.Ports - 1).Length);
            Assert.True(file.Reference(file.Ports - 1) > 0);
        }
    }
}
