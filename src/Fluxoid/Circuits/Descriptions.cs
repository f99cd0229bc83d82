namespace Fluxoid;

/// <summary>
/// A parameter or element value, in its own unit: the one that bare numbers, output and derivatives use.
/// </summary>
/// <param name="Name">The name, or a path such as <c>Ja.Ic</c>.</param>
/// <param name="Value">Its value.</param>
/// <param name="Unit">Its unit; empty for a plain number.</param>
/// <param name="IsCount">Whether it decides a count, and so takes whole values only.</param>
public sealed record Parameter(string Name, double Value, string Unit, bool IsCount);

/// <summary>A drive as the circuit declares it.</summary>
public sealed record Drive
{
    internal Drive() { }

    /// <summary>Its name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The feed that it comes through, if it does.</summary>
    public string? Feed { get; internal init; }

    /// <summary>Or else the parameter that it modulates.</summary>
    public string? Parameter { get; internal init; }

    /// <summary>Its frequency, its power or amplitude, and any phase, as written.</summary>
    public IReadOnlyDictionary<string, string> Values { get; internal init; } = new Dictionary<string, string>();
}

/// <summary>An element as the circuit declares it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">A built-in type, or the name of a cell.</param>
/// <param name="From">Its first node, or a mutual's first inductor.</param>
/// <param name="To">The second.</param>
/// <param name="Count">How many copies are in series.</param>
/// <param name="Values">Its values, as written.</param>
public sealed record Element(
    string Name,
    string Type,
    string From,
    string To,
    int Count,
    IReadOnlyDictionary<string, string> Values
)
{
    /// <summary>For a cell, the two inner nodes that <see cref="From"/> and <see cref="To"/> join.</summary>
    public (string From, string To)? CellPort { get; internal init; }

    /// <summary>For a cell, the elements of its first copy.</summary>
    public IReadOnlyList<Element> CellElements { get; internal init; } = [];
}
