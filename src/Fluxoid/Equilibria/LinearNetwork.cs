using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>A current forced through the network, from one node to another.</summary>
internal readonly record struct Flow(int From, int To, Interval Current);

/// <summary>
/// A block's linear arms, solved in intervals. They join nodes into clusters. Within a cluster, with A the arms'
/// incidence, K their inverse inductance matrix and f their fluxes, the node phases θ above the cluster's root obey
/// <code>
/// Aᵀ K (A θ + f) + (the currents that other elements draw out of each node) = 0,
/// </code>
/// so θ is a part at rest plus a response to each such current.
/// </summary>
internal sealed class LinearNetwork
{
    private readonly int[] number;
    private readonly Coordinates coordinates;
    private readonly SparseLdl<Interval> stiffness;

    public LinearNetwork(Network<Interval> network, Arm[] arms)
    {
        Arms = arms;
        Ends = arms.Map(arm => (arm.Chain.From, arm.Chain.To));
        Clusters = new(network.Wiring.Nodes, Ends);
        Stiffnesses = arms.Map(arm => 1 / arm.Inductance);

        // A coupled inductor is an arm of its own, which may run either way.
        Coupled = network.Wiring.Coupled.Map(pair => new BranchPair(ArmOf(pair.A), ArmOf(pair.B)));
        Couplings = Arrays.Fill(Coupled.Length, c =>
            SignOf(Coupled[c].A) == SignOf(Coupled[c].B) ? network.Couplings[c] : -network.Couplings[c]
        );

        number = Clusters.NumberFreeNodes();
        coordinates = Coordinates.OfNodes(Ends, number, Coupled);
        stiffness = coordinates.Factor(Stiffnesses, Couplings);

        int ArmOf(int branch) => Array.FindIndex(arms, arm => arm.Chain.Edges[0].Edge == branch);

        int SignOf(int arm) => arms[arm].Chain.Edges[0].Sign;
    }

    public Arm[] Arms { get; }
    public (int From, int To)[] Ends { get; }
    public Graph Clusters { get; }

    /// <summary>K: its diagonal, and its other entries with their places.</summary>
    public Interval[] Stiffnesses { get; }
    public BranchPair[] Coupled { get; }
    public Interval[] Couplings { get; }

    /// <summary>The currents K f that the fluxes drive when every node is held at 0.</summary>
    public IEnumerable<Flow> FluxDriven()
    {
        var currents = Arrays.Fill(Arms.Length, l => Stiffnesses[l] * Arms[l].Flux);
        foreach (var ((a, b), coupling) in Coupled.Zip(Couplings))
        {
            currents[a] += coupling * Arms[b].Flux;
            currents[b] += coupling * Arms[a].Flux;
        }
        return Ends.Zip(currents, (end, current) => new Flow(end.From, end.To, current));
    }

    /// <summary>The phases θ that some flows cause, as a function that gives their drop along a chain.</summary>
    public Func<Chain, Interval> Respond(IEnumerable<Flow> flows)
    {
        var forces = new Interval[coordinates.Count];
        foreach (var (from, to, current) in flows)
        {
            foreach (var term in Incidence.Difference(number[from], number[to]))
                forces[term.Coordinate] -= term.Of(current);
        }
        var phases = stiffness.Solve(forces);
        return chain =>
        {
            Interval drop = 0;
            foreach (var term in Incidence.Difference(number[chain.From], number[chain.To]))
                drop += term.Of(phases[term.Coordinate]);
            return drop;
        };
    }
}
