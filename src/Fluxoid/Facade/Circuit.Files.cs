using Fluxoid.Formats;
using Fluxoid.Studies;

namespace Fluxoid;

public sealed partial class Circuit
{
    /// <summary>Reads a circuit file, ours or scqubits', or a capacitance matrix from Q3D or Palace.</summary>
    /// <exception cref="InputException">The file is missing or wrong.</exception>
    public static Circuit Load(string path) => Parse(ReadText(path), path);

    /// <summary>
    /// Reads a circuit from text: YAML, JSON, scqubits branches or a capacitance matrix. Errors name
    /// <paramref name="source"/> as the file.
    /// </summary>
    public static Circuit Parse(string text, string source = "circuit") => new(CircuitReader.Read(text, source), []);

    /// <summary>
    /// Reads a capacitance matrix from Q3D or Palace, and grounds the conductors in <paramref name="ground"/>.
    /// "infinity" grounds none, and an empty list chooses as <see cref="Parse"/> does.
    /// </summary>
    public static Circuit ParseCapacitanceMatrix(string text, IReadOnlyList<string> ground, string source = "matrix") =>
        new(MatrixFile.Read(text, source, ground), []);

    /// <summary>Whether a text is a capacitance matrix from Q3D or Palace.</summary>
    public static bool IsCapacitanceMatrix(string text) => MatrixFile.Recognises(text);

    /// <summary>Whether a circuit's text is in scqubits' format rather than ours.</summary>
    public static bool IsScqubits(string text) => ScqubitsReader.Recognises(text);

    /// <summary>A file's text, decoded as <see cref="Load"/> decodes it.</summary>
    public static string ReadText(string path) => TextFile.Read(path);

    /// <summary>The circuit as a file, with its values as they are now set. A file's comments are not kept.</summary>
    public string ToYaml() =>
        Settings.Length == 0
            ? CircuitWriter.Write(Definition)
            : throw new InputException(
                $"a circuit file cannot hold a value for one copy alone ({Settings[0].Name}); write the copies "
                    + "as separate elements"
            );

    /// <summary>The circuit in scqubits' format.</summary>
    /// <exception cref="InputException">It has elements that the format cannot hold.</exception>
    public ScqubitsExport ToScqubits() => new ScqubitsWriter(Netlist).Write();

    /// <summary>
    /// The same as <see cref="Sweep"/>, written as it goes in constant memory. Returns the warnings. NPY starts with
    /// the number of rows, so for all minima it holds the table in memory first.
    /// </summary>
    public IReadOnlyList<string> SweepTo(
        Stream output,
        TableFormat format,
        IReadOnlyList<Axis> axes,
        IEnumerable<string> quantities,
        SweepState state = SweepState.Ground,
        RunOptions? run = null
    ) => RunOptions.Call(run, each =>
        {
            var sweeper = new Sweeper(this, axes, quantities, state, each);
            if (format == TableFormat.Npy && state == SweepState.All)
            {
                var table = sweeper.ToTable("write all minima as CSV, which is streamed");
                table.Write(output, format);
                return table.Warnings;
            }

            var writer = new TableWriter(output, format);
            var warnings = sweeper.WriteTo(new StreamedTable(writer, sweeper.Columns, sweeper.Points));
            writer.End(warnings);
            return warnings;
        });
}
