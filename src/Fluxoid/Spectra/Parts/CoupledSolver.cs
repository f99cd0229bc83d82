namespace Fluxoid.Spectra;

/// <summary>
/// Diagonalises coupled subsystems in the products of their bare levels that matter. A product α outside the basis
/// shifts a state by |⟨α|H|ψ⟩|² / (E - E_α). Those with the largest shifts are taken in, until all that are left add up
/// to less than the allowed error; they are then kept as a correction. Unlike a cutoff in energy, this loses no fast
/// part, and does not fill up with the levels of a slow one.
/// </summary>
internal sealed class CoupledSolver
{
    /// <summary>An element is dropped if it moves a level by less than this share of the allowed error.</summary>
    private const double NegligibleShare = 2e-3;

    /// <summary>
    /// If a product's weight is this many times what was assumed for dropping, the round is repeated.
    /// </summary>
    private const double WeightSurprise = 30;

    /// <summary>
    /// The couplings can reorder levels, so those within this many times their largest shift of the top one are
    /// followed too. Such a level need only be located to this share of its distance from the top one.
    /// </summary>
    private const double ShiftMargin = 2;
    private const double SpareShare = 0.03;

    /// <summary>
    /// A Ritz value is off by about residual² / gap, and no gap that matters is taken to be below this share of the
    /// height.
    /// </summary>
    private const double LeastGapShare = 1e-4;

    /// <summary>
    /// The default budget: elements, about 400 MB with their products; operations, about ten seconds.
    /// </summary>
    private const double MostElements = 6e6;
    private const double MostWork = 2e10;
    private const int MostRounds = 60;

    /// <summary>
    /// Levels closer than this share of their energy are degenerate, as far as the eigensolver can tell.
    /// </summary>
    private const double SameShare = 1e-9;

    private readonly ProductTerm[][] terms;
    private readonly List<Orders> orders;
    private readonly CoupledGoal goal;
    private readonly List<double> weights = [];
    private readonly List<int> lowestProducts = [];
    private readonly int[] namedProducts;
    private DressedState[] lowest = [];
    private DressedState[][] named;
    private SparseHermitian? matrix;
    private double work;

    /// <param name="parts">The subsystems.</param>
    /// <param name="terms">For each Taylor order, the Hamiltonian's terms beside the bare levels.</param>
    /// <param name="orders">Those orders.</param>
    /// <param name="goal">What is wanted.</param>
    public CoupledSolver(BareStates[] parts, ProductTerm[][] terms, List<Orders> orders, CoupledGoal goal)
    {
        this.terms = terms;
        this.orders = orders;
        this.goal = goal;
        Space = new(parts);
        FollowLowest(margin: 0);
        namedProducts = goal.Products.Map(product => product is null ? -1 : Seed(product));
        named = namedProducts.Map<int, DressedState[]>(_ => []);
        Height = namedProducts.Append(lowestProducts[goal.Levels - 1]).Max(BareHeight);
        Settle();
    }

    public ProductSpace Space { get; }
    public ProductTerm[] Couplings => terms[0];

    /// <summary>The highest wanted state's height above the ground level.</summary>
    public double Height { get; private set; }

    /// <summary>The wanted levels, and then any that lie close above them.</summary>
    public DressedState[] Lowest => lowest;

    /// <summary>The equations of the wanted states, and of any Taylor coefficients of them that must be good.</summary>
    public List<StateEquation> Equations { get; } = [];

    private Amplitudes Amplitudes => Space.Amplitudes;
    private double Allowed => goal.Allowed(Height);

    /// <summary>One of the goal's states.</summary>
    public DressedState State(int number) =>
        namedProducts[number] < 0 ? lowest[goal.Device.States[number].Level!.Value] : named[number][0];

    /// <summary>A named state's weight on its own product.</summary>
    public double ShareOf(int number) => Amplitudes.Weight(State(number).Vector, namedProducts[number]);

    /// <summary>The product on which a state has most weight.</summary>
    public int MainProduct(DressedState state) =>
        Enumerable.Range(0, Space.Count).MaxBy(product => Amplitudes.Weight(state.Vector, product));

    /// <summary>A derivative of one of the goal's states' energies.</summary>
    public double Energy(int state, Orders by) =>
        by.IsNone ? State(state).Energy : SeriesOf(State(state)).ValueDerivative(by);

    /// <summary>
    /// A Taylor coefficient of an operator's element from a state of any solution to one of this, by Leibniz's rule.
    /// The operator is given by the number of each order.
    /// </summary>
    public System.Numerics.Complex Element(
        int left,
        Func<int, ProductTerm[]> op,
        CoupledSolver ket,
        int right,
        Orders by
    )
    {
        System.Numerics.Complex sum = 0;
        foreach (var (ofLeft, rest) in by.Splits())
        {
            foreach (var (ofOperator, ofRight) in rest.Splits())
            {
                var image = Space.Apply(op(orders.IndexOf(ofOperator)), ket.Space, ket.Vector(right, ofRight));
                sum += Space.Overlap(Vector(left, ofLeft), image);
            }
        }
        return sum;
    }

    private double[] Vector(int state, Orders by) =>
        by.IsNone ? State(state).Vector : SeriesOf(State(state)).Vector(by);

    private Perturbation SeriesOf(DressedState state)
    {
        if (state.Series is not null)
            return state.Series;
        List<double[]> outside = [.. Amplitudes.Span(state.Vector)];
        foreach (var other in lowest.Concat(named.SelectMany(rivals => rivals)).Where(IsDegenerate))
        {
            // A named state may be this one again, found by another way.
            double[] rest = Dense.ProjectOut([.. other.Vector], outside);
            double length = Dense.Norm(rest);
            if (length > 0.5)
                outside.AddRange(Amplitudes.Span(rest.Map(amplitude => amplitude / length)));
        }
        var inside = matrix!;
        return state.Series = new(
            state.Value,
            state.Vector,
            outside[1..],
            (order, x) => Space.Apply(terms[orders.IndexOf(order)], x),
            null,
            rest => inside.Resolve(state.Value, rest, outside)
        );

        bool IsDegenerate(DressedState other) =>
            other != state
            && Math.Abs(other.Energy - state.Energy)
                <= Math.Max(SameShare * Math.Abs(state.Value), 2 * Math.Min(other.Error, state.Error));
    }

    private static NoAnswerException Unsettled(string why) =>
        new(
            $"the parts' levels did not settle: {why}, as the parts are too many or too strongly coupled; ask for a "
                + "looser tolerance, lower levels or a larger budget"
        );

    private double BareHeight(int product) => product < 0 ? 0 : Space.Energies[product] - Space.Energies[0];

    private int Seed(ReadOnlySpan<short> levels)
    {
        int product = Space.Add(levels);
        if (product == weights.Count)
            weights.Add(1);
        weights[product] = 1;
        return product;
    }

    /// <summary>Follows every product up to a margin above the top wanted one. False if it did already.</summary>
    private bool FollowLowest(double margin)
    {
        int before = lowestProducts.Count;
        double ceiling = double.PositiveInfinity;
        foreach (var (rank, (levels, energy)) in ProductSpace.Rising(Space.Parts.Map(part => part.Energies)).Index())
        {
            if (rank == goal.Levels - 1)
                ceiling = energy + margin + SameShare * Math.Abs(energy);
            if (energy > ceiling)
                break;
            if (rank >= goal.Levels + 2 * Limits.Levels)
                throw Unsettled("too many levels lie close together");
            if (rank >= before)
                lowestProducts.Add(Seed(levels));
        }
        return lowestProducts.Count > before;
    }

    private void Settle()
    {
        for (int round = 0; round < MostRounds; round++)
        {
            var fringe = new Fringe(Space, Couplings, weights, NegligibleShare * Allowed, RefuseLarge);
            matrix = fringe.Inside;
            Diagonalise();

            var selection = new Selection(fringe, Amplitudes, Height, Allowed);
            Equations.Clear();
            Equations.AddRange(Wanted().Select(state => new StateEquation(state, state.Vector, [])));
            Equations.ForEach(equation => selection.Weigh(equation, Allowed));
            foreach (var spare in lowest.Except(Wanted()))
                selection.Weigh(new(spare, spare.Vector, []), AllowedFor(spare.Value));
            if (selection.IsEnough)
                Expand(selection);

            bool isSettled = selection.IsEnough && !IsSurprised(selection.Weights);
            work += matrix.Work;
            if (work > MostWork * goal.Budget)
                throw Unsettled("the work budget ran out");
            double[] used = [.. weights];
            weights.Clear();
            weights.AddRange(selection.Weights.Zip(used, (now, before) => Math.Max(now, before / WeightSurprise)));
            if (!isSettled)
                weights.AddRange(selection.Admit());
            if (!FollowLowest(ShiftMargin * LargestShift()) && isSettled)
                return;
        }
        throw Unsettled("the basis kept growing");
    }

    /// <summary>The goal's states and their rivals.</summary>
    private IEnumerable<DressedState> Wanted() => lowest.Take(goal.Levels).Concat(named.SelectMany(rivals => rivals));

    private double AllowedFor(double value) => Math.Max(Allowed, SpareShare * (value - lowest[goal.Levels - 1].Value));

    private void RefuseLarge(int elements)
    {
        if (elements > MostElements * goal.Budget)
            throw Unsettled("the basis outgrew memory");
    }

    private void Diagonalise()
    {
        double[][] guesses = Arrays.Fill(lowestProducts.Count, k =>
            k < lowest.Length ? Padded(lowest[k]) : Amplitudes.Unit(Space.Count, lowestProducts[k])
        );
        double[] residuals = Arrays.Fill(guesses.Length, k =>
            ResidualFor(k < goal.Levels || k >= lowest.Length ? Allowed : AllowedFor(lowest[k].Value))
        );
        lowest = StatesOf(matrix!.Lowest(guesses, k => residuals[k]));
        named = Arrays.Fill(named.Length, s =>
            namedProducts[s] < 0
                ? []
                : StatesOf(new Homing(matrix, namedProducts[s], ResidualFor(Allowed)).Solve(named[s].Map(Padded)))
        );
        Height = Wanted().Max(state => state.Value) - lowest[0].Value;

        static DressedState[] StatesOf(Eigenpairs? pairs) =>
            pairs is null
                ? throw Unsettled("the eigensolver stalled")
                : [.. pairs.Values.Zip(pairs.Vectors, (value, vector) => new DressedState(value, vector))];
    }

    private double ResidualFor(double allowed) =>
        goal.Device.PreciseVectors ? allowed : Math.Max(allowed, Math.Sqrt(allowed * LeastGapShare * Height));

    private double[] Padded(DressedState state) => [.. state.Vector, .. new double[matrix!.Size - state.Vector.Length]];

    private void Expand(Selection selection)
    {
        foreach (var state in Enumerable.Range(0, namedProducts.Length).Select(State))
        {
            foreach (var order in goal.Device.Expanded)
            {
                var series = SeriesOf(state);
                var pushes = order
                    .Splits()
                    .Where(split => !split.First.IsNone)
                    .Select(split => new Push(terms[orders.IndexOf(split.First)], series.Vector(split.Second)));
                var equation = new StateEquation(state, series.Vector(order), [.. pushes]);
                if (!double.IsFinite(Dense.Norm(equation.Vector)))
                    continue;
                Equations.Add(equation);
                selection.Weigh(equation, Allowed);
            }
        }
    }

    private bool IsSurprised(double[] now)
    {
        double least = NegligibleShare * Allowed / Height;
        return Couplings.Length > 0 && now.Zip(weights).Any(pair => pair.First > WeightSurprise * pair.Second + least);
    }

    private double LargestShift() =>
        lowest
            .Zip(lowestProducts)
            .Take(goal.Levels + 1)
            .Max(pair => Math.Abs(pair.First.Energy - Space.Energies[pair.Second]));
}

/// <summary>A device's goal, for one set of subsystems.</summary>
/// <param name="Device">The goal.</param>
/// <param name="Products">For each of its states that has a name, each subsystem's bare level.</param>
/// <param name="Allowed">The error allowed on each state, from the highest one's height.</param>
/// <param name="Budget">The work allowed, as a multiple of the default.</param>
internal sealed record CoupledGoal(DeviceGoal Device, short[]?[] Products, Func<double, double> Allowed, double Budget)
{
    public int Levels => Device.Levels;
}
