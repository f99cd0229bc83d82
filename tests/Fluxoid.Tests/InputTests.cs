using System.Text;

namespace Fluxoid.Tests;

public class InputTests
{
    private const double Frequency = 6.98285792060926;

    private static readonly string Snail = File.ReadAllText(ReferencePath("circuits", "snail.yaml"));

    [Theory]
    [InlineData("0.9 uA", "900nA")]
    [InlineData("0.9 uA", "9E-7 A")]
    [InlineData("0.9 uA", "0.9 µA")]
    [InlineData("0.9 uA", "0.9\u00A0μA")]
    [InlineData("0.9 uA", "9 × 10⁻⁷ A")]
    [InlineData("0.9 uA", "9e−1 UA")]
    [InlineData("0.29", ".29")]
    [InlineData("0.29", "\"0.29\"")]
    [InlineData("0.41 Phi0", "0.41 Φ0")]
    [InlineData("0.41 Phi0", "−0.41Φ₀")]
    [InlineData("0.41 Phi0", "0.82 pi rad")]
    [InlineData("0.41 Phi0", "147.6°")]
    [InlineData("0.41 Phi0", "(41/100) phi0")]
    [InlineData("0.41 Phi0", "2 pH * I\n  I: 0.205 Phi0 / 1 pH")]
    [InlineData("alpha", "α")]
    [InlineData("400 fF", "0.4 pf")]
    [InlineData("Ic: alpha * Ic", "LJ: Phi0 / (2 pi * alpha * Ic)")]
    [InlineData("Ic: alpha * Ic", "EJ: alpha * Ic * Phi0 / (2 pi)")]
    [InlineData("type: junction, nodes", "TYPE: Junction, Nodes")]
    [InlineData("Ic: Ic, count", "IC: Ic, Count")]
    [InlineData("parameters:", "Format: 1\nPARAMETERS:")]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n  ", "\n\t")]
    [InlineData("\n  ", "\n\u00A0\u00A0")]
    [InlineData("gnd", "0")]
    [InlineData("name: SNAIL", "```yaml")]
    public void AFileAsPeopleTypeItGivesTheSameAnswer(string plain, string typed) =>
        Close(Frequency, Circuit.Parse(Snail.Replace(plain, typed)).Evaluate("f"));

    [
        Theory,
        InlineData("utf-8", true),
        InlineData("utf-16", true),
        InlineData("utf-16", false),
        InlineData("utf-16BE", true),
        InlineData("utf-32", true),
        InlineData("windows-1252", false)
    ]
    public void AFileAsEditorsSaveItGivesTheSameAnswer(string name, bool mark)
    {
        using var scratch = new Scratch();
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        Close(
            Frequency,
            Circuit
                .Load(
                    scratch.Write(
                        "snail.yaml",
                        [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Snail.Replace("uA", "µA"))]
                    )
                )
                .Evaluate("f")
        );
    }

    [Theory]
    [InlineData("count: 3", "cuont: 3", 10, "did you mean 'count'")]
    [InlineData("parameters:", "paramters:", 2, "did you mean 'parameters'")]
    [InlineData("alpha * Ic", "alhpa * Ic", 9, "did you mean 'alpha'")]
    [InlineData("type: capacitor", "type: capacitr", 11, "did you mean 'capacitor'")]
    [InlineData("400 fF", "400 nH", 11, "must be a capacitance")]
    [InlineData("400 fF", "400", 11, "such as fF")]
    [InlineData("400 fF", "-400 fF", 11, "above zero")]
    [InlineData("400 fF", "400 fX", 5, "unknown unit")]
    [InlineData("0.9 uA", "0.9 MA", 3, "unknown unit")]
    [InlineData("0.29", "2 * beta\n  beta: alpha", 5, "circular")]
    [InlineData("0.29", "0,29", 4, "decimal point")]
    [InlineData("0.29", "1 / 0", 4, "not a finite number")]
    [InlineData("  alpha:", "\talpha:", 4, "not tabs")]
    [InlineData("0.29", "", 4, "no value")]
    [InlineData("0.29", "0.29 Ic", 4, "write '* Ic'")]
    [InlineData("alpha * Ic}", "0,26 uA}", 9, "decimal point")]
    [InlineData("alpha * Ic}", "max(Ic, Ic)}", 9, "quotes")]
    [InlineData("alpha * Ic}", "Ic, EJ: 1 GHz}", 9, "keep one")]
    [InlineData(", Ic: alpha * Ic}", "}", 9, "needs EJ or Ic or LJ")]
    [InlineData("0.41 Phi0", "0.41", 10, "Phi0 for flux quanta")]
    [InlineData("0.41 Phi0", "1/2 Phi0", 6, "ambiguous")]
    [InlineData("flux: phi", "flux: phi + 0.1", 10, "give the number a unit")]
    [InlineData("flux: phi", "flux: pi", 10, "must be a flux")]
    [InlineData("  Ja:", "  Js:", 10, "twice")]
    [InlineData("count: 3", "count: 2.5", 10, "whole number")]
    [InlineData("count: 3", "count: 1e9", 10, "limit")]
    [InlineData("port: [top, gnd]", "port: [top, gdn]", 7, "did you mean 'gnd'")]
    [InlineData("port: [top, gnd]", "port: [top, gnd", 7, "bracket")]
    [InlineData("name: SNAIL", "format: 2", 1, "format 1")]
    public void AWrongFileNamesTheLineAndCause(string right, string wrong, int line, string cause)
    {
        var error = Assert.Throws<InputException>(() => Circuit.Parse(Snail.Replace(right, wrong), "snail.yaml"));
        Assert.Contains(cause, error.Message);
        Assert.StartsWith($"snail.yaml:{line}: ", error.Message);
    }

    [Fact]
    public void DamagedFilesNeverCrash()
    {
        var random = new Random(0);
        string[] files =
        [
            .. new[] { "snail-array", "coupled-rf-squids", "biased-squid", "transmon" }.Select(name =>
                File.ReadAllText(ReferencePath("circuits", name + ".yaml"))
            ),
            ScqubitsTests.Fluxonium,
        ];
        const string Pieces = "[]{}(),:.-*/^&!|>'\"#\n\t 0e%@?";
        int refused = 0;
        for (int i = 0; i < 4000; i++)
        {
            string text = files[i % files.Length];
            int at = random.Next(text.Length - 8);
            text =
                text[..at] + (i % 3 == 0 ? "" : Pieces[random.Next(Pieces.Length)]) + text[(at + random.Next(i % 7))..];
            var error = Record.Exception(() => Circuit.Parse(text).Parameters);
            Assert.True(error is null or InputException, text + error);
            refused += error is null ? 0 : 1;
        }
        Assert.InRange(refused, 1000, 3900);
    }

    [Fact]
    public void LimitsAreRefusedByName()
    {
        Assert.Contains("nested", Refusal(() => Circuit.Parse("a: " + new string('[', 500))));
        Assert.Contains("nested", Refusal(() => Reference("snail").Evaluate(new string('(', 500) + "f")));
        Assert.Contains("u2 to u60", Refusal(() => Reference("snail").Evaluate("u61")));
        Assert.Contains("100000", Refusal(() => Reference("fluxonium").With("EL", 1e-9).Analyze()));
        Assert.Contains(
            "100000",
            Refusal(() =>
                Make("", Enumerable.Range(0, 40).Select(i => $"J{i}: junction {i} {i + 1} EJ: {i + 1} GHz"))
                    .Everything()
            )
        );
        Assert.Contains(
            "contains itself",
            Refusal(() =>
                Make("cells: {c: {port: [a, b], elements: {x: {type: c, nodes: [a, b]}}}}", "x: c a b count: 1")
            )
        );
    }

    [Fact]
    public void ImpossibleNetworksNameTheirElements()
    {
        Assert.Contains(
            "L1, L2 is not positive definite",
            Refusal(() => Reference("coupled-rf-squids").With("k", 1.01))
        );
        Assert.Contains(
            "a reaches only J1, L1",
            Refusal(() =>
                Make(
                        "port: [a, c]",
                        "J1: junction a b EJ: 1 GHz",
                        "L1: inductor a b EL: 1 GHz",
                        "C: capacitor a c EC: 1 GHz"
                    )
                    .Evaluate("f")
            )
        );
        Assert.Contains("at alpha = -0.1", Refusal(() => Reference("snail").Sweep([new("alpha", -0.1, 1, 5)], ["f"])));
        Assert.Contains(
            "at alpha = -0.1,",
            Refusal(() => Reference("snail").Sweep([new("alpha", [0.1, -0.1, 0.2])], ["f"]))
        );
    }

    private static string Refusal(Func<object> action) => Assert.Throws<InputException>(action).Message;

    [Fact]
    public void SettingsUseTheParametersOwnUnit()
    {
        var snail = Reference("snail");
        Assert.Equal(new Parameter("Ic", 0.8, "uA", false), snail.With("Ic", "800 nA").GetParameter("Ic"));
        Close(
            snail.With("Ic", 0.8).With("alpha", 0.29 * 0.9 / 0.8).Evaluate("g3"),
            snail.With("Ja.Ic", 0.8e-6).Evaluate("g3")
        );
        Close(snail.With("phi", 0.25).Evaluate("g3"), snail.With("phi", "(pi / 2) rad").Evaluate("g3"));
        Close(Frequency, Circuit.Parse(Snail.Replace("0.41 Phi0", "0")).With("phi", "0.41 Phi0").Evaluate("f"));
        Assert.Contains("Phi0", Refusal(() => Circuit.Parse(Snail.Replace("0.41 Phi0", "0")).With("phi", 0.41)));
        Assert.Contains("must be a current", Refusal(() => snail.With("Ic", "1 nH")));
    }

    [Fact]
    public void SettingACellsValueLeavesItsOtherUsersAlone()
    {
        const string Cell =
            "port: [a, c]\ncells: {link: {port: [p, q], elements: {L: {type: inductor, nodes: [p, q], L: 1 nH}}}}";
        var circuit = Make(Cell, "x: link a b count: 2", "y: link b c count: 1");
        Close(
            [11e-9, 7e-9],
            [
                Circuit.Parse(circuit.With("x.L.L", "5 nH").ToYaml()).Evaluate("inductance"),
                circuit.With("x[2].L.L", "5 nH").Evaluate("inductance"),
            ]
        );
    }

    [Fact]
    public void FluxOnACellIsInSeriesWithIt()
    {
        const string Head =
            "parameters: {phi: 0.3 Phi0}\nport: [a, b]\ncells: {pair: {port: [p, q], elements: {A: {type: "
            + "junction, nodes: [p, q], EJ: 20 GHz}, B: {type: junction, nodes: [q, p], EJ: 30 GHz}}}}";
        string[] asked = ["energy", "u3", "phase(x)", "current(x)", "participation(x)", "pump(2, 1, phi)"];
        Close(
            Make(Head, "F: junction a b EJ: 9 GHz", "x: junction a b EJ: 50 GHz, count: 2, flux: phi")
                .Minima(asked)
                .Equilibria[0]
                .Quantities.Values,
            Make(Head, "F: junction a b EJ: 9 GHz", "x: pair a b count: 2, flux: phi")
                .Minima(asked)
                .Equilibria[0]
                .Quantities.Values
        );
    }

    [Fact]
    public void EveryCircuitReadsBackAsItWasWritten()
    {
        foreach (string path in Directory.GetFiles(ReferencePath("circuits", "")))
        {
            var circuit = Circuit.Load(path);
            var again = Circuit.Parse(circuit.ToYaml());
            Assert.Equal(circuit.ToYaml(), again.ToYaml());
            string quantity = circuit.DefaultQuantities.Contains("f") ? "f" : "energy";
            if (!path.Contains("3x3"))
                Assert.Equal(circuit.Evaluate(quantity, Quietly), again.Evaluate(quantity, Quietly));
        }
        var odd = new CircuitBuilder("a: \"b\" #c\n")
            .Add("=x, y", "junction", "null", "- b", ("EJ", "max(1 GHz, 2 GHz)"))
            .Build();
        Assert.Equivalent(odd.Elements, Circuit.Parse(odd.ToYaml()).Elements, strict: true);
        Assert.Equal(odd.Name!.Trim(), Circuit.Parse(odd.ToYaml()).Name);
    }

    [Fact]
    public void TheBuilderMakesTheSameCircuitAsTheFile()
    {
        var snail = new CircuitBuilder()
            .Parameter("phi", "0.35 Phi0")
            .Port("a", "b")
            .Add("Js", "junction", "a", "b", ("LJ", "380 pH"))
            .Add("Ja", "junction", "a", "b", ("LJ", "38 pH"), ("count", "3"), ("flux", "phi"));
        var amplifier = new CircuitBuilder()
            .Cell("snail", snail)
            .Port("top", "gnd")
            .Add("L", "inductor", "top", "mid", ("L", "0.9 nH"))
            .Add("array", "snail", "mid", "gnd", ("count", "20"))
            .Add("C", "capacitor", "top", "gnd", ("C", "180 fF"));
        Close(Reference("snail-array").Evaluate("kerr"), amplifier.Build().Evaluate("kerr"));
        Assert.Equal(
            [("Js", 1), ("Ja", 3)],
            amplifier.Build().Elements[1].CellElements.Select(element => (element.Name, element.Count))
        );
    }
}
