using System.Buffers;

namespace Fluxoid;

/// <summary>
/// Takes a table's rows as they are made. Encoding is apart from writing, so that threads can share it.
/// </summary>
internal interface IRowSink
{
    /// <summary>Encodes some rows into a buffer, on any thread.</summary>
    void Encode(double[][] columns, int first, int rows, ArrayBufferWriter<byte> buffer);

    /// <summary>Takes the encoded rows, in order.</summary>
    void Write(ArrayBufferWriter<byte> buffer);
}
