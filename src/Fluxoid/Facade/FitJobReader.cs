using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Formats;
using Fluxoid.Quantities;

namespace Fluxoid.Facade;

/// <summary>Reads a fit job, and its data in the units that the job or the table's header gives.</summary>
internal sealed partial class FitJobReader
{
    /// <summary>Two spellings of one unit give factors this close.</summary>
    private const double SameUnit = 1e-9;

    private readonly JobFile job;
    private readonly Circuit circuit;
    private readonly List<Source> inputs;
    private readonly string file;
    private DataTable table = null!;

    public FitJobReader(string path)
    {
        job = new(path, "data", "inputs", "observed", "trace", "map", "loss");
        circuit = job.CircuitOf(job.Needed("circuit"));
        inputs = Sources(job.Optional("inputs"), "inputs", "column", "unit");
        file = job.PathOf(job.Needed("data"));
    }

    public FitJob Read() =>
        (job.Optional("observed"), job.Optional("trace"), job.Optional("map")) switch
        {
            (_, null, null) => ReadObserved(),
            (null, { } trace, null) => ReadTrace(trace),
            (null, null, { } map) => ReadMap(map),
            var (_, trace, map) => throw (map ?? trace)!.Place.Error("a job has only one of observed, trace and map"),
        };

    private FitJob ReadObserved()
    {
        var observed = Sources(job.Needed("observed"), "observed", "column", "unit", "error");
        return OnTable(observed) with { Observed = observed.ConvertAll(ReadObservation) };
    }

    /// <summary>Opens the table that has the inputs' columns and these, and gives the job with its inputs.</summary>
    private FitJob OnTable(IEnumerable<Source> measured)
    {
        var columns = inputs
            .Concat(measured)
            .SelectMany(source => new[] { source.Column, source.Error })
            .OfType<string>();
        table = new(TextFile.Read(file), file, [.. columns]);
        return WithoutData() with
        {
            Inputs = Named.Map<IReadOnlyList<double>>(inputs.Select(input => input.Name), inputs.Select(ReadInput)),
            Lines = table.Lines,
            Notes = table.Notes,
        };
    }

    private FitJob WithoutData() =>
        new()
        {
            Circuit = circuit,
            Vary = job.Vary(),
            Robust = IsRobust(),
            Starts = job.Starts,
            Seed = job.Seed,
            Files = job.Files,
        };

    private static List<Source> Sources(Yaml? section, string what, params string[] keys) =>
        (section?.Entries(what) ?? []).ConvertAll(entry => SourceOf(entry.Name, entry.Key.Place, entry.Value, keys));

    /// <summary>A map of the keys, or just the value of the first, which names the column.</summary>
    private static Source SourceOf(string name, Place place, Yaml node, params string[] keys)
    {
        var fields = node.Scalar is null ? node.Fields(name, keys) : new() { [keys[0]] = node };
        return new(
            name,
            place,
            node.Needed(fields, keys[0], name).Text("a column"),
            fields.GetValueOrDefault("error")?.Text("a column"),
            fields.GetValueOrDefault("unit")
        );
    }

    private static Source ColumnIn(Yaml section, Dictionary<string, Yaml> fields, string key, string what)
    {
        var node = section.Needed(fields, key, what);
        return SourceOf(key, node.Place, node, "column", "unit");
    }

    private static double GigahertzPer(Formula unit) =>
        new Binder().Bind(unit, Units.GHz, "the unit of the frequency").Value / Units.GHz.Scale;

    private double[] ReadFrequencies(Source source) => Scaled(source.Column, ValueFactor(source, GigahertzPer));

    private bool IsRobust()
    {
        var loss = job.Optional("loss");
        string name = loss?.Text("loss").ToLowerInvariant() ?? "squares";
        if (name is "squares" or "linear" or "robust")
            return name == "robust";
        throw loss!.Place.Error($"unknown loss '{name}'{Text.Suggest(name, ["squares", "robust"])}");
    }

    private double[] ReadInput(Source input) =>
        Scaled(input.Column, ValueFactor(input, unit => circuit.ValueFor(input.Name, unit)));

    private Observation ReadObservation(Source source)
    {
        var request = circuit.Ask([Formula.Parse(source.Name, source.Place)], inputs.Select(input => input.Name)) with
        {
            Exploring = true,
        };
        var output = new Plan(request).Trace.Quantities[0].Unit;
        double factor = ValueFactor(source, FactorOf);
        if (source.Error is not { } errors)
            return new(source.Name, Scaled(source.Column, factor));

        // An error column without a unit of its own has its value's.
        return new(
            source.Name,
            Scaled(source.Column, factor),
            Scaled(errors, HeaderFactor(errors, source, FactorOf) ?? factor)
        );

        double FactorOf(Formula unit) =>
            new Binder().Bind(unit, output, $"the unit of {source.Name}").Value / output.Scale;
    }

    /// <summary>A column's unit is the job's or the header's, which must agree.</summary>
    private double ValueFactor(Source source, Func<Formula, double> factorOf)
    {
        double? headed = HeaderFactor(source.Column, source, factorOf);
        if (source.Unit is not { } unit)
            return headed ?? 1;
        double stated = factorOf(OneOf(unit.Text("unit"), unit.Place));
        if (headed is null || Math.Abs(stated / headed.Value - 1) <= SameUnit)
            return stated;
        throw unit.Place.Error(
            $"the job says {unit.Text("unit")}, but the column's header says "
                + $"{table.Column(source.Column).Unit}; correct one"
        );
    }

    /// <summary>
    /// Null if the header gives no unit that can be used. It is then never dropped silently, unless the job gives one.
    /// </summary>
    private double? HeaderFactor(string column, Source source, Func<Formula, double> factorOf)
    {
        if (table.Column(column).Unit is not { } unit || unit is "-" or "1")
            return null;
        try
        {
            return factorOf(OneOf(unit, source.Place));
        }
        catch (InputException error)
        {
            if (source.Unit is null)
                table.Notes.Add(
                    $"the unit '{unit}' in the header of column {column} does not fit, and is ignored "
                        + $"({error.Cause}); correct it, or give 'unit:' in the job"
                );
            return null;
        }
    }

    /// <summary>A unit as a value. After a number a word is always a unit, never a parameter.</summary>
    private static Formula OneOf(string unit, Place place) =>
        Formula.Parse(unit is [>= 'A', ..] ? $"1 {unit}" : unit, place);

    private double[] Scaled(string column, double factor) => table.Column(column).Values.Map(value => value * factor);

    /// <summary>
    /// Where an input or an observed quantity is in the table, and the unit that the job gives for it.
    /// </summary>
    private sealed record Source(string Name, Place Place, string Column, string? Error, Yaml? Unit);
}
