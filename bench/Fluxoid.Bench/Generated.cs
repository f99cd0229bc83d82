using static System.FormattableString;

namespace Fluxoid.Bench;

/// <summary>The texts of circuits of any size, with junctions that differ at random but alike on every run.</summary>
internal static class Generated
{
    /// <summary>A loop whose junctions grow with their number, so that it keeps the same few minima.</summary>
    public static string Loop(int junctions)
    {
        var random = new Random(0);
        List<string> elements = [];
        for (int i = 0; i < junctions; i++)
            elements.Add(Junction($"J{i}", i, i + 1, energy: junctions * (0.9 + 0.2 * random.NextDouble())));
        elements.Add(Junction("F", 0, junctions, energy: 10, flux: 0.3));
        return Text(lastNode: junctions, elements);
    }

    /// <summary>SNAILs in series.</summary>
    public static string Line(int snails)
    {
        var random = new Random(0);
        List<string> elements = [];
        for (int i = 0; i < snails; i++)
        {
            elements.Add(Junction($"s{i}", i, i + 1, energy: 100 + 20 * random.NextDouble()));
            elements.Add(Junction($"a{i}", i, i + 1, energy: 1000 + 200 * random.NextDouble(), flux: 0.35, count: 3));
        }
        return Text(lastNode: snails, elements);
    }

    /// <summary>Rows and columns of square loops, with the same flux in each.</summary>
    public static string Grid(int rows, int columns)
    {
        var random = new Random(0);
        int width = columns + 1;
        int nodes = (rows + 1) * width;
        List<string> elements = [];
        for (int node = 0; node < nodes; node++)
        {
            var (row, column) = Math.DivRem(node, width);
            if (column < columns)
                elements.Add(Junction($"H{node}", node, node + 1, NextEnergy(), flux: 0.37 * row));
            if (row < rows)
                elements.Add(Junction($"V{node}", node, node + width, NextEnergy()));
        }
        return Text(lastNode: nodes - 1, elements);

        double NextEnergy() => 40 + 20 * random.NextDouble();
    }

    private static string Junction(string name, int from, int to, double energy, double flux = 0, int count = 1)
    {
        string biased = flux == 0 ? "" : Invariant($", flux: {flux} Phi0, count: {count}");
        return Invariant($"  {name}: {{type: junction, nodes: [{from}, {to}], EJ: {energy} GHz{biased}}}\n");
    }

    private static string Text(int lastNode, IEnumerable<string> elements)
    {
        string shunt = $"  C: {{type: capacitor, nodes: [0, {lastNode}], EC: 0.01 GHz}}\n";
        return $"port: [0, {lastNode}]\nelements:\n{shunt}{string.Concat(elements)}";
    }

    /// <summary>A matched line of junctions between two feeds.</summary>
    public static string Ladder(int cells) =>
        $$"""
            ground: g
            cells:
              cell:
                port: [a, b]
                elements:
                  J: {type: junction, nodes: [a, b], LJ: 50 pH}
                  C: {type: capacitor, nodes: [b, g], C: 20 fF}
            elements:
              P1: {type: feed, nodes: [in, g]}
              chain: {type: cell, nodes: [in, out], count: {{cells}}}
              P2: {type: feed, nodes: [out, g]}
            """;
}
