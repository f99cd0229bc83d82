namespace Fluxoid.Cli.Output;

/// <summary>What a file's extension leads people and programs to expect inside it.</summary>
internal enum FileKind
{
    /// <summary>No extension, or one such as .txt or .dat, which promises no format.</summary>
    Unspecified,

    /// <summary>An extension that may promise a format, but none that is listed here.</summary>
    Unknown,

    /// <summary>CSV or TSV.</summary>
    Delimited,
    Json,
    Yaml,

    /// <summary>Markup, or another tool's netlist.</summary>
    OtherText,

    /// <summary>A spreadsheet program's own format.</summary>
    Workbook,

    /// <summary>A binary format for arrays.</summary>
    Arrays,
    Picture,
    Compressed,

    /// <summary>A document or a database.</summary>
    OtherBinary,
}

/// <summary>Reads the promise in a file's name, so that no file silently holds another format than it claims.</summary>
internal static class FileKinds
{
    /// <summary>That of .parquet. A longer ending is a part of the name, as mktemp's random letters are.</summary>
    private const int LongestExtension = 7;

    public static FileKind Of(string? path) =>
        Extension(path) switch
        {
            ".txt" or ".text" or ".dat" or ".data" or ".out" or ".log" or ".tmp" or ".part" => FileKind.Unspecified,
            ".csv" or ".tsv" => FileKind.Delimited,
            ".json" => FileKind.Json,
            ".yaml" or ".yml" => FileKind.Yaml,
            ".html" or ".htm" or ".tex" or ".rtf" or ".xml" or ".toml" or ".jsonl" or ".ndjson" => FileKind.OtherText,
            ".ipynb" or ".cir" or ".spice" or ".s1p" or ".s2p" => FileKind.OtherText,
            ".xlsx" or ".xls" or ".xlsm" or ".xlsb" or ".ods" or ".numbers" or ".opj" or ".opju" => FileKind.Workbook,
            ".npy" or ".npz" or ".mat" or ".h5" or ".hdf" or ".hdf5" or ".nc" or ".fits" or ".zarr" => FileKind.Arrays,
            ".parquet" or ".pq" or ".feather" or ".arrow" or ".orc" or ".avro" or ".root" or ".tdms" => FileKind.Arrays,
            ".pkl" or ".pickle" or ".jld" or ".jld2" or ".rds" or ".rdata" or ".mx" or ".ibw" => FileKind.Arrays,
            ".png" or ".svg" or ".pdf" or ".eps" or ".ps" or ".emf" or ".fig" or ".svgz" => FileKind.Picture,
            ".jpg" or ".jpeg" or ".gif" or ".bmp" or ".tif" or ".tiff" or ".webp" => FileKind.Picture,
            ".gz" or ".bz2" or ".xz" or ".zst" or ".zip" or ".7z" or ".tar" or ".tgz" => FileKind.Compressed,
            ".doc" or ".docx" or ".odt" or ".pptx" or ".db" or ".sqlite" => FileKind.OtherBinary,
            string other when CouldNameFormat(other) => FileKind.Unknown,
            _ => FileKind.Unspecified,
        };

    /// <summary>
    /// Objects to a name that does not suit what would be written under it. Nothing could open such a picture or binary
    /// file, so that is refused. Misnamed text can still be read, and scripts may rely on it, so that gets a warning.
    /// </summary>
    /// <param name="path">The name that was given.</param>
    /// <param name="content">What would be written, such as "CSV" or "a report".</param>
    /// <param name="advice">What to do instead.</param>
    public static void ObjectTo(string path, string content, string advice)
    {
        string? extension = Extension(path);
        if (!IsText(Of(path)))
            throw new InputException($"'{path}' would hold {content}, not {extension}; {advice}");
        Terminal.Warn([$"'{path}' is written as {content}, not as {extension}; {advice}"]);
    }

    private static bool IsText(FileKind kind) =>
        kind
            is not (
                FileKind.Workbook
                or FileKind.Arrays
                or FileKind.Picture
                or FileKind.Compressed
                or FileKind.OtherBinary
            );

    /// <summary>The end of a name such as phi0.35 could not.</summary>
    private static bool CouldNameFormat(string extension) =>
        extension is ['.', >= 'a' and <= 'z', ..] && extension[1..].Length <= LongestExtension;

    private static string? Extension(string? path) => Path.GetExtension(path)?.ToLowerInvariant();
}
