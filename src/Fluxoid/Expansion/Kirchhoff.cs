using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Expansion;

/// <summary>
/// Kirchhoff's laws for edges that carry i = k δ + r, where δ is the shift of the phase across an edge. The stiffnesses k
/// are fixed, so every order of a series reuses them. With a port, its phase is driven and every other node is free.
/// </summary>
internal sealed class Kirchhoff
{
    private const double Cancelled = 1e-11;

    private readonly Reduction reduction;
    private readonly int leaves;
    private readonly Term[] stiffness;
    private readonly SeriesLaw?[] series;
    private readonly Coupling<Term>[] couplings;
    private readonly Coordinates coordinates;
    private readonly SparseLdl<Term> core;
    private readonly double[] driven;

    /// <summary>
    /// Parts in series. The softest is never divided by, as a junction's stiffness passes through 0; the others enter by
    /// their compliance. Scale is 1 / (1 + k_soft Σ compliance), which has a pole only where the chain really folds.
    /// </summary>
    private sealed record SeriesLaw(Term[] IsSoft, Term[] Compliance, Term SoftShare, Term OtherShare);

    // The laws, if the edges have any, say which stiffnesses can pass through 0.
    public Kirchhoff(int nodes, (int From, int To)[] ends, Term[] stiffnesses, Law<Term>[]? laws, Coupling<Term>[] coupled, (int From, int To)? port)
    {
        reduction = new(nodes, ends, port is var (a, b) ? [a, b] : [], [.. coupled.SelectMany(coupling => new[] { coupling.A, coupling.B })]);
        leaves = ends.Length;
        stiffness = [.. stiffnesses, .. new Term[reduction.Merged.Count]];
        series = new SeriesLaw?[reduction.Merged.Count];
        foreach (var (m, (inSeries, parts)) in reduction.Merged.Index())
        {
            if (inSeries) series[m] = Combine(parts, edge => edge >= leaves ? null : laws?[edge] ?? new(LawKind.Inductor, []));
            stiffness[leaves + m] = series[m]?.OtherShare ?? Term.Sum(parts.Select(part => stiffness[part.Edge]));
        }

        var coreEnds = reduction.Core.Map(edge => reduction.Ends[edge]);
        var graph = new Graph(nodes, coreEnds, firstRoot: port?.To ?? 0);
        int next = 0;
        int[] number = Maths.Fill(nodes, node => graph.IsRoot(node) || node == port?.From ? -1 : next++);
        couplings = coupled.Map(c => c with { A = Array.IndexOf(reduction.Core, c.A), B = Array.IndexOf(reduction.Core, c.B) });
        coordinates = Coordinates.OfNodes(new Network<Term>(nodes, coreEnds.Map(end => new Branch<Term>(end.From, end.To, default, 0)), couplings), number);
        driven = coreEnds.Map(end => (end.From == port?.From ? 1.0 : 0) - (end.To == port?.From ? 1 : 0));
        var sizes = new Term[next];
        for (int e = 0; e < coreEnds.Length; e++)
            foreach (var (row, _) in coordinates.Row(e)) sizes[row] += Term.Abs(stiffness[reduction.Core[e]]);
        core = coordinates.Hessian(reduction.Core.Map(edge => stiffness[edge]), couplings, (row, pivot) => Guard(pivot, sizes[row]));
    }

    public static Kirchhoff Of(Network<Term> network, Term[] curvatures, (int From, int To)? port) =>
        new(network.Nodes, network.Ends, curvatures, network.Branches.Map(branch => branch.Law), network.Couplings, port);

    /// <summary>A divisor that has cancelled to rounding error becomes "does not exist", not a large wrong number.</summary>
    private static Term Guard(Term divisor, Term size) => Term.Select(Term.Less(Cancelled * size, Term.Abs(divisor)), divisor, double.NaN);

    private SeriesLaw Combine(List<Stride> parts, Func<int, Law<Term>?> lawOf)
    {
        // Copies cannot be the soft part: if two vanish together the state is degenerate.
        var counts = parts.CountBy(part => stiffness[part.Edge]).ToDictionary();
        var candidates = parts.Where(part => lawOf(part.Edge)?.Kind != LawKind.Inductor && counts[stiffness[part.Edge]] == 1).ToList();

        // Plain junctions that carry one current have k² = EJ² - I², so the weakest is the softest in every state.
        bool plain = candidates.TrueForAll(part => lawOf(part.Edge)?.IsSinusoidal == true);
        var sizes = candidates.ConvertAll(part => plain ? lawOf(part.Edge)!.Value.Values[0] : Term.Abs(stiffness[part.Edge]));
        var isSoft = new Dictionary<Term, Term>();
        Term least = candidates.Count == 0 ? 0 : sizes.Aggregate(Term.Min), unclaimed = 1, soft = 0;
        foreach (var (i, k) in candidates.Select(part => stiffness[part.Edge]).Index())
        {
            unclaimed -= isSoft[k] = i == candidates.Count - 1 ? unclaimed : unclaimed * (1 - Term.Less(least, sizes[i]));
            soft = i == 0 ? k : Term.Select(isSoft[k], k, soft);
        }
        Term[] flags = [.. parts.Select(part => isSoft.GetValueOrDefault(stiffness[part.Edge]))];
        Term[] compliance = [.. parts.Select((part, i) => Term.Select(flags[i], 0, 1 / stiffness[part.Edge]))];
        Term total = Term.Sum(compliance);
        if (candidates.Count == 0) return new(flags, compliance, 0, 1 / Guard(total, Term.Sum(compliance.Select(Term.Abs))));
        Term scale = 1 / Guard(1 + soft * total, 1);
        return new(flags, compliance, scale, soft * scale);
    }

    /// <summary>Each edge's shift, and the current into the port, for given remainders r and a given shift of the port.</summary>
    public (Term[] Shifts, Term PortCurrent) Solve(Term[] remainders, Term drive)
    {
        Term[] rest = [.. remainders, .. new Term[series.Length]], shifts = new Term[rest.Length];
        foreach (var (m, (_, parts)) in reduction.Merged.Index())
        {
            if (series[m] is not { } law)
            {
                rest[leaves + m] = Term.Sum(parts.Select(Rest));
                continue;
            }
            Term soft = 0;
            foreach (var (i, part) in parts.Index()) soft = Term.Select(law.IsSoft[i], Rest(part), soft);
            rest[leaves + m] = law.SoftShare * soft + law.OtherShare * Term.Sum(parts.Select((part, i) => law.Compliance[i] * Rest(part)));
        }

        var held = driven.Map(sign => sign * drive);
        var moved = coordinates.Shifts(core.Solve(coordinates.Forces(CoreCurrents(held))));
        for (int e = 0; e < moved.Length; e++) shifts[reduction.Core[e]] = moved[e] += held[e];
        foreach (int edge in reduction.Dangling) shifts[edge] = -rest[edge] / stiffness[edge];

        for (int m = series.Length - 1; m >= 0; m--)
        {
            var parts = reduction.Merged[m].Parts;
            Term across = shifts[leaves + m], current = stiffness[leaves + m] * across + rest[leaves + m];
            Term[] along = [.. parts.Select((part, i) => series[m] is { } law ? law.Compliance[i] * (current - Rest(part)) : across)];
            Term left = series[m] is null ? 0 : across - Term.Sum(along);
            foreach (var (i, part) in parts.Index()) shifts[part.Edge] = part.Sign * Term.Select(series[m]?.IsSoft[i] ?? 0, left, along[i]);
        }
        return (shifts[..leaves], Term.Sum(CoreCurrents(moved).Select((current, e) => driven[e] * current)));

        Term Rest(Stride part) => part.Sign * rest[part.Edge];

        Term[] CoreCurrents(Term[] across) => Respond(reduction.Core.Map(edge => stiffness[edge]), couplings, across, reduction.Core.Map(edge => rest[edge]));
    }

    /// <summary>The currents k δ + r, mutuals included.</summary>
    public static Term[] Respond(Term[] stiffnesses, Coupling<Term>[] couplings, Term[] shifts, Term[] remainders)
    {
        var currents = Maths.Fill(shifts.Length, e => remainders[e] + stiffnesses[e] * shifts[e]);
        foreach (var (a, b, stiffness) in couplings)
        {
            currents[a] += stiffness * shifts[b];
            currents[b] += stiffness * shifts[a];
        }
        return currents;
    }
}
