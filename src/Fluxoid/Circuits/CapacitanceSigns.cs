namespace Fluxoid.Circuits;

/// <summary>
/// Lets a capacitance be negative while the capacitance matrix stays positive definite, with one node held in each
/// piece. That is so exactly when it is so for each biconnected block of the capacitors.
/// </summary>
internal sealed class CapacitanceSigns(Valuation valuation, Capacitor[] capacitors)
{
    private const string Slot = ElementType.CapacitanceSlot;

    /// <summary>A pivot below this share of the capacitances at its node may be all rounding error.</summary>
    private const double SingularShare = 1e-14;

    /// <summary>
    /// Factoring a larger matrix at each point would slow the sweeps of long arrays, so it is done only for circuits
    /// that are known to have a negative capacitance.
    /// </summary>
    private const int MostCapacitorsAlwaysFactored = 200;

    private readonly Dictionary<int, ElementValues> doubtful = valuation.DoubtfulCapacitances;

    /// <param name="nodes">The number of nodes.</param>
    /// <param name="expectsNegative">Whether the circuit has a negative capacitance before its values vary.</param>
    public void Check(int nodes, bool expectsNegative)
    {
        if (doubtful.Count == 0)
            return;
        if (capacitors.Length > MostCapacitorsAlwaysFactored && !expectsNegative && !doubtful.Keys.Any(IsNegative))
        {
            foreach (var values in doubtful.Values.Distinct())
                values.Positive(Slot);
            return;
        }

        var graph = new Graph(nodes, capacitors.Map(capacitor => (capacitor.From, capacitor.To)));
        foreach (var block in graph.Edges.GroupBy(graph.Blocks().Find).Where(block => block.Any(doubtful.ContainsKey)))
        {
            Interruption.Poll();
            if (block.Count() == 1)
                doubtful[block.First()].Positive(Slot);
            else
                CheckBlock([.. block]);
        }
    }

    /// <summary>A capacitance without the tangents that differentiate it.</summary>
    private Term ValueOf(int capacitor)
    {
        Term value = capacitors[capacitor].Capacitance;
        return valuation.Undisturbed.Of(value) is { } constant ? constant : value;
    }

    private bool IsNegative(int capacitor) => ValueOf(capacitor) is { IsConstant: true, Value: < 0 };

    private void CheckBlock(int[] block)
    {
        int[] suspects = [.. block.Where(doubtful.ContainsKey).OrderByDescending(IsNegative)];
        var allPositive = Mask.True;
        foreach (int c in suspects)
        {
            // A zero fails a check of its own, so that the point is solved again without it.
            doubtful[c].Require(Term.Abs(ValueOf(c)), Slot, path => $"the capacitance of {path} must be finite");
            allPositive &= Mask.Less(0, ValueOf(c));
        }
        if (allPositive.Indicator is { IsConstant: true, IsZero: false })
            return;

        // Positive capacitances need no test, however many orders of magnitude they span.
        Term verdict = allPositive.Choose(1, IsDefinite(block).Choose(1, -1));
        string names = Text.List(suspects.Select(c => KnobPanel.Unindexed(doubtful[c].Path)).Distinct());
        doubtful[suspects[0]]
            .Require(verdict, Slot, _ =>
                $"with {names} the capacitance matrix is not positive definite; a capacitance must be above zero, "
                + "unless those around it outweigh it"
            );
    }

    private Mask IsDefinite(int[] block)
    {
        var values = block.Map(ValueOf);
        var sizes = new OrderedDictionary<int, Term>();
        foreach (var (c, value) in block.Zip(values))
        {
            foreach (int node in (int[])[capacitors[c].From, capacitors[c].To])
                sizes[node] = sizes.GetValueOrDefault(node) + Term.Abs(value);
        }

        // Holding a node that hangs on tiny capacitances would leave the others' last pivot to rounding.
        int held = sizes.MaxBy(node => node.Value.IsConstant ? node.Value.Value : double.MaxValue).Key;
        int[] number = Arrays.Number(sizes.Count, i => sizes.GetAt(i).Key != held);
        var ends = block.Map(c => (sizes.IndexOf(capacitors[c].From), sizes.IndexOf(capacitors[c].To)));
        var matrix = Coordinates.OfNodes(ends, number, []).Factor(values, []);
        var definite = Mask.True;
        foreach (int i in Arrays.Where(sizes.Count, i => number[i] >= 0))
            definite &= Mask.Less(SingularShare * sizes.GetAt(i).Value, matrix.Pivot(number[i]));
        return definite;
    }
}
