using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>A line of a file that holds a matrix.</summary>
internal readonly record struct MatrixLine(string Text, Place Place)
{
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    /// <summary>What a spreadsheet puts round a lone cell.</summary>
    private static readonly char[] Padding = [' ', '"', .. Separators];

    public string Bare => Text.Trim(Padding);
    public bool IsBlank => Bare == "";

    /// <summary>What separates the cells, if this is the line of headings.</summary>
    public char Separator => Separators.FirstOrDefault(Text.Contains, DataCells.Spaces);

    /// <summary>Empty cells are left out, as solvers and editors pad rows with them.</summary>
    public string[] Cells(char separator) =>
        [.. DataCells.Split(Text, separator, Place).Select(Parser.Normalize).Where(cell => cell != "")];
}
