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
        if (format == TableFormat.Npy && call.Output.IsTerminal)
            throw new InputException("NPY is binary; write it to a file with -o");
        if (path is not null && named is null)
            CheckOtherName(path, asked);
        if (named is not null && named != format)
            Terminal.Warn([$"'{path}' is written as {FormatName}, as asked, which is not what its extension says"]);

        // Someone who asks a terminal for a plot does not want it filled with rows.
        bool plotIsEnough = call.WantsPlot && call.Output.IsTerminal && asked is null;
        rowsAreWanted = !plotIsEnough;
    }

    private string FormatName => format.ToString().ToUpperInvariant();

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

    /// <summary>Checks a name whose extension is that of no table format.</summary>
    private void CheckOtherName(string path, TableFormat? asked)
    {
        string? advice = FileKinds.Of(path) switch
        {
            FileKind.Unspecified => null,
            FileKind.Unknown when asked is not null => null,
            FileKind.Unknown => "name it .csv, .tsv, .json or .npy, or choose with --format",
            FileKind.Yaml when format == TableFormat.Json => null, // JSON is YAML too.
            FileKind.Workbook => "name it .csv, which spreadsheets open",
            FileKind.Arrays => "name it .npy, which numpy.load reads, or .csv, .tsv or .json",
            FileKind.Picture => "use --plot with a .png or .svg file for a picture",
            FileKind.Compressed => "leave out -o, and pipe the table to a compressor",
            _ => "name it .csv, .tsv, .json or .npy",
        };
        if (advice is not null)
            FileKinds.ObjectTo(path, FormatName, advice);
    }

    private void Write(Action<Stream> write) =>
        call.Output.Write(stream =>
        {
            using var holder = new HeaderHolder(stream, format, call.Output);
            write(holder);
            holder.Complete();
        });
}
