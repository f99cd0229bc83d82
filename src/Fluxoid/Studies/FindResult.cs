using Fluxoid.Formats;

namespace Fluxoid;

/// <summary>A point at which a condition holds.</summary>
/// <param name="Value">The parameter there, in its own unit.</param>
/// <param name="Touches">Whether the two sides only touch there, without crossing.</param>
/// <param name="Quantities">The other quantities asked for.</param>
public sealed record Root(double Value, bool Touches, IReadOnlyDictionary<string, double> Quantities);

/// <summary>The roots of a condition in a range.</summary>
public sealed class FindResult
{
    internal FindResult(Column parameter, IReadOnlyList<Column> quantities, IReadOnlyList<Root> roots, IReadOnlyList<string> warnings) =>
        (Parameter, Quantities, Roots, Warnings) = (parameter, quantities, roots, warnings);

    /// <summary>The parameter that was varied.</summary>
    public Column Parameter { get; }

    /// <summary>The quantities reported at each root.</summary>
    public IReadOnlyList<Column> Quantities { get; }

    /// <summary>The roots, in rising order.</summary>
    public IReadOnlyList<Root> Roots { get; }

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The result as the command's <c>--json</c> gives it.</summary>
    public string ToJson() => Json.Object(json =>
    {
        json.Objects("solutions", Roots, root =>
        {
            json.Numbers("parameters", Json.Named([Parameter.Name], [root.Value]));
            json.WriteBoolean("touches", root.Touches);
            json.Numbers("quantities", root.Quantities);
        });
        json.UnitsAndWarnings(Json.Units([Parameter, .. Quantities]), Warnings);
    });
}
