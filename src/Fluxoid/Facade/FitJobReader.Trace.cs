using System.Numerics;
using Fluxoid.Formats;
using Fluxoid.Studies;

namespace Fluxoid.Facade;

// The job's `trace`, from a Touchstone file or a table.
internal sealed partial class FitJobReader
{
    private FitJob ReadTrace(Yaml section) =>
        TouchstoneReader.HasExtension(file) ? ReadTouchstone(section) : ReadTraceTable(section);

    private FitJob ReadTouchstone(Yaml section)
    {
        var fields = section.Fields("a Touchstone file's trace", "out", "in", "ports");
        if (inputs is [var first, ..])
            throw first.Place.Error($"a Touchstone file has no column for {first.Name}; give its value under set");
        var (output, input) = Feeds(section, fields);
        var touchstone = new TouchstoneReader(TextFile.Read(file), file);
        var (outPort, inPort) = fields.TryGetValue("ports", out var ports)
            ? StatedPorts(ports, touchstone.Ports)
            : UsualPorts(output, input, touchstone.Ports, section.Place);
        return WithoutData() with
        {
            Lines = touchstone.Lines,
            Trace = new()
            {
                Output = output,
                Input = input,
                Frequencies = touchstone.Frequencies,
                Values = touchstone.Entry(outPort, inPort),
                References = (touchstone.Reference(outPort), touchstone.Reference(inPort)),
            },
        };
    }

    private (string Output, string Input) Feeds(Yaml section, Dictionary<string, Yaml> fields)
    {
        return (Feed("out"), Feed("in"));

        string Feed(string key)
        {
            var node = section.Needed(fields, key, "the trace");
            TraceFitter.FeedNumber(circuit, node.Text("a feed"), node.Place);
            return node.Text("a feed");
        }
    }

    private static (int Output, int Input) StatedPorts(Yaml ports, int count)
    {
        var (output, input) = ports.Pair("ports", "[2, 1]");
        return (Port(output), Port(input));

        int Port(Yaml node) =>
            int.TryParse(node.Text("a port"), out int port) && port >= 1 && port <= count
                ? port - 1
                : throw node.Place.Error($"the file's ports are numbered from 1 to {count}");
    }

    /// <summary>The file's ports are the circuit's feeds in order, if there are as many.</summary>
    private (int Output, int Input) UsualPorts(string output, string input, int count, Place place)
    {
        int feeds = circuit.Netlist.Feeds.Length;
        if (count == 1)
            return (0, 0);
        if (count == feeds)
            return (TraceFitter.FeedNumber(circuit, output), TraceFitter.FeedNumber(circuit, input));
        throw place.Error(
            $"the file has {count} ports and the circuit {feeds}; choose the entry, as 'ports: [2, 1]' for S21"
        );
    }

    private FitJob ReadTraceTable(Yaml section)
    {
        var fields = section.Fields("a table's trace", "out", "in", "frequency", "real", "imaginary", "size", "phase");
        bool isPolar = fields.ContainsKey("size") || fields.ContainsKey("phase");
        if (isPolar == (fields.ContainsKey("real") || fields.ContainsKey("imaginary")))
            throw section.Place.Error(
                "a table's trace needs the columns real and imaginary, or else size and phase; a Touchstone "
                    + "file's name ends in .s2p or the like, or .ts"
            );
        var (output, input) = Feeds(section, fields);
        var frequency = ColumnIn(section, fields, "frequency", "the trace");
        var first = ColumnIn(section, fields, isPolar ? "size" : "real", "the trace");
        var second = ColumnIn(section, fields, isPolar ? "phase" : "imaginary", "the trace");
        var read = OnTable([frequency, first, second]);
        var values = isPolar
            ? Sizes(first).Zip(Phases(second), Complex.FromPolarCoordinates)
            : Scaled(first.Column, 1).Zip(Scaled(second.Column, 1), (real, imaginary) => new Complex(real, imaginary));
        return read with
        {
            Trace = new()
            {
                Output = output,
                Input = input,
                Frequencies = ReadFrequencies(frequency),
                Values = [.. values],
            },
        };
    }

    private double[] Sizes(Source size)
    {
        double[] values = Scaled(size.Column, 1);
        if (FormOf(size, "dB", "linear") == "dB")
            return values.Map(decibels => Math.Pow(10, decibels / 20));
        return Array.FindIndex(values, value => value < 0) is >= 0 and var row
            ? throw new Place(file, table.Lines[row]).Error(
                "a linear size cannot be negative; if it is in dB, say 'unit: dB'"
            )
            : values;
    }

    private double[] Phases(Source phase) =>
        Scaled(phase.Column, FormOf(phase, "deg", "rad") == "deg" ? Math.PI / 180 : 1);

    /// <summary>
    /// Which of two forms a column has. A wrong guess would still fit, so the job or the header must say.
    /// </summary>
    private string FormOf(Source source, params string[] forms)
    {
        string? headed = Form(table.Column(source.Column).Unit);
        string choice = $"'unit: {forms[0]}' or 'unit: {forms[1]}'";
        if (source.Unit is not { } unit)
            return headed
                ?? throw source.Place.Error($"the header of {source.Column} does not tell its unit; give {choice}");
        string stated = Form(unit.Text("unit")) ?? throw unit.Place.Error($"the {source.Name} takes {choice}");
        return headed is null || headed == stated
            ? stated
            : throw unit.Place.Error($"the job says {stated}, but the column's header says {headed}; correct one");

        string? Form(string? written)
        {
            string? form = written?.ToLowerInvariant() switch
            {
                "db" or "dbm" => "dB",
                "linear" or "lin" or "1" or "v" => "linear",
                "deg" or "degree" or "degrees" or "°" => "deg",
                "rad" or "radian" or "radians" => "rad",
                _ => null,
            };
            return forms.Contains(form) ? form : null;
        }
    }
}
