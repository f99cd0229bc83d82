namespace Fluxoid.Tests;

public class DriveFileTests
{
    private static Circuit Squid(string drive, string junction = "Ic: 1 uA, flux: phi", string parameters = "") =>
        Make(
            $"parameters: {{phi: 0.3 Phi0, level: -110 dBm, {parameters}}}\nground: g\ndrives:\n  pump: {{{drive}}}",
            "P: feed in g Z0: 50 Ohm",
            "Cc: capacitor in top C: 100 fF",
            "J1: junction top g Ic: 1.2 uA, C: 2 pF",
            $"J2: junction top g {junction}"
        );

    [Theory]
    [InlineData("frequency: 5 GHz", "needs either a feed and a power, or a parameter and an amplitude")]
    [InlineData("frequency: 5 GHz, feed: P, parameter: phi, power: 1 pW", "needs either")]
    [InlineData("feed: P, power: level", "needs 'frequency'")]
    [InlineData("frequency: 5 GHz, feed: P", "needs 'power'")]
    [InlineData("frequency: 5 GHz, feed: P, amplitude: 1", "takes 'power', not 'amplitude'")]
    [InlineData("frequncy: 5 GHz, feed: P, power: level", "did you mean 'frequency'")]
    [InlineData("frequency: 5, feed: P, power: level", "write its unit")]
    [InlineData("frequency: -5 GHz, feed: P, power: level", "must be above zero")]
    [InlineData("frequency: 5 GHz, feed: P, power: -90", "-90 dBm")]
    [InlineData("frequency: 5 GHz, feed: P, power: 0", "0 W is none")]
    [InlineData("frequency: 5 GHz, feed: P, power: -1 pW", "cannot be negative")]
    [InlineData("frequency: 5 GHz, feed: P, power: 2 * level", "cannot be multiplied")]
    [InlineData("frequency: 5 GHz, feed: P, power: level + level", "cannot be added")]
    [InlineData("frequency: 5 GHz, feed: Cc, power: level", "Cc is not one")]
    [InlineData("frequency: 5 GHz, feed: Q, power: level", "no element 'Q'")]
    [InlineData("frequency: 5 GHz, parameter: psi, amplitude: 0.1 Phi0", "no parameter 'psi'")]
    [InlineData("frequency: 5 GHz, parameter: phi, amplitude: 0.1", "Phi0")]
    [InlineData("frequency: 5 GHz, parameter: phi, amplitude: 0.1 * phi", "may enter only fluxes")]
    public void AFaultyDriveIsRefusedWhereItIsWritten(string drive, string cause)
    {
        var error = Assert.Throws<InputException>(() => Squid(drive));
        Assert.Contains(cause, error.Message);
        Assert.Equal(4, error.Line);
    }

    [Theory]
    [InlineData("Ic: 1 uA * sin(phi)", "may enter only fluxes")]
    [InlineData("Ic: 1 uA * bent", "may enter only fluxes")]
    [InlineData("Ic: 1 uA, flux: bent * Phi0", "linearly")]
    [InlineData("Ic: 1 uA, flux: phi * phi / Phi0", "linearly")]
    [InlineData("Ic: 1 uA, flux: Phi0 * Phi0 / phi", "linearly")]
    [InlineData("Ic: 1 uA, flux: abs(phi)", "linearly")]
    public void ADrivenParameterMustEnterAFluxLinearly(string junction, string cause)
    {
        var error = Assert.Throws<InputException>(() =>
            Squid("frequency: 9 GHz, parameter: phi, amplitude: 1 mPhi0", junction, "bent: sin(phi)")
        );
        Assert.Contains("phi is driven", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void ADriveThatReachesNothingOrIsAbsurdIsPointedOut()
    {
        Assert.Contains(
            "enters no flux",
            Squid("frequency: 9 GHz, parameter: phi, amplitude: 1 mPhi0", "Ic: 1 uA").Warnings.Single()
        );
        Assert.Contains("above 1 mW", Squid("frequency: 9 GHz, feed: P, power: 90 dBm").Warnings.Single());
    }

    [Theory]
    [InlineData("10 fW")]
    [InlineData("level")]
    [InlineData("-113 dBm + 3 dB")]
    [InlineData("(40 nA)^2 * 50 Ohm / 8")]
    public void APowerMayBeWrittenInWattsOrDecibels(string power)
    {
        double expected = Squid("frequency: 4 GHz, feed: P, power: -110 dBm").Evaluate("swing(J1)");
        Close(expected, Squid($"frequency: 4 GHz, feed: P, power: {power}").Evaluate("swing(J1)"));
    }

    [Fact]
    public void AParameterInDbmIsSetAndDifferentiatedInDbm()
    {
        var circuit = Squid("frequency: 4 GHz, feed: P, power: level").With("level", "1 aW");
        Assert.Equal(
            ("dBm", -150),
            (circuit.GetParameter("level").Unit, Math.Round(circuit.GetParameter("level").Value, 9))
        );
        var table = circuit.Sweep(
            [new("level", -150, -140, 2)],
            ["d(swing(J1), level) / swing(J1)", "level - (-120 dBm)"]
        );
        Close(Math.Log(10) / 20, table[1].Span[0], 1e-5);
        Assert.Equal(new Column("level - (-120 dBm)", "dB"), table.Columns[2]);
    }

    [Fact]
    public void ADrivesValuesAreSetSweptAndSavedLikeAnElements()
    {
        var circuit = Squid("frequency: 4 GHz, feed: P, power: -120 dBm, phase: 30 deg");
        double swept = circuit.Sweep([new("pump.power", -120, -110, 2)], ["swing(J1)"])[1].Span[1];
        var saved = Circuit.Parse(circuit.With("pump.power", -110).ToYaml());
        Close(swept, saved.Evaluate("swing(J1)"));
        Assert.Equal(["4 GHz", "-110 dBm", "30 deg"], saved.Drives.Single().Values.Values);
        Assert.Contains(
            "did you mean 'power'",
            Assert.Throws<InputException>(() => circuit.With("pump.powr", 1)).Message
        );
    }

    [Fact]
    public void OnlyTheDrivenQuantitiesSeeTheDrives()
    {
        var driven = Squid("frequency: 9 GHz, parameter: phi, amplitude: 0.05 Phi0");
        var idle = driven.With("pump.amplitude", 0);
        foreach (string quantity in (string[])["mode(1)", "kappa(1)", "self_kerr(1)", "phase(J2)"])
            Assert.Equal(idle.Evaluate(quantity, Quietly), driven.Evaluate(quantity, Quietly));
        Assert.NotEqual(idle.Evaluate("s_phase(P, P, mode(1))"), driven.Evaluate("s_phase(P, P, mode(1))"), 2);
    }

    [Fact]
    public void AFilesOwnNamesWinOverTheNewOnes()
    {
        var circuit = Make("parameters: {W: 2, dBm: 3, growth: 5, swing: 7}", "L: inductor a b L: W * dBm * 1 nH");
        Close(2 * 3 * 5 * 7, circuit.Evaluate("W * dBm * growth * swing", Quietly));
        Assert.Equal("GHz^2", circuit.Compile(["energy * energy"], []).Outputs[0].Unit);
    }

    [Fact]
    public void TheBuilderMakesTheSameDrive()
    {
        var built = new CircuitBuilder()
            .Ground("gnd")
            .Add("P", "feed", "in", "gnd")
            .Add("Cc", "capacitor", "in", "top", ("C", "100 fF"))
            .Add("J", "junction", "top", "gnd", ("LJ", "1 nH"), ("C", "1 pF"))
            .Drive("pump", ("frequency", "4.75001 GHz"), ("feed", "P"), ("power", "-120.97963095689 dBm"))
            .Build();
        Close(Reference("jpa").Evaluate("swing(J)"), built.Evaluate("swing(J)"));
    }
}
