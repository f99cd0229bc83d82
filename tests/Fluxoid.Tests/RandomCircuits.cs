namespace Fluxoid.Tests;

/// <summary>An element of a random circuit; Values is its part of the file.</summary>
internal sealed record Edge(string Type, int From, int To, string Values, double Flux = 0)
{
    public Edge Reversed => this with { From = To, To = From, Flux = -Flux };
}

/// <summary>
/// Seeded random circuits. Each has the parameters phi, a flux on its first element, and x, which scales its second.
/// </summary>
internal static class RandomCircuits
{
    public static Edge Element(this Random random, int from, int to, bool exotic)
    {
        double kind = random.NextDouble();
        double size = random.Between(10, 60);
        return kind < 0.25 ? new("inductor", from, to, $"EL: {Num(size)} GHz")
            : !exotic || kind < 0.55 ? new("junction", from, to, $"EJ: {Num(size)} GHz")
            : kind < 0.7 ? new("junction", from, to, $"EJ: {Num(size)} GHz, count: {random.Next(2, 4)}")
            : kind < 0.85
                ? new("nanowire", from, to, $"transparency: {Num(random.Between(0.2, 0.98))}, gap: {Num(3 * size)} GHz")
            : new("junction", from, to, $"EJ2: {Num(size * random.Between(-0.5, 0.5))} GHz, EJ: {Num(size)} GHz");
    }

    public static List<Edge> Loop(this Random random, bool exotic)
    {
        int nodes = random.Next(2, 5);
        return
        [
            .. Enumerable
                .Range(0, nodes)
                .Select(i => random.Element(i, (i + 1) % nodes, exotic) with { Flux = random.Between(-1, 1) })
                .Select(edge => random.Next(2) == 0 ? edge : edge.Reversed),
        ];
    }

    public static (int From, int To) TwoNodes(this Random random, int nodes)
    {
        int from = random.Next(nodes);
        return (from, (from + random.Next(1, nodes)) % nodes);
    }

    /// <summary>A random tree with two or three more edges.</summary>
    public static List<Edge> Graph(this Random random, bool exotic)
    {
        int nodes = random.Next(2, 5);
        var ends = Enumerable
            .Range(1, nodes - 1)
            .Select(node => (node, random.Next(node)))
            .Concat(Enumerable.Range(0, random.Next(2, 4)).Select(_ => random.TwoNodes(nodes)))
            .ToList();
        return
        [
            .. ends.Select(
                (end, i) => random.Element(end.Item1, end.Item2, exotic && i < 2) with { Flux = random.Between(-1, 1) }
            ),
        ];
    }

    public static Circuit Build(this IEnumerable<Edge> edges, params string[] more) =>
        Make(
            "parameters: {phi: 0 Phi0, x: 1}\nport: [0, 1]",
            [
                .. edges.Select(
                    (edge, i) =>
                        $"E{i}: {edge.Type} {edge.From} {edge.To} "
                        + (
                            i == 1
                                ? edge.Values.Insert(
                                    edge.Values.LastIndexOf("GHz", StringComparison.Ordinal) + 3,
                                    " * x"
                                )
                                : edge.Values
                        )
                        + $", flux: {Num(edge.Flux)} Phi0{(i == 0 ? " + phi" : "")}"
                ),
                "C: capacitor 0 1 EC: 0.1 GHz",
                .. more,
            ]
        );

    /// <summary>1 if inductors alone join all the nodes, else 0.</summary>
    public static int EulerCharacteristic(this List<Edge> edges)
    {
        var reached = new HashSet<int> { 0 };
        foreach (
            var edge in edges
                .SelectMany(_ => edges)
                .Where(edge => edge.Type == "inductor" && (reached.Contains(edge.From) || reached.Contains(edge.To)))
        )
            reached.UnionWith([edge.From, edge.To]);
        return edges.TrueForAll(edge =>
            reached.Contains(edge.From) && reached.Contains(edge.To) && !edge.Values.Contains("count")
        )
            ? 1
            : 0;
    }
}
