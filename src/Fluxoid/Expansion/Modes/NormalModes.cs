using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>What the tape asks of the mode solver.</summary>
internal abstract record ModeRequest
{
    /// <summary>A derivative of a mode's μ, or of one coordinate of its vector.</summary>
    public sealed record Series(int Mode, int? Coordinate, Orders Orders) : ModeRequest;

    /// <summary>The estimated error of two modes' cross-Kerr, or of a self-Kerr.</summary>
    public sealed record KerrError(int First, int Second) : ModeRequest;

    /// <summary>The share by which zero-point motion changes a mode's couplings.</summary>
    public sealed record CouplingError(int Mode) : ModeRequest;
}

/// <summary>
/// The normal modes at a minimum, from C v = μ K v with vᵀ K v = 1 and f = 1 / (2π √μ). The coordinates leave out each
/// inductive piece's free motion, so K is positive definite, and massless directions are simply μ = 0. Their number
/// comes from the graph, never from a threshold. Modes are numbered from 0 here.
/// </summary>
internal sealed class NormalModes : IModes, IEigenSource
{
    /// <summary>
    /// From this many nodes on, a few modes are found faster alone. An estimate of an error is better with all of them.
    /// </summary>
    private const int FewestSparseNodes = 100;
    private const int NodesPerSparseMode = 20;

    /// <summary>An estimate then takes this many modes beyond twice its own, to meet its nearest resonances.</summary>
    private const int ExtraModes = 6;

    private readonly LocalModel model;
    private readonly int[] number;
    private readonly Coordinates coordinates;
    private readonly OrderedDictionary<ModeRequest, Term> requests = [];
    private readonly Dictionary<int, ModeTerms> modes = [];

    public NormalModes(LocalModel model)
    {
        this.model = model;
        number = model.Network.Wiring.InductiveFrom(model.Netlist.Port?.To ?? 0).NumberFreeNodes();
        coordinates = model.Network.Wiring.OfNodes(number);
    }

    public IReadOnlyList<Term> Symbols => [.. requests.Values];
    public bool NeedsState => true;
    public Term Count => model.Netlist.Capacitances.Modes;

    public static T FrequencyOf<T>(T mu)
        where T : struct, IScalar<T> => 1 / (Math.Tau * T.Sqrt(mu));

    public Term Frequency(int mode) => FrequencyOf(Ask(new(mode, null, Orders.None)));

    public Term Linewidth(int mode) => ModeTerms.NoWidth(Frequency(mode));

    public Term[] Participations(int mode) => ModeCouplings.Participations(model, Mode(mode));

    /// <summary>A mode's zero-point phases are its vector times √(f/2).</summary>
    public ModeTerms Mode(int mode)
    {
        if (modes.TryGetValue(mode, out var known))
            return known;
        var shifts = coordinates.Shifts(Arrays.Fill(coordinates.Count, i => Ask(new(mode, i, Orders.None))));
        Term scale = Term.Sqrt(Frequency(mode) / 2);
        modes[mode] = new(Frequency(mode), shifts.Map(shift => shift * scale));
        return modes[mode];
    }

    public Term Estimate(ModeRequest request)
    {
        if (!requests.ContainsKey(request))
            requests[request] = model.Tape.Symbol();
        return requests[request];
    }

    public Func<IEigenSolver> Prepare(Compile compile, IReadOnlyList<Term> state)
    {
        var orders = Orders.UpTo(requests.Keys.OfType<ModeRequest.Series>().Select(request => request.Orders));
        var outputs = new List<Term>();
        var capacitances = model.Netlist.Capacitances;
        bool estimates = requests.Keys.Any(request => request is not ModeRequest.Series);
        int wanted = 1 + requests.Keys.OfType<ModeRequest.Series>().Max(request => request.Mode);
        bool isSparse =
            coordinates.Count > Limits.ModeNodes
            || (!estimates && coordinates.Count >= Math.Max(FewestSparseNodes, NodesPerSparseMode * wanted));

        var kept = Coordinates.OfNodes(capacitances.Ends, number, []);
        var masses = isSparse ? capacitances.WithFree(kept) : kept;
        var capacitance = Lay(isSparse ? masses.Entries(capacitances.Values, []) : capacitances.Reduced(kept));
        var stiffness = Lay(coordinates.Entries(model.Curvatures, model.Network.Couplings));
        int[] nonlinear = Arrays.Where(model.Phases.Length, b =>
            estimates && model.Network.Branches[b].Law.IsNonlinear
        );
        int firstDerivative = outputs.Count;
        foreach (int n in BranchTaylor<Term>.Orders)
            outputs.AddRange(nonlinear.Select(b => model.BranchDerivatives(n)[b]));

        var layout = new ModeLayout
        {
            Kernel = compile(outputs, state),
            Outputs = outputs.Count,
            Requests = [.. requests.Keys],
            Coordinates = coordinates,
            Modes = capacitances.Modes,
            Wanted = estimates ? 2 * wanted + ExtraModes : wanted,
            Pattern = isSparse
                ? new(masses.Count, capacitance.Positions.Concat(stiffness.Positions), Limits.Elimination)
                : null,
            PortCoordinate = model.Netlist.Port is { } port ? number[port.From] : -1,
            Capacitance = capacitance,
            Stiffness = stiffness,
            Nonlinear = nonlinear,
            FirstDerivative = firstDerivative,
        };
        return () => new ModeSolver(layout);

        MatrixSeries Lay(Dictionary<Position, Term> entries)
        {
            var firstOutputs = new Dictionary<Orders, int>();
            foreach (var order in orders)
            {
                firstOutputs[order] = outputs.Count;
                outputs.AddRange(entries.Values.Select(entry => model.Coefficient(entry, order)));
            }
            return new(masses.Count, [.. entries.Keys], firstOutputs);
        }
    }

    private Term Ask(ModeRequest.Series request)
    {
        if (coordinates.Count > Limits.ModeNodes && request.Mode >= Limits.LowModes)
            throw new InputException(
                $"a circuit of over {Limits.ModeNodes} nodes is limited to its lowest {Limits.LowModes} modes"
            );
        if (!requests.ContainsKey(request))
            requests[request] = model.Outside(
                (parameter, order) => Ask(request with { Orders = request.Orders.Plus(parameter, order) })
            );
        return requests[request];
    }
}
