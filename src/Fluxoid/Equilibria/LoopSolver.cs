using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// Every equilibrium of one loop: Phase(s) = flux + 2πn in each sector. Intervals split the curve into monotone pieces,
/// and Newton's method solves each crossing. Where a piece is flat at the asked flux to within rounding, the state is degenerate.
/// </summary>
internal sealed class LoopSolver(Network<Real> network, Arm arm, Quest quest)
{
    // Any start will do; this one and its bisections avoid the symmetric phases where roots like to lie.
    private const double Start = -1.2345678;
    private const int MostBoxes = 200_000;

    private readonly List<State> states = [];
    private readonly List<(State State, bool Continuum)> flat = [];
    private bool complete = true;

    private sealed record Crossing(Interval Where, double Turn, bool Flat);

    public Solution Solve()
    {
        foreach (var sector in arm.Sectors(quest.MaxIndex) ?? throw quest.TooMany())
        {
            quest.Cancellation.ThrowIfCancellationRequested();
            foreach (var crossing in Crossings(sector)) Record(crossing, sector);
        }
        states.AddRange(flat.Select(entry => entry.State).Where(state => state.Index <= quest.MaxIndex));
        return new(states, complete && flat.Count == 0);
    }

    private double Turns(double phase) => (phase - arm.Flux.Middle) / Math.Tau;

    private List<Crossing> Crossings(Sector sector)
    {
        var crossings = new List<Crossing>();
        var pending = new Stack<Interval>([new(Start, Start + Math.Tau)]);
        for (int boxes = 0; pending.TryPop(out var box); boxes++)
        {
            var over = arm.Over(box, sector);
            if (!HasTurn(over.Phase)) continue;
            if (!over.Slope.HasZero)
            {
                SolvePiece(box, sector, crossings);
                continue;
            }
            Interval centre = arm.Over(box.Middle, sector).Phase, range = over.Phase.Intersect(centre + over.Slope * (box - box.Middle));
            if (!HasTurn(range)) continue;
            double noise = centre.Width + arm.Flux.Width + 1e-14;
            if (range.Width > 4 * noise && box.Width > 1e-13 && boxes < MostBoxes)
            {
                pending.Push(box with { Low = box.Middle });
                pending.Push(box with { High = box.Middle });
            }
            else if (boxes < MostBoxes || Math.Abs(Maths.Wrap(centre.Middle - arm.Flux.Middle)) < 1e-9) Add(new(box, Math.Round(Turns(centre.Middle)), true), sector, crossings);
            else complete = false;
        }
        return crossings;

        bool HasTurn(Interval phase) => (phase - arm.Flux) / Interval.Tau is var turns && !(Math.Ceiling(turns.Low) > turns.High);
    }

    private void SolvePiece(Interval box, Sector sector, List<Crossing> crossings)
    {
        // Neighbouring pieces round their shared end alike, so that a root on it is counted once.
        bool last = box.High == Start + Math.Tau;
        double from = Turns(arm.At(box.Low, sector).Phase), to = Turns(arm.At(last ? Start : box.High, sector).Phase);
        double first = Math.Floor(from), count = Math.Floor(to) + (last ? 1 : 0) - first;
        var middle = arm.At(box.Middle, sector);
        if (Arm.Index(sector.Total, middle.Curvature, middle.Slope) > quest.MaxIndex) return;
        if (Math.Abs(count) + crossings.Count + states.Count > Limits.Equilibria) throw quest.TooMany();
        double s = box.Middle;
        for (int i = 1; i <= Math.Abs(count); i++)
        {
            quest.Cancellation.ThrowIfCancellationRequested();
            double turn = count > 0 ? first + i : first + 1 - i, target = arm.Flux.Middle + Math.Tau * turn;
            s = Roots.Bracketed(x => arm.At(x, sector) is var at ? (at.Phase - target, at.Slope) : default,
                count > 0 ? box.Low : box.High, count > 0 ? box.High : box.Low, s);
            Add(new(s, turn, false), sector, crossings);
        }
    }

    /// <summary>Appends a crossing, or merges it into a flat neighbour that rounding cannot tell it from.</summary>
    private void Add(Crossing crossing, Sector sector, List<Crossing> crossings)
    {
        while (crossings is [.., var before] && (before.Flat || crossing.Flat) && before.Turn == crossing.Turn && Level(0.5 * (before.Where.High + crossing.Where.Low)))
        {
            crossing = new(Interval.Hull(before.Where, crossing.Where), crossing.Turn, true);
            crossings.RemoveAt(crossings.Count - 1);
        }
        crossings.Add(crossing);

        bool Level(double s) => arm.Over(s, sector).Phase - arm.Flux - crossing.Turn * Interval.Tau is var miss && miss.Magnitude <= 8 * miss.Width + 1e-13;
    }

    private void Record(Crossing crossing, Sector sector)
    {
        double s = crossing.Where.Middle;
        var at = arm.At(s, sector, new double[network.Branches.Length]);
        int index = Arm.Index(sector.Total, at.Curvature, at.Slope);
        var state = new State(at.Energy, index, arm.Multiplicity(sector, at.Curvature), crossing.Flat, () =>
        {
            var phases = new double[network.Branches.Length];
            arm.At(s, sector, phases);
            return phases;
        });
        if (!crossing.Flat)
        {
            if (state.Multiplicity > 0 && index <= quest.MaxIndex) states.Add(state);
            return;
        }

        // The flat direction is not downhill. Sectors meet where tied junctions reach their critical current.
        bool continuum = crossing.Where.Width > 0.01, crest = Math.Abs(at.Curvature) < 1e-4 * arm.Shape.Critical;
        state = state with
        {
            Index = Math.Max(0, sector.Total - (at.Curvature < 0 || crest ? 0 : 1)),
            Multiplicity = continuum ? 1 : Math.Max(1, arm.Multiplicity(sector, crest ? 1 : at.Curvature)),
        };
        int twin = flat.FindIndex(other => NetworkStates.SameEnergy(other.State.Energy, state.Energy, arm.Shape.Critical)
            && (continuum || other.Continuum || network.Distance(other.State.Phases(), state.Phases()) < 1e-3));
        if (twin < 0) flat.Add((state, continuum));
        else flat[twin] = (state.Index < flat[twin].State.Index ? state : flat[twin].State, continuum || flat[twin].Continuum);
    }
}
