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

    /// <summary>Writes rows as they are computed, and then their warnings, even if the rows were cut short.</summary>
    public void Stream(Action<Stream, TableFormat, RunOptions> compute)
    {
        List<string> warnings = [];
        try
        {
            Write(WriteRows);
        }
        finally
        {
            Terminal.Warn(warnings);
        }

        void WriteRows(Stream stream)
        {
            bool isPipe = stream is PipeOutput or FileStream { CanSeek: false };
            using var interruptible = isPipe ? new InterruptibleOutput(stream, call.Cancellation) : null;
            using var lingering = new LingeringOutput(interruptible ?? stream);

            // On a terminal the rows show the progress, and a bar would be torn by them.
            if (call.Output.IsTerminal)
                Listen(call.RunOptions());
            else
                call.Compute(Listen);

            void Listen(RunOptions run) =>
                compute(lingering, format, run with { OnWarning = warning => warnings.Add(warning.Message) });
        }
    }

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
            bool isPlainFile = call.Output.Target is not null;
            bool isForSpreadsheets = format is TableFormat.Csv or TableFormat.Tsv;
            using var marked = isPlainFile && isForSpreadsheets ? new MarkedOutput(stream) : null;
            write(marked ?? stream);
        });
}
