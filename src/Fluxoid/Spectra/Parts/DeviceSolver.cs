namespace Fluxoid.Spectra;

/// <summary>A coupled solution, and the error of each of its states.</summary>
internal sealed record Coupling(CoupledSolver Solution, double Error);

/// <summary>
/// Solves each subsystem alone and then all together, and gives a subsystem more levels, or better ones, for as long as
/// the coupled states show that it needs them.
/// </summary>
internal sealed class DeviceSolver
{
    /// <summary>
    /// The shares of the allowed error that go, in each state, to the products left out, and to each way of cutting all
    /// the subsystems short.
    /// </summary>
    private const double ProductShare = 0.25;
    private const double TruncationShare = 0.1;

    /// <summary>
    /// The shifts of the products left out do not count the elements that were dropped, nor the products beyond. Those
    /// have been seen to reach half of this share of the allowed error, which is so the least that is reported.
    /// </summary>
    private const double UnseenShare = 0.2;

    /// <summary>An element between states is off by more than their levels are, so they then settle further.</summary>
    private const double PreciseShare = 0.03;

    /// <summary>
    /// A subsystem first settles this much further than the whole; that is nearly free for one coordinate.
    /// </summary>
    private const double LoneShare = 0.05;
    private const double LargeShare = 0.1;

    /// <summary>
    /// Each level of a subsystem with several coordinates is dear, so few are tried first, and few at most.
    /// </summary>
    private const int FirstLevels = 3;
    private const int MostLargeLevels = 30;

    /// <summary>One with a single coordinate starts with up to this many, and this many above a named one.</summary>
    private const int FirstLoneLevels = 8;
    private const int LevelsAboveName = 3;

    private const double LevelGrowth = 1.6;
    private const int MostRounds = 16;

    private readonly Device device;
    private readonly DeviceGoal goal;
    private readonly PointLog log;
    private readonly short[]?[] products;
    private readonly LevelGoal[] goals;

    public DeviceSolver(Device device, DeviceGoal goal, PointLog log)
    {
        this.device = device;
        this.goal = goal;
        this.log = log;
        products = goal.States.Map(ProductOf);
        goals = Arrays.Fill(Parts.Length, FirstGoal);
        if (!IsLone)
            Cover();
    }

    public bool IsLone => Parts.Length == 1;

    /// <summary>Each subsystem's own levels.</summary>
    public Eigenstates[] Sources => Arrays.Fill(Parts.Length, s => Parts[s].Solve(goals[s]));

    private SubsystemProblem[] Parts => device.Parts;

    /// <summary>The bare level of a lone subsystem that a state is.</summary>
    public int LoneLevel(int state) => goal.States[state].Level ?? products[state]![0];

    public Coupling Couple() => Settle(Arrays.Fill(Parts.Length, s => Parts[s].Bare(goals[s])), only: null);

    /// <summary>The same states with one subsystem's charge parity changed, in the same bases.</summary>
    public Coupling Twin(Coupling coupling, int subsystem, string winding)
    {
        BareStates[] bare = [.. coupling.Solution.Space.Parts];
        var own = bare[subsystem].Hamiltonian;
        double[] offsets = Dense.Moved(own.Axes.Offsets, -0.5, Probes.Twist(winding, own.Axes.Offsets));
        var states = ExactSolver.Again(bare[subsystem].Source, own.With(offsets), goals[subsystem]);
        bare[subsystem] = BareStates.Of(states, bare[subsystem].Eigenvectors);
        return Settle(bare, subsystem);
    }

    private static int Grown(int levels) => (int)Math.Ceiling(LevelGrowth * levels);

    private short[]? ProductOf(StateName name)
    {
        if (name.Level is not null)
            return null;
        var product = new short[Parts.Length];
        foreach (var (node, level) in name.Excitations)
            product[device.Model.Subsystems.OfNode(node)] = (short)level;
        return product;
    }

    private int NamedLevels(int subsystem) => products.Max(product => product?[subsystem] ?? 0) + 1;

    private int MostLevels(int subsystem) =>
        Math.Max(
            Math.Max(goal.Levels, NamedLevels(subsystem) + 1),
            Parts[subsystem].Dimensions == 1 ? 2 * Limits.Levels : MostLargeLevels
        );

    private LevelGoal FirstGoal(int subsystem)
    {
        int named = NamedLevels(subsystem);
        if (IsLone)
            return new(Math.Max(2, Math.Max(goal.Levels, named)), goal.Tolerance)
            {
                PreciseVectors = goal.PreciseVectors,
            };

        // Levels that are not needed must not reach the end of a branch.
        bool isCheap = Parts[subsystem].Dimensions == 1;
        int levels =
            isCheap && !Parts[subsystem].Problem.Model.OnPrincipalBranch
                ? Math.Max(
                    Math.Min(goal.Levels, FirstLoneLevels),
                    goal.HasNames ? named + LevelsAboveName : FirstLevels
                )
                : Math.Max(FirstLevels, named);
        return new(levels, goal.Tolerance * (isCheap ? LoneShare : LargeShare))
        {
            PreciseVectors = goal.PreciseVectors,
        };
    }

    /// <summary>
    /// Gives each subsystem true levels up to the highest state. A level in a far well has no part in any sum rule, and
    /// yet counts among the levels, and can be resonant.
    /// </summary>
    private void Cover()
    {
        for (bool hasGrown = true; hasGrown; )
        {
            var bare = Arrays.Fill(Parts.Length, s => Parts[s].Bare(goals[s]).Energies);
            var lowest = ProductSpace.Rising(bare).Take(goal.Levels).ToList();
            double ofLevels =
                lowest.Count < goal.Levels ? double.PositiveInfinity : lowest[^1].Energy - lowest[0].Energy;
            double ofNames = products.Max(product =>
                product?.Select((level, s) => bare[s][level] - bare[s][0]).Sum() ?? 0
            );
            hasGrown = false;
            for (int s = 0; s < Parts.Length; s++)
            {
                int levels = goals[s].Levels;
                double reach = bare[s][levels - 1] - bare[s][0];
                int most = Math.Max(
                    reach < ofLevels ? goal.Levels : 0,
                    reach < ofNames && !Parts[s].IsLinear ? MostLevels(s) : 0
                );
                if (levels < most)
                {
                    goals[s] = goals[s] with { Levels = Math.Min(most, Grown(levels)) };
                    hasGrown = true;
                }
                else if (reach < ofNames && !Parts[s].IsLinear)
                    log.Report(Unresolved(s));
            }
        }
    }

    private Concern Unresolved(int subsystem) =>
        new(
            WarningKind.Method,
            $"the part of {device.Model.Subsystems.NameOf(subsystem)} has over {goals[subsystem].Levels} levels "
                + "below the state asked for; the higher ones count only as a whole, so a resonance with one of "
                + "them would be missed"
        );

    /// <summary>The error allowed on a level, and on the shift that the couplings give it.</summary>
    private (double OfLevel, double OfShift) Allowed(BareStates[] bare, double height)
    {
        double rounding =
            ExactSolver.FinestShare / TruncationShare * (height + bare.Sum(part => Math.Abs(part.Energies[0])));
        double ofLevel = Math.Max(goal.Tolerance * height, rounding);
        double ofShift = Math.Min(ofLevel * (goal.HasElements ? PreciseShare : 1), goal.Finest);
        return (ofLevel, Math.Max(ofShift, rounding));
    }

    /// <param name="bare">The subsystems' first states; they are replaced as they improve.</param>
    /// <param name="only">A subsystem that alone may change, and only within its basis.</param>
    private Coupling Settle(BareStates[] bare, int? only)
    {
        var coupledGoal = new CoupledGoal(
            goal,
            products,
            height => ProductShare * Allowed(bare, height).OfShift,
            device.Budget
        );

        for (int round = 0; round < MostRounds; round++)
        {
            var solution = new CoupledSolver([.. bare], device.Hamiltonian(bare), device.Orders, coupledGoal);
            var (ofLevel, ofShift) = Allowed(bare, solution.Height);
            double share = TruncationShare / Parts.Length;

            double error = Math.Max(solution.Equations.Max(equation => equation.State.Error), UnseenShare * ofShift);
            bool isSettled = true;
            foreach (int s in Arrays.Where(Parts.Length, s => only is null || s == only))
            {
                var cut = new Truncation(solution, s, share * ofShift);
                error += cut.Leaked + cut.OfWanted + cut.OfSpare;
                if (only is null && !IsLone && Improved(s, cut, share * ofLevel, share * ofShift) is { } better)
                {
                    goals[s] = better;
                    bare[s] = Parts[s].Bare(better);

                    isSettled = false;
                }
                else if (cut.Leaked > share * ofShift && (!bare[s].IsLarge || cut.Leaks.Count > 0))
                {
                    bare[s] = bare[s].Holding(cut.Leaks) ?? throw Unsettled(s);
                    isSettled = false;
                }
            }
            if (isSettled)
                return new(solution, error);
        }
        throw new NoAnswerException(
            "the levels did not settle, as the couplings reach ever higher levels of the parts; ask for a "
                + "looser tolerance, or lower levels"
        );
    }

    /// <summary>What to ask of a subsystem whose own basis is too small; null if it is not.</summary>
    private LevelGoal? Improved(int subsystem, Truncation cut, double ofLevel, double ofShift)
    {
        var now = goals[subsystem];
        double allowed = Math.Max(ofShift, Math.Min(ofLevel, goal.Finest));
        if (cut.OfSpare > allowed)
        {
            return now.Levels < MostLevels(subsystem)
                ? now with
                {
                    Levels = Math.Min(MostLevels(subsystem), Grown(now.Levels)),
                }
                : throw Unsettled(subsystem);
        }
        double needed = cut.OfMixing > allowed ? allowed : ofLevel;
        return (cut.OfWanted > ofLevel || cut.OfMixing > allowed) && needed < now.Finest / 2
            ? now with
            {
                Finest = needed,
            }
            : null;
    }

    private NoAnswerException Unsettled(int subsystem) =>
        new(
            $"the levels did not settle, as more levels of the part of {device.Model.Subsystems.NameOf(subsystem)} are "
                + "involved than can be held; ask for a looser tolerance, lower levels or a larger budget"
        );
}
