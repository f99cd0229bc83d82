using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>A capacitance. One that belongs to a junction names that branch; any other has -1.</summary>
internal readonly record struct Capacitor(int From, int To, Term Capacitance, Term Flux, int Branch);

/// <summary>One physical copy of an element: the branches and capacitors that it became, and a cell's elements.</summary>
internal sealed record Part(string Path, ElementType Type, int From, int To, Range Branches, Range Capacitors, Term Flux, Dictionary<string, Part[]>? Elements)
{
    /// <summary>Whether it is one inductive branch, rather than a cell, a capacitor or a source.</summary>
    public bool IsBranch => Elements is null && Type != ElementType.Capacitor && Type != ElementType.Source;
}

/// <summary>A term that must be positive and finite for the circuit to exist.</summary>
internal readonly record struct Check(Term Positive, Place Place, Func<string> Cause);

/// <summary>A circuit with its cells and copies laid out, and every value a term.</summary>
internal sealed record Netlist
{
    public required Network<Term> Network { get; init; }

    /// <summary>The branches with their own inductances, before the mutuals were folded in.</summary>
    public required Branch<Term>[] Uncoupled { get; init; }

    public required List<Mutual> Mutuals { get; init; }
    public required List<string> NodeNames { get; init; }
    public required List<string> BranchNames { get; init; }

    /// <summary>For each branch, a number shared by the branches that are copies of it.</summary>
    public required int[] Families { get; init; }

    /// <summary>Whether copies have the same values, so that one can stand for all.</summary>
    public required bool CopiesAreAlike { get; init; }

    public required List<Capacitor> Capacitors { get; init; }
    public required (int From, int To)? Port { get; init; }
    public required List<(int Node, Term Charge)> OffsetCharges { get; init; }
    public required Dictionary<string, Part[]> Elements { get; init; }
    public required ParameterScope Parameters { get; init; }
    public required List<Check> Checks { get; init; }

    /// <summary>Each knob's unit, and the value that it found.</summary>
    public required Dictionary<Knob, Value> Knobs { get; init; }

    /// <summary>The copies that a path such as Ja, Ja[2] or array[3].Js names.</summary>
    public Part[] Find(string path, Func<string, InputException> error) => Find(Elements, path, error);

    public static Part[] Find(Dictionary<string, Part[]> elements, string path, Func<string, InputException> error)
    {
        if (elements.TryGetValue(path, out var exact)) return exact;
        string[] steps = path.Split('.', 2), head = steps[0].TrimEnd(']').Split('[');
        if (!elements.TryGetValue(head[0], out var copies)) throw error($"there is no element '{head[0]}'{Text.Suggest(head[0], elements.Keys)}");
        if (head.Length > 1)
        {
            copies = int.TryParse(head[1], out int index) && index >= 1 && index <= copies.Length ? [copies[index - 1]]
                : throw error($"there is no '{steps[0]}'; the copies of {head[0]} are numbered 1 to {copies.Length}");
        }
        return steps.Length == 1 ? copies : [.. copies.SelectMany(copy => Find(copy.Elements ?? [], steps[1], error))];
    }

    /// <summary>The branches' names as a user would list them, with each family of copies named once.</summary>
    public string NameAll(IEnumerable<int> branches) => Text.List(branches.Select(b => KnobPanel.Unindexed(BranchNames[b])).Distinct());

    /// <summary>The node that is named as ground, or -1. It is special only as the place where spare charge goes, and in exports.</summary>
    public int Ground => NodeNames.FindIndex(name => name.ToUpperInvariant() is "0" or "GND" or "GROUND");

    /// <summary>The port, which must be inductively joined.</summary>
    public (int From, int To) JoinedPort(string purpose)
    {
        var (from, to) = Port ?? throw new InputException($"{purpose} needs a port; add 'port: [A, B]' to the file, or give --port A,B");
        var graph = Network.InductiveGraph();
        if (graph.Piece[from] == graph.Piece[to]) return (from, to);
        throw new InputException($"{purpose} needs the port's nodes to be joined by inductive elements, but {Side(from)} and {Side(to)}");

        string Side(int node) => NameAll(graph.Edges.Where(b => graph.Piece[Network.Branches[b].From] == graph.Piece[node])) is { Length: > 0 } names
            ? $"{NodeNames[node]} reaches only {names}" : $"{NodeNames[node]} reaches none";
    }
}
