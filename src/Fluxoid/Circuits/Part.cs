namespace Fluxoid.Circuits;

/// <summary>One physical copy of an element, and what it became.</summary>
/// <param name="Number">Its place in the walk of the circuit.</param>
/// <param name="Path">Its name, such as array[3].Js.</param>
/// <param name="Kind">Its type.</param>
/// <param name="From">Its first node, as written: a short may since have merged it with another.</param>
/// <param name="To">Its second.</param>
internal sealed record Part(int Number, string Path, ElementType Kind, int From, int To)
{
    public Range Branches { get; init; }
    public Range Capacitors { get; init; }
    public Range Shorts { get; init; }

    /// <summary>A cell's elements.</summary>
    public Dictionary<string, Part[]>? Elements { get; init; }

    /// <summary>
    /// The one inductive branch that it is; null for a cell, a capacitor, a source, a short or an open.
    /// </summary>
    public int? Branch { get; init; }

    /// <summary>The wire at its first node.</summary>
    public Wire Entry { get; init; }

    /// <summary>
    /// The number of the innermost cell that it is or lies in, among those that pass current to the ground; else -1.
    /// </summary>
    public int Rung { get; init; }

    /// <summary>A value along one of its links, counted away from its first node; 0 if the link is not there.</summary>
    public Term Outward(Link link, Term value) =>
        link.Wires.From == Entry ? value
        : link.Wires.To == Entry ? -value
        : 0;

    public static string PathOf(string element, int copy, int count) => count == 1 ? element : $"{element}[{copy}]";

    /// <summary>The copies that a path such as Ja, Ja[2] or array[3].Js names.</summary>
    public static Part[] Find(Dictionary<string, Part[]> elements, string path, Func<string, InputException> error)
    {
        if (elements.TryGetValue(path, out var exact))
            return exact;
        string[] steps = path.Split('.', 2);
        string[] nameAndIndex = steps[0].TrimEnd(']').Split('[');
        string name = nameAndIndex[0];
        if (!elements.TryGetValue(name, out var copies))
            throw error($"there is no element '{name}'{Text.Suggest(name, elements.Keys)}");
        if (nameAndIndex.Length > 1)
        {
            if (!int.TryParse(nameAndIndex[1], out int index) || index < 1 || index > copies.Length)
                throw error($"there is no '{steps[0]}'; the copies of {name} are numbered 1 to {copies.Length}");
            copies = [copies[index - 1]];
        }
        return steps.Length == 1 ? copies : [.. copies.SelectMany(copy => Find(copy.Elements ?? [], steps[1], error))];
    }
}
