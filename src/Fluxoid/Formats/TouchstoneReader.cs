using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>Reads the S-parameters of a Touchstone file, of version 1 or 2. Ports count from 0.</summary>
internal sealed partial class TouchstoneReader
{
    /// <summary>More than any instrument has, and few enough that a record's length is a small number.</summary>
    private const int MostPorts = 9999;

    /// <summary>The length of a line of noise parameters, which may follow a two-port's data in version 1.</summary>
    private const int NoiseNumbers = 5;

    private readonly List<double[]> records = [];
    private readonly List<double> pending = [];
    private readonly List<double> references = [];
    private TouchstoneOptions? options;
    private Section section;
    private string matrix = "full";
    private bool isVersion2;
    private bool? isByColumns;
    private int? statedCount;

    public TouchstoneReader(string text, string source)
    {
        if (Extension().Match(source).Groups[1] is { Success: true } digits)
            Ports = Count(digits.Value, "the number of ports", MostPorts, new(source));
        foreach (var (index, line) in TextFile.Lines(text, source).Index())
        {
            string content = line.Split('!')[0].Trim();
            if (content != "" && section != Section.End)
                ReadLine(content, new(source, index + 1));
        }

        var file = new Place(source);
        if (pending.Count > 0)
            throw WrongLength(new(source, Lines[^1]));
        if (records.Count == 0)
            throw file.Error("the file has no network data");
        if (statedCount is { } stated && stated != records.Count)
            throw file.Error($"[Number of Frequencies] says {stated}, but the file has {records.Count}");
        if (references.Count == 0)
            references.AddRange(options!.References);
        if ((references.Count != 1 && references.Count != Ports) || references.Min() <= 0)
            throw file.Error($"the file needs a reference impedance above zero for each of its {Ports} ports");
    }

    private enum Section
    {
        Data,
        References,
        Information,
        End,
    }

    public int Ports { get; private set; }

    /// <summary>The line on which each frequency's record starts.</summary>
    public List<int> Lines { get; } = [];

    /// <summary>In GHz.</summary>
    public double[] Frequencies => [.. records.Select(record => record[0] / options!.PerGigahertz)];

    private int RecordLength => 1 + (matrix == "full" ? 2 * Ports * Ports : Ports * (Ports + 1));

    public static bool HasExtension(string path) => Extension().IsMatch(path);

    /// <summary>A decimal comma is taken too, as instruments write one in some locales.</summary>
    public static double Number(string word, Place place)
    {
        string plain = Parser.Normalize(word).Replace(',', '.').Replace('D', 'e').Replace('d', 'e');
        return
            double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : throw place.Error($"{Text.Quote(word)} is not a number; in a Touchstone file a comment starts with !");
    }

    public double Reference(int port) => references[references.Count == 1 ? 0 : port];

    public Complex[] Entry(int output, int input)
    {
        int low = Math.Min(output, input);
        int high = Math.Max(output, input);
        int pair = matrix switch
        {
            "lower" => high * (high + 1) / 2 + low,
            "upper" => low * Ports - low * (low + 1) / 2 + high,
            _ when Ports == 2 && isByColumns != false => input * Ports + output,
            _ => output * Ports + input,
        };
        return [.. records.Select(record => options!.ValueOf(record[1 + 2 * pair], record[2 + 2 * pair]))];
    }

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static int Count(string text, string what, int most, Place place) =>
        int.TryParse(text, out int count) && count >= 1 && count <= most
            ? count
            : throw place.Error($"{what} must be a whole number from 1 to {most}");

    private void ReadLine(string content, Place place)
    {
        if (Keyword().Match(content) is { Success: true } keyword)
            ReadKeyword(string.Join(' ', Words(keyword.Groups[1].Value)), keyword.Groups[2].Value.Trim(), place);
        else if (section == Section.Information)
            return;
        else if (content[0] == '#')
            options ??= TouchstoneOptions.Parse(Words(content[1..]), place);
        else if (section == Section.References)
            ReadReferences(content, place);
        else
            ReadData(Words(content).Map(word => Number(word, place)), place);
    }

    private void ReadKeyword(string name, string argument, Place place)
    {
        string keyword = name.ToLowerInvariant();
        if (section == Section.Information && keyword != "end information")
            return;
        if (Lines.Count > 0 && keyword is not ("end" or "noise data"))
            throw place.Error($"[{name}] must come before the data");
        section = Section.Data;
        switch (keyword)
        {
            case "version":
                isVersion2 = true;
                break;
            case "number of ports":
                Ports = Count(argument, "the number of ports", MostPorts, place);
                break;
            case "number of frequencies":
                statedCount = Count(argument, "the number of frequencies", int.MaxValue, place);
                break;
            case "two-port data order":
                isByColumns = OneOf("12_21", "21_12") == "21_12";
                break;
            case "matrix format":
                matrix = OneOf("full", "lower", "upper");
                break;
            case "reference":
                section = Section.References;
                ReadReferences(argument, place);
                break;
            case "begin information":
                section = Section.Information;
                break;
            case "noise data" or "end":
                section = Section.End;
                break;
            case "network data" or "end information" or "number of noise frequencies":
                break;
            case "mixed-mode order":
                throw place.Error("mixed-mode parameters cannot be fitted; export single-ended ones");
            default:
                throw place.Error($"{Text.Quote($"[{name}]")} is no Touchstone keyword");
        }

        string OneOf(params string[] choices) =>
            Array.Find(choices, choice => Text.Same(choice, argument))
            ?? throw place.Error($"[{name}] must be {string.Join(" or ", choices)}");
    }

    private void ReadReferences(string text, Place place) =>
        references.AddRange(Words(text).Select(word => Number(word, place)));

    private void ReadData(double[] numbers, Place place)
    {
        if (options is null)
            throw place.Error("the data come before an option line, such as '# GHz S RI R 50'");
        if (Ports == 0)
            throw place.Error(
                "the number of ports is unknown; give [Number of Ports], or end the name in .s2p or the like"
            );
        if (isVersion2 && Ports == 2 && matrix == "full" && isByColumns is null)
            throw place.Error("a two-port file of version 2 needs [Two-Port Data Order]");
        if (pending.Count == 0)
        {
            bool stepsBack = records.Count > 0 && numbers[0] <= records[^1][0];
            if (stepsBack && Ports == 2 && !isVersion2 && numbers.Length == NoiseNumbers)
            {
                section = Section.End;
                return;
            }
            Lines.Add(place.Line);
        }
        pending.AddRange(numbers);

        // Version 1 keeps a one-port's or two-port's record on one line, so a short one shows a wrong extension.
        bool mustEnd = !isVersion2 && Ports <= 2;
        if (pending.Count > RecordLength || (mustEnd && pending.Count < RecordLength))
            throw WrongLength(place with { Line = Lines[^1] });
        if (pending.Count < RecordLength)
            return;
        records.Add([.. pending]);
        pending.Clear();
    }

    private InputException WrongLength(Place place) =>
        place.Error($"a frequency of a {Ports}-port file has {RecordLength} numbers, but this one has {pending.Count}");

    [GeneratedRegex(@"\.(?:s([0-9]+)p|snp|ts)$", RegexOptions.IgnoreCase)]
    private static partial Regex Extension();

    [GeneratedRegex(@"^\[([^\]]*)\](.*)$")]
    private static partial Regex Keyword();
}
