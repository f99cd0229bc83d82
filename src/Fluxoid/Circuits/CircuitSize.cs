namespace Fluxoid.Circuits;

/// <summary>Counts a circuit's copies without making them, and finds cells that hold themselves.</summary>
internal sealed class CircuitSize(Definition definition, Func<Declaration, double> countOf)
{
    private readonly Dictionary<string, double> cellSizes = [];
    private readonly List<string> openCells = [];

    public static void Refuse(Definition definition, Func<Declaration, double> countOf) =>
        new CircuitSize(definition, countOf).SizeOf(definition.Elements);

    public static InputException TooMany(Declaration element) =>
        element.Place.Error(
            $"with {element.Name} the circuit has more than {Limits.Elements} elements, copies counted, which "
                + "is the limit"
        );

    private double SizeOf(IReadOnlyList<Declaration> elements)
    {
        double total = 0;
        foreach (var element in elements)
        {
            double each = element.Kind == ElementType.Cell ? SizeOfCell(element) : 1;
            total += each * Math.Max(1, countOf(element));
            if (total > Limits.Elements)
                throw TooMany(element);
        }
        return total;
    }

    private double SizeOfCell(Declaration use)
    {
        if (cellSizes.TryGetValue(use.Type, out double known))
            return known;
        if (openCells.Contains(use.Type))
            throw use.Place.Error($"cell {use.Type} contains itself: {string.Join(" -> ", openCells)} -> {use.Type}");
        if (openCells.Count == Limits.Nesting)
            throw use.Place.Error($"cells are nested more than {Limits.Nesting} deep");
        openCells.Add(use.Type);
        cellSizes[use.Type] = SizeOf(definition.Cells[use.Type].Elements);
        openCells.RemoveAt(openCells.Count - 1);
        return cellSizes[use.Type];
    }
}
