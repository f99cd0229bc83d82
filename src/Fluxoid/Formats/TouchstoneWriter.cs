using System.Numerics;
using System.Text;

namespace Fluxoid.Formats;

/// <summary>Writes S-matrices as Touchstone, in GHz and in real and imaginary parts.</summary>
/// <param name="ports">The ports' names.</param>
/// <param name="impedances">Their references, in Ohm.</param>
/// <param name="frequencies">In GHz.</param>
/// <param name="values">By frequency, then by the port out, then by the port in.</param>
internal sealed class TouchstoneWriter(
    IReadOnlyList<string> ports,
    IReadOnlyList<double> impedances,
    IReadOnlyList<double> frequencies,
    ReadOnlyMemory<Complex> values
)
{
    /// <summary>The most that version 1 allows.</summary>
    private const int EntriesInLine = 4;

    private readonly StringBuilder text = new();

    public string Write(string? title, IEnumerable<string> warnings)
    {
        Check();
        bool needsVersionTwo = impedances.Distinct().Count() > 1;

        // Readers act on comments that begin with words such as "Port" or "Gamma", so users' text never comes first.
        Comment(title is null ? "Fluxoid" : $"Fluxoid: {title}");
        foreach (string warning in warnings)
            Comment($"warning: {warning}");
        if (needsVersionTwo)
            Line("[Version] 2.0");
        Line($"# GHz S RI R {Text.Exact(impedances[0])}");
        if (needsVersionTwo)
            WriteKeywords();
        foreach (var (index, name) in ports.Index())
            Comment($"Port[{index + 1}] = {name}");
        for (int point = 0; point < frequencies.Count; point++)
            WriteMatrix(point);
        if (needsVersionTwo)
            Line("[End]");
        return text.ToString();
    }

    private static string Pair(Complex entry) => $"{Text.Exact(entry.Real)} {Text.Exact(entry.Imaginary)}";

    private void Check()
    {
        // In a two-port file, a frequency that does not rise starts the noise data.
        if (frequencies.Count == 0 || frequencies.Zip(frequencies.Skip(1)).Any(pair => pair.Second <= pair.First))
            throw new InputException("a Touchstone file needs frequencies that rise");
        foreach (var entry in values.Span)
        {
            if (!Complex.IsFinite(entry))
                throw new NoAnswerException("the S-matrix has entries with no value, which Touchstone cannot hold");
        }
    }

    private void WriteKeywords()
    {
        Line($"[Number of Ports] {ports.Count}");
        if (ports.Count == 2)
            Line("[Two-Port Data Order] 21_12");
        Line($"[Number of Frequencies] {frequencies.Count}");
        Line($"[Reference] {string.Join(' ', impedances.Select(Text.Exact))}");
        Line("[Network Data]");
    }

    /// <summary>Two ports go by columns, on one line. Any other number goes by rows, each on a new line.</summary>
    private void WriteMatrix(int point)
    {
        int size = ports.Count * ports.Count;
        var matrix = values.Slice(point * size, size).ToArray();
        IEnumerable<Complex[]> lines =
            ports.Count == 2
                ?
                [
                    [matrix[0], matrix[2], matrix[1], matrix[3]],
                ]
                : matrix.Chunk(ports.Count).SelectMany(row => row.Chunk(EntriesInLine));
        text.Append(Text.Exact(frequencies[point]));
        foreach (var entries in lines)
            Line(" " + string.Join(' ', entries.Select(Pair)));
    }

    /// <summary>The format is printable ASCII, so any other character is written as its code.</summary>
    private void Comment(string comment)
    {
        var letters = comment
            .ReplaceLineEndings(" ")
            .Select(letter => letter is >= ' ' and <= '~' ? $"{letter}" : $"\\u{(int)letter:x4}");
        Line("! " + string.Concat(letters));
    }

    private void Line(string line) => text.Append(line).Append('\n');
}
