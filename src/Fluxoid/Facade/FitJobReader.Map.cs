using Fluxoid.Expressions;
using Fluxoid.Formats;

namespace Fluxoid.Facade;

// The job's `map`, from a long table or a matrix.
internal sealed partial class FitJobReader
{
    private const string FrequencyAxis = "frequency";

    private FitJob ReadMap(Yaml section)
    {
        var fields = section.Fields("the map", "lines", "ridges", "frequency", "signal", "rows", "columns");
        var listed = section.Needed(fields, "lines", "the map");
        var lines = listed.Scalar is null ? listed.List("lines") : [listed];
        var ridges = RidgesOf(fields.GetValueOrDefault("ridges"));
        bool isMatrix = fields.ContainsKey("rows") || fields.ContainsKey("columns");
        if (isMatrix == (fields.ContainsKey("frequency") || fields.ContainsKey("signal")))
            throw section.Place.Error(
                "a map needs frequency and signal for a long table, or else rows and columns for a matrix"
            );
        var (read, frequencies, signal) = isMatrix ? ReadMatrix(section, fields) : ReadLongTable(section, fields);
        return read with
        {
            Map = new()
            {
                Lines = lines.ConvertAll(line => line.Formula("a line").Source),
                Frequencies = frequencies,
                Signal = signal,
                Ridges = ridges,
            },
        };
    }

    private static Ridges RidgesOf(Yaml? node) =>
        node?.Text("ridges").ToLowerInvariant() switch
        {
            null or "auto" => Ridges.Auto,
            "peaks" => Ridges.Peaks,
            "dips" => Ridges.Dips,
            _ => throw node.Place.Error("ridges must be peaks, dips or auto"),
        };

    private (FitJob Job, double[] Frequencies, double[] Signal) ReadLongTable(
        Yaml section,
        Dictionary<string, Yaml> fields
    )
    {
        var frequency = ColumnIn(section, fields, "frequency", "the map");
        var signal = ColumnIn(section, fields, "signal", "the map");
        var read = OnTable([frequency, signal]);
        return (read, ReadFrequencies(frequency), Scaled(signal.Column, 1));
    }

    private (FitJob Job, double[] Frequencies, double[] Signal) ReadMatrix(
        Yaml section,
        Dictionary<string, Yaml> fields
    )
    {
        if (inputs is [var first, ..])
            throw first.Place.Error("a matrix names its input under rows or columns; leave out inputs");
        var rows = AxisOf("rows");
        var columns = AxisOf("columns");
        if ((rows.Column == FrequencyAxis) == (columns.Column == FrequencyAxis))
            throw section.Place.Error("one of rows and columns must be frequency, and the other a parameter");

        var matrix = new DataMatrix(TextFile.Read(file), file);
        double[] down = [.. InOwnUnit(rows, matrix.RowAxis).SelectMany(value => matrix.ColumnAxis.Select(_ => value))];
        double[] top = InOwnUnit(columns, matrix.ColumnAxis);
        double[] across = [.. matrix.RowAxis.SelectMany(_ => top)];
        var (name, values, frequencies) =
            rows.Column == FrequencyAxis ? (columns.Column, across, down) : (rows.Column, down, across);
        var read = WithoutData() with { Inputs = Named.Map<IReadOnlyList<double>>([name], [values]) };
        return (read, frequencies, [.. matrix.Values.SelectMany(row => row)]);

        Source AxisOf(string key)
        {
            var node = section.Needed(fields, key, "the map");
            return SourceOf(key, node.Place, node, "axis", "unit");
        }
    }

    private double[] InOwnUnit(Source axis, double[] values)
    {
        if (axis.Unit is not { } written)
            return values;
        Formula unit = OneOf(written.Text("unit"), written.Place);
        double factor = axis.Column == FrequencyAxis ? GigahertzPer(unit) : circuit.ValueFor(axis.Column, unit);
        return values.Map(value => value * factor);
    }
}
