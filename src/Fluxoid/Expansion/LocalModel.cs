using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>Gives the branches' shifts at one order of a series, from their currents' remainders.</summary>
internal delegate Term[] SolveOrder(Series series, int order, Term[] remainders);

/// <summary>
/// A circuit about any one of its equilibria, whose phases are symbols. Expansions are series along paths on which
/// Kirchhoff's laws keep holding: the port's phase moves, or a parameter does.
/// </summary>
internal sealed class LocalModel
{
    private readonly Dictionary<int, Series> alongParameter = [];
    private readonly Dictionary<Term, Func<int, int, Term>> outside = [];
    private readonly Dictionary<int, Term[]> branchDerivatives = [];

    /// <param name="tape">The tape of the netlist's terms.</param>
    /// <param name="netlist">The circuit.</param>
    /// <param name="tangents">Symbols, of value 0, that are added to the parameters to be differentiated by.</param>
    /// <param name="copies">Copies that are alike get one phase, so that they cost one element.</param>
    public LocalModel(Tape tape, Netlist netlist, Term[] tangents, Copies copies)
    {
        Tape = tape;
        Netlist = netlist;
        Tangents = tangents;
        IsDegenerate = new(tape.Symbol());
        IsSaddle = new(tape.Symbol());

        var firstOfFamily = new Dictionary<int, int>();
        int[] families = Network.Wiring.Families;
        Representative = Arrays.Fill(families.Length, b =>
            copies == Copies.Separate || firstOfFamily.TryAdd(families[b], b) ? b : firstOfFamily[families[b]]
        );
        Phases = new Term[Representative.Length];
        for (int b = 0; b < Phases.Length; b++)
            Phases[b] = Representative[b] == b ? tape.Symbol() : Phases[Representative[b]];
        Currents = Network.Currents(Phases);
        Curvatures = Network.Curvatures(Phases);
    }

    public Tape Tape { get; }
    public Netlist Netlist { get; }
    public Network<Term> Network => Netlist.Network;
    public Term[] Tangents { get; }

    /// <summary>For each branch, the one whose phase it has.</summary>
    public int[] Representative { get; }

    public Term[] Phases { get; }
    public Term[] Currents { get; }
    public Term[] Curvatures { get; }

    /// <summary>Whether the state has a flat direction.</summary>
    public Mask IsDegenerate { get; }

    /// <summary>Whether it has a downhill one.</summary>
    public Mask IsSaddle { get; }

    /// <summary>The static response with every node free.</summary>
    public Kirchhoff Free => field ??= new(Springs, null);

    /// <summary>The branches, linearised.</summary>
    public SpringNetwork Springs =>
        field ??= new(
            Network.Wiring.Nodes,
            Network.Wiring.Ends,
            Arrays.Fill(Phases.Length, SpringOf),
            Network.Wiring.Coupled,
            Network.Couplings
        );

    /// <summary>
    /// Whether its oscillations need <see cref="Waves"/>, as springs and capacitors do not describe them.
    /// </summary>
    public bool HasWaves => AsWaves || Netlist.Lines.Length > 0 || Netlist.IsDamped;

    /// <summary>Asks for <see cref="Waves"/> where springs and capacitors would do.</summary>
    public bool AsWaves { get; init; }

    /// <summary>
    /// Whether a Kerr eliminates D(f) on the tape. D(f) is not definite and the order is fixed, so a pivot can vanish
    /// though the Kerr has a value, as round element values often make it.
    /// </summary>
    public bool EliminatesDynamically { get; set; }

    public WaveModel Waves => field ??= new(this);

    public Term Energy => Term.Sum(Network.StoredEnergies(Phases));

    public BranchTaylor<Term> Taylor => field ??= new(BranchDerivatives, PerBranch);

    private Series AlongOwnPhases => field ??= AlongAll(Tape, [.. Phases]);

    /// <summary>The branches and then the capacitors, with the stiffness D(f) = K - (2πf)² C.</summary>
    public SpringNetwork SpringsAt(Term squaredFrequency)
    {
        Term factor = -(Math.Tau * Math.Tau) * squaredFrequency;
        return Springs with
        {
            Ends = [.. Springs.Ends, .. Netlist.Capacitances.Ends],
            Springs =
            [
                .. Springs.Springs,
                .. Netlist.Capacitances.Values.Select(capacitance => new Spring(factor * capacitance)),
            ],
        };
    }

    /// <summary>
    /// Marks a symbol as a value found outside the tape, with the rule that gives its derivatives by (parameter,
    /// order).
    /// </summary>
    public void Declare(Term symbol, Func<int, int, Term> derivative) => outside[symbol] = derivative;

    public bool IsOutside(IEnumerable<Term> symbols) => symbols.Any(outside.ContainsKey);

    /// <summary>A new such symbol.</summary>
    public Term Outside(Func<int, int, Term> derivative)
    {
        var symbol = Tape.Symbol();
        Declare(symbol, derivative);
        return symbol;
    }

    /// <summary>
    /// The path on which a parameter moves and the equilibrium follows. At a degenerate state it does not exist.
    /// </summary>
    public Series Along(int parameter)
    {
        if (!alongParameter.ContainsKey(parameter))
            alongParameter[parameter] = Follow(Moving(parameter), Relax);
        return alongParameter[parameter];

        Term[] Relax(Series series, int order, Term[] remainders) =>
            Free.Solve(remainders, 0).Shifts.Map(shift => IsDegenerate.Choose(double.NaN, shift));
    }

    /// <summary>Whether a parameter enters a term, or the equilibrium.</summary>
    public bool CanFeel(Term term, int parameter) =>
        Tape.SymbolsIn([term, .. Currents, .. Network.Branches.Select(branch => branch.Flux)])
            .Any(symbol => symbol == Tangents[parameter] || outside.ContainsKey(symbol));

    /// <summary>The symbols' Taylor coefficients as one parameter rises.</summary>
    public Func<Term, int, Term> Moving(int parameter) =>
        (symbol, order) =>
        {
            if (symbol == Tangents[parameter])
                return order == 1 ? 1 : 0;
            return outside.TryGetValue(symbol, out var derivative)
                ? derivative(parameter, order) / Maths.Factorial(order)
                : 0;
        };

    /// <summary>A mixed Taylor coefficient along the equilibrium.</summary>
    public Term Coefficient(Term term, Orders orders) =>
        orders.Each.Aggregate(term, (inner, each) => Along(each.Parameter).Coefficient(inner, each.Order));

    /// <summary>
    /// The series in which the phases obey Kirchhoff's laws. At order m a branch's current is k x[m] plus a remainder
    /// of lower orders, and x[m] is the shift across its nodes plus its flux's coefficient.
    /// </summary>
    public Series Follow(Func<Term, int, Term> path, SolveOrder solve)
    {
        var series = new Series(Tape, path);
        return series.Constrain(Phases, order =>
        {
            var fluxes = Network.Branches.Map(branch => series.Coefficient(branch.Flux, order));
            var remainders = Respond(fluxes, Currents.Map(current => series.Coefficient(current, order)));
            return [.. solve(series, order, remainders).Zip(fluxes, (shift, flux) => shift + flux)];
        });
    }

    /// <summary>The currents k δ + r, mutuals included.</summary>
    public Term[] Respond(Term[] shifts, Term[] remainders) =>
        Network.AddInduced(Arrays.Fill(shifts.Length, b => remainders[b] + Curvatures[b] * shifts[b]), shifts);

    /// <summary>The n-th derivative of each branch's own potential, for n from 2.</summary>
    public Term[] BranchDerivatives(int n)
    {
        if (!branchDerivatives.ContainsKey(n))
            branchDerivatives[n] = PerBranch(b => BranchDerivative(b, n));
        return branchDerivatives[n];
    }

    /// <summary>A term for each branch that is the same for copies, and so is made once for them all.</summary>
    public Term[] PerBranch(Func<int, Term> make)
    {
        var terms = new Term[Representative.Length];
        for (int b = 0; b < terms.Length; b++)
            terms[b] = Representative[b] == b ? make(b) : terms[Representative[b]];
        return terms;
    }

    /// <summary>The sum of such a term over all the branches.</summary>
    public Term Total(Func<int, Term> make) => Term.Sum(PerBranch(make));

    public Term AtMinimum(Term value) => IsSaddle.Choose(double.NaN, value);

    /// <summary>A sinusoid's derivatives repeat its current and its curvature, which saves expanding it.</summary>
    private Term BranchDerivative(int branch, int n)
    {
        if (!Network.Branches[branch].Law.IsSinusoidal)
            return AlongOwnPhases.Derivative(Curvatures[branch], n - 2);
        Term size = n % 2 == 0 ? Curvatures[branch] : Currents[branch];
        return n % 4 is 1 or 2 ? size : -size;
    }

    private static Series AlongAll(Tape tape, HashSet<Term> symbols) =>
        new(tape, (symbol, order) => order == 1 && symbols.Contains(symbol) ? 1 : 0);

    private Spring SpringOf(int branch)
    {
        var law = Network.Branches[branch].Law;
        return new(Curvatures[branch], CanVanish: !law.IsConvex, law.IsSinusoidal ? law.Strength : (Term?)null);
    }
}
