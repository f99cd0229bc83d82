using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>Each edge's shift, and the current into the port.</summary>
internal readonly record struct Response(Term[] Shifts, Term PortCurrent);

/// <summary>A graph of springs, some pairs of which are coupled.</summary>
internal sealed record SpringNetwork(
    int Nodes,
    (int From, int To)[] Ends,
    Spring[] Springs,
    BranchPair[] Coupled,
    Term[] Couplings
);

/// <summary>
/// Kirchhoff's laws for edges that carry i = k δ + r, where δ is the shift of the phase across an edge. Series and
/// parallel edges are merged, and the core that is left solves Aᵀ k A y = -Aᵀ r. The stiffnesses k are fixed, so every
/// order of a series reuses them. With a port, its phase is driven and every other node is free.
/// </summary>
internal sealed class Kirchhoff
{
    private readonly Reduction reduction;
    private readonly int leaves;
    private readonly Spring[] springs;

    /// <summary>For each merged edge, its chain; null for edges in parallel.</summary>
    private readonly SeriesChain?[] chains;

    private readonly BranchPair[] corePairs;
    private readonly Term[] couplings;
    private readonly Coordinates coordinates;
    private readonly SparseLdl<Term> core;

    /// <summary>How each edge of the core moves with the port's phase.</summary>
    private readonly double[] driven;

    public Kirchhoff(SpringNetwork network, (int From, int To)? port)
    {
        HashSet<int> terminals = port is { } ends ? [ends.From, ends.To] : [];
        reduction = new(
            network.Nodes,
            network.Ends,
            terminals,
            [.. network.Coupled.SelectMany(pair => new[] { pair.A, pair.B })]
        );
        leaves = network.Ends.Length;
        springs = [.. network.Springs, .. new Spring[reduction.Merged.Count]];
        chains = new SeriesChain?[reduction.Merged.Count];
        foreach (var (m, merged) in reduction.Merged.Index())
        {
            Spring[] parts = [.. merged.Parts.Select(part => springs[part.Edge])];
            if (merged.Joint == Joint.Series)
                chains[m] = new(parts);
            springs[leaves + m] = new(
                chains[m]?.Stiffness ?? Term.Sum(parts.Select(part => part.Stiffness)),
                CanVanish: true
            );
        }

        var coreEnds = reduction.Core.Map(edge => reduction.Ends[edge]);
        var graph = new Graph(network.Nodes, coreEnds, firstRoot: port?.To ?? 0);
        int[] number = Arrays.Number(network.Nodes, node => !graph.IsRoot(node) && node != port?.From);
        corePairs = network.Coupled.Map(pair => new BranchPair(
            Array.IndexOf(reduction.Core, pair.A),
            Array.IndexOf(reduction.Core, pair.B)
        ));
        couplings = network.Couplings;
        coordinates = Coordinates.OfNodes(coreEnds, number, corePairs);
        driven = coreEnds.Map(end => (end.From == port?.From ? 1.0 : 0) - (end.To == port?.From ? 1 : 0));
        core = FactorCore();
    }

    /// <summary>The response to remainders r and a shift of the port.</summary>
    public Response Solve(Term[] remainders, Term drive)
    {
        var rest = MergeRemainders(remainders);
        var held = driven.Map(sign => sign * drive);
        var moved = coordinates.Response(core, CoreCurrents(held, rest));
        var shifts = new Term[rest.Length];
        for (int e = 0; e < moved.Length; e++)
        {
            moved[e] += held[e];
            shifts[reduction.Core[e]] = moved[e];
        }
        foreach (int edge in reduction.Dangling)
            shifts[edge] = -rest[edge] / springs[edge].Stiffness;
        ShareAmongParts(shifts, rest);
        return new(shifts[..leaves], Term.Sum(CoreCurrents(moved, rest).Select((current, e) => driven[e] * current)));
    }

    /// <summary>rᵀ D⁻¹ s, where D is the stiffness matrix, and r and s are currents on the first edges.</summary>
    public Term Compliance(Term[] left, Term[] right)
    {
        var shifts = Solve([.. left, .. new Term[leaves - left.Length]], 0).Shifts;
        return -Term.Sum(right.Select((current, e) => shifts[e] * current));
    }

    private SparseLdl<Term> FactorCore()
    {
        var stiffnesses = reduction.Core.Map(edge => springs[edge].Stiffness);
        var sizes = new Term[coordinates.Count];
        for (int e = 0; e < stiffnesses.Length; e++)
        {
            foreach (var term in coordinates.Row(e))
                sizes[term.Coordinate] += Term.Abs(stiffnesses[e]);
        }
        return coordinates.Factor(stiffnesses, couplings, (row, pivot) => SeriesChain.Guard(pivot, sizes[row]));
    }

    private Term[] MergeRemainders(Term[] remainders)
    {
        Term[] rest = [.. remainders, .. new Term[chains.Length]];
        for (int m = 0; m < chains.Length; m++)
        {
            var ofParts = AlongParts(m, rest);
            rest[leaves + m] = chains[m]?.Remainder(ofParts) ?? Term.Sum(ofParts);
        }
        return rest;
    }

    private void ShareAmongParts(Term[] shifts, Term[] rest)
    {
        for (int m = chains.Length - 1; m >= 0; m--)
        {
            Term across = shifts[leaves + m];
            var shares = chains[m]
                ?.Share(across, springs[leaves + m].Stiffness * across + rest[leaves + m], AlongParts(m, rest));
            foreach (var (i, part) in reduction.Merged[m].Parts.Index())
                shifts[part.Edge] = part.Sign * (shares?[i] ?? across);
        }
    }

    private Term[] AlongParts(int merged, Term[] values) =>
        [.. reduction.Merged[merged].Parts.Select(part => part.Sign * values[part.Edge])];

    private Term[] CoreCurrents(Term[] across, Term[] rest)
    {
        var currents = Arrays.Fill(across.Length, e =>
            rest[reduction.Core[e]] + springs[reduction.Core[e]].Stiffness * across[e]
        );
        return Mutual.AddInduced(currents, corePairs, couplings, across);
    }
}
