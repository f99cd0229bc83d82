using System.Runtime.InteropServices;
using Fluxoid.Circuits;

namespace Fluxoid.Quantities;

/// <summary>
/// The state that a row is of. Where points share a proof, the phases are those of its basin's centre.
/// </summary>
internal readonly record struct RowState(Wiring Wiring, double[] Phases, double Multiplicity = 1);

/// <summary>
/// The rows of a batch's points, of which each may have any number. Points may come in any order, but one point's rows
/// come together. It is reused, so that a long sweep allocates nothing for each row.
/// </summary>
internal sealed class PointRows(int quantities, int capacity)
{
    private readonly List<double> values = new(quantities * capacity);
    private readonly List<RowState> states = new(capacity);
    private readonly int[] firsts = new int[capacity];
    private readonly int[] counts = new int[capacity];

    public int Count => states.Count;

    public void Clear()
    {
        values.Clear();
        states.Clear();
        Array.Clear(firsts);
        Array.Clear(counts);
    }

    public bool Has(int point) => point < capacity && counts[point] > 0;

    /// <summary>Returns the new row's values, for the caller to write.</summary>
    public Span<double> Add(int point, RowState state = default)
    {
        if (counts[point]++ == 0)
            firsts[point] = states.Count;
        states.Add(state);
        CollectionsMarshal.SetCount(values, values.Count + quantities);
        return CollectionsMarshal.AsSpan(values)[^quantities..];
    }

    public ReadOnlySpan<RowState> StatesOf(int point) =>
        CollectionsMarshal.AsSpan(states).Slice(firsts[point], counts[point]);

    public double Value(int point, int rank, int quantity) => values[(firsts[point] + rank) * quantities + quantity];
}
