using System.Text.RegularExpressions;

namespace Fluxoid.Formats;

/// <summary>
/// A map that fills the rest of its line and holds only plain words, as in <c>J: {type: junction, nodes: [a, b]}</c>. A
/// generated circuit has many thousands. They are kept from the YAML parser, which would take most of the time of a
/// sweep over them, and are split only while they are read.
/// </summary>
/// <param name="Line">The whole line.</param>
/// <param name="Place">Where the map opens.</param>
internal sealed partial record PlainMap(string Line, Place Place)
{
    /// <summary>None of these characters means anything to YAML where it stands here.</summary>
    private const string Word = "(?>-?[A-Za-z0-9_.+(][A-Za-z0-9_ .+*/^()-]*)";
    private const string Entry = $@"{Word}: +(?:{Word}|\[ *{Word}(?:, *{Word})*\] *)";

    public static PlainMap? In(string line, string source, int number) =>
        Form().IsMatch(line) && !line.Contains("null") ? new(line, new(source, number, line.IndexOf('{') + 1)) : null;

    /// <summary>The line with the map left empty.</summary>
    public string Emptied => string.Concat(Line.AsSpan(0, Place.Column), "}");

    public List<(Yaml Key, Yaml Value)> Split()
    {
        var pairs = new List<(Yaml Key, Yaml Value)>();

        // The position is that of the mark before each part: a brace, a comma, a colon or a bracket.
        for (int at = Place.Column - 1; Line[at] != '}'; )
        {
            var key = WordAfter(ref at);
            pairs.Add((key, Line[StartAfter(at)] == '[' ? ListAfter(ref at) : WordAfter(ref at)));
        }
        return pairs;
    }

    [GeneratedRegex($@"^ +{Word}: +\{{ *{Entry}(?:, *{Entry})*\}} *$")]
    private static partial Regex Form();

    private int StartAfter(int mark) => mark + 1 + Line.AsSpan(mark + 1).IndexOfAnyExcept(' ');

    private Yaml WordAfter(ref int at)
    {
        int start = StartAfter(at);
        at = start + Line.AsSpan(start).IndexOfAny(":,]}");
        return new(Place with { Column = start + 1 }, Scalar: Line[start..at].TrimEnd());
    }

    private Yaml ListAfter(ref int at)
    {
        at = StartAfter(at);
        var list = new Yaml(Place with { Column = at + 1 }, Items: []);
        while (Line[at] != ']')
            list.Items!.Add(WordAfter(ref at));
        at = StartAfter(at);
        return list;
    }
}
