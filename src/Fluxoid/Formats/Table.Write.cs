using System.Buffers;
using Fluxoid.Formats;

namespace Fluxoid;

public sealed partial class Table
{
    /// <summary>Rows encoded at a time: a few hundred kilobytes.</summary>
    private const int RowsAtOnce = 4096;

    /// <summary>Writes the table, and leaves the stream open.</summary>
    public void Write(Stream output, TableFormat format)
    {
        var writer = new TableWriter(output, format);
        var buffer = new ArrayBufferWriter<byte>();
        writer.Begin(Columns, RowCount);
        for (int first = 0; first < RowCount; first += RowsAtOnce)
        {
            writer.Encode(values, first, Math.Min(RowsAtOnce, RowCount - first), buffer);
            writer.Write(buffer);
        }
        writer.End(Warnings);
    }
}
