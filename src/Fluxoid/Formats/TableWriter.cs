using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Fluxoid.Formats;

/// <summary>
/// Streams a table: <see cref="Begin"/>, then <see cref="Encode"/> and <c>Write</c> for each block of rows, then
/// <see cref="End"/>. Rows are encoded apart from being written, so that threads can share that work.
/// </summary>
internal sealed class TableWriter(Stream output, TableFormat format)
{
    /// <summary>Room for the longest double, -1.2345678901234567E-308 of 24 bytes, and its separator.</summary>
    private const int MostBytesPerCell = 26;

    /// <summary>Room for what JSON puts before a row's cells.</summary>
    private const int MostBytesPerRowStart = 4;

    /// <summary>NPY rows are filled a column at a time, in tiles that stay in the first-level cache.</summary>
    private const int RowsPerTile = 128;

    /// <summary>With the 10 bytes before it, this starts the data at byte 128; NPY asks for a multiple of 64.</summary>
    private const byte NpyHeaderLength = 118;

    /// <summary>A heading with one of these needs quotes, whichever separator a spreadsheet expects.</summary>
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",;\"\n\r\t");

    private readonly char separator = format == TableFormat.Tsv ? '\t' : ',';
    private bool hasRows;

    /// <summary>NPY's signature, and version 1.0.</summary>
    private static ReadOnlySpan<byte> NpyMagic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', 1, 0];

    public void Begin(IReadOnlyList<Column> columns, long rows)
    {
        if (format == TableFormat.Npy)
            BeginNpy(columns.Count, rows);
        else if (format == TableFormat.Json)
            BeginJson(columns);
        else
            WriteText(string.Join(separator, columns.Select(Heading)) + "\n");
    }

    /// <summary>Replaces the buffer's contents with a block of rows. Several threads may call this at once.</summary>
    public void Encode(double[][] columns, int first, int rows, ArrayBufferWriter<byte> buffer)
    {
        buffer.ResetWrittenCount();
        var target = buffer.GetSpan(rows * (MostBytesPerCell * columns.Length + MostBytesPerRowStart));
        int length =
            format == TableFormat.Npy
                ? EncodeBinary(columns, first, rows, target)
                : EncodeText(columns, first, rows, target);
        buffer.Advance(length);
    }

    public void Write(ArrayBufferWriter<byte> buffer)
    {
        var bytes = buffer.WrittenSpan;
        if (bytes.IsEmpty)
            return;

        // Every JSON row is encoded with a comma before it, which the table's first must not have.
        if (format == TableFormat.Json && !hasRows)
            bytes = bytes[1..];
        output.Write(bytes);
        hasRows = true;
    }

    public void End(IEnumerable<string> warnings)
    {
        if (format == TableFormat.Json)
        {
            string list = string.Join(", ", warnings.Select(JsonString));
            WriteText($"\n],\n\"warnings\": [{list}]}}\n");
        }
        output.Flush();
    }

    private void BeginNpy(int columns, long rows)
    {
        string description = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns}), }}";
        string header = description.PadRight(NpyHeaderLength - 1) + "\n";
        ReadOnlySpan<byte> littleEndianLength = [NpyHeaderLength, 0];
        output.Write([.. NpyMagic, .. littleEndianLength, .. Encoding.ASCII.GetBytes(header)]);
    }

    private void BeginJson(IReadOnlyList<Column> columns)
    {
        var names = columns.Select(column => JsonString(column.Name));

        // A quantity may be asked for twice, but a JSON object has each key once.
        var units = columns
            .DistinctBy(column => column.Name)
            .Select(column => $"{JsonString(column.Name)}: {JsonString(column.Unit)}");
        WriteText(
            $"{{\"columns\": [{string.Join(", ", names)}],\n"
                + $"\"units\": {{{string.Join(", ", units)}}},\n"
                + "\"rows\": ["
        );
    }

    /// <summary>Doubles row by row, and their length in bytes. x86-64 and Arm64 are both little-endian.</summary>
    private static int EncodeBinary(double[][] columns, int first, int rows, Span<byte> target)
    {
        var cells = MemoryMarshal.Cast<byte, double>(target);
        for (int done = 0; done < rows; done += RowsPerTile)
        {
            int height = Math.Min(RowsPerTile, rows - done);
            for (int column = 0; column < columns.Length; column++)
            {
                var values = columns[column].AsSpan(first + done, height);
                Scatter(values, cells[(done * columns.Length + column)..], columns.Length);
            }
        }
        return rows * columns.Length * sizeof(double);
    }

    private static void Scatter(ReadOnlySpan<double> values, Span<double> cells, int stride)
    {
        int cell = 0;
        foreach (double value in values)
        {
            cells[cell] = WithoutNegativeZero(value);
            cell += stride;
        }
    }

    /// <summary>Rows of CSV, TSV or JSON, and their length in bytes.</summary>
    private int EncodeText(double[][] columns, int first, int rows, Span<byte> target)
    {
        bool isJson = format == TableFormat.Json;
        var rowStart = isJson ? ",\n["u8 : ""u8;
        var missing = isJson ? "null"u8 : "nan"u8;
        byte rowEnd = (byte)(isJson ? ']' : '\n');

        int used = 0;
        for (int row = first; row < first + rows; row++)
        {
            used += Copy(rowStart, target[used..]);
            foreach (double[] column in columns)
            {
                double value = column[row];
                used += double.IsFinite(value) ? EncodeNumber(value, target[used..]) : Copy(missing, target[used..]);
                target[used++] = (byte)separator;
            }

            // The row's end takes the place of its last separator.
            target[used - 1] = rowEnd;
        }
        return used;
    }

    /// <summary>The shortest digits that read back as the same double.</summary>
    private static int EncodeNumber(double value, Span<byte> target)
    {
        WithoutNegativeZero(value).TryFormat(target, out int length, provider: CultureInfo.InvariantCulture);
        return length;
    }

    /// <summary>Adding 0 turns -0 into 0, and changes nothing else.</summary>
    private static double WithoutNegativeZero(double value) => value + 0.0;

    private static int Copy(ReadOnlySpan<byte> text, Span<byte> target)
    {
        text.CopyTo(target);
        return text.Length;
    }

    private void WriteText(string text) => output.Write(Encoding.UTF8.GetBytes(text));

    private static string JsonString(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    /// <summary>A column's cell in the header of a CSV or TSV file.</summary>
    private static string Heading(Column column)
    {
        string text = column.Unit == "" ? column.Name : $"{column.Name} [{column.Unit}]";

        // A spreadsheet would run such a cell as a formula; an apostrophe keeps it text.
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text;
        if (!text.AsSpan().ContainsAny(NeedsQuotes))
            return text;
        return '"' + text.Replace("\"", "\"\"") + '"';
    }
}
