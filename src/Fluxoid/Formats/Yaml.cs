using Fluxoid.Expressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Fluxoid.Formats;

/// <summary>A YAML node with its place, and readers that say what was expected there.</summary>
internal sealed record Yaml(Place Place, string? Scalar = null, List<Yaml>? Items = null, List<(Yaml Key, Yaml Value)>? Pairs = null)
{
    public bool IsEmpty => Scalar == "";

    public static Yaml Parse(string text, string source)
    {
        string[] lines = TextFile.Tidy(text, source).Split('\n');

        // YAML forbids tabs in indentation, but a file indented with nothing else is unambiguous.
        bool tabbed = !Array.Exists(lines, line => line.StartsWith(' ') && line.TrimStart() is [not '#', ..]);
        var parser = new YamlDotNet.Core.Parser(new StringReader(string.Join('\n', lines.Select(line =>
            line.AsSpan().IsWhiteSpace() ? "" : tabbed && line.StartsWith('\t') ? new string(' ', 2 * (line.Length - line.TrimStart('\t').Length)) + line.TrimStart('\t') : line))));
        var anchors = new Dictionary<AnchorName, Yaml>();
        long size = 0;
        try
        {
            parser.Consume<StreamStart>();
            var documents = new List<Yaml>();
            while (parser.TryConsume<DocumentStart>(out _))
            {
                if (Read(0) is { IsEmpty: false } document) documents.Add(document);
                parser.Consume<DocumentEnd>();
            }
            return documents.Count == 1 ? documents[0]
                : throw (documents.Count == 0 ? new Place(source, 1).Error("the file is empty") : documents[1].Place.Error("a second document starts here; keep one to a file"));
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or EndOfStreamException or ArgumentException or FormatException)
        {
            var mark = (error as YamlException)?.Start ?? parser.Current?.Start ?? Mark.Empty;
            int line = (int)Math.Clamp(mark.Line, 1, lines.Length);
            if (!tabbed && Array.FindIndex(lines, IndentedByTab) is >= 0 and var tab) line = tab + 1;
            throw new Place(source, line, (int)mark.Column).Error($"this is not valid YAML; {Advice(lines, line)}"
                + (error is YamlException ? $" ({error.Message.TrimEnd('.')})" : ""));
        }

        Yaml Read(int depth)
        {
            var start = parser.Consume<ParsingEvent>();
            var place = new Place(source, (int)start.Start.Line, (int)start.Start.Column);
            if (depth > Limits.Nesting) throw place.Error($"nested more than {Limits.Nesting} deep");
            if (start is AnchorAlias alias)
            {
                var known = anchors.GetValueOrDefault(alias.Value) ?? throw place.Error($"there is no anchor '{alias.Value}'; put quotes around a value that starts with *");
                return (size += 1 + (known.Pairs?.Count ?? 0)) < 20L * Limits.Elements ? known : throw place.Error("the file's aliases expand too far");
            }
            var node = start switch
            {
                Scalar scalar => new Yaml(place, scalar.Style == ScalarStyle.Plain && scalar.Value is "~" or "null" ? "" : scalar.Value.Trim().Trim('“', '”', '‘', '’')),
                SequenceStart => new(place, Items: []),
                _ => new(place, Pairs: []),
            };
            while (node.Items is not null && !parser.TryConsume<SequenceEnd>(out _)) node.Items.Add(Read(depth + 1));
            while (node.Pairs is not null && !parser.TryConsume<MappingEnd>(out _)) node.Pairs.Add((Read(depth + 1), Read(depth + 1)));
            if (node.Pairs?.Find(pair => pair.Key.Scalar == "<<").Value?.Pairs is { } merged)
            {
                var own = node.Pairs.Select(pair => pair.Key.Scalar).ToHashSet();
                node = node with { Pairs = [.. merged.Where(pair => !own.Contains(pair.Key.Scalar)), .. node.Pairs.Where(pair => pair.Key.Scalar != "<<")] };
            }
            if (start is NodeEvent { Anchor.IsEmpty: false } anchored) anchors[anchored.Anchor] = node;
            return node;
        }
    }

    private static bool IndentedByTab(string line) => line.TrimStart() is [not '#', ..] rest && line.AsSpan(0, line.Length - rest.Length).Contains('\t');

    private static string Advice(string[] lines, int number)
    {
        string line = lines[number - 1].Split(" #")[0], before = number > 1 ? lines[number - 2].Split(" #")[0] : "";
        return IndentedByTab(line) ? "indent with spaces, not tabs"
            : Unbalanced(line) || Unbalanced(before) ? "a bracket here or on the line before is not closed"
            : line.Contains('{') && line.Index().Any(c => c.Item == '[' && c.Index > 0 && char.IsLetterOrDigit(line[c.Index - 1]))
                ? "inside {...}, put quotes around a value with a comma or a square bracket"
            : "check the indentation, and that each key is followed by a colon and a space";

        static bool Unbalanced(string text) => text.Count(c => c is '[' or '{') != text.Count(c => c is ']' or '}');
    }

    public string Text(string what) => Scalar is { Length: > 0 } ? Scalar : throw Place.Error(IsEmpty ? $"{what} has no value" : $"{what} must be a single value, not a list or map");

    public string Name(string what) => Expressions.Parser.Normalize(Text(what));

    public Formula Formula(string what) => Expressions.Formula.Parse(Text(what), Place);

    /// <summary>A list; a single value stands for a list of one.</summary>
    public List<Yaml> List(string what) => Items ?? (IsEmpty ? [] : Scalar is not null ? [this] : throw Place.Error($"{what} must be a list"));

    public (Yaml First, Yaml Second) Pair(string what, string example) => Items is [var first, var second] ? (first, second)
        : throw Place.Error($"{what} must be a list of two, as in {example}" + (Items?.Count > 2 ? "; write decimals with a point, not a comma" : ""));

    /// <summary>A map of names that the user chose.</summary>
    public List<(string Name, Yaml Key, Yaml Value)> Entries(string what)
    {
        if (IsEmpty) return [];
        var seen = new Dictionary<string, Yaml>();
        var pairs = Pairs ?? throw Place.Error($"{what} must be a map of 'name: value' entries" + (Scalar?.Contains(':') == true ? "; put a space after each colon" : ""));
        foreach (var (i, (key, value)) in pairs.Index())
        {
            string name = key.Name($"a key in {what}");
            string before = i > 0 ? pairs[i - 1].Value.Scalar ?? "" : "";
            if (value.IsEmpty && before.Count(c => c == '(') > before.Count(c => c == ')'))
                throw key.Place.Error("inside {...}, put quotes around a value with a comma or a square bracket");
            if (value.IsEmpty && char.IsAsciiDigit(name[0]) && before is [.., >= '0' and <= '9'] && key.Place.Line == pairs[i - 1].Value.Place.Line)
                throw key.Place.Error($"'{before},{name}' has a comma in a number; write a decimal point");
            if (value.IsEmpty && name.Contains(':')) throw key.Place.Error($"put a space after the colon in '{name}'");
            if (!seen.TryAdd(name, key)) throw key.Place.Error($"'{name}' is defined twice in {what}, first on line {seen[name].Place.Line}; rename or remove one");
        }
        return [.. pairs.Select(pair => (pair.Key.Name(what), pair.Key, pair.Value))];
    }

    /// <summary>A map of known keys, in any letter case.</summary>
    public Dictionary<string, Yaml> Fields(string what, params string[] known)
    {
        var fields = new Dictionary<string, Yaml>();
        foreach (var (name, key, value) in Entries(what))
        {
            string proper = Array.Find(known, word => Fluxoid.Text.Same(word, name)) ?? throw key.Place.Error($"{what} has no key '{name}'{Fluxoid.Text.Suggest(name, known)}");
            if (!fields.TryAdd(proper, value)) throw key.Place.Error($"'{proper}' is given twice in {what}; remove one");
        }
        if (fields.TryGetValue("format", out var format) && format.Scalar is not ("1" or "1.0"))
            throw format.Place.Error($"this version of Fluxoid reads format 1, not {format.Scalar}; a newer one may read it");
        return fields;
    }

    public Yaml Needed(Dictionary<string, Yaml> fields, string key, string what) => fields.GetValueOrDefault(key) ?? throw Place.Error($"{what} needs '{key}'");
}
