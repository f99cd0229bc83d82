using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>The line of a data table that names its columns, as split by the separator that finds the names.</summary>
internal sealed record DataHeader(Place Place, char Separator, string[] Cells)
{
    /// <summary>More than an instrument's preamble, and few enough that a wrong name is refused quickly.</summary>
    private const int LinesSearched = 2000;

    /// <summary>In the order tried: a comma may be a decimal mark, and spaces occur within names.</summary>
    private static readonly char[] Separators = ['\t', ';', ',', '|', DataCells.Spaces];

    /// <summary>The first line that has all the wanted names, unless it may be a title.</summary>
    public static DataHeader Find(string[] lines, string source, string[] wanted)
    {
        DataHeader? doubtful = null;
        foreach (var candidate in Candidates(lines, source))
        {
            if (!wanted.All(candidate.Has))
                continue;

            // A title or comment may mention the columns too, so it is the header only if no later line is.
            bool isComment = candidate.LineIn(lines).TrimStart().StartsWith('#');
            if (candidate.Separator != DataCells.Spaces && !isComment)
                return candidate;
            if (doubtful is null || !candidate.Repeats(doubtful, lines))
                doubtful = candidate;
        }
        return doubtful ?? throw MissingColumn(Candidates(lines, source), wanted);
    }

    /// <summary>The index of the one column of a name that the header has.</summary>
    public int ColumnOf(string name)
    {
        var columns = ColumnsOf(name);
        if (columns.Count > 1)
            throw Place.Error($"two columns are called '{name}'; rename one");
        return columns[0];
    }

    /// <summary>Each of the first lines, split by each separator that it has.</summary>
    private static IEnumerable<DataHeader> Candidates(string[] lines, string source)
    {
        foreach (var (index, line) in lines.Take(LinesSearched).Index())
        {
            var place = new Place(source, index + 1);
            foreach (char separator in Separators)
            {
                if (separator == DataCells.Spaces || line.Contains(separator))
                    yield return new DataHeader(place, separator, Split(line, separator, place));
            }
        }
    }

    /// <summary>NumPy, MATLAB and Touchstone files have their header in a comment.</summary>
    private static string[] Split(string line, char separator, Place place) =>
        DataCells.Split(line.TrimStart(' ').TrimStart('#', '%', '!'), separator, place);

    /// <summary>An error at the line with the most wanted names, or else at the first with several cells.</summary>
    private static InputException MissingColumn(IEnumerable<DataHeader> candidates, string[] wanted)
    {
        var nearest = candidates.First();
        int mostFound = 0;
        foreach (var candidate in candidates)
        {
            int found = wanted.Count(candidate.Has);
            bool nothingLikeAHeaderYet = mostFound == 0 && nearest.Cells.Length < 2;
            if (found > mostFound || nothingLikeAHeaderYet)
            {
                nearest = candidate;
                mostFound = found;
            }
        }
        string missing = wanted.First(name => !nearest.Has(name));
        return nearest.Place.Error($"no header has the column '{missing}'{Text.Suggest(missing, nearest.Cells)}");
    }

    private string LineIn(string[] lines) => lines[Place.Line - 1];

    /// <summary>Whether this is an earlier candidate's line split another way, or that line written again.</summary>
    private bool Repeats(DataHeader earlier, string[] lines) =>
        Place == earlier.Place || Cells.SequenceEqual(Split(earlier.LineIn(lines), Separator, earlier.Place));

    private bool Has(string name) => ColumnsOf(name).Count > 0;

    /// <summary>The columns that match a name in the strictest way that any does.</summary>
    private List<int> ColumnsOf(string name)
    {
        Func<string, bool>[] strictestFirst =
        [
            cell => cell == name,
            cell => Text.Same(Parser.Normalize(cell), Parser.Normalize(name)),
            cell => DataHeading.Parse(cell) is { HasInnerBrackets: false } heading && Text.Same(heading.Name, name),
            cell => DataHeading.Parse(cell) is { } heading && Text.Same(heading.Name, name),
        ];
        foreach (var matches in strictestFirst)
        {
            var columns = Enumerable.Range(0, Cells.Length).Where(column => matches(Cells[column])).ToList();
            if (columns.Count > 0)
                return columns;
        }
        return [];
    }
}
