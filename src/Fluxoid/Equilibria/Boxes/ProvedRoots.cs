using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// The roots that a search has isolated: it keeps each once, proves its index, and lists those wanted.
/// </summary>
internal sealed class ProvedRoots(Network<Real> network, ArmEquations equations, SearchOptions options, bool isFamily)
{
    /// <summary>
    /// A root in a box wider than this is too poorly located to report, which happens only near a fold.
    /// </summary>
    private const double WidestRoot = 1e-6;

    /// <summary>The dense count of an index takes time as the cube of the nodes.</summary>
    private const int MostDenseNodes = 400;

    private readonly List<Root> known = [];

    /// <summary>A box that holds exactly one root, and a tight one round that root.</summary>
    private sealed record Root(Sector[] Sectors, Interval[] Unique, Interval[] Tight);

    public List<State> States { get; } = [];

    /// <summary>The energy above which no state is needed.</summary>
    public double Ceiling { get; private set; } = double.PositiveInfinity;

    /// <summary>False if the root could not be told from a known one, located, or given an index.</summary>
    public bool TryAdd(Interval[] unique, Box tight)
    {
        var root = new Root(tight.Sectors, unique, tight.Ranges);
        var near = known.FindAll(other => other.Sectors == root.Sectors && Compare(root.Tight, other.Tight, Overlap));
        if (near.Exists(other => Compare(root.Unique, other.Tight, Holds) || Compare(other.Unique, root.Tight, Holds)))
            return true;
        if (near.Count > 0 || (tight.Width > WidestRoot && !isFamily))
            return false;

        double multiplicity = 1;
        for (int a = 0; a < root.Tight.Length; a++)
            multiplicity *= equations
                .Arms[a]
                .Multiplicity(root.Sectors[a], Sectors.SideOf(tight.Over(a).Curvature.Middle));
        var (_, curvatures, energy) = equations.Bounds(root.Tight, root.Sectors);
        if (ProveIndex(curvatures) is not { } index)
            return false;
        known.Add(root);
        if (multiplicity == 0 || index > options.MaxIndex)
            return true;

        if (States.Count == SearchOptions.MostStates(network.Branches.Length))
            throw options.TooMany(network.Branches.Length);
        var state = State.At(network, equations.Phases(tight.Middle, root.Sectors), index) with
        {
            Multiplicity = multiplicity,
            Basin = isFamily ? equations.Bounds(root.Unique, root.Sectors).Phases : null,
        };
        States.Add(state);
        Ceiling = Math.Min(Ceiling, options.CeilingOver(energy.High));
        return true;

        static bool Overlap(Interval a, Interval b) => !a.Intersect(b).IsEmpty;

        static bool Holds(Interval outer, Interval inner) => outer.Contains(inner);
    }

    /// <summary>Tests two boxes side by side, the second moved by whole turns to lie nearest the first.</summary>
    private bool Compare(Interval[] first, Interval[] second, Func<Interval, Interval, bool> test)
    {
        for (int a = 0; a < first.Length; a++)
        {
            double turns = equations.Arms[a].IsPeriodic
                ? Math.Round((first[a].Middle - second[a].Middle) / Math.Tau)
                : 0;
            if (!test(first[a], turns == 0 ? second[a] : second[a] + Interval.Exactly(turns) * Interval.Tau))
                return false;
        }
        return true;
    }

    /// <summary>
    /// Counts the negative eigenvalues of the whole Hessian, from bounds on every element's curvature.
    /// </summary>
    private int? ProveIndex(Interval[] curvatures)
    {
        var couplings = equations.Enclosure.Couplings;
        var nodes = network.Wiring.FreeNodes;
        if (nodes.IndexOver(curvatures, couplings) is { } index)
            return index;
        if (nodes.Count > MostDenseNodes)
            return null;
        return Inertia.ByCongruence(
            nodes.AddTo(new Interval[nodes.Count * nodes.Count], curvatures, couplings),
            nodes.Count
        );
    }
}
