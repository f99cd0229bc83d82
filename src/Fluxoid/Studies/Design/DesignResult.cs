using System.Text.Json;
using Fluxoid.Formats;

namespace Fluxoid;

/// <summary>How a design stands against one requirement.</summary>
/// <param name="Condition">The requirement, as written.</param>
/// <param name="Value">Its left side at the design.</param>
/// <param name="Margin">How far inside it the design lies; negative outside, and minus the miss for an equality.</param>
/// <param name="Unit">The unit of both.</param>
/// <param name="Met">Whether it is met.</param>
/// <param name="Active">Whether it is an inequality that holds the design back.</param>
public sealed record Requirement(string Condition, double Value, double Margin, string Unit, bool Met, bool Active);

/// <summary>The best design found for one circuit and one choice of counts; if none is feasible, the nearest.</summary>
public sealed class Design
{
    internal Design() { }

    /// <summary>The circuit, with the parameters set.</summary>
    public Circuit Circuit { get; internal init; } = null!;

    /// <summary>Its position in the job's list of circuits.</summary>
    public int CircuitIndex { get; internal init; }

    /// <summary>Whether every requirement is met.</summary>
    public bool Feasible { get; internal init; }

    /// <summary>The varied parameters, each in its own unit.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; internal init; } = null!;

    /// <summary>The objective; not a number if the job has none.</summary>
    public double Objective { get; internal init; }

    /// <summary>Each requirement's standing.</summary>
    public IReadOnlyList<Requirement> Requirements { get; internal init; } = [];

    /// <summary>The parameters that ended at a bound, each with <c>lower</c> or <c>upper</c>.</summary>
    public IReadOnlyDictionary<string, string> ActiveBounds { get; internal init; } = null!;

    /// <summary>The units of the parameters and of <c>objective</c>.</summary>
    public IReadOnlyDictionary<string, string> Units { get; internal init; } = null!;

    internal double Violation { get; init; }

    internal void Write(Utf8JsonWriter json)
    {
        json.WriteBoolean("feasible", Feasible);
        json.WriteString("circuit", Circuit.Name);
        json.Number("circuit_index", CircuitIndex);
        json.Numbers("parameters", Parameters);
        json.Number("objective", Objective);
        json.Objects("requirements", Requirements, each =>
        {
            json.WriteString("condition", each.Condition);
            json.Number("value", each.Value);
            json.Number("margin", each.Margin);
            json.WriteString("unit", each.Unit);
            json.WriteBoolean("met", each.Met);
            json.WriteBoolean("active", each.Active);
        });
        json.Map("active_bounds", ActiveBounds, json.WriteStringValue);
        json.Map("units", Units, json.WriteStringValue);
    }
}

/// <summary>A design job's answer.</summary>
public sealed class DesignResult
{
    internal DesignResult(IReadOnlyList<Design> ranking, bool interrupted, IReadOnlyList<string> warnings) => (Ranking, Interrupted, Warnings) = (ranking, interrupted, warnings);

    /// <summary>The best design, or the nearest to feasible.</summary>
    public Design Best => Ranking[0];

    /// <summary>One design for each circuit and choice of counts, best first.</summary>
    public IReadOnlyList<Design> Ranking { get; }

    /// <summary>Whether the search was stopped early.</summary>
    public bool Interrupted { get; }

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The result as the command's <c>--json</c> gives it.</summary>
    public string ToJson() => Json.Object(json =>
    {
        Best.Write(json);
        json.Objects("ranking", Ranking, design => design.Write(json));
        json.WriteBoolean("interrupted", Interrupted);
        json.Strings("warnings", Warnings);
    });
}
