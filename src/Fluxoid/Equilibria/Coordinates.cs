using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>Free coordinates y of a network: moving them shifts each branch's phase by a weighted sum of a few of them.</summary>
internal sealed class Coordinates
{
    private readonly (int Index, double Weight)[][] rows;
    private readonly (int Entry, int Source, double Weight)[] stamps;
    private readonly SparsePattern pattern;

    public Coordinates(int count, (int Index, double Weight)[][] rows, IEnumerable<(int A, int B)> couplings)
    {
        (Count, this.rows) = (count, rows);
        var terms = new List<(int Row, int Column, int Source, double Weight)>();
        for (int b = 0; b < rows.Length; b++) Stamp(b, b, b);
        foreach (var (c, (a, b)) in couplings.Index())
        {
            Stamp(a, b, rows.Length + c);
            Stamp(b, a, rows.Length + c);
        }
        pattern = new(count, terms.Select(term => (term.Row, term.Column)));
        stamps = [.. terms.Select(term => (pattern.Entry(term.Row, term.Column), term.Source, term.Weight))];

        void Stamp(int a, int b, int source)
        {
            foreach (var (i, first) in rows[a])
                foreach (var (j, second) in rows[b])
                    if (j <= i) terms.Add((i, j, source, first * second));
        }
    }

    public int Count { get; }

    /// <summary>One coordinate for each group of nodes with a number from 0; nodes numbered -1 are held.</summary>
    public static Coordinates OfNodes<T>(Network<T> network, int[] number) where T : struct, IScalar<T> => new(
        number.Append(-1).Max() + 1,
        network.Branches.Map(branch => number[branch.From] == number[branch.To] ? []
            : new[] { (number[branch.From], 1.0), (number[branch.To], -1.0) }.Where(term => term.Item1 >= 0).ToArray()),
        network.Couplings.Select(coupling => (coupling.A, coupling.B)));

    /// <summary>Every node, but one in each inductive piece.</summary>
    public static Coordinates AllFree<T>(Network<T> network) where T : struct, IScalar<T> => OfNodes(network, network.InductiveGraph().NumberFreeNodes());

    public (int Index, double Weight)[] Row(int branch) => rows[branch];

    public bool Moves(int branch) => rows[branch].Length > 0;

    /// <summary>The branches' shifts for a move y.</summary>
    public T[] Shifts<T>(T[] move) where T : struct, IScalar<T>
    {
        var shifts = new T[rows.Length];
        for (int b = 0; b < rows.Length; b++)
            foreach (var (i, weight) in rows[b]) shifts[b] += weight * move[i];
        return shifts;
    }

    /// <summary>The force on each coordinate, -dU/dy, from the branches' currents.</summary>
    public T[] Forces<T>(T[] currents) where T : struct, IScalar<T>
    {
        var forces = new T[Count];
        for (int b = 0; b < rows.Length; b++)
            foreach (var (i, weight) in rows[b]) forces[i] -= weight * currents[b];
        return forces;
    }

    /// <summary>The factored Hessian d²U/dy² for given curvatures.</summary>
    public SparseLdl<T> Hessian<T>(T[] curvatures, Coupling<T>[] couplings, Func<int, T, T>? guard = null) where T : struct, IScalar<T>
    {
        var entries = new T[pattern.Entries];
        foreach (var (entry, source, weight) in stamps)
            entries[entry] += weight * (source < rows.Length ? curvatures[source] : couplings[source - rows.Length].Stiffness);
        return new(pattern, entries, guard);
    }
}
