namespace Fluxoid.Studies;

/// <summary>A sweep's first points without their proofs, for a network in which each proof takes long.</summary>
internal static class Sketch
{
    /// <summary>Enough to see a curve's shape.</summary>
    public const int Points = 9;

    /// <summary>With fewer loops, the proofs take milliseconds. With more nodes, a sketch is no quicker.</summary>
    private const int FewestLoops = 5;
    private const int MostNodes = 100;

    /// <summary>A search finds the lowest state of nine loops with this much.</summary>
    private const double Budget = 0.005;

    public static Warning Unproved { get; } =
        new(WarningKind.Unproved, "this is a first sketch: its states are not yet proved to be the lowest");

    /// <summary>The quantities at each point. Empty if there is no need of a sketch, or no time for one.</summary>
    public static double[][] Of(
        Circuit circuit,
        Axis[] axes,
        string[] quantities,
        double[][] points,
        TimeSpan patience,
        RunOptions run
    )
    {
        var graph = circuit.Netlist.Wiring.Inductive;
        if (graph.Edges.Count(edge => !graph.InForest(edge)) < FewestLoops || graph.Nodes > MostNodes)
            return [];
        var glance = new Glance(run) { Budget = Budget, Patience = patience };
        var log = WarningLog.ForExploring();
        if (
            glance.At(circuit, ["minima"], log) is null
            || !log.Concerns().Exists(each => each.Key.Kind == WarningKind.Unproved)
        )
            return [];
        double[][] rows = [.. points.Select(RowAt).TakeWhile(row => row is not null).OfType<double[]>()];
        return rows.Length > 1 ? rows : [];

        double[]? RowAt(double[] inputs) =>
            glance.Try(_ =>
                axes.Zip(inputs).Aggregate(circuit, (moved, each) => moved.With(each.First.Name, each.Second))
            )
                is { } there
                ? glance.At(there, quantities)
                : null;
    }
}
