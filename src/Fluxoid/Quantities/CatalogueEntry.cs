using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>
/// One quantity. In its usage an N that ends the name stands for a number, arguments in square brackets are optional,
/// and ... repeats the one before. An argument called p names a parameter to differentiate by, and X an element.
/// </summary>
internal sealed record CatalogueEntry(string Usage, Unit? Unit, string Meaning, Func<QuantityCall, Value> Bind)
{
    private const string More = "...";

    private readonly string[] arguments = ArgumentsIn(Usage);

    public string Name { get; } = Usage.Split('(')[0];
    public int LeastArguments { get; } = ArgumentsIn(Usage.Split('[')[0]).Length;
    public int MostArguments => arguments.Contains(More) ? int.MaxValue : arguments.Length;

    /// <summary>The names that a call gives for the arguments of one letter.</summary>
    public IEnumerable<Syntax.Name> NamesFor(string letter, Syntax.Call call)
    {
        return call.Arguments.Where((_, place) => LetterAt(place) == letter).OfType<Syntax.Name>();

        string? LetterAt(int place) =>
            arguments is [.., var last, More] && place >= arguments.Length - 1
                ? last
                : arguments.ElementAtOrDefault(place);
    }

    private static string[] ArgumentsIn(string usage) =>
        usage.Split(['(', ')', '[', ']', ',', ' '], StringSplitOptions.RemoveEmptyEntries)[1..];
}
