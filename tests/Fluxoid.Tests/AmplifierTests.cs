namespace Fluxoid.Tests;

public class AmplifierTests
{
    [Theory]
    [InlineData("jpa", "P, P")]
    [InlineData("flux-pumped-jpa", "P, P")]
    [InlineData("snail-line-amplifier", "S, S")]
    public void TheReportAgreesWithTheQuantities(string name, string feeds)
    {
        var circuit = Reference(name);
        var report = circuit.Amplify();
        Assert.Equal((feeds, true, 0), ($"{report.Output}, {report.Input}", report.IsStable, report.Warnings.Count));
        Close(report.PeakGain, At("gain", report.PeakFrequency));
        Assert.All(report.ByFrequency["gain"].ToArray(), gain => Assert.True(gain < report.PeakGain + 1e-3));
        Close(report.PeakGain - 3, At("gain", report.Band.Low), 0, 0.01);
        Close(report.PeakGain - 3, At("gain", report.Band.High), 0, 0.01);
        Close(report.Band.High - report.Band.Low, report.Bandwidth);
        Close(report.Compression, At("compression", report.PeakFrequency));

        double photons = Math.Pow(10, report.PeakGain / 10);
        Close(photons / (2 * photons - 1), report.Efficiency, 0.02);

        double At(string quantity, double frequency) =>
            circuit.Evaluate($"{quantity}({feeds}, {Num(frequency)} GHz)", Quietly);
    }

    [Theory]
    [InlineData(0.01, true)]
    [InlineData(0.015, false)]
    public void TheMarginReachesTheThreshold(double depth, bool isStable)
    {
        var circuit = Reference("flux-pumped-jpa").With("depth", depth);
        double threshold = circuit.Find("growth = 0", "depth", 0.005, 0.02, run: Quietly).Roots.Single().Value;
        var report = circuit.Amplify(new() { Compression = false }, Quietly);
        Assert.Equal((isStable, DriveLimit.Oscillation), (report.IsStable, report.Limit));
        Assert.Equal(!isStable, report.Warnings.Any(warning => warning.Contains("unstable")));
        Close(20 * Math.Log10(threshold / depth), report.Margin, 0, 0.002);
        foreach (
            var (amplitude, stable) in report
                .ByDrive["pump.amplitude"]
                .ToArray()
                .Zip(report.ByDrive["stable"].ToArray())
        )
            Assert.Equal(amplitude < threshold ? 1 : 0, stable);
    }

    [Fact]
    public void AFoldIsALimitToo()
    {
        var circuit = Reference("jpa").With("fp", 4.73);
        var report = circuit.Amplify(new() { Compression = false }, Quietly);
        Assert.Equal(DriveLimit.Jump, report.Limit);
        double fold = circuit.GetParameter("power").Value + report.Margin;
        Assert.Empty(circuit.With("power", fold - 0.01).Minima("swing(J)").Warnings);
        Assert.Contains("bistable", circuit.With("power", fold + 0.01).Minima("swing(J)").Warnings.Single());
    }

    [Fact]
    public void ALinesBandPassesOverItsStopBand()
    {
        var report = Reference("twpa")
            .With("N", 200)
            .Amplify(new() { Compression = false }, Quietly with { Budget = 0.01 });
        Assert.Equal(
            ("P2", "P1", null, DriveLimit.Unknown),
            (report.Output, report.Input, report.IsStable, report.Limit)
        );

        // The stop band lies from 7.0 to 7.3 GHz.
        Assert.True(report.Band.Low < 5 && report.Band.High > 7.5);
        Assert.InRange(report.Band.High - report.Band.Low - report.Bandwidth, 0.1, 2);
    }

    /// <summary>
    /// The line has a taller spur backwards, at 1.7 GHz, and one nearly as tall forwards, at 14.3 GHz.
    /// </summary>
    [Fact]
    public void ALinesSpursAreNeitherItsPathNorPartOfItsBand()
    {
        var line = Examples.Load("travelling-wave");
        var report = line.Amplify(new() { Compression = false }, Quietly with { Budget = 1e-6 });
        Assert.Equal(("P1", "P2"), (report.Input, report.Output));
        Assert.InRange(report.Band.Low, 5, 6);
        Assert.InRange(report.Band.High, 10, 11);
        Assert.DoesNotContain(report.Warnings, warning => warning.Contains("spur"));
        Assert.True(line.Evaluate("gain(P1, P2, 1.679 GHz)", Quietly with { Budget = 1e-6 }) > report.PeakGain);
    }

    [Fact]
    public void APeakOnASpurSaysSo()
    {
        var report = Examples
            .Load("travelling-wave")
            .With("power", -85.25)
            .Amplify(new() { Compression = false }, Quietly with { Budget = 1e-6 });
        Assert.InRange(report.PeakFrequency, 14, 14.5);
        Assert.Contains(report.Warnings, warning => warning.Contains("narrow spur"));
    }

    [Fact]
    public void WhatCannotBeReportedIsExplained()
    {
        var jpa = Reference("jpa");
        Assert.Contains("needs a pump", Assert.Throws<InputException>(() => Reference("hanger").Amplify()).Message);
        Assert.Contains("no feed 'Q'", Assert.Throws<InputException>(() => jpa.Amplify(new() { Input = "Q" })).Message);
        Assert.Contains(
            "do not span the band",
            jpa.Amplify(new() { Frequencies = [4.749, 4.7501, 4.751], Compression = false }, Quietly).Warnings.Single()
        );
        Assert.Contains(
            "nowhere above 3 dB",
            jpa.With("power", -130).Amplify(new() { Compression = false }, Quietly).Warnings.Single()
        );
    }

    [Fact]
    public void FindGivesThePumpForTwentyDecibelsAndMarksTheOscillator()
    {
        var circuit = Reference("flux-pumped-jpa");
        var found = circuit.Find("gain(P, P, 6.097 GHz) = 20 dB", "depth", 0.005, 0.02, ["growth"], Quietly);
        Assert.Equal([true, false], found.Roots.Select(root => root.Quantities["growth"] < 0));
        Assert.All(found.Roots, root =>
            Close(20, circuit.With("depth", root.Value).Evaluate("gain(P, P, 6.097 GHz)", Quietly), 1e-6)
        );
        Assert.Contains("unstable", found.Warnings.Single());
    }

    /// <summary>Past the threshold the gain passes through 15 dB again, at a deeper pump.</summary>
    [Fact]
    public void ADesignKeepsToStableStates()
    {
        var job = new DesignJob
        {
            Circuits = [Reference("flux-pumped-jpa")],
            Vary = [new("depth", "0.002", "0.02")],
            Require = ["gain(P, P, 6.097 GHz) = 15 dB"],
            Maximize = "depth",
        };
        var result = job.Run();
        Assert.True(result.Best.Feasible);
        Assert.Empty(result.Warnings);
        Assert.InRange(result.Best.Parameters["depth"], 0.009, 0.01);
    }

    /// <summary>For a small spread the variance is the sum of the squared derivatives by each junction.</summary>
    [Fact]
    public void ALinesGainSpreadsAsItsDerivativesSay()
    {
        const int Cells = 6;
        const string Gain = "gain(P2, P1, 6 GHz)";
        var line = Reference("twpa").With("N", Cells);
        double spread = 0.01 * line.GetParameter("chain.J2.Ic").Value;
        double variance = Enumerable
            .Range(1, Cells)
            .Sum(cell => Math.Pow(spread * line.Evaluate($"d({Gain}, chain[{cell}].J2.Ic)"), 2));
        var options = new ToleranceOptions
        {
            Spreads = new Dictionary<string, string> { ["chain.J2.Ic"] = "1%" },
            Quantities = [Gain],
            Samples = 200,
        };
        var result = new ToleranceStudy(line, options).Run(Quietly with { Budget = 0.001 });
        Close(Math.Sqrt(variance), result.Quantities[Gain].StandardDeviation, 0.15);
    }
}
