using Fluxoid.Formats;

namespace Fluxoid.Tests;

public class DataTableTests
{
    public static TheoryData<string> CompoundUnits =>
        [
            "MHz/Phi0",
            "GHz/Phi0^2",
            "MHz/(uA)",
            "(MHz)/(uA)",
            "GHz/(Phi0*uA)",
            "GHz / (Phi0 * uA)",
            "GHz*Phi0^-1",
            "GHz^(1/2)",
            "1/Phi0",
        ];

    [Theory]
    [MemberData(nameof(CompoundUnits))]
    public void ACompoundUnitComesBackWhole(string unit)
    {
        string[] headers =
        [
            $"phi,slope [{unit}]",
            $"phi,slope ({unit})",
            $"phi,slope[{unit}]",
            $"phi,slope({unit})",
            $"phi [Phi0],slope [{unit}]",
            $"phi,slope\n[Phi0],[{unit}]",
            $"phi,slope\n(Phi0),({unit})",
        ];
        foreach (string header in headers)
        {
            foreach (char separator in ",;\t| ")
                AssertColumn($"{header}\n0.1,-2.5".Replace(',', separator), "slope", unit);
        }
        AssertColumn($"phi,slope\nPhi0,{unit}\n0.1,-2.5", "slope", unit);
    }

    [Theory]
    [InlineData("phi slope\nPhi0 MHz/Phi0\n0.1 -2.5", "slope", "MHz/Phi0")]
    [InlineData("#  phi (Phi0)   d2 [GHz/Φ₀²]\n0.1 -2.5", "d2", "GHz/Φ0^2")]
    [InlineData("phi,slope [MHz/Phi0]\n0.1,-2.5", "slope [MHz/Phi0]", "MHz/Phi0")]
    [InlineData("phi,f(MHz)\n0.1,-2.5", "f(MHz)", "MHz")]
    [InlineData("phi,\"d(f, phi) [GHz/Phi0]\"\n0.1,-2.5", "d(f, phi)", "GHz/Phi0")]
    [InlineData("phi d(f, phi) [GHz/Phi0]\n0.1 -2.5", "d(f, phi)", "GHz/Phi0")]
    [InlineData("phi;d(f, phi)\nPhi0;MHz/Phi0\n0.1;-2.5", "d(f, phi)", "MHz/Phi0")]
    [InlineData("phi;d(f, phi)\n0.1;-2.5", "d(f, phi)", null)]
    [InlineData("phi,participation(Ja)\n0.1,-2.5", "participation(Ja)", null)]
    [InlineData("phi,slope []\n0.1,-2.5", "slope", null)]
    [InlineData("phi,f (error (kHz)),f (GHz)\n0.1,9,-2.5", "f", "GHz")]
    public void AUnitIsToldFromTheNameBeforeIt(string table, string name, string? unit) =>
        AssertColumn(table, name, unit);

    [Theory]
    [InlineData("0.1 Phi0,5 GHz")]
    [InlineData("0.1Phi0,5GHz")]
    [InlineData("Phi0,1/2")]
    [InlineData("Phi0,10^3")]
    public void AFirstRowWithNumbersIsNotDroppedAsUnits(string row)
    {
        var table = new DataTable($"phi,f\n{row}\n0.2,6", "data", ["phi", "f"]);
        var error = Assert.Throws<InputException>(() => table.Column("f"));
        Assert.Equal(2, error.Line);
    }

    [Fact]
    public void RowsKeepTheirLinesPastCommentsUnitsAndQuotedLineEnds()
    {
        const string Text = "title\nphi,f,note\nPhi0,GHz\n# cold\n0.1,5,\"two\nlines\"\n-----\n0.2\n0.3,7,3\" coil";
        var table = new DataTable(Text, "data", ["phi", "f"]);
        Assert.Equal([5, 8, 9], table.Lines);
        Assert.Equal([5, double.NaN, 7], table.Column("f").Values);
        Assert.Equal(["line 3 is taken as a row of units"], table.Notes);
    }

    [Fact]
    public void AnUnclosedQuoteInALongFileIsRefusedAtItsLine()
    {
        string text = "phi,f\n0.1,\"5\n" + string.Concat(Enumerable.Repeat("0.2,6\n", 500_000));
        var error = Assert.Throws<InputException>(() => new DataTable(text, "data", ["phi", "f"]));
        Assert.Equal("data:2: a quote is not closed", error.Message);
    }

    [Fact]
    public void ALineOfManyMegabytesIsRefused()
    {
        string text = "phi,f\n0.1," + new string('5', 20_000_000);
        var error = Assert.Throws<InputException>(() => new DataTable(text, "data", ["phi", "f"]));
        Assert.Equal("data:2: the line is too long for a row of a table", error.Message);
    }

    [Fact]
    public void AnEmptyFileIsCalledSo()
    {
        var error = Assert.Throws<InputException>(() => new DataTable(" \n", "data", ["phi", "f"]));
        Assert.Equal("the file is empty", error.Cause);
    }

    private static void AssertColumn(string text, string name, string? unit)
    {
        var column = new DataTable(text, "data", ["phi", name]).Column(name);
        Assert.Equal([-2.5], column.Values);
        Assert.Equal(unit, column.Unit);
    }
}
