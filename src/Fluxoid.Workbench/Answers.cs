using System.Text.Json;

namespace Fluxoid.Workbench;

/// <summary>Puts one kind of question to the library, writes the reply's members, and returns the warnings.</summary>
internal delegate IEnumerable<string> Answer(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json);

/// <summary>The <see cref="Answer"/> of each route.</summary>
internal static class Answers
{
    public static IEnumerable<string> Describe(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        var refusals = new Refusals(run);
        string[] asked = Names(question.Values, Caps.Names, "element values");
        var elementValues = refusals
            .Sift(asked, name => RefuseInfinite(circuit.GetParameter(name)))
            .Select(circuit.GetParameter);
        var parameters = circuit.Parameters.Concat(elementValues).DistinctBy(parameter => parameter.Name);

        json.WriteString("name", circuit.Name);
        json.Port(circuit.Port);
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

    public static IEnumerable<string> Sweep(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        var over = Over(question);
        int points = Caps.Within(question.Points, least: 1, Caps.Points, "points");
        Axis[] axes = [new(over.Name, over.From, over.To, points)];
        string[] asked = Names(question.Quantities, Caps.SweptQuantities, "quantities");
        var refusals = new Refusals(run);
        var ground = refusals.Study(circuit, asked, usable => circuit.Sweep(axes, [.. usable, "minima"], run: run));
        List<string> warnings = [.. ground.Warnings];

        // Listing every minimum costs hundreds of times more than the ground state, so it is done only if needed.
        string[] quantities = refusals.Without(asked);
        int minimaColumn = axes.Length + quantities.Length;
        double[] minima = [.. ground[minimaColumn].ToArray().Where(double.IsFinite)];
        Table? branches = null;
        if (minima.Sum() > Caps.BranchRows)
        {
            warnings.Add("there are too many minima to draw, so only the ground state is shown");
        }
        else if (!question.GroundOnly && minima.Any(count => count > 1))
        {
            branches = circuit.Sweep(axes, quantities, SweepState.All, run);
            warnings.AddRange(branches.Warnings);
        }
        json.Pairs("refused", refusals.Reasons);
        json.Table("ground", ground);
        json.Table("branches", branches);
        return warnings;
    }

    public static IEnumerable<string> Find(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        var over = Over(question);
        var found = circuit.Find(question.Where, over.Name, over.From, over.To, run: run);
        json.Numbers("roots", [.. found.Roots.Select(root => root.Value)]);
        return found.Warnings;
    }

    public static IEnumerable<string> Analyze(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        string[] asked = Names(question.Quantities, Caps.Names, "quantities");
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

    private static ParameterRange Over(Question question) =>
        question.Over ?? throw new InputException("the request needs 'over', with a name, from and to");

    private static string[] Names(string[]? names, int most, string what)
    {
        names ??= [];
        Caps.Within(names.Length, least: 0, most, what);

        // JSON may hold a null where the type allows none.
        return [.. names.OfType<string>().Distinct()];
    }
}
