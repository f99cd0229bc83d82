using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>
/// A YAML node with its place, and readers that say what was expected there. A node is a single value, a list or a map,
/// so just one of <c>Scalar</c>, <c>Items</c> and <c>Pairs</c> is set. A reader's <c>what</c> names the node in errors.
/// </summary>
internal sealed record Yaml(
    Place Place,
    string? Scalar = null,
    List<Yaml>? Items = null,
    List<(Yaml Key, Yaml Value)>? Pairs = null
)
{
    public List<(Yaml Key, Yaml Value)>? Pairs
    {
        get => field ?? Unsplit?.Split();
    } = Pairs;

    /// <summary>Stands for the pairs of a map that has not been split yet.</summary>
    public PlainMap? Unsplit { get; init; }

    /// <summary>Whether the value was left out, or written as <c>~</c> or <c>null</c>.</summary>
    public bool IsEmpty => Scalar == "";

    /// <summary>The one document of a file, with its aliases and merge keys resolved.</summary>
    public static Yaml Parse(string text, string source) => YamlParser.Parse(text, source);

    public string Text(string what)
    {
        if (Scalar is null)
            throw Place.Error($"{what} must be a single value, not a list or map");
        if (IsEmpty)
            throw Place.Error($"{what} has no value");
        return Scalar;
    }

    /// <summary>A single value in plain characters. One that has only invisible characters is no name.</summary>
    public string Name(string what)
    {
        string name = Parser.Normalize(Text(what));
        if (name == "")
            throw Place.Error($"{what} has no value");
        return name;
    }

    public Formula Formula(string what) => Expressions.Formula.Parse(Text(what), Place);

    /// <summary>A list; a single value stands for a list of one.</summary>
    public List<Yaml> List(string what)
    {
        if (Items is not null)
            return Items;
        if (Scalar is null)
            throw Place.Error($"{what} must be a list");
        return IsEmpty ? [] : [this];
    }

    public (Yaml First, Yaml Second) Pair(string what, string example)
    {
        if (Items?.Count == 2)
            return (Items[0], Items[1]);
        string hint = Items?.Count > 2 ? "; write decimals with a point, not a comma" : "";
        throw Place.Error($"{what} must be a list of two, as in {example}{hint}");
    }

    /// <summary>A map of names that the user chose.</summary>
    public List<(string Name, Yaml Key, Yaml Value)> Entries(string what)
    {
        if (IsEmpty)
            return [];
        if (Pairs is not { } pairs)
        {
            string hint = Scalar?.Contains(':') == true ? "; put a space after each colon" : "";
            throw Place.Error($"{what} must be a map of 'name: value' entries{hint}");
        }

        var entries = new List<(string Name, Yaml Key, Yaml Value)>();
        var firstLines = new Dictionary<string, int>();
        Yaml? previousValue = null;
        foreach (var (key, value) in pairs)
        {
            string name = key.Name($"a key in {what}");
            if (value.IsEmpty)
                RefuseAccidentalKey(name, key.Place, previousValue);
            if (!firstLines.TryAdd(name, key.Place.Line))
            {
                throw key.Place.Error(
                    $"'{name}' is defined twice in {what}, first on line {firstLines[name]}; rename or remove one"
                );
            }
            entries.Add((name, key, value));
            previousValue = value;
        }
        return entries;
    }

    /// <summary>A map of known keys, in any letter case. The result spells them as <c>known</c> does.</summary>
    public Dictionary<string, Yaml> Fields(string what, params string[] known)
    {
        var fields = new Dictionary<string, Yaml>();
        foreach (var (name, key, value) in Entries(what))
        {
            string? proper = Array.Find(known, word => Fluxoid.Text.Same(word, name));
            if (proper is null)
                throw key.Place.Error($"{what} has no key '{name}'{Fluxoid.Text.Suggest(name, known)}");
            if (!fields.TryAdd(proper, value))
                throw key.Place.Error($"'{proper}' is given twice in {what}; remove one");
        }
        if (fields.TryGetValue("format", out var format))
            RefuseOtherFormat(format);
        return fields;
    }

    /// <summary>One of this map's <see cref="Fields"/> that may not be left out.</summary>
    public Yaml Needed(Dictionary<string, Yaml> fields, string key, string what) =>
        fields.GetValueOrDefault(key) ?? throw Place.Error($"{what} needs '{key}'");

    /// <summary>
    /// Some slips are valid YAML that has a key without a value: <c>{Ic: max(a, b)}</c> has the key <c>b)</c>,
    /// <c>{Ic: 0,9 uA}</c> has <c>9 uA</c>, and <c>{count:3}</c> has <c>count:3</c>. This names the slip.
    /// </summary>
    private static void RefuseAccidentalKey(string name, Place place, Yaml? previousValue)
    {
        string before = previousValue?.Scalar ?? "";
        bool splitsACall = before.Count(c => c == '(') > before.Count(c => c == ')');
        if (splitsACall)
            throw place.Error(YamlLines.QuoteAdvice);

        bool betweenDigits = char.IsAsciiDigit(before.LastOrDefault()) && char.IsAsciiDigit(name[0]);
        if (betweenDigits && place.Line == previousValue?.Place.Line)
            throw place.Error($"'{before},{name}' has a comma in a number; write a decimal point");

        if (name.Contains(':'))
            throw place.Error($"put a space after the colon in '{name}'");
    }

    private static void RefuseOtherFormat(Yaml format)
    {
        if (format.Scalar is "1" or "1.0")
            return;
        throw format.Place.Error(
            $"this version of Fluxoid reads format 1, not {format.Scalar}; a newer one may read it"
        );
    }
}
