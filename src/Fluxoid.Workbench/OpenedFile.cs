using System.IO.Hashing;

namespace Fluxoid.Workbench;

/// <summary>
/// The one file that the server touches. A version is a hash of its bytes, since clocks are too coarse to show every
/// change.
/// </summary>
internal sealed class OpenedFile(string given)
{
    private readonly Lock gate = new();

    /// <summary>The path as it was typed, for commands to copy.</summary>
    public string Given => given;

    public string FullPath { get; } = Path.GetFullPath(given);

    public (string Text, string Version) Read()
    {
        lock (gate)
        {
            var (bytes, text) = Load();
            return (TextForm.Plain(text), VersionOf(bytes));
        }
    }

    /// <summary>Returns the new version, or null if the file is no longer at the one given.</summary>
    public string? Save(string edited, string version)
    {
        lock (gate)
        {
            if (!File.Exists(FullPath))
                return null;
            var (before, text) = Load();
            if (VersionOf(before) != version)
                return null;
            byte[]? after = new TextForm(before, text).Encode(edited);
            if (after is null)
                throw new InputException(
                    $"{given} holds bytes that are not text, which saving would lose; download the text instead"
                );
            if (after.Length > Caps.FileBytes)
                throw TooLarge();
            return TryReplace(before, after) ? VersionOf(after) : null;
        }
    }

    /// <summary>Writes the new bytes, unless the file no longer holds the old ones.</summary>
    private bool TryReplace(byte[] before, byte[] after)
    {
        try
        {
            // Writing in place keeps links, owner and permissions, and makes no second file.
            using var file = new FileStream(
                FullPath,
                FileMode.Open,
                FileAccess.ReadWrite,
                FileShare.None,
                bufferSize: 0
            );
            var hash = new XxHash128();
            hash.Append(file);
            if (hash.GetCurrentHashAsUInt128() != XxHash128.HashToUInt128(before))
                return false;
            Overwrite(file, before, after);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{given} cannot be saved: {error.Message}");
        }
    }

    private static void Overwrite(FileStream file, byte[] before, byte[] after)
    {
        try
        {
            Put(after);
        }
        catch (IOException)
        {
            // On a full disk the old bytes still fit.
            Put(before);
            throw;
        }

        void Put(byte[] bytes)
        {
            file.Position = 0;
            file.Write(bytes);
            file.SetLength(bytes.Length);
            file.Flush(flushToDisk: true);
        }
    }

    private (byte[] Bytes, string Text) Load()
    {
        // The library words the errors for a missing or unreadable file.
        string text = Circuit.ReadText(FullPath);
        try
        {
            if (text.Length > Caps.FileBytes || new FileInfo(FullPath).Length > Caps.FileBytes)
                throw TooLarge();

            // The bytes are read first, so a change in between gives an old version, which cannot be saved over.
            byte[] bytes = File.ReadAllBytes(FullPath);
            return (bytes, Circuit.ReadText(FullPath));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{given} cannot be read: {error.Message}");
        }
    }

    private InputException TooLarge() =>
        new($"{given} is larger than {Caps.FileBytes >> 20} MB, which is the workbench's limit");

    private static string VersionOf(byte[] bytes) => Convert.ToHexStringLower(XxHash128.Hash(bytes));
}
