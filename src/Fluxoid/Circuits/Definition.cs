using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>Two nodes, or a mutual's two inductors.</summary>
internal readonly record struct Ends(string From, string To);

/// <summary>
/// An element as declared. Its type is a built-in's name or a cell's. Value keys are in their proper case.
/// </summary>
internal sealed record Declaration(
    string Name,
    ElementType Kind,
    string Type,
    string From,
    string To,
    OrderedDictionary<string, Formula> Values,
    Place Place
);

internal sealed record PortDeclaration(string From, string To, Place Place);

internal sealed record GroundDeclaration(string Node, Place Place);

internal sealed record Cell(PortDeclaration Port, IReadOnlyList<Declaration> Elements);

/// <summary>
/// A circuit as written: names, formulas and places, with nothing evaluated. It is never changed once made.
/// </summary>
internal sealed record Definition(
    string? Name,
    OrderedDictionary<string, Formula> Parameters,
    OrderedDictionary<string, Cell> Cells,
    PortDeclaration? Port,
    IReadOnlyList<Declaration> Elements,
    OrderedDictionary<string, Formula> OffsetCharges
)
{
    /// <summary>The node that every cell sees, unless one of its port's nodes has that name.</summary>
    public GroundDeclaration? Ground { get; init; }
    public Formula? Temperature { get; init; }
    public IReadOnlyList<DriveDeclaration> Drives { get; init; } = [];

    public IEnumerable<string> DrivenParameters =>
        Drives.Where(drive => !drive.IsThroughFeed).Select(drive => drive.Target).Distinct();

    /// <summary>The lines that head the file when an imported circuit is written.</summary>
    public string[] Comment { get; init; } = [];

    /// <summary>What its reader assumed or doubted.</summary>
    public Warning[] Warnings { get; init; } = [];

    /// <summary>Why a parameter that files of its format usually have is missing; null for any other name.</summary>
    public Func<string, string?> WhyNoParameter { get; init; } = _ => null;

    public IEnumerable<Declaration> AllDeclarations => Elements.Concat(Cells.Values.SelectMany(cell => cell.Elements));

    /// <summary>Whether a parameter or element value decides a count, and so can only take whole values.</summary>
    public bool DecidesCount(string name)
    {
        var counts = AllDeclarations.Select(element => element.Values.GetValueOrDefault("count")).OfType<Formula>();
        return ParametersBehind(counts).Contains(name) || name.EndsWith(".count", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The names that some formulas use, directly or through parameters.</summary>
    public HashSet<string> ParametersBehind(IEnumerable<Formula> formulas)
    {
        var pending = new Stack<Formula>(formulas);
        var reached = new HashSet<string>();
        while (pending.TryPop(out var formula))
            foreach (string word in formula.Names)
                if (reached.Add(word) && Parameters.TryGetValue(word, out var next))
                    pending.Push(next);
        return reached;
    }

    /// <summary>The drive whose value a path such as pump.power names, unless an element has that name.</summary>
    public DriveDeclaration? DriveOf(string path) =>
        path.Split('.') is [var owner, _] && Elements.All(element => element.Name != owner)
            ? Drives.FirstOrDefault(drive => drive.Name == owner)
            : null;

    /// <summary>The same circuit with a parameter, or a value of all of an element's copies, written anew.</summary>
    public Definition With(string name, Formula value)
    {
        if (Parameters.TryGetValue(name, out var old))
            return this with
            {
                Parameters = new(Parameters) { [name] = value with { Place = old.Place with { Source = null } } },
            };
        if (DriveOf(name) is { } tuned)
        {
            var changed = tuned with { Values = new(tuned.Values) { [tuned.ValueKey(name.Split('.')[1])] = value } };
            return this with { Drives = [.. Drives.Select(drive => drive == tuned ? changed : drive)] };
        }
        var cells = new OrderedDictionary<string, Cell>(Cells);
        return this with { Elements = Rewrite(Elements, name.Split('.'), shared: false), Cells = cells };

        List<Declaration> Rewrite(IReadOnlyList<Declaration> elements, string[] path, bool shared) =>
            [.. elements.Select(element => element.Name == path[0] ? Change(element, path[1..], shared) : element)];

        Declaration Change(Declaration element, string[] path, bool shared)
        {
            if (path is [var key])
            {
                var chosen = element.Kind.Key(key)!;
                var kept = element.Values.Where(pair => element.Kind.Key(pair.Key)!.Slot != chosen.Slot);
                return element with { Values = new(kept) { [chosen.Name] = value } };
            }

            // A cell that other elements use too is copied, so that they keep their values.
            shared |= AllDeclarations.Count(other => other.Type == element.Type) > 1;
            string type = element.Type;
            while (shared && cells.ContainsKey(type))
                type += "_" + element.Name;
            cells[type] = Cells[element.Type] with { Elements = Rewrite(Cells[element.Type].Elements, path, shared) };
            return element with { Type = type };
        }
    }
}
