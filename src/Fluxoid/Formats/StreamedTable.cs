using System.Buffers;

namespace Fluxoid.Formats;

/// <summary>
/// A table written as its rows come. The header waits for the first of them, so a sweep that cannot start writes
/// nothing.
/// </summary>
internal sealed class StreamedTable(TableWriter writer, IReadOnlyList<Column> columns, long rowCount) : IRowSink
{
    private bool hasBegun;

    public void Encode(double[][] columns, int first, int rows, ArrayBufferWriter<byte> buffer) =>
        writer.Encode(columns, first, rows, buffer);

    public void Write(ArrayBufferWriter<byte> buffer)
    {
        if (!hasBegun)
            writer.Begin(columns, rowCount);
        hasBegun = true;
        writer.Write(buffer);
    }
}
