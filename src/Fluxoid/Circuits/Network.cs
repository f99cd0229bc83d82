using System.Diagnostics;

namespace Fluxoid.Circuits;

/// <summary>An inductive element or current source. Its phase is phase(From) - phase(To) + Flux.</summary>
internal readonly record struct Branch<T>(int From, int To, Law<T> Law, T Flux)
    where T : struct, IScalar<T>
{
    /// <summary>How its phase changes with a node's: 1, -1 or 0.</summary>
    public double Incidence(int node) => (From == node ? 1 : 0) - (To == node ? 1 : 0);
}

/// <summary>The part of a circuit that decides its equilibria. A state is one phase for each branch.</summary>
internal sealed class Network<T>
    where T : struct, IScalar<T>
{
    public Network(Wiring wiring, Branch<T>[] branches, T[] couplings)
    {
        Debug.Assert(
            branches.Length == wiring.Ends.Length && couplings.Length == wiring.Coupled.Length,
            "The values fit the wiring."
        );
        Wiring = wiring;
        Branches = branches;
        Couplings = couplings;
    }

    public Wiring Wiring { get; }
    public Branch<T>[] Branches { get; }

    /// <summary>
    /// For each coupled pair A, B, its entry K of the inverse inductance matrix, which adds K x_A x_B to the energy.
    /// </summary>
    public T[] Couplings { get; }

    /// <summary>The parts of the stored energy, which leaves out the sources' work.</summary>
    public IEnumerable<T> StoredEnergies(T[] phases) => Parts(phases, branch => !branch.Law.IsSource);

    /// <summary>The parts of the whole potential.</summary>
    public IEnumerable<T> Potentials(T[] phases) => Parts(phases, _ => true);

    private IEnumerable<T> Parts(T[] phases, Func<Branch<T>, bool> counts)
    {
        for (int b = 0; b < Branches.Length; b++)
        {
            if (counts(Branches[b]))
                yield return Branches[b].Law.Potential(phases[b]);
        }
        for (int c = 0; c < Couplings.Length; c++)
            yield return Couplings[c] * phases[Wiring.Coupled[c].A] * phases[Wiring.Coupled[c].B];
    }

    public T[] Currents(T[] phases)
    {
        var currents = new T[Branches.Length];
        for (int b = 0; b < currents.Length; b++)
            currents[b] = Branches[b].Law.Current(phases[b]);
        return AddInduced(currents, phases);
    }

    /// <summary>Adds to some currents those that given phases induce through the mutuals.</summary>
    public T[] AddInduced(T[] currents, T[] phases) => Mutual.AddInduced(currents, Wiring.Coupled, Couplings, phases);

    public T[] Curvatures(T[] phases)
    {
        var curvatures = new T[Branches.Length];
        for (int b = 0; b < curvatures.Length; b++)
            curvatures[b] = Branches[b].Law.Curvature(phases[b]);
        return curvatures;
    }

    /// <summary>The same network over other numbers. Neighbours that share a law still do.</summary>
    public Network<TOut> Map<TOut>(Converter<T, TOut> convert)
        where TOut : struct, IScalar<TOut>
    {
        var branches = new Branch<TOut>[Branches.Length];
        for (int b = 0; b < branches.Length; b++)
        {
            var (from, to, law, flux) = Branches[b];
            bool sharesLaw = b > 0 && ReferenceEquals(law, Branches[b - 1].Law);
            branches[b] = new(from, to, sharesLaw ? branches[b - 1].Law : law.Map(convert), convert(flux));
        }
        return new(Wiring, branches, Couplings.Map(convert));
    }
}
