using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// Every equilibrium of one loop: Φ(s) = flux + 2πn, in each sector. Intervals split a turn of s into pieces on which
/// Φ is monotone. Their ends are chosen where Φ is proved to be off every flux + 2πn, so the count of crossings in a
/// piece is exact, and Newton's method solves each. Where Φ is level with such a value to within rounding, the state
/// is degenerate.
/// </summary>
internal sealed class LoopSolver(Network<Real> network, Arm arm, SearchOptions options)
{
    /// <summary>
    /// Any start will do. This one, and its halvings, avoid the symmetric phases where roots like to lie.
    /// </summary>
    private const double Start = -1.2345678;

    /// <summary>The places to try a cut, as shares of a piece.</summary>
    private static readonly double[] CutShares = [0.5, 0.382, 0.707, 0.123];

    /// <summary>The pieces allowed in one sector at the default budget. An ordinary loop needs a few dozen.</summary>
    private const int PiecesPerBudget = 2_000_000;
    private const int FewestPieces = 1000;

    /// <summary>No piece is cut below this: a few hundred units in the last place.</summary>
    private const double NarrowestPiece = 1e-13;

    /// <summary>Φ counts as level if it varies by less than this many times its own rounding, plus the floor.</summary>
    private const double LevelRoundings = 8;
    private const double LevelFloor = 1e-13;

    /// <summary>
    /// A piece with more crossings is cut further if only low states are wanted, so that energy can rule it out.
    /// </summary>
    private const int FewCrossings = 8;

    /// <summary>A level stretch wider than this, in s, is a continuum rather than one flat state.</summary>
    private const double ContinuumWidth = 0.01;

    /// <summary>
    /// A free curvature below this share of its scale is at the crest, where tied junctions' sectors meet.
    /// </summary>
    private const double CrestShare = 1e-4;

    /// <summary>The phases of a loop up to this long are kept; longer loops make them again on demand.</summary>
    private const int MostKeptPhases = 64;

    private readonly List<State> states = [];
    private readonly List<FlatState> flats = [];
    private double? ceiling;
    private Doubts doubts;

    /// <summary>A free phase, and the n of the highest flux + 2πn that Φ is proved to be above there.</summary>
    private readonly record struct Stop(double Phase, double Turn);

    /// <summary>A root, or a stretch on which Φ is level; with the index, if it is proved.</summary>
    private sealed record Crossing(Interval Where, double Turn, int? Index);

    private sealed record FlatState(State State, bool IsContinuum);

    public Solution Solve()
    {
        foreach (var sector in arm.SectorsUpTo(options.MaxIndex) ?? throw options.TooMany(network.Branches.Length))
        {
            foreach (var crossing in Crossings(sector))
                Record(crossing, sector);
        }
        double needed =
            states.Count == 0 ? double.PositiveInfinity : options.CeilingOver(states.Min(state => state.Energy));
        foreach (var flat in flats.Where(flat => flat.State.Index <= options.MaxIndex && flat.State.Energy <= needed))
        {
            doubts |= Doubts.Degenerate;
            var trend = FlatDirections.Settle(new(network, network.Wiring.FreeNodes), flat.State.Phases());
            var settled = flat.State with { Index = flat.State.Index + (trend == Trend.Falls ? 1 : 0) };
            if (settled.Index <= options.MaxIndex)
                states.Add(settled);
        }
        return new(states, doubts);
    }

    private List<Crossing> Crossings(Sector sector)
    {
        var crossings = new List<Crossing>();
        if (FindStop(new(Start - Math.PI, Start + Math.PI), sector) is not { } first)
        {
            AddLevel(new(Start, Start + Math.Tau), sector, crossings);
            return crossings;
        }

        // A turn later Φ is higher by exactly 2π.
        var pending = new Stack<(Stop Low, Stop High)>([(first, new(first.Phase + Math.Tau, first.Turn + 1))]);
        for (long pieces = 0; pending.TryPop(out var piece); pieces++)
        {
            Interruption.Poll();
            if (pieces > FewestPieces + PiecesPerBudget * options.Budget)
            {
                doubts |= Doubts.BudgetSpent;
                break;
            }
            if (Examine(piece.Low, piece.High, sector, crossings) is not { } cut)
                continue;
            pending.Push((cut, piece.High));
            pending.Push((piece.Low, cut));
        }
        return crossings;
    }

    /// <summary>Settles a piece, or returns the place to cut it.</summary>
    private Stop? Examine(Stop low, Stop high, Sector sector, List<Crossing> crossings)
    {
        var piece = new Interval(low.Phase, high.Phase);
        var over = arm.Over(piece, sector);
        if (!MeetsFlux(over.Phase) || over.Energy.Low > ceiling)
            return null;
        if (!over.Slope.HasZero)
        {
            // The free curvature's sign matters only where Φ falls. There k Z < -1, so k keeps one sign.
            double curvature = arm.Shape.At(piece.Middle).Curvature;
            int index = Sectors.Index(sector.Total, curvature, over.Slope.Middle);
            if (index > options.MaxIndex)
                return null;
            if (
                options.HasCeiling
                && Math.Abs(high.Turn - low.Turn) > FewCrossings
                && FindStop(piece, sector) is { } half
            )
            {
                ceiling ??= FindCeiling();
                return half;
            }
            SolveMonotone(low, high, index, sector, crossings);
            return null;
        }

        var middle = Interval.Exactly(piece.Middle);
        var centre = arm.Over(middle, sector).Phase;
        var range = over.Phase.Intersect(centre + over.Slope * (piece - middle));
        if (!MeetsFlux(range))
            return null;
        bool isLevel =
            range.Width <= LevelRoundings * (centre.Width + arm.Flux.Width) + LevelFloor
            || piece.Width <= NarrowestPiece;
        var cut = isLevel ? null : StopAt(piece.Middle, centre) ?? FindStop(piece, sector);
        if (cut is null)
            AddLevel(piece, sector, crossings);
        return cut;
    }

    private bool MeetsFlux(Interval phase) => !(phase - arm.Flux).WholeTurns().IsEmpty;

    private Stop? StopAt(double s, Interval phase) =>
        MeetsFlux(phase) ? null : new(s, (phase - arm.Flux).WholeTurns().High);

    private Stop? FindStop(Interval piece, Sector sector)
    {
        foreach (double share in CutShares)
        {
            double s = piece.Low + share * piece.Width;
            if (
                piece.ContainsStrictly(Interval.Exactly(s))
                && StopAt(s, arm.Over(Interval.Exactly(s), sector).Phase) is { } stop
            )
                return stop;
        }
        return null;
    }

    private void SolveMonotone(Stop low, Stop high, int index, Sector sector, List<Crossing> crossings)
    {
        double count = Math.Abs(high.Turn - low.Turn);
        if (count + crossings.Count + states.Count > SearchOptions.MostStates(network.Branches.Length))
            throw options.TooMany(network.Branches.Length);
        bool rises = high.Turn > low.Turn;
        var (below, above) = rises ? (low.Phase, high.Phase) : (high.Phase, low.Phase);
        double s = 0.5 * (below + above);
        for (int i = 1; i <= count; i++)
        {
            Interruption.Poll();
            double turn = rises ? low.Turn + i : low.Turn + 1 - i;
            s = SolveTurn(turn, sector, below, above, s);
            Add(new(Interval.Exactly(s), turn, index), sector, crossings);
        }
    }

    private double SolveTurn(double turn, Sector sector, double below, double above, double guess)
    {
        double target = arm.Flux.Middle + Math.Tau * turn;
        return Roots.Bracketed(Miss, below, above, guess);

        Tangent Miss(double s)
        {
            var at = arm.At(s, sector);
            return new(at.Phase - target, at.Slope);
        }
    }

    /// <summary>
    /// Any equilibrium bounds the lowest minimum's energy, and any two minima bound the next one's. Those tried are at
    /// the two values of Φ either side of 0.
    /// </summary>
    private double FindCeiling()
    {
        var sector = arm.Principal;
        double nearest = Math.Floor(-arm.Flux.Middle / Math.Tau);
        var points = Arrays.Fill(2, i =>
        {
            double target = arm.Flux.Middle + Math.Tau * (nearest + i);
            double reach = Math.PI;
            while (arm.At(-reach, sector).Phase > target || arm.At(reach, sector).Phase < target)
                reach *= 2;
            return arm.At(
                SolveTurn(nearest + i, sector, -reach, reach, 0),
                sector,
                new double[network.Branches.Length]
            );
        });
        double byWindow = options.CeilingOver(points.Min(point => point.Energy));
        bool areTwoMinima =
            Array.TrueForAll(points, point => point.Slope > 1) && points[0].Current != points[1].Current;
        return areTwoMinima
            ? Math.Min(byWindow, (options with { Window = 0 }).CeilingOver(points.Max(point => point.Energy)))
            : byWindow;
    }

    private void AddLevel(Interval piece, Sector sector, List<Crossing> crossings) =>
        Add(
            new(piece, Math.Round((arm.At(piece.Middle, sector).Phase - arm.Flux.Middle) / Math.Tau), null),
            sector,
            crossings
        );

    /// <summary>Appends a crossing, or merges it into a level neighbour that rounding cannot tell it from.</summary>
    private void Add(Crossing crossing, Sector sector, List<Crossing> crossings)
    {
        while (crossings.Count > 0 && CanMerge(crossings[^1]))
        {
            crossing = new(Interval.Hull(crossings[^1].Where, crossing.Where), crossing.Turn, null);
            crossings.RemoveAt(crossings.Count - 1);
        }
        crossings.Add(crossing);

        bool CanMerge(Crossing before)
        {
            if (before.Turn != crossing.Turn || (before.Index is not null && crossing.Index is not null))
                return false;
            var between = Interval.Exactly(0.5 * (before.Where.High + crossing.Where.Low));
            var miss = arm.Over(between, sector).Phase - arm.Flux - Interval.Exactly(crossing.Turn) * Interval.Tau;
            return miss.Magnitude <= LevelRoundings * miss.Width + LevelFloor;
        }
    }

    private void Record(Crossing crossing, Sector sector)
    {
        double s = crossing.Index is null ? FlattestIn(crossing, sector) : crossing.Where.Low;
        var phases = new double[network.Branches.Length];
        var at = arm.At(s, sector, phases);
        var state = new State(
            at.Energy,
            crossing.Index ?? 0,
            phases.Length <= MostKeptPhases ? Keep(phases) : Remake(s, sector)
        )
        {
            Multiplicity = arm.Multiplicity(sector, Sectors.SideOf(at.Curvature)),
        };
        if (crossing.Index is null)
            RecordFlat(
                state,
                crossing.Where.Width > ContinuumWidth && IsLevelAcross(crossing, sector),
                sector,
                at.Curvature
            );
        else if (state.Multiplicity > 0)
            states.Add(state);

        static Func<double[]> Keep(double[] phases) => () => phases;
    }

    private Func<double[]> Remake(double s, Sector sector) =>
        () =>
        {
            var phases = new double[network.Branches.Length];
            arm.At(s, sector, phases);
            return phases;
        };

    /// <summary>
    /// A level stretch's ends are off the flux, so they may reach beyond where Φ is truly level. The stretch's middle
    /// is taken unless one of the other places tried is clearly nearer the flux.
    /// </summary>
    private double FlattestIn(Crossing crossing, Sector sector) =>
        CutShares
            .Select(share => crossing.Where.Low + share * crossing.Where.Width)
            .MinBy(s => Math.Max(MissAt(s, crossing, sector), LevelFloor));

    private bool IsLevelAcross(Crossing crossing, Sector sector) =>
        CutShares.Count(share =>
            MissAt(crossing.Where.Low + share * crossing.Where.Width, crossing, sector) < Tolerances.Flatness
        ) > 1;

    private double MissAt(double s, Crossing crossing, Sector sector) =>
        Math.Abs(arm.At(s, sector).Phase - arm.Flux.Middle - Math.Tau * crossing.Turn);

    /// <summary>Lists a flat state once, with the index that it has if its flat direction is not downhill.</summary>
    private void RecordFlat(State state, bool isContinuum, Sector sector, double curvature)
    {
        double scale = arm.Shape.Nominal.CurvatureScale;
        bool atCrest = Math.Abs(curvature) < CrestShare * scale;
        state = state with
        {
            Degenerate = true,
            Index = Math.Max(0, sector.Total - (curvature < 0 || atCrest ? 0 : 1)),
            Multiplicity = isContinuum
                ? 1
                : Math.Max(1, arm.Multiplicity(sector, atCrest ? Side.Principal : Sectors.SideOf(curvature))),
        };
        int twin = flats.FindIndex(other =>
            NetworkStates.SameEnergy(other.State.Energy, state.Energy, scale)
            && (isContinuum || other.IsContinuum || network.Matches(other.State, state.Phases()))
        );
        if (twin < 0)
            flats.Add(new(state, isContinuum));
        else
            flats[twin] = new(
                state.Index < flats[twin].State.Index ? state : flats[twin].State,
                isContinuum || flats[twin].IsContinuum
            );
    }
}
