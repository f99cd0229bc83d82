using System.Text.RegularExpressions;

namespace Fluxoid.Formats;

/// <summary>Hands out distinct names that need no quotes in a file, a flag or an expression.</summary>
internal sealed partial class PlainNames
{
    private const string Nameless = "conductor";

    private readonly HashSet<string> taken = [];

    /// <summary>Names that are plain already are served first, so that they never change.</summary>
    public string[] TakeAll(string[] wanted)
    {
        var names = new string[wanted.Length];
        foreach (var (i, name) in wanted.Index().OrderBy(each => Odd().IsMatch(each.Item)))
            names[i] = Take(name);
        return names;
    }

    public string Take(string wanted)
    {
        string plain = string.Join('_', Odd().Split(wanted).Where(word => word != "").DefaultIfEmpty(Nameless));
        string name = plain;
        for (int suffix = 2; !taken.Add(name); suffix++)
            name = $"{plain}_{suffix}";
        return name;
    }

    [GeneratedRegex(@"[^\p{L}\p{Mn}\d_]+")]
    private static partial Regex Odd();
}
