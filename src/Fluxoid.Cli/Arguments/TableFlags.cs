namespace Fluxoid.Cli.Arguments;

/// <summary>Decides how a command whose result is a table writes it.</summary>
internal static class TableFlags
{
    /// <summary>The format, or null if the table is not wanted: someone who asks a terminal for a plot does not want it filled with rows.</summary>
    public static TableFormat? ChooseFormat(this Call call)
    {
        var asked = call.Choice<TableFormat>(Flags.Format);
        if (call.Get(Flags.Json))
            asked = asked is null or TableFormat.Json
                ? TableFormat.Json
                : throw new InputException("--json and --format disagree; keep one");
        if (asked is null && Path.GetExtension(call.Get(Flags.Output))?.ToLowerInvariant() is ".png" or ".svg")
            throw new InputException("-o writes the table; use --plot for a picture");
        if (call.Output.IsTerminal)
        {
            if (asked == TableFormat.Npy)
                throw new InputException("NPY is binary; write it to a file with -o");
            if (asked is null && call.File(Flags.Plot) is not null)
                return null;
        }
        return asked ?? Values.Extension<TableFormat>(call.Get(Flags.Output)) ?? TableFormat.Csv;
    }

    public static void Answer(this Call call, Table table, TableFormat? format)
    {
        Terminal.Warn(table.Warnings);
        if (format is { } wanted)
            call.Output.Write(stream => table.Write(stream, wanted));
    }
}
