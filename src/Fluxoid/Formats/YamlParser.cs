using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Fluxoid.Formats;

/// <summary>Builds <see cref="Yaml"/> nodes from YamlDotNet's events, resolving aliases and merge keys.</summary>
internal sealed class YamlParser
{
    private const string MergeKey = "<<";

    /// <summary>
    /// The most values that aliases may repeat, and the most that merges may copy: twenty for each element of the
    /// largest circuit. Without it, a small file could stand for more than memory holds.
    /// </summary>
    private const long ExpansionLimit = 20L * Limits.Elements;

    /// <summary>The quotes that word processors put in; to YAML they are part of the value.</summary>
    private static readonly char[] CurlyQuotes = ['“', '”', '‘', '’'];

    /// <summary>Below this many characters, parsing a file whole takes a few hundredths of a second.</summary>
    public const int LongFile = 100_000;

    private readonly string source;
    private readonly PlainMap?[] plainMaps;
    private readonly YamlLines lines;
    private readonly Parser events;
    private readonly Dictionary<AnchorName, Anchored> anchors = [];

    /// <summary>The values read so far, with each alias counted as all that it stands for.</summary>
    private long valuesRead;
    private long valuesRepeated;
    private long valuesMerged;
    private int plainMapsMet;

    /// <summary>A node that aliases may repeat, and the number of values in it at any depth.</summary>
    private readonly record struct Anchored(Yaml Node, long Size);

    private YamlParser(YamlLines lines, string source, PlainMap?[] plainMaps)
    {
        this.source = source;
        this.lines = lines;
        this.plainMaps = plainMaps;
        events = new Parser(new StringReader(lines.ForParser(plainMaps)));
    }

    public static Yaml Parse(string text, string source)
    {
        var lines = new YamlLines(text, source);
        var documents = (
            text.Length < LongFile ? null : new YamlParser(lines, source, lines.PlainMaps()).TryReadDocuments()
        ) ?? new YamlParser(lines, source, []).ReadDocuments();
        if (documents.Count == 0)
            throw new Place(source, 1).Error("the file is empty");
        if (documents.Count > 1)
            throw documents[1].Place.Error("a second document starts here; keep one to a file");
        return documents[0];
    }

    /// <summary>
    /// Null if a line only looked like a plain map, as inside a long text, or if there is an error, which is best
    /// worded from the file as it is.
    /// </summary>
    private List<Yaml>? TryReadDocuments()
    {
        try
        {
            var documents = ReadDocuments();
            return plainMapsMet == plainMaps.Count(map => map is not null) ? documents : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The documents that are not empty.</summary>
    private List<Yaml> ReadDocuments()
    {
        try
        {
            var documents = new List<Yaml>();
            events.Consume<StreamStart>();
            while (events.TryConsume<DocumentStart>(out _))
            {
                var document = ReadNode(depth: 0);
                if (!document.IsEmpty)
                    documents.Add(document);
                events.Consume<DocumentEnd>();
            }
            return documents;
        }
        catch (YamlException error)
        {
            throw lines.SyntaxError(error.Start, error.Message);
        }
        catch (Exception error) when (IsUnexplainedSyntaxError(error))
        {
            throw lines.SyntaxError(events.Current?.Start ?? Mark.Empty, parserMessage: null);
        }
    }

    /// <summary>YamlDotNet throws these on some wrong input, such as a bracket that is never closed.</summary>
    private static bool IsUnexplainedSyntaxError(Exception error) =>
        error is InvalidOperationException or EndOfStreamException or ArgumentException or FormatException;

    private Yaml ReadNode(int depth)
    {
        var start = events.Consume<ParsingEvent>();
        var place = new Place(source, (int)start.Start.Line, (int)start.Start.Column);
        if (depth > Limits.Nesting)
            throw place.Error($"nested more than {Limits.Nesting} deep");
        if (start is AnchorAlias alias)
            return Resolve(alias, place);

        if (start is MappingStart && plainMaps.ElementAtOrDefault(place.Line - 1) is { } plain && plain.Place == place)
        {
            events.Consume<MappingEnd>();
            plainMapsMet++;
            return new(place) { Unsplit = plain };
        }

        long valuesBefore = valuesRead;
        valuesRead++;
        var node = start switch
        {
            Scalar scalar => new Yaml(place, Scalar: TextOf(scalar)),
            SequenceStart => new Yaml(place, Items: ReadItems(depth + 1)),
            _ => new Yaml(place, Pairs: ReadPairs(depth + 1)),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } named)
            anchors[named.Anchor] = new Anchored(node, Size: valuesRead - valuesBefore);
        return node;
    }

    private Yaml Resolve(AnchorAlias alias, Place place)
    {
        if (!anchors.TryGetValue(alias.Value, out var anchored))
            throw place.Error($"there is no anchor '{alias.Value}'; put quotes around a value that starts with *");
        valuesRead += anchored.Size;
        valuesRepeated += anchored.Size;
        RefuseExpansion(valuesRepeated, place);
        return anchored.Node;
    }

    private static string TextOf(Scalar scalar)
    {
        bool isNull = scalar.Style == ScalarStyle.Plain && scalar.Value is "~" or "null";
        return isNull ? "" : scalar.Value.Trim().Trim(CurlyQuotes);
    }

    private List<Yaml> ReadItems(int depth)
    {
        var items = new List<Yaml>();
        while (!events.TryConsume<SequenceEnd>(out _))
            items.Add(ReadNode(depth));
        return items;
    }

    private List<(Yaml Key, Yaml Value)> ReadPairs(int depth)
    {
        var own = new List<(Yaml Key, Yaml Value)>();
        var mapsToMerge = new List<List<(Yaml Key, Yaml Value)>>();
        while (!events.TryConsume<MappingEnd>(out _))
        {
            var key = ReadKey(depth);
            var value = ReadNode(depth);
            if (key.Scalar == MergeKey)
                mapsToMerge.AddRange(MapsToMerge(value, key.Place));
            else
                own.Add((key, value));
        }
        return mapsToMerge.Count == 0 ? own : Merge(mapsToMerge, own);
    }

    /// <summary>Reads a key, which does not count as a value.</summary>
    private Yaml ReadKey(int depth)
    {
        var key = ReadNode(depth);
        valuesRead--;
        return key;
    }

    /// <summary>The maps that a merge key names: one, or a list of them.</summary>
    private List<List<(Yaml Key, Yaml Value)>> MapsToMerge(Yaml value, Place place)
    {
        var maps = new List<List<(Yaml Key, Yaml Value)>>();
        foreach (var node in value.Items ?? [value])
        {
            if (node.Pairs is null)
                throw place.Error("'<<' merges a map or a list of maps, as in '<<: *base' or '<<: [*first, *second]'");
            valuesMerged += node.Pairs.Count;
            RefuseExpansion(valuesMerged, place);
            maps.Add(node.Pairs);
        }
        return maps;
    }

    /// <summary>A map's own keys win over merged ones, and an earlier merged map wins over a later one.</summary>
    private static List<(Yaml Key, Yaml Value)> Merge(
        List<List<(Yaml Key, Yaml Value)>> maps,
        List<(Yaml Key, Yaml Value)> own
    )
    {
        var merged = new List<(Yaml Key, Yaml Value)>();
        var taken = own.Select(pair => pair.Key.Scalar).ToHashSet();
        foreach (var map in maps)
        {
            // A key that one map has twice is kept twice, so that the reader can refuse it.
            merged.AddRange(map.Where(pair => !taken.Contains(pair.Key.Scalar)));
            taken.UnionWith(map.Select(pair => pair.Key.Scalar));
        }
        merged.AddRange(own);
        return merged;
    }

    private static void RefuseExpansion(long values, Place place)
    {
        if (values >= ExpansionLimit)
            throw place.Error("the file's aliases expand too far");
    }
}
