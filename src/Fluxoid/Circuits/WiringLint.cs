namespace Fluxoid.Circuits;

/// <summary>Finds wiring that is allowed, but is more likely a slip of the pen.</summary>
internal static class WiringLint
{
    public static bool IsGroundName(string node) => node is "0" || Text.Same(node, "gnd") || Text.Same(node, "ground");

    public static IEnumerable<Warning> Of(Topology topology) =>
        Sentences(topology).Select(sentence => new Warning(WarningKind.Input, sentence));

    private static IEnumerable<string> Sentences(Topology topology)
    {
        var grounds = topology.TopNodes.Keys.Where(IsGroundName).ToList();
        if (topology.GroundDeclaration is { Node: var ground })
        {
            if (FalseGrounds(topology, ground) is [_, ..] others)
                yield return $"the ground is {ground}, so {Text.List(others)} and {ground} are separate nodes; "
                    + "if they are one ground, spell it one way";
            else if (IsOnlyUnderLines(topology))
                yield return $"no element has the ground, {ground}, among its nodes, so only the lines reach it; "
                    + "check the spelling";
        }
        else if (grounds.Count > 1)
        {
            yield return $"{string.Join(" and ", grounds)} are separate nodes, as no name is special; "
                + "if they are one ground, spell it one way";
        }
        if (LooseNodes(topology) is [_, ..] loose)
            yield return $"only one element touches node {Text.List(loose)}; check the spelling";
    }

    /// <summary>The nodes, at any depth, that only have the name of a ground.</summary>
    private static List<string> FalseGrounds(Topology topology, string ground) =>
        [
            .. topology
                .NodeNames.Where(name => name != ground && IsGroundName(name[(name.LastIndexOf('.') + 1)..]))
                .Where(name => IsGroundName(name) || !topology.TopNodes.ContainsKey(name))
                .Select(KnobPanel.Unindexed)
                .Distinct(),
        ];

    /// <summary>
    /// A floating resonator needs no more, but a circuit with a feed or a capacitor nearly always does.
    /// </summary>
    private static bool IsOnlyUnderLines(Topology topology) =>
        Leaves(topology).All(part => part.From != topology.WrittenGround && part.To != topology.WrittenGround)
        && topology.Elements.Values.Any(copies =>
            copies[0].Kind is ResistorElement || copies[0].Kind == ElementType.Capacitor
        );

    private static IEnumerable<Part> Leaves(Topology topology) =>
        from elements in topology.Cells.Select(cell => cell.Elements!).Append(topology.Elements)
        from copies in elements.Values
        from part in copies
        where part.Elements is null
        select part;

    private static List<string> LooseNodes(Topology topology)
    {
        if (topology.Elements.Count == 1)
            return [];
        var touches = new int[topology.NodeNames.Count];
        foreach (var part in Leaves(topology))
        {
            // A line's end also touches the ground, and may well be left open.
            int count = part.Kind is LineElement ? 2 : 1;
            touches[part.From] += count;
            touches[part.To] += count;
        }
        var names = Arrays.Where(touches.Length, node => touches[node] == 1).Select(node => topology.NodeNames[node]);
        string?[] declared =
        [
            topology.PortDeclaration?.From,
            topology.PortDeclaration?.To,
            topology.GroundDeclaration?.Node,
        ];
        return [.. names.Where(name => !declared.Contains(name))];
    }
}
