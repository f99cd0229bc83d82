using System.Text.Json;
using Fluxoid.Studies;

namespace Fluxoid.Workbench;

/// <summary>Puts one kind of question to the library, writes the reply's members, and returns the warnings.</summary>
internal delegate IEnumerable<string> Answer(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json);

/// <summary>The <see cref="Answer"/> of each route.</summary>
internal static class Answers
{
    public static IEnumerable<string> Describe(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        var refusals = new Refusals(run);
        string[] asked = Caps.Distinct(question.Values, Caps.Names, "element values");
        var elementValues = refusals
            .Sift(asked, name => RefuseInfinite(circuit.GetParameter(name)))
            .Select(circuit.GetParameter);
        var parameters = circuit.Parameters.Concat(elementValues).DistinctBy(parameter => parameter.Name);

        json.WriteString("name", circuit.Name);
        json.Port(circuit.Port);
        json.WriteBoolean("portIsJoined", circuit.Netlist.HasJoinedPort);
        json.WriteString("ground", circuit.Ground);
        json.Strings("defaults", circuit.DefaultQuantities);
        json.Pairs("refused", refusals.Reasons);
        json.Objects("parameters", parameters, json.Parameter);
        json.Objects("elements", circuit.Elements, json.Element);
        return circuit.Warnings;
    }

    /// <summary>A Q that the file does not give is infinite, which neither JSON nor a slider can hold.</summary>
    private static void RefuseInfinite(Parameter value)
    {
        if (!double.IsFinite(value.Value))
            throw new InputException($"{value.Name} is infinite; give it a value in the file");
    }

    public static IEnumerable<string> View(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        var view = new FirstView(circuit, run).Choose();
        json.WriteString("kind", view.Kind.ToString().ToLowerInvariant());
        json.WriteString("over", view.Over);
        json.Objects("plots", view.Plots, plot => json.Strings("quantities", plot));
        json.Objects("ranges", view.Ranges, range =>
        {
            json.WriteString("name", range.Name);
            json.Numbers("range", [range.Low, range.High]);
        });
        if (view.Signal is { } signal)
        {
            json.WriteStartObject("signal");
            json.WriteString("name", signal.Name);
            json.WriteNumber("value", signal.Value);
            json.Numbers("range", [signal.Low, signal.High]);
            json.WriteEndObject();
        }
        return [];
    }

    public static IEnumerable<string> Find(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        var over = question.Along();
        var found = circuit.Find(question.Where, over.Name, over.From, over.To, run: run);
        json.Numbers("roots", [.. found.Roots.Select(root => root.Value)]);
        return found.Warnings;
    }

    public static IEnumerable<string> Analyze(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        string[] asked = Caps.Distinct(question.Quantities, Caps.Names, "quantities");
        var options = new AnalysisOptions { MaxIndex = question.Saddles ? 1 : 0 };
        var refusals = new Refusals(run);
        var analysis = refusals.Study(circuit, asked, usable =>
            circuit.Analyze(options with { Quantities = usable }, run)
        );
        var shown = analysis.Equilibria.Take(Caps.Equilibria).ToList();

        json.Pairs("refused", refusals.Reasons);
        json.WriteBoolean("complete", analysis.Complete);
        json.WriteNumber("total", analysis.Equilibria.Count);
        json.Objects("equilibria", shown, json.Equilibrium);
        json.Objects("quantities", analysis.Quantities, column => json.Column(column, ValuesOf(column)));
        json.Strings("free", analysis.Loops.Select(loop => loop.FreeElement));
        return analysis.Warnings;

        double[] ValuesOf(Column column) => [.. shown.Select(state => state.Quantities[column.Name])];
    }

    public static IEnumerable<string> Curve(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        var options = new CurveOptions
        {
            Points = Caps.Within(question.Points, least: 2, Caps.Points, "points"),
            Turns = Caps.Within(question.Turns, least: 1, Caps.Turns, "turns"),
        };
        var curve = circuit.Curve(options, run);
        json.Table("curve", curve);
        return curve.Warnings;
    }

    public static IEnumerable<string> Spectrum(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        var options = new SpectrumOptions
        {
            Levels = Caps.Within(question.Levels, least: 2, Caps.Levels, "levels"),
            Method = question.Method is null ? null : SpectrumOptions.ParseMethod(question.Method),
            States = true,
        };
        var spectrum = circuit.Spectrum(options, run);
        json.WriteString("method", spectrum.MethodName);
        json.Numbers("levels", [.. spectrum.Levels]);
        json.Strings("labels", spectrum.Labels.Select(label => label.ToString()));
        FrequencyAndKerr(json, "expansion", spectrum.ExpansionFrequency, spectrum.ExpansionKerr);
        FrequencyAndKerr(json, "exact", spectrum.PortFrequency, spectrum.PortKerr);
        json.Table("wavefunctions", spectrum.Wavefunctions);
        return [.. spectrum.Warnings, .. spectrum.Wavefunctions?.Warnings ?? []];
    }

    private static void FrequencyAndKerr(Utf8JsonWriter json, string name, double frequency, double kerr)
    {
        json.WriteStartObject(name);
        json.Number("f", frequency);
        json.Number("kerr", kerr);
        json.WriteEndObject();
    }
}
