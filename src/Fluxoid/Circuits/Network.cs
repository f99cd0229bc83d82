namespace Fluxoid.Circuits;

/// <summary>An inductive element or current source. Its phase is phase(From) - phase(To) + Flux.</summary>
internal readonly record struct Branch<T>(int From, int To, Law<T> Law, T Flux) where T : struct, IScalar<T>
{
    /// <summary>How its phase changes with a node's: 1, -1 or 0.</summary>
    public double Incidence(int node) => (From == node ? 1 : 0) - (To == node ? 1 : 0);
}

/// <summary>An off-diagonal entry of the inverse inductance matrix: it adds Stiffness x_A x_B to the energy.</summary>
internal readonly record struct Coupling<T>(int A, int B, T Stiffness);

/// <summary>The part of a circuit that decides its equilibria. A state is one phase for each branch.</summary>
internal sealed record Network<T>(int Nodes, Branch<T>[] Branches, Coupling<T>[] Couplings) where T : struct, IScalar<T>
{
    public (int From, int To)[] Ends => Branches.Map(branch => (branch.From, branch.To));

    /// <summary>The graph of the inductive elements, which leaves out sources.</summary>
    public Graph InductiveGraph(int firstRoot = 0) =>
        new(Nodes, Ends, Enumerable.Range(0, Branches.Length).Where(b => Branches[b].Law.Kind != LawKind.Source), firstRoot);

    /// <summary>The parts of the stored energy, and of the sources' potential if asked.</summary>
    public IEnumerable<T> Energies(T[] phases, bool withSources = false) =>
        Branches.Select((branch, b) => withSources || branch.Law.Kind != LawKind.Source ? branch.Law.Potential(phases[b]) : 0)
            .Concat(Couplings.Select(coupling => coupling.Stiffness * phases[coupling.A] * phases[coupling.B]));

    public T[] Currents(T[] phases)
    {
        var currents = new T[Branches.Length];
        for (int b = 0; b < currents.Length; b++) currents[b] = Branches[b].Law.Current(phases[b]);
        foreach (var (a, b, stiffness) in Couplings)
        {
            currents[a] += stiffness * phases[b];
            currents[b] += stiffness * phases[a];
        }
        return currents;
    }

    public T[] Curvatures(T[] phases) => Maths.Fill(Branches.Length, b => Branches[b].Law.Curvature(phases[b]));

    public Network<TOut> Map<TOut>(Converter<T, TOut> convert) where TOut : struct, IScalar<TOut> => new(
        Nodes,
        Branches.Map(branch => new Branch<TOut>(branch.From, branch.To, branch.Law.Map(convert), convert(branch.Flux))),
        Couplings.Map(coupling => new Coupling<TOut>(coupling.A, coupling.B, convert(coupling.Stiffness))));
}
