using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>Reads the job files of design and fit. Paths in them are relative to the job file.</summary>
internal sealed class JobReader
{
    private readonly List<string> files;
    private readonly Yaml root;
    private readonly Dictionary<string, Yaml> fields;

    private JobReader(string path, params string[] keys)
    {
        (files, root) = ([path], Yaml.Parse(TextFile.Read(path), path));
        fields = root.Fields("the job", ["format", "name", "circuit", "set", "port", "vary", "starts", "seed", .. keys]);
    }

    public static DesignJob Design(string path)
    {
        var job = new JobReader(path, "circuits", "require", "maximize", "minimize");
        var circuits = job.fields.TryGetValue("circuits", out var several) && job.fields.ContainsKey("circuit") ? throw several.Place.Error("give circuit or circuits, not both")
            : (several ?? job.Needed("circuit")).List("circuit");
        var places = new Dictionary<string, Place>();
        return new()
        {
            Circuits = circuits.ConvertAll(job.Circuit),
            Vary = job.Vary(),
            Require = job.fields.GetValueOrDefault("require")?.List("require").ConvertAll(item => Placed(item, "a requirement")) ?? [],
            Maximize = job.fields.TryGetValue("maximize", out var most) ? Placed(most, "maximize") : null,
            Minimize = job.fields.TryGetValue("minimize", out var least) ? Placed(least, "minimize") : null,
            Starts = (int?)job.Whole("starts", int.MaxValue),
            Seed = job.Whole("seed", long.MaxValue) ?? 0,
            Files = job.files,
            Places = places,
        };

        string Placed(Yaml node, string what)
        {
            places[node.Text(what)] = node.Place;
            return node.Text(what);
        }
    }

    public static FitJob Fit(string path)
    {
        var job = new JobReader(path, "data", "inputs", "observed", "loss");
        var circuit = job.Circuit(job.Needed("circuit"));
        var inputs = (job.fields.GetValueOrDefault("inputs")?.Entries("inputs") ?? []).ConvertAll(entry => (entry.Name, entry.Key.Place, Source: Source(entry.Value, entry.Name, "column", "unit")));
        var observed = job.Needed("observed").Entries("observed").ConvertAll(entry => (entry.Name, entry.Key.Place, Source: Source(entry.Value, entry.Name, "column", "unit", "error")));
        var table = job.Read(job.Needed("data"), file => new DataTable(TextFile.Read(file), file,
            [.. inputs.Concat(observed).SelectMany(each => each.Source.Where(pair => pair.Key != "unit")).Select(pair => pair.Value.Text("a column"))]));
        var loss = job.fields.GetValueOrDefault("loss");
        return new()
        {
            Circuit = circuit,
            Inputs = Json.Named<IReadOnlyList<double>>(inputs.Select(input => input.Name), inputs.Select(input =>
                Values(input.Source, "column", unit => circuit.ValueFor(input.Name, Formula.Parse($"1 {unit}", input.Place))))),
            Observed = observed.ConvertAll(each =>
            {
                var output = circuit.Compile([Formula.Parse(each.Name, each.Place)], inputs.Select(input => input.Name)).Model.Units[0];
                double Factor(string unit) => unit == "" ? 1 : new Binder().Bind(Formula.Parse(unit, each.Place), output, $"the unit of {each.Name}").Value / output.Scale;
                return new Observation(each.Name, Values(each.Source, "column", Factor), each.Source.ContainsKey("error") ? Values(each.Source, "error", Factor) : null);
            }),
            Vary = job.Vary(),
            Robust = loss?.Text("loss").ToLowerInvariant() switch
            {
                null or "squares" or "linear" => false,
                "robust" => true,
                var other => throw loss.Place.Error($"unknown loss '{other}'{Text.Suggest(other, ["squares", "robust"])}"),
            },
            Starts = (int?)job.Whole("starts", int.MaxValue),
            Seed = job.Whole("seed", long.MaxValue) ?? 0,
            Files = job.files,
            Lines = table.Lines,
            Notes = table.Notes,
        };

        // A column's unit is the job's or the header's, which must agree; an error column without its own has its value's.
        double[] Values(Dictionary<string, Yaml> source, string key, Func<string, double> factor)
        {
            var (values, headed) = table.Column(source[key].Text(key));
            string? stated = source.GetValueOrDefault("unit")?.Text("unit");
            string? own = headed is not null && Units.AnyCase(headed) is not null ? headed : null;
            if (key == "column" && stated is not null && own is not null && Math.Abs(factor(stated) / factor(own) - 1) > 1e-9)
                throw source["unit"].Place.Error($"the job says {stated}, but the column's header says {own}; correct one");
            if (key == "error" && own is null && stated is null) own = table.Column(source["column"].Text(key)).Unit;
            double scale;
            try
            {
                scale = factor((key == "error" ? own ?? stated : stated ?? own) ?? "");
            }
            catch (InputException) when (stated is null)
            {
                table.Notes.Add($"the unit '{own}' in the data's header does not fit, and is ignored");
                scale = factor("");
            }
            return values.Map(value => value * scale);
        }

        static Dictionary<string, Yaml> Source(Yaml node, string name, params string[] keys)
        {
            var source = node.Scalar is null ? node.Fields(name, keys) : new() { ["column"] = node };
            node.Needed(source, "column", name);
            return source;
        }
    }

    private Yaml Needed(string key) => root.Needed(fields, key, "the job");

    private T Read<T>(Yaml name, Func<string, T> read)
    {
        string file = Path.Combine(Path.GetDirectoryName(files[0]) ?? "", name.Text("a file name").Replace('\\', '/'));
        files.Add(file);
        return File.Exists(file) ? read(file) : throw name.Place.Error($"there is no file '{file}'; paths are relative to the job file");
    }

    private Circuit Circuit(Yaml name)
    {
        var circuit = Read(name, Fluxoid.Circuit.Load);
        if (fields.GetValueOrDefault("port")?.Pair("port", "[top, gnd]") is var (from, to)) circuit = circuit.WithPort(from.Text("a node"), to.Text("a node"));
        return circuit.With((fields.GetValueOrDefault("set")?.Entries("set") ?? []).Select(entry =>
            KeyValuePair.Create(entry.Name, Text.Exact(circuit.ValueFor(entry.Name, entry.Value.Formula(entry.Name))))));
    }

    private List<Bounds> Vary() => Needed("vary").Entries("vary").ConvertAll(entry => entry.Value.Pair($"the bounds of {entry.Name}", "[1 nH, 5 nH]") is var (low, high)
        ? new Bounds(entry.Name, low.Text("a bound"), high.Text("a bound")) { Place = entry.Key.Place } : null!);

    private long? Whole(string key, long most) => !fields.TryGetValue(key, out var node) ? null
        : long.TryParse(node.Text(key), out long value) && value >= 0 && value <= most ? value : throw node.Place.Error($"{key} must be a whole number from 0");
}
