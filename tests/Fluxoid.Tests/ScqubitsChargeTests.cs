namespace Fluxoid.Tests;

/// <summary>The offset charges and zero capacitances of scqubits files.</summary>
public class ScqubitsChargeTests
{
    private static readonly double[] Charges = [0.13, 0.31, -0.22];

    /// <summary>A file from branches such as "JJ 0 1", with values that differ from line to line.</summary>
    private static Circuit Branches(string list) => Circuit.Parse(string.Concat(list.Split(", ").Select(Line)));

    private static string Line(string branch, int i)
    {
        string values = branch[0] switch
        {
            'J' => $"{Num(3 + 0.7 * i)}, {Num(2 + 0.3 * i)}",
            'L' => Num(6 + i),
            _ => Num(1.5 + 0.5 * i),
        };
        return $"- [{branch.Replace(" ", ", ")}, {values}]\n";
    }

    /// <summary>The levels are scqubits 4.3.1's, at these charges and Φ1 = 0.27.</summary>
    [Theory]
    [InlineData("JJ 0 1, JJ 1 0", 1, 5.2655439, 7.8680386)]
    [InlineData("JJ 0 1, JJ 0 2, C 1 2", 2, 3.227683, 5.7914279)]
    [InlineData("JJ 0 1, JJ 1 2, JJ 2 0", 2, 4.3204452, 6.4744909)]
    [InlineData("JJ 1 2, JJ 2 3, JJ 3 1", 2, 4.1181809, 5.7510276)]
    [InlineData("JJ 2 1, JJ 2 3, JJ 3 1, C 0 1, C 0 3", 2, 4.1645471, 5.4021236)]
    [InlineData("JJ 0 1, JJ 1 2, JJ 2 3, JJ 3 0", 3, 4.2643147, 6.2668243)]
    [InlineData("JJ 0 1, L 1 2, JJ 2 3, JJ 3 0", 2, 4.168707, 6.0303821)]
    [InlineData("JJ 0 1, JJ 1 2, L 2 3, JJ 3 0", 2, 4.1142492, 5.5520208)]
    [InlineData("JJ 1 2, L 2 3, JJ 3 4, JJ 4 1", 2, 4.5132388, 6.6237042)]
    [InlineData("JJ 1 2, JJ 2 1, JJ 3 4, C 1 3, C 2 4, C 0 1, C 0 4", 2, 4.5493999, 5.350662)]
    [InlineData("L 0 1, JJ 1 2, JJ 2 3, JJ 3 0", 2, 4.760613, 7.0879349)]
    [InlineData("JJ 0 1, JJ 0 3, C 1 2, C 2 3, JJ 1 3", 2, 4.9012459, 6.3797235)]
    public void ChargesAreNumberedAndSignedAsInScqubits(string branches, int count, double first, double second)
    {
        var circuit = Branches(branches);
        Assert.Equal(count, circuit.Parameters.Count(parameter => parameter.Unit == ""));
        for (int k = 0; k < count; k++)
            circuit = circuit.With($"ng{k + 1}", Charges[k]);
        if (circuit.Parameters.Any(parameter => parameter.Name == "Phi1"))
            circuit = circuit.With("Phi1", 0.27);
        var converted = Circuit.Parse(circuit.ToYaml());
        Close([0, first, second], converted.Spectrum(new() { Levels = 3, Method = SpectrumMethod.Exact }).Levels, 3e-6);
    }

    [Fact]
    public void AFilesOwnNameWins()
    {
        var named = Circuit.Parse("- [JJ, 0, 1, ng1=3, 2]\n- [JJ, 0, 2, 3.7, 2.3]\n- [C, 1, 2, 2.5]");
        Assert.Equal("GHz", named.GetParameter("ng1").Unit);
        var plain = Branches("JJ 0 1, JJ 0 2, C 1 2");
        Close(plain.With("ng2", 0.2).Evaluate("level(1)"), named.With("ng2", 0.2).Evaluate("level(1)"));
    }

    [Fact]
    public void ChargesThatCannotBeMatchedSayWhy()
    {
        var apart = Branches("JJ 0 1, JJ 2 3");
        Assert.Contains("unconnected", Assert.Throws<InputException>(() => apart.With("ng1", 0.1)).Message);
        Assert.Empty(Chain(300).With("ng300", 0.1).Netlist.Findings.Warnings);
        Assert.Contains("up to 300", Assert.Throws<InputException>(() => Chain(301).With("ng1", 0.1)).Message);

        static Circuit Chain(int count) =>
            Branches(string.Join(", ", Enumerable.Range(0, count).Select(node => $"JJ {node} {node + 1}")));
    }

    [Theory]
    [InlineData("- [JJ, 0, 1, 10, 0fF]\n- [C, 0, 1, 50fF]")]
    [InlineData("- [JJ, 0, 1, 10, 50fF]\n- [C, 0, 1, 0 pF]")]
    [InlineData("- [JJ, 0, 1, 10, none]\n- [C, 0, 1, none=0fF]\n- [C, 0, 1, 50fF]")]
    public void AZeroCapacitanceIsLeftOut(string text)
    {
        var circuit = Circuit.Parse(text);
        foreach (string form in (string[])[text, circuit.ToYaml(), circuit.ToScqubits().Text])
            Close(5.14568198, Circuit.Parse(form).With("ng1", 0.3).Evaluate("level(1)"), 1e-6);
    }

    [Fact]
    public void ANamedZeroCapacitanceIsSetInFemtofarads()
    {
        var circuit = Circuit.Parse("- [JJ, 0, 1, 10, 30fF]\n- [C, 0, 1, extra=0fF]").With("extra", 20);
        Close(5.14568198, circuit.With("ng1", 0.3).Evaluate("level(1)"), 1e-6);
        Assert.Throws<InputException>(() => Circuit.Parse("- [JJ, 0, 1, none, none=0fF]"));
    }
}
