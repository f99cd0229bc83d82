namespace Fluxoid;

/// <summary>Commented circuit files to start from.</summary>
public static class Examples
{
    private const string Folder = "examples/";

    /// <summary>The example circuits, such as <c>snail</c>.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(Examples)
            .Assembly.GetManifestResourceNames()
            .Select(name => name[Folder.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>An example's file.</summary>
    public static string Text(string name)
    {
        string known = Names.FirstOrDefault(other => Fluxoid.Text.Same(other, name))
            ?? throw new InputException($"there is no example '{name}'{Fluxoid.Text.Suggest(name, Names)}");
        using var reader = new StreamReader(typeof(Examples).Assembly.GetManifestResourceStream(Folder + known)!);
        return reader.ReadToEnd();
    }

    /// <summary>An example's circuit.</summary>
    public static Circuit Load(string name) => Circuit.Parse(Text(name), name + ".yaml");
}
