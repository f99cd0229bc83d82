using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>What the name <c>copy</c> stands for while one copy of a cell is valued.</summary>
internal sealed class CopyNumber(ParameterScope parameters, int number) : Binder
{
    public const string Name = "copy";

    public const string OnlyInCells =
        $"'{Name}' is the number of a cell's copy, so it has a value only where a cell's elements are written; "
        + "put the element in a cell, and give the count to that";

    public int Number => number;

    /// <summary>Whether a value uses it, so that the cell's copies differ.</summary>
    public bool IsUsed { get; set; }

    protected override IEnumerable<string> KnownNames => parameters.Values.Keys.Append(Name);

    /// <summary>The text is searched first, as that is cheap and nearly always says no.</summary>
    public static bool IsIn(Formula formula) =>
        formula.Source.Contains(Name, StringComparison.Ordinal) && formula.Names.Contains(Name);

    protected override Value? Lookup(string name)
    {
        if (parameters.Values.TryGetValue(name, out var value))
            return value;
        return name == Name ? new(number, Unit.None) : null;
    }
}
