using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>A tone as written: a wave into a feed, or a modulation of a parameter.</summary>
/// <param name="Name">Its name.</param>
/// <param name="TargetKey"><see cref="Feed"/> or <see cref="Parameter"/>.</param>
/// <param name="Target">The feed's or the parameter's name.</param>
/// <param name="Values">Its frequency, its power or amplitude, and perhaps its phase.</param>
/// <param name="Place">Where the target is named.</param>
internal sealed record DriveDeclaration(
    string Name,
    string TargetKey,
    string Target,
    OrderedDictionary<string, Formula> Values,
    Place Place
)
{
    public const string Feed = "feed";
    public const string Parameter = "parameter";
    public const string Frequency = "frequency";
    public const string Power = "power";
    public const string Amplitude = "amplitude";
    public const string Phase = "phase";

    public static string[] Keys { get; } = [Frequency, Feed, Power, Parameter, Amplitude, Phase];

    public bool IsThroughFeed => TargetKey == Feed;
    public string StrengthKey => IsThroughFeed ? Power : Amplitude;

    /// <summary>Makes a declaration from keys in any letter case, refusing unknown, doubled and missing ones.</summary>
    public static DriveDeclaration From(
        string name,
        IEnumerable<(string Key, string Text, Place Place)> entries,
        Place place
    )
    {
        var given = new OrderedDictionary<string, (string Text, Place Place)>();
        foreach (var (word, text, at) in entries)
        {
            string key = Array.Find(Keys, known => Text.Same(known, word))
                ?? throw at.Error($"drive {name} has no key '{word}'{Text.Suggest(word, Keys)}");
            if (!given.TryAdd(key, (text, at)))
                throw at.Error($"'{key}' is given twice in drive {name}; remove one");
        }

        if (given.ContainsKey(Feed) == given.ContainsKey(Parameter))
            throw place.Error($"drive {name} needs either a feed and a power, or a parameter and an amplitude");
        var (targetKey, strength, other) = given.ContainsKey(Feed)
            ? (Feed, Power, Amplitude)
            : (Parameter, Amplitude, Power);
        if (given.TryGetValue(other, out var misplaced))
            throw misplaced.Place.Error($"drive {name} acts on a {targetKey}, so it takes '{strength}', not '{other}'");
        if (Array.Find([Frequency, strength], key => !given.ContainsKey(key)) is { } missing)
            throw place.Error($"drive {name} needs '{missing}'");

        given.Remove(targetKey, out var target);
        var values = given.Select(pair =>
            KeyValuePair.Create(pair.Key, Formula.Parse(pair.Value.Text, pair.Value.Place))
        );
        return new(name, targetKey, Parser.Normalize(target.Text), new(values), target.Place);
    }

    /// <summary>The key of one of its values, from a word in any letter case.</summary>
    public string ValueKey(string word)
    {
        string[] keys = [Frequency, StrengthKey, Phase];
        return Array.Find(keys, key => Text.Same(key, word))
            ?? throw new InputException($"drive {Name} has no value '{word}'{Text.Suggest(word, keys)}");
    }
}
