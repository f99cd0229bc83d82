using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>
/// One quantity. In its usage an N that ends the name stands for a number, arguments in square brackets are optional,
/// and ... repeats those before it, or else the last one. An argument called p names a parameter to differentiate by,
/// and X or Y an element.
/// </summary>
internal sealed record CatalogueEntry(string Usage, Unit? Unit, string Meaning, Func<QuantityCall, Value> Bind)
{
    private const string More = "...";

    private readonly string[] arguments = ArgumentsIn(Usage);

    public string Name { get; } = Usage.Split('(')[0];
    public bool SeesDrives { get; init; }
    public bool IsOfFloquetStates { get; init; }

    /// <summary>True for one added after format 1 was released, as files may have a parameter of its name.</summary>
    public bool YieldsToNames => SeesDrives;

    public int LeastArguments { get; } = ArgumentsIn(Usage.Split('[')[0]).Length;
    public int MostArguments => arguments.Contains(More) ? int.MaxValue : arguments.Length;

    /// <summary>The names that a call gives for the arguments of some letters.</summary>
    public IEnumerable<Syntax.Name> NamesFor(Syntax.Call call, params string[] letters) =>
        call.Arguments.Where((_, place) => letters.Contains(LetterAt(place))).OfType<Syntax.Name>();

    private string? LetterAt(int place)
    {
        int written = arguments.Length - 1;
        if (arguments is not [.., More] || place < written)
            return arguments.ElementAtOrDefault(place);
        int repeated = Math.Max(1, written - LeastArguments);
        return arguments[written - repeated + (place - written) % repeated];
    }

    private static string[] ArgumentsIn(string usage) =>
        usage.Split(['(', ')', '[', ']', ',', ' '], StringSplitOptions.RemoveEmptyEntries)[1..];
}
