using Fluxoid.Formats;

namespace Fluxoid.Facade;

/// <summary>What the job files of design and fit share. Paths in them are relative to the job file.</summary>
internal sealed class JobFile
{
    private readonly Yaml root;
    private readonly Dictionary<string, Yaml> fields;

    public JobFile(string path, params string[] ownKeys)
    {
        Files = [path];
        root = Yaml.Parse(TextFile.Read(path), path);
        fields = root.Fields(
            "the job",
            ["format", "name", "circuit", "set", "port", "vary", "starts", "seed", .. ownKeys]
        );
    }

    /// <summary>Every file read so far, this one first.</summary>
    public List<string> Files { get; }

    public int? Starts => (int?)Whole("starts", int.MaxValue);
    public long Seed => Whole("seed", long.MaxValue) ?? 0;

    public Yaml? Optional(string key) => fields.GetValueOrDefault(key);

    public Yaml Needed(string key) => root.Needed(fields, key, "the job");

    /// <summary>The path of a file that the job names, which must exist.</summary>
    public string PathOf(Yaml name)
    {
        string file = Path.Combine(Path.GetDirectoryName(Files[0]) ?? "", name.Text("a file name").Replace('\\', '/'));
        Files.Add(file);
        return File.Exists(file)
            ? file
            : throw name.Place.Error($"there is no file '{file}'; paths are relative to the job file");
    }

    /// <summary>A circuit, with the job's port and settings.</summary>
    public Circuit CircuitOf(Yaml name)
    {
        var circuit = Circuit.Load(PathOf(name));
        if (Optional("port") is { } port)
        {
            var (from, to) = port.Pair("port", "[top, gnd]");
            circuit = circuit.WithPort(from.Text("a node"), to.Text("a node"));
        }
        var settings = Optional("set")?.Entries("set") ?? [];
        return circuit.WithNumbers(
            settings.Select(entry =>
                KeyValuePair.Create(entry.Name, circuit.ValueFor(entry.Name, entry.Value.Formula(entry.Name)))
            )
        );
    }

    public List<Bounds> Vary() =>
        Needed("vary")
            .Entries("vary")
            .ConvertAll(entry =>
            {
                var (low, high) = entry.Value.Pair($"the bounds of {entry.Name}", "[1 nH, 5 nH]");
                return new Bounds(entry.Name, low.Text("a bound"), high.Text("a bound")) { Place = entry.Key.Place };
            });

    private long? Whole(string key, long most)
    {
        if (Optional(key) is not { } node)
            return null;
        return long.TryParse(node.Text(key), out long value) && value >= 0 && value <= most
            ? value
            : throw node.Place.Error($"{key} must be a whole number from 0");
    }
}
