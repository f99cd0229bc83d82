using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>
/// A circuit about any one of its equilibria, whose phases are symbols. Expansions are series along paths on which
/// Kirchhoff's laws keep holding: the port's phase moves, or a parameter does.
/// </summary>
internal sealed class LocalModel
{
    private readonly Dictionary<int, Series> alongParameter = [];
    private readonly Dictionary<Term, Func<int, int, Term>> outside = [];
    private Kirchhoff? free;

    /// <param name="tape">The tape of the netlist's terms.</param>
    /// <param name="netlist">The circuit.</param>
    /// <param name="tangents">Symbols, of value 0, that are added to the parameters to be differentiated by.</param>
    /// <param name="shareCopies">Gives copies one phase, so that they cost one element; only for states in which they are alike.</param>
    public LocalModel(Tape tape, Netlist netlist, Term[] tangents, bool shareCopies)
    {
        (Tape, Netlist, Tangents, IsDegenerate, IsSaddle) = (tape, netlist, tangents, tape.Symbol(), tape.Symbol());
        var first = new Dictionary<int, int>();
        Representative = Maths.Fill(Network.Branches.Length, b => !shareCopies || first.TryAdd(netlist.Families[b], b) ? b : first[netlist.Families[b]]);
        Phases = new Term[Representative.Length];
        for (int b = 0; b < Phases.Length; b++) Phases[b] = Representative[b] == b ? tape.Symbol() : Phases[Representative[b]];
        (Currents, Curvatures) = (Network.Currents(Phases), Network.Curvatures(Phases));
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

    /// <summary>Symbols that are 1 at a state with a flat or a downhill direction, else 0.</summary>
    public Term IsDegenerate { get; }

    public Term IsSaddle { get; }

    /// <summary>The linear response with every node free.</summary>
    public Kirchhoff Free => free ??= Kirchhoff.Of(Network, Curvatures, null);

    public Term Energy => Term.Sum(Network.Energies(Phases));

    /// <summary>A symbol for a value found outside the tape, with the rule that gives its derivatives by (parameter, order).</summary>
    public Term Outside(Func<int, int, Term> derivative)
    {
        var symbol = Tape.Symbol();
        outside[symbol] = derivative;
        return symbol;
    }

    /// <summary>The path on which a parameter moves and the equilibrium follows. At a degenerate state it does not exist.</summary>
    public Series Along(int parameter) => alongParameter.TryGetValue(parameter, out var known) ? known
        : alongParameter[parameter] = Follow(Moving(parameter), (_, _, remainders) => Free.Solve(remainders, 0).Shifts.Map(shift => Term.Select(IsDegenerate, double.NaN, shift)));

    public Func<Term, int, Term> Moving(int parameter) => (symbol, order) =>
        symbol == Tangents[parameter] ? (order == 1 ? 1 : 0)
        : outside.TryGetValue(symbol, out var derivative) ? derivative(parameter, order) / Maths.Factorial(order) : 0;

    /// <summary>A mixed Taylor coefficient along the equilibrium.</summary>
    public Term Coefficient(Term term, Orders orders) => orders.Each.Aggregate(term, (inner, each) => Along(each.Parameter).Coefficient(inner, each.Order));

    /// <summary>
    /// The series in which the phases obey Kirchhoff's laws. At order m a branch's current is k x[m] plus a remainder of
    /// lower orders, and x[m] is the shift across its nodes plus its flux's coefficient. The solver gives the shifts from the remainders.
    /// </summary>
    public Series Follow(Func<Term, int, Term> path, Func<Series, int, Term[], Term[]> solve)
    {
        var series = new Series(Tape, path);
        return series.Constrain(Phases, order =>
        {
            var fluxes = Network.Branches.Map(branch => series.Coefficient(branch.Flux, order));
            var remainders = Kirchhoff.Respond(Curvatures, Network.Couplings, fluxes, Currents.Map(current => series.Coefficient(current, order)));
            return [.. solve(series, order, remainders).Zip(fluxes, (shift, flux) => shift + flux)];
        });
    }

    /// <summary>The n-th derivative of a branch's own potential, for n from 2.</summary>
    public Term BranchDerivative(int branch, int n) => Series.Along(Tape, Phases[branch]).Derivative(Curvatures[branch], n - 2);

    public Term AtMinimum(Term value) => Term.Select(IsSaddle, double.NaN, value);
}
