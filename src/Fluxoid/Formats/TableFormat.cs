namespace Fluxoid;

/// <summary>The file formats of a table.</summary>
public enum TableFormat
{
    /// <summary>A header of <c>name [unit]</c> cells, then the rows; <c>nan</c> where a value does not exist.</summary>
    Csv,

    /// <summary>An object with <c>columns</c>, <c>units</c>, <c>rows</c> and <c>warnings</c>.</summary>
    Json,

    /// <summary>NumPy's format: a two-dimensional array of doubles, with no header row.</summary>
    Npy,

    /// <summary>As <see cref="Csv"/>, with tabs between the cells.</summary>
    Tsv,
}
