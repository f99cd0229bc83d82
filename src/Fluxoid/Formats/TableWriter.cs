using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Fluxoid.Formats;

/// <summary>Streams a table. Rows are encoded apart from being written, so that threads can share that work.</summary>
internal sealed class TableWriter(Stream output, TableFormat format)
{
    private readonly char separator = format == TableFormat.Tsv ? '\t' : ',';
    private bool firstRow = true;

    public void Begin(IReadOnlyList<Column> columns, long rows)
    {
        if (format == TableFormat.Npy)
        {
            string header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns.Count}), }}".PadRight(117) + "\n";
            output.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
            return;
        }
        Write(format != TableFormat.Json ? string.Join(separator, columns.Select(column => Cell(column.Unit == "" ? column.Name : $"{column.Name} [{column.Unit}]"))) + "\n"
            : $"{{\"columns\": [{string.Join(", ", columns.Select(column => Quote(column.Name)))}],\n"
                + $"\"units\": {{{string.Join(", ", Json.Units(columns).Select(pair => $"{Quote(pair.Key)}: {Quote(pair.Value)}"))}}},\n\"rows\": [");
    }

    public void Encode(double[][] columns, int first, int rows, ArrayBufferWriter<byte> buffer)
    {
        buffer.ResetWrittenCount();
        var free = buffer.GetSpan(rows * (26 * columns.Length + 4));
        if (format == TableFormat.Npy)
        {
            // x86-64 and Arm64 are little-endian, as the header says.
            var cells = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, double>(free);
            for (int c = 0; c < columns.Length; c++)
            {
                int at = c;
                foreach (double value in columns[c].AsSpan(first, rows)) cells[(at += columns.Length) - columns.Length] = value + 0.0;
            }
            buffer.Advance(rows * columns.Length * sizeof(double));
            return;
        }
        int used = 0;
        for (int row = first; row < first + rows; row++)
        {
            if (format == TableFormat.Json) used += Copy(",\n["u8, free[used..]);
            foreach (double[] column in columns)
            {
                int length;
                if (double.IsFinite(column[row])) (column[row] + 0.0).TryFormat(free[used..], out length, default, CultureInfo.InvariantCulture);
                else length = Copy(format != TableFormat.Json ? "nan"u8 : "null"u8, free[used..]);
                used += length;
                free[used++] = (byte)separator;
            }
            free[used - 1] = (byte)(format != TableFormat.Json ? '\n' : ']');
        }
        buffer.Advance(used);

        static int Copy(ReadOnlySpan<byte> text, Span<byte> target)
        {
            text.CopyTo(target);
            return text.Length;
        }
    }

    public void Write(ArrayBufferWriter<byte> buffer)
    {
        if (buffer.WrittenCount == 0) return;
        output.Write(buffer.WrittenSpan[(firstRow && format == TableFormat.Json ? 1 : 0)..]);
        firstRow = false;
    }

    public void End(IEnumerable<string> warnings)
    {
        if (format == TableFormat.Json) Write($"\n],\n\"warnings\": [{string.Join(", ", warnings.Select(Quote))}]}}\n");
        output.Flush();
    }

    private void Write(string text) => output.Write(Encoding.UTF8.GetBytes(text));

    private static string Quote(string text) => $"\"{JsonEncodedText.Encode(text, System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    /// <summary>A spreadsheet would run a cell that starts with one of = + - @ as a formula; an apostrophe keeps it text.</summary>
    private static string Cell(string text)
    {
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..]) text = "'" + text;
        return text.Any(",;\"\n\r\t".Contains) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
