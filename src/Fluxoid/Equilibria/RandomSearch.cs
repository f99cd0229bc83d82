using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// The search that proves nothing: from seeded random phases, and from phase slips out of the states found so far,
/// until new states stop turning up or the budget ends. What it lists does obey Kirchhoff's laws.
/// </summary>
internal sealed class RandomSearch(Network<Real> network, SearchOptions options, List<State> proved)
{
    /// <summary>Attempts times branches: about as long as the proof is given.</summary>
    private const double BranchVisitsPerBudget = 300_000;
    private const int FewestAttempts = 8;

    /// <summary>
    /// The search ends after this many attempts, plus this many times those up to its last new state.
    /// </summary>
    private const int Patience = 1000;
    private const int PatienceGrowth = 4;

    /// <summary>When saddles are wanted, only the first two of every six attempts roll downhill.</summary>
    private const int Round = 6;
    private const int DescentsPerRound = 2;
    private const int MostDescentSteps = 300;

    private readonly Landscape landscape = new(network, network.Wiring.FreeNodes);
    private readonly double scale = network.WeakestScale();
    private readonly int[] junctions = Arrays.Where(network.Branches.Length, b => network.Branches[b].Law.IsPeriodic);

    /// <summary>The sources' currents in all: their work for each radian.</summary>
    private readonly double drive = network
        .Branches.Where(branch => branch.Law.IsSource)
        .Sum(branch => Math.Abs(branch.Law.Strength.Value));

    /// <summary>Every state met, wanted or not.</summary>
    private readonly List<Met> met = [.. proved.Select(state => new Met(state, IsContinuum: false))];
    private SeededRandom random = new(0);

    private sealed record Met(State State, bool IsContinuum);

    public List<State> Found => [.. met.Select(each => each.State).Where(state => state.Index <= options.MaxIndex)];

    /// <summary>Whether a flat state was met that is wanted, or that rounding could turn into a wanted one.</summary>
    public Doubts Doubts { get; private set; }

    /// <summary>
    /// Adds the state at a place that a proof left open. False unless it is a flat one, which explains that.
    /// </summary>
    public bool AddNear(double[] place)
    {
        var polished = network.WithLoopsClosed(place);
        bool staysNear = landscape.Converge(polished) && network.Distance(polished, place) < Tolerances.SameFlatPhase;

        // Newton's method may fail at a flat state, but a place where it fails is no state of any other kind.
        if (!staysNear && !landscape.Stability(place, Tolerances.SearchFlatness).Degenerate)
            return false;
        var state = Identify(staysNear ? polished : place);
        if (state is not { Degenerate: true })
            return false;
        Doubts |= Doubts.Degenerate;
        return true;
    }

    public void Explore()
    {
        double attempts = Math.Max(FewestAttempts, options.Budget * BranchVisitsPerBudget / network.Branches.Length);
        for (
            int attempt = 0, lastNew = 0;
            attempt < attempts && attempt < Patience + PatienceGrowth * lastNew;
            attempt++
        )
        {
            Interruption.Poll();
            bool slips = attempt % 2 == 1 && met.Count > 0 && junctions.Length > 0;
            var phases = slips ? Slipped() : Scattered(attempt == 0 ? 0 : Math.PI);
            bool seeksSaddle = options.MaxIndex > 0 && attempt % Round >= DescentsPerRound;
            if (
                !(
                    seeksSaddle
                        ? landscape.Converge(phases)
                        : landscape.Descend(phases, Landscape.BoldStep, MostDescentSteps)
                )
            )
                continue;
            int before = met.Count;
            var state = Identify(phases);
            if (met.Count > before && state!.Index <= options.MaxIndex)
                lastNew = attempt;
            if (state is { Degenerate: true } && state.Index <= options.MaxIndex)
                Doubts |= Doubts.Degenerate;
        }
    }

    private int Pick(int count) => (int)(random.Next() * count);

    private double[] Scattered(double reach)
    {
        var nodes = Arrays.Fill(network.Wiring.Nodes, _ => reach * random.Signed());
        return network.Branches.Map(branch => nodes[branch.From] - nodes[branch.To] + branch.Flux.Value);
    }

    /// <summary>A known state, with one junction slipped by a turn and every node jolted.</summary>
    private double[] Slipped()
    {
        var start = network.WithLoopsClosed(met[Pick(met.Count)].State.Phases());
        int junction = junctions[Pick(junctions.Length)];
        var phases = Dense.Moved(start, 1, landscape.Slip(junction, random.Next() < 0.5 ? Math.Tau : -Math.Tau));
        var jolt = Scattered(random.Next());
        for (int b = 0; b < phases.Length; b++)
            phases[b] += jolt[b] - network.Branches[b].Flux.Value;
        return phases;
    }

    /// <summary>
    /// Under a source the stored energy is not stationary, so a flat state's is only as sharp as its place.
    /// </summary>
    private bool MayHaveEnergy(State state, double energy) =>
        NetworkStates.SameEnergy(state.Energy, energy, scale)
        || (state.Degenerate && Math.Abs(state.Energy - energy) < drive * Tolerances.SameFlatPhase);

    /// <summary>The state at some phases, which is added if it is new; null if they are no equilibrium.</summary>
    private State? Identify(double[] phases)
    {
        if (!StateCheck.Passes(network, phases))
            return null;
        double energy = network.Energy(phases);
        var level = met.FindAll(other => MayHaveEnergy(other.State, energy));
        if (level.Find(other => network.Matches(other.State, phases)) is { } same)
            return same.State;

        var (index, degenerate) = landscape.Stability(phases, Tolerances.SearchFlatness);
        var trend = degenerate ? FlatDirections.Settle(landscape, phases) : Trend.Rises;
        if (trend == Trend.Falls)
            index++;

        // A continuum is listed once.
        if (trend == Trend.Level && level.Find(other => other.IsContinuum && other.State.Index == index) is { } joined)
            return joined.State;
        var state = State.At(network, phases, index) with { Degenerate = degenerate };
        if (index > options.MaxIndex && !degenerate)
            return state;
        if (met.Count == SearchOptions.MostStates(network.Branches.Length))
            throw options.TooMany(network.Branches.Length);
        met.Add(new(state, trend == Trend.Level));
        return state;
    }
}
