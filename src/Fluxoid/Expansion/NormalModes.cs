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
internal sealed class NormalModes : IEigenSource
{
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
        if (coordinates.Count > Limits.ModeNodes)
            throw new InputException($"normal modes are limited to circuits of {Limits.ModeNodes} nodes");
    }

    public IReadOnlyList<Term> Symbols => [.. requests.Values];
    public bool NeedsState => true;

    public Term Frequency(int mode) => 1 / (Math.Tau * Term.Sqrt(Ask(new(mode, null, Orders.None))));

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

    /// <summary>An estimate of an error. Nothing differentiates it.</summary>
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
        var capacitance = Lay(capacitances.Reduced(Coordinates.OfNodes(capacitances.Ends, number, [])));
        var stiffness = Lay(coordinates.Entries(model.Curvatures, model.Network.Couplings));

        bool estimates = requests.Keys.Any(request => request is not ModeRequest.Series);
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
            return new(coordinates.Count, [.. entries.Keys], firstOutputs);
        }
    }

    private Term Ask(ModeRequest.Series request)
    {
        if (!requests.ContainsKey(request))
            requests[request] = model.Outside(
                (parameter, order) => Ask(request with { Orders = request.Orders.Plus(parameter, order) })
            );
        return requests[request];
    }
}
