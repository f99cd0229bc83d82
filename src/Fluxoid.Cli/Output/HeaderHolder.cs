using System.Runtime.InteropServices;
using System.Text;

namespace Fluxoid.Cli.Output;

/// <summary>
/// A table on its way out. The header is held until a row follows it or the table ends, so that a table that
/// cannot start leaves nothing, and so that the header can decide whether a byte-order mark goes first.
/// </summary>
internal sealed class HeaderHolder(Stream output, TableFormat format, Destination destination) : WriteOnlyStream
{
    private readonly List<byte> header = [];
    private bool inQuotes;
    private bool headerIsWhole;
    private bool headerIsSent;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!headerIsWhole && !buffer.IsEmpty)
        {
            Hold(buffer[0]);
            buffer = buffer[1..];
        }
        if (buffer.IsEmpty)
            return;
        SendHeader();
        output.Write(buffer);
    }

    public override void Flush() => output.Flush();

    /// <summary>Ends the table. One with no rows still has its header.</summary>
    public void Complete() => SendHeader();

    private void Hold(byte next)
    {
        header.Add(next);
        if (next == '"')
            inQuotes = !inQuotes;
        headerIsWhole = format switch
        {
            TableFormat.Json => CollectionsMarshal.AsSpan(header).EndsWith("\"rows\": ["u8),
            TableFormat.Npy => next == '\n',
            _ => next == '\n' && !inQuotes,
        };
    }

    private void SendHeader()
    {
        if (headerIsSent)
            return;
        headerIsSent = true;
        byte[] bytes = [.. header];

        // Excel reads an unmarked file in the local code page, which garbles a Greek name. Scripts may take the mark
        // for part of the first name, so it is written only where Excel needs it.
        bool isPlainFile = destination.Target is not null;
        bool isForSpreadsheets = format is TableFormat.Csv or TableFormat.Tsv;
        if (isPlainFile && isForSpreadsheets && !Ascii.IsValid(bytes))
            output.Write(Encoding.UTF8.Preamble);
        output.Write(bytes);
    }
}
