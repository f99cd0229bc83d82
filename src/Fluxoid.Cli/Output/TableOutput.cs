using Fluxoid.Cli.Plots;

namespace Fluxoid.Cli.Output;

/// <summary>The outputs of a command whose result is a table. Making one checks them, so do that first.</summary>
internal sealed class TableOutput
{
    private readonly Call call;
    private readonly PlotOutput plot;
    private readonly TableFormat format;
    private readonly bool rowsAreWanted;

    public TableOutput(Call call, IReadOnlyList<string> inputs)
    {
        this.call = call;
        call.OpenOutputs(inputs);
        plot = new(call);

        string? path = call.Get(Flags.Output);
        var asked = AskedFormat(call);
        var named = Values.Extension<TableFormat>(path);
        format = asked ?? named ?? TableFormat.Csv;
        if (path is not null)
            CheckName(path);
        if (format == TableFormat.Npy && call.Output.IsTerminal)
            throw new InputException("NPY is binary; write it to a file with -o");
        if (named is not null && named != format)
        {
            string written = format.ToString().ToUpperInvariant();
            Terminal.Warn([$"'{path}' is written as {written}, as asked, which is not what its extension says"]);
        }

        // Someone who asks a terminal for a plot does not want it filled with rows.
        bool plotIsEnough = call.WantsPlot && call.Output.IsTerminal && asked is null;
        rowsAreWanted = !plotIsEnough;
    }

    /// <summary>Writes a finished table's warnings, plot and rows.</summary>
    public void Deliver(Table table, Func<Figure> draw)
    {
        Terminal.Warn(table.Warnings);
        plot.Deliver(draw);
        call.Cancellation.ThrowIfCancellationRequested();
        if (rowsAreWanted)
            Write(stream => table.Write(stream, format));
    }

    /// <summary>Writes rows as they are computed, and then the warnings that the computation returns.</summary>
    public void Stream(Func<Stream, TableFormat, RunOptions, IReadOnlyList<string>> compute) =>
        Write(stream =>
        {
            using var lingering = new LingeringOutput(stream);

            // On a terminal the rows show the progress, and a bar would be torn by them.
            var warnings = call.Output.IsTerminal
                ? compute(lingering, format, call.RunOptions())
                : call.Compute(run => compute(lingering, format, run));
            Terminal.Warn(warnings);
        });

    private static TableFormat? AskedFormat(Call call)
    {
        var asked = call.Choice<TableFormat>(Flags.Format);
        if (!call.Get(Flags.Json))
            return asked;
        if (asked is not (null or TableFormat.Json))
            throw new InputException("--json and --format disagree; keep one");
        return TableFormat.Json;
    }

    private void CheckName(string path)
    {
        string? advice = FileKinds.Of(path) switch
        {
            FileKind.Unspecified or FileKind.Table or FileKind.Json => null,
            FileKind.Yaml when format == TableFormat.Json => null, // JSON is YAML too.
            FileKind.Workbook => "name it .csv, which spreadsheets open",
            FileKind.Arrays => "name it .npy, which numpy.load reads, or .csv, .tsv or .json",
            FileKind.Plot or FileKind.OtherPicture => "use --plot with a .png or .svg file for a picture",
            FileKind.Compressed => "leave out -o, and pipe the table to a compressor",
            _ => "name it .csv, .tsv, .json or .npy",
        };
        if (advice is not null)
            throw FileKinds.Mismatch(path, "a table", advice);
    }

    private void Write(Action<Stream> write) =>
        call.Output.Write(stream =>
        {
            if (format is not (TableFormat.Csv or TableFormat.Tsv))
            {
                write(stream);
                return;
            }
            using var delimited = new DelimitedOutput(stream, call.Output);
            write(delimited);
            delimited.Complete();
        });
}
