using Fluxoid.Expressions;

namespace Fluxoid;

/// <summary>
/// The range in which a design or fit varies a parameter. A bound is a value with a unit, or a bare number in the
/// parameter's own.
/// </summary>
/// <param name="Name">The parameter, or an element's value such as <c>Ja.Ic</c>.</param>
/// <param name="Low">The lower bound.</param>
/// <param name="High">The upper bound.</param>
public sealed record Bounds(string Name, string Low, string High)
{
    internal Place Place { get; init; }

    /// <summary>Refuses a number of starting points that a design or fit cannot use.</summary>
    internal static void CheckStarts(int? starts)
    {
        const int MostStarts = 100_000;
        if (starts is < 1 or > MostStarts)
            throw new InputException($"the number of starts must be from 1 to {MostStarts}");
    }

    internal Studies.Variable On(Circuit circuit)
    {
        double low = circuit.ValueFor(Name, Formula.Parse(Low, Place));
        double high = circuit.ValueFor(Name, Formula.Parse(High, Place));
        return low <= high
            ? new(Parser.Normalize(Name), low, high)
            : throw Place.Error($"the bounds of {Name} are the wrong way round; write the lower first");
    }
}
