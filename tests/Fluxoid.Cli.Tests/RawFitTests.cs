using static System.FormattableString;

namespace Fluxoid.Cli.Tests;

public sealed class RawFitTests : CommandTest
{
    private const string Resonator = """
        parameters: {L: 1.3 nH}
        ground: gnd
        elements:
          Lr: {type: inductor, nodes: [r, gnd], L: L}
          Cr: {type: capacitor, nodes: [r, gnd], C: 380 fF}
          Cc: {type: capacitor, nodes: [r, out], C: 10 fF}
          P: {type: feed, nodes: [out, gnd]}
        """;

    [Fact]
    public void ATouchstoneTraceIsFittedAndDrawn()
    {
        double[] band = [.. Enumerable.Range(0, 101).Select(i => 7.02 + 0.001 * i)];
        var values = Circuit.Parse(Resonator).Scatter(band).Values.ToArray();
        var lines = band.Zip(values, (frequency, value) =>
            Invariant($"{frequency} {value.Real / 10} {value.Imaginary / 10}\n")
        );
        Write("chip.s1p", "# GHz S RI R 50\n" + string.Concat(lines));
        Write("chip.yaml", Resonator);
        Write("fit.yaml", "circuit: chip.yaml\ndata: chip.s1p\ntrace: {out: P, in: P}\nvary: {L: [0.5 nH, 3 nH]}");
        var json = Run("fluxoid fit fit.yaml --json --plot fit.svg").Json;
        Assert.Equal(1.3, json.GetProperty("parameters").GetProperty("L").GetDouble(), 1e-6);
        Assert.Equal(-20, json.GetProperty("cable").GetProperty("gain").GetDouble(), 1e-6);
        Assert.Empty(json.GetProperty("warnings").EnumerateArray());
        Assert.Contains("<svg", Read("fit.svg"));
    }

    [Fact]
    public void AMatrixIsFittedAndDrawn()
    {
        double[] band = [.. Enumerable.Range(0, 500).Select(i => 2 + 0.02 * i)];
        var truth = Examples.Load("snail").With("Ic", 1.9).Sweep([new("phi", 0, 0.5, 21)], ["f"]);
        var rows = truth["phi"]
            .ToArray()
            .Zip(truth["f"].ToArray(), (flux, centre) =>
                Row(flux, band.Select(frequency => Ridge(frequency - centre)))
            );
        Write("map.csv", Row(0, band) + string.Concat(rows));
        Write(
            "fit.yaml",
            "circuit: snail.yaml\ndata: map.csv\nmap: {lines: [f], rows: phi, columns: frequency}\nvary: {Ic: [1, 3]}"
        );
        var json = Run("fluxoid fit fit.yaml --json --plot fit.svg").Json;
        Assert.Equal(1.9, json.GetProperty("parameters").GetProperty("Ic").GetDouble(), 1e-3);
        Assert.Equal(21, json.GetProperty("used").GetInt32());
        Assert.Contains("<svg", Read("fit.svg"));

        static double Ridge(double detuning) => 1 / (1 + Math.Pow(detuning / 0.04, 2));

        static string Row(double first, IEnumerable<double> rest) =>
            string.Join(',', rest.Prepend(first).Select(value => Invariant($"{value}"))) + "\n";
    }
}
