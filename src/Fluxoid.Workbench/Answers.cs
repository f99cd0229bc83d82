using System.Text.Json;

namespace Fluxoid.Workbench;

/// <summary>Puts each kind of question to the library, and writes the members of its reply.</summary>
internal static class Answers
{
    public delegate void Answer(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json);

    public static void Describe(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        json.WriteString("name", circuit.Name);
        json.Port(circuit.Port);
        json.Strings("defaults", circuit.DefaultQuantities);
        var values = Usable(
            Names(question.Values, Caps.Names, "element values"),
            name => circuit.GetParameter(name),
            run,
            json
        );
        json.Objects(
            "parameters",
            circuit.Parameters.Concat(values.Select(circuit.GetParameter)).DistinctBy(parameter => parameter.Name),
            parameter =>
            {
                json.WriteString("name", parameter.Name);
                json.WriteNumber("value", parameter.Value);
                json.WriteString("unit", parameter.Unit);
                json.WriteBoolean("whole", parameter.IsCount);
            }
        );
        Elements(circuit.Elements, json);
    }

    public static void Sweep(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        var over = Over(question);
        Axis[] axes = [new(over.Name, over.From, over.To, Caps.Within(question.Points, 1, Caps.Points, "points"))];
        string[] quantities = Quantities(
            circuit,
            Names(question.Quantities, Caps.SweptQuantities, "quantities"),
            run,
            json,
            usable => circuit.Sweep(axes, usable.Append("minima"), SweepState.Ground, run),
            out var ground
        );

        // Listing every minimum costs hundreds of times more than the ground state, so it is done only where there are several.
        double[] minima = [.. ground[quantities.Length + 1].ToArray().Where(double.IsFinite)];
        bool tooMany = minima.Sum() > Caps.BranchRows;
        var branches =
            minima.Any(count => count > 1) && !tooMany && !question.GroundOnly
                ? circuit.Sweep(axes, quantities, SweepState.All, run)
                : null;
        json.Table("ground", ground);
        json.Table("branches", branches);
        json.Strings(
            "warnings",
            ground
                .Warnings.Union(branches?.Warnings ?? [])
                .Concat(tooMany ? ["there are too many minima to draw, so only the ground state is shown"] : [])
        );
    }

    public static void Find(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        var over = Over(question);
        var found = circuit.Find(question.Where, over.Name, over.From, over.To, null, run);
        json.Numbers("roots", [.. found.Roots.Select(root => root.Value)]);
        json.Strings("warnings", found.Warnings);
    }

    public static void Analyze(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        string[] quantities = Quantities(
            circuit,
            Names(question.Quantities, Caps.Names, "quantities"),
            run,
            json,
            usable => circuit.Analyze(new() { Quantities = usable, MaxIndex = question.Saddles ? 1 : 0 }, run),
            out var analysis
        );
        var shown = analysis.Equilibria.Take(Caps.Equilibria).ToList();
        json.WriteBoolean("complete", analysis.Complete);
        json.WriteNumber("total", analysis.Equilibria.Count);
        json.Objects("equilibria", shown, each =>
        {
            json.WriteNumber("energy", each.Energy);
            json.WriteNumber("index", each.Index);
            json.WriteNumber("multiplicity", Math.Min(each.Multiplicity, double.MaxValue));
            json.WriteBoolean("degenerate", each.Degenerate);
        });
        json.Objects("quantities", analysis.Quantities, column =>
        {
            json.WriteString("name", column.Name);
            json.WriteString("unit", column.Unit);
            json.Numbers("values", [.. shown.Select(each => each.Quantities[column.Name])]);
        });
        json.Strings("free", analysis.Loops.Select(loop => loop.FreeElement));
        json.Strings("warnings", analysis.Warnings);
    }

    public static void Curve(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        var curve = circuit.Curve(
            new()
            {
                Points = Caps.Within(question.Points, 2, Caps.Points, "points"),
                Turns = Caps.Within(question.Turns, 1, Caps.Turns, "turns"),
            },
            run
        );
        json.Table("curve", curve);
        json.Strings("warnings", curve.Warnings);
    }

    public static void Spectrum(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        var spectrum = circuit.Spectrum(
            new()
            {
                Levels = Caps.Within(question.Levels, 2, Caps.Levels, "levels"),
                Method = question.Method is null ? null : SpectrumOptions.ParseMethod(question.Method),
                States = true,
            },
            run
        );
        json.WriteString("method", spectrum.MethodName);
        json.Numbers("levels", [.. spectrum.Levels]);
        json.Table("wavefunctions", spectrum.Wavefunctions);
        json.Strings("warnings", spectrum.Warnings);
    }

    private static void Elements(IEnumerable<Element> elements, Utf8JsonWriter json) =>
        json.Objects("elements", elements, element =>
        {
            json.WriteString("name", element.Name);
            json.WriteString("type", element.Type);
            json.WriteString("from", element.From);
            json.WriteString("to", element.To);
            json.WriteNumber("count", element.Count);
            json.Pairs("values", element.Values);
            if (element.CellPort is null)
                return;
            json.WriteStartObject("cell");
            json.Port(element.CellPort);
            Elements(element.CellElements, json);
            json.WriteEndObject();
        });

    private static Interval Over(Question question) =>
        question.Over ?? throw new InputException("the request needs 'over', with a name, from and to");

    private static string[] Names(string[]? names, int most, string what)
    {
        Caps.Within(names?.Length ?? 0, 0, most, what);
        return [.. (names ?? []).OfType<string>().Distinct()];
    }

    /// <summary>Runs a study, again without the quantities that the circuit refuses if there are any: one slip should not blank every plot.</summary>
    private static string[] Quantities<T>(
        Circuit circuit,
        string[] asked,
        RunOptions run,
        Utf8JsonWriter json,
        Func<string[], T> study,
        out T result
    )
    {
        try
        {
            result = study(asked);
            json.Pairs("refused", []);
            return asked;
        }
        catch (Exception error) when (error is InputException or NoAnswerException)
        {
            string[] usable = Usable(asked, quantity => circuit.Compile([quantity], []), run, json);
            if (usable.Length == asked.Length)
                throw;
            result = study(usable);
            return usable;
        }
    }

    /// <summary>The names that pass a check; the others are written under <c>refused</c> with the reason.</summary>
    private static string[] Usable(string[] names, Action<string> check, RunOptions run, Utf8JsonWriter json)
    {
        var refused = new Dictionary<string, string>();
        foreach (string name in names)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            try
            {
                check(name);
            }
            catch (Exception error) when (error is InputException or NoAnswerException)
            {
                refused[name] = error is InputException input ? input.Cause : error.Message;
            }
        }
        json.Pairs("refused", refused);
        return [.. names.Except(refused.Keys)];
    }
}
