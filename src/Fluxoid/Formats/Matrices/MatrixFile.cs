using System.Text.RegularExpressions;
using Fluxoid.Circuits;

namespace Fluxoid.Formats;

/// <summary>Recognises and reads a field solver's capacitance matrix.</summary>
internal static partial class MatrixFile
{
    public static bool Recognises(string text) =>
        (Q3dReader.Recognises(text) || PalaceReader.Recognises(text)) && !CircuitKey().IsMatch(text);

    /// <param name="text">The file.</param>
    /// <param name="source">Its name.</param>
    /// <param name="grounds">The conductors that are the ground; none leaves the choice to their names.</param>
    public static Definition Read(string text, string source, IReadOnlyList<string> grounds)
    {
        if (!Recognises(text))
            throw new Place(source).Error(
                "this is not a capacitance matrix from Q3D or Palace, so it has no conductor to make the ground"
            );
        List<MatrixLine> lines =
        [
            .. TextFile.Lines(text, source).Select((line, index) => new MatrixLine(line, new(source, index + 1))),
        ];
        lines.RemoveAll(line => line.IsBlank);
        var printed = PalaceReader.Recognises(text) ? PalaceReader.Read(lines) : Q3dReader.Read(lines, source);
        return new MatrixCircuit(new(printed), grounds).Build();
    }

    /// <summary>Every circuit file has one of these keys, whatever its title and comments say.</summary>
    [GeneratedRegex("""\b(elements|branches)["']?\s*:""", RegexOptions.IgnoreCase)]
    private static partial Regex CircuitKey();
}
