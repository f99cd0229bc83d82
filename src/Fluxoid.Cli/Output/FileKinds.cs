namespace Fluxoid.Cli.Output;

/// <summary>What a file's extension leads people and programs to expect inside it.</summary>
internal enum FileKind
{
    /// <summary>No extension, or one such as .txt or .dat, which promises no format.</summary>
    Unspecified,

    /// <summary>CSV, TSV or NPY.</summary>
    Table,
    Json,
    Yaml,

    /// <summary>PNG or SVG.</summary>
    Plot,

    /// <summary>A spreadsheet program's own format.</summary>
    Workbook,

    /// <summary>Another program's format for arrays.</summary>
    Arrays,

    /// <summary>A picture that Fluxoid cannot draw.</summary>
    OtherPicture,
    Compressed,

    /// <summary>A document, a database, or another tool's netlist.</summary>
    Other,
}

/// <summary>Reads the promise in a file's name, so that no file is written in another format than it claims.</summary>
internal static class FileKinds
{
    public static FileKind Of(string? path) =>
        Extension(path) switch
        {
            ".csv" or ".tsv" or ".npy" => FileKind.Table,
            ".json" => FileKind.Json,
            ".yaml" or ".yml" => FileKind.Yaml,
            ".png" or ".svg" => FileKind.Plot,
            ".xlsx" or ".xls" or ".xlsm" or ".xlsb" or ".ods" or ".numbers" => FileKind.Workbook,
            ".npz" or ".mat" or ".h5" or ".hdf" or ".hdf5" or ".nc" or ".fits" or ".zarr" => FileKind.Arrays,
            ".parquet" or ".pq" or ".feather" or ".arrow" or ".orc" or ".avro" => FileKind.Arrays,
            ".pkl" or ".pickle" or ".jld" or ".jld2" or ".rds" or ".rdata" or ".mx" => FileKind.Arrays,
            ".pdf" or ".eps" or ".ps" or ".emf" or ".fig" or ".svgz" => FileKind.OtherPicture,
            ".jpg" or ".jpeg" or ".gif" or ".bmp" or ".tif" or ".tiff" or ".webp" => FileKind.OtherPicture,
            ".gz" or ".bz2" or ".xz" or ".zst" or ".zip" or ".7z" or ".tar" or ".tgz" => FileKind.Compressed,
            ".doc" or ".docx" or ".odt" or ".rtf" or ".pptx" or ".html" or ".htm" or ".tex" => FileKind.Other,
            ".xml" or ".toml" or ".jsonl" or ".ndjson" or ".ipynb" or ".db" or ".sqlite" => FileKind.Other,
            ".cir" or ".spice" or ".s1p" or ".s2p" => FileKind.Other,
            _ => FileKind.Unspecified,
        };

    /// <summary>The refusal of a name that does not suit what would be written under it.</summary>
    /// <param name="path">The name that was given.</param>
    /// <param name="content">What would be written, such as "a table".</param>
    /// <param name="advice">What to do instead.</param>
    public static InputException Mismatch(string path, string content, string advice) =>
        new($"'{path}' would hold {content}, which Fluxoid does not write as {Extension(path)}; {advice}");

    private static string? Extension(string? path) => Path.GetExtension(path)?.ToLowerInvariant();
}
