using System.Text;

namespace Fluxoid.Cli.Output;

/// <summary>
/// A CSV or TSV file, with a byte-order mark if its header is not ASCII. Excel reads an unmarked file in the local
/// code page, which garbles a Greek name; but scripts may take the mark for part of the first name.
/// </summary>
internal sealed class MarkedOutput(Stream output) : WriteOnlyStream
{
    private bool hasBegun;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        // The library writes the header in one piece.
        if (!hasBegun && !Ascii.IsValid(buffer))
            output.Write(Encoding.UTF8.Preamble);
        hasBegun = true;
        output.Write(buffer);
    }

    public override void Flush() => output.Flush();
}
