using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>An element as declared. Its ends are two nodes, or a mutual's two inductors. Value keys are in their proper case.</summary>
internal sealed record Declaration(string Name, string Type, string From, string To, OrderedDictionary<string, Formula> Values, Place Place);

internal sealed record PortDeclaration(string From, string To, Place Place);

internal sealed record Cell(PortDeclaration Port, IReadOnlyList<Declaration> Elements);

/// <summary>A circuit as written: names, formulas and places, with nothing evaluated. It is never changed once made.</summary>
internal sealed record Definition(
    string? Name,
    OrderedDictionary<string, Formula> Parameters,
    OrderedDictionary<string, Cell> Cells,
    PortDeclaration? Port,
    IReadOnlyList<Declaration> Elements,
    OrderedDictionary<string, Formula> OffsetCharges)
{
    public IEnumerable<Declaration> AllDeclarations => Elements.Concat(Cells.Values.SelectMany(cell => cell.Elements));

    /// <summary>Whether a parameter or element value decides a count, and so can only take whole values.</summary>
    public bool DecidesCount(string name)
    {
        var pending = new Stack<Formula>(AllDeclarations.Select(element => element.Values.GetValueOrDefault("count")).OfType<Formula>());
        var reached = new HashSet<string>();
        while (pending.TryPop(out var formula))
            foreach (string word in formula.Names)
                if (reached.Add(word) && Parameters.TryGetValue(word, out var next)) pending.Push(next);
        return reached.Contains(name) || name.EndsWith(".count", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The same circuit with a parameter, or a value of all of an element's copies, written anew.</summary>
    public Definition With(string name, Formula value)
    {
        if (Parameters.TryGetValue(name, out var old)) return this with { Parameters = new(Parameters) { [name] = value with { Place = old.Place with { Source = null } } } };
        var cells = new OrderedDictionary<string, Cell>(Cells);
        return this with { Elements = Rewrite(Elements, name.Split('.'), shared: false), Cells = cells };

        List<Declaration> Rewrite(IReadOnlyList<Declaration> elements, string[] path, bool shared) =>
            [.. elements.Select(element => element.Name != path[0] ? element : path.Length == 2 ? Set(element, path[1]) : Descend(element, path[1..], shared))];

        Declaration Set(Declaration element, string key)
        {
            var type = ElementType.Of(element);
            var chosen = type.Key(key)!;
            var kept = element.Values.Where(pair => type.Key(pair.Key)!.Slot != chosen.Slot);
            return element with { Values = new(kept) { [chosen.Name] = value } };
        }

        // A cell that other elements use too is copied, so that they keep their values.
        Declaration Descend(Declaration element, string[] path, bool shared)
        {
            shared |= AllDeclarations.Count(other => other.Type == element.Type) > 1;
            string type = element.Type;
            while (shared && cells.ContainsKey(type)) type += "_" + element.Name;
            cells[type] = Cells[element.Type] with { Elements = Rewrite(Cells[element.Type].Elements, path, shared) };
            return element with { Type = type };
        }
    }
}
