using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Expansion;

/// <summary>
/// The normal modes at a minimum, from C v = μ K v with vᵀ K v = 1 and f = 1 / (2π √μ). The coordinates leave out each
/// inductive piece's free motion, so K is positive definite, and massless directions are simply μ = 0. Their number comes
/// from the graph, never from a threshold.
/// </summary>
internal sealed class NormalModes : IOracle
{
    private readonly LocalModel model;
    private readonly int[] number;
    private readonly Coordinates coordinates;
    private readonly OrderedDictionary<Request, Term> requests = [];
    private readonly Dictionary<int, Term[]> shapes = [];

    /// <summary>A derivative of a mode's μ, or of one coordinate of its vector.</summary>
    private readonly record struct Request(int Mode, int? Coordinate, Orders Orders);

    public NormalModes(LocalModel model)
    {
        this.model = model;
        number = model.Network.InductiveGraph(model.Netlist.Port?.To ?? 0).NumberFreeNodes();
        coordinates = Coordinates.OfNodes(model.Network, number);
        if (coordinates.Count > Limits.ModeNodes) throw new InputException($"normal modes are limited to circuits of {Limits.ModeNodes} nodes");
        Count = CountIn(model.Netlist);
    }

    public int Count { get; }
    public IReadOnlyList<Term> Symbols => [.. requests.Values];
    public bool NeedsState => true;

    /// <summary>The directions with mass, less those of them that have no stiffness.</summary>
    public static int CountIn(Netlist netlist)
    {
        var inductive = netlist.Network.InductiveGraph();
        int massive = netlist.Network.Nodes - new Graph(netlist.Network.Nodes, [.. netlist.Capacitors.Select(c => (c.From, c.To))]).Roots.Count;
        var pieces = new Graph(inductive.Roots.Count, [.. netlist.Capacitors.Select(c => (inductive.Piece[c.From], inductive.Piece[c.To]))]);
        return massive - (pieces.Nodes - pieces.Roots.Count);
    }

    /// <summary>Modes are numbered from 0 here.</summary>
    public Term Frequency(int mode) => 1 / (Math.Tau * Term.Sqrt(Ask(new(mode, null, Orders.None))));

    /// <summary>Each branch's zero-point phase in a mode: the vector times √(f/2).</summary>
    public Term[] Shape(int mode) => shapes.TryGetValue(mode, out var known) ? known
        : shapes[mode] = coordinates.Shifts(Maths.Fill(coordinates.Count, i => Ask(new(mode, i, Orders.None)))).Map(shift => shift * Term.Sqrt(Frequency(mode) / 2));

    private Term Ask(Request request) => requests.TryGetValue(request, out var known) ? known
        : requests[request] = model.Outside((parameter, order) => Ask(request with { Orders = request.Orders.Plus(parameter, order) }));

    /// <summary>The lower triangle of K, or of C with the pieces' free motions eliminated.</summary>
    private Dictionary<(int Row, int Column), Term> Matrix(bool capacitance)
    {
        var entries = new Dictionary<(int Row, int Column), Term>();
        if (!capacitance)
        {
            for (int b = 0; b < model.Curvatures.Length; b++) Stamp(coordinates.Row(b), coordinates.Row(b), model.Curvatures[b]);
            foreach (var (a, b, stiffness) in model.Network.Couplings)
            {
                Stamp(coordinates.Row(a), coordinates.Row(b), stiffness);
                Stamp(coordinates.Row(b), coordinates.Row(a), stiffness);
            }
            return entries;
        }

        var graph = model.Network.InductiveGraph();
        var capacitors = model.Netlist.Capacitors;
        int[] offset = new Graph(graph.Roots.Count, [.. capacitors.Select(c => (graph.Piece[c.From], graph.Piece[c.To]))]).NumberFreeNodes();
        foreach (var (from, to, value, _, _) in capacitors)
        {
            (int Index, double)[] own = [(number[from], 1), (number[to], -1)];
            (int Index, double)[] rigid = graph.Piece[from] == graph.Piece[to] ? [] : [(offset[graph.Piece[from]], 1), (offset[graph.Piece[to]], -1)];
            (int, double)[] row = [.. own.Where(term => term.Index >= 0), .. rigid.Where(term => term.Index >= 0).Select(term => term with { Index = coordinates.Count + term.Index })];
            Stamp(row, row, value);
        }
        for (int last = coordinates.Count + offset.Max(); last >= coordinates.Count; last--)
        {
            entries.Remove((last, last), out var pivot);
            var links = entries.Where(entry => entry.Key.Row == last).ToList();
            foreach (var (at, value) in links)
            {
                entries.Remove(at);
                foreach (var other in links) Stamp([(at.Column, 1)], [(other.Key.Column, 1)], -value * other.Value / pivot);
            }
        }
        return entries;

        void Stamp((int, double)[] left, (int, double)[] right, Term value)
        {
            foreach (var (i, first) in left)
                foreach (var (j, second) in right)
                    if (j <= i) entries[(i, j)] = entries.GetValueOrDefault((i, j)) + first * second * value;
        }
    }

    public Func<Func<Point, double[]>> Prepare(Compile compile, IReadOnlyList<Term> state)
    {
        var orders = requests.Keys.SelectMany(request => request.Orders.Splits()).Select(split => split.First).Distinct().ToList();
        var entries = (
            from capacitance in new[] { true, false }
            from entry in Matrix(capacitance)
            from order in orders
            select (Key: (capacitance, order), entry.Key.Row, entry.Key.Column, Term: model.Coefficient(entry.Value, order))).ToList();
        var kernel = compile([.. entries.Select(entry => entry.Term)], state);
        var layout = entries.Select((entry, output) => (entry.Key, entry.Row, entry.Column, output)).ToLookup(entry => entry.Key);
        int n = coordinates.Count;
        return () =>
        {
            var machine = new Machine(kernel, 1);
            var values = new double[entries.Count];
            return point =>
            {
                machine.Run([.. point.Inputs, .. point.State], values);
                return Answer(Full(true), Full(false), Apply, stable: point.State[^1] + point.State[^2] == 0, point.Warn);
            };

            double[] Full(bool capacitance)
            {
                var matrix = new double[n * n];
                foreach (var (_, i, j, output) in layout[(capacitance, Orders.None)]) matrix[i * n + j] = matrix[j * n + i] = values[output];
                return matrix;
            }

            double[] Apply(bool capacitance, Orders order, double[] x)
            {
                var y = new double[n];
                foreach (var (_, i, j, output) in layout[(capacitance, order)])
                {
                    y[i] += values[output] * x[j];
                    if (i != j) y[j] += values[output] * x[i];
                }
                return y;
            }
        };
    }

    private double[] Answer(double[] capacitance, double[] stiffness, Func<bool, Orders, double[], double[]> apply, bool stable, Action<string> warn)
    {
        int n = coordinates.Count;
        Dense.Scale(capacitance, -1);
        var (values, vectors) = stable ? SymmetricEigen.Generalised(capacitance, stiffness, n, n) : ([], []);
        if (values.Length < n) return [.. requests.Select(_ => double.NaN)];
        values = Maths.Fill(n, k => k < Count ? -values[k] : 0);
        var series = new Dictionary<int, Perturbation>();
        return [.. requests.Keys.Select(request =>
        {
            if (values[request.Mode] < 1e-11 * values[0])
            {
                warn($"mode {request.Mode + 1} is over 300,000 times faster than the lowest, too fast to compute; a tiny capacitance makes it");
                return double.NaN;
            }
            var mode = series.TryGetValue(request.Mode, out var known) ? known : series[request.Mode] = Expand(request.Mode);
            if (request.Coordinate is not null && Enumerable.Range(0, Count).Any(k => k != request.Mode && Same(k, request.Mode)))
                warn("some modes are degenerate: any mixture of them is a mode too, and their participations and couplings depend on the choice");
            return request.Coordinate is { } i ? mode.VectorDerivative(request.Orders, i) : mode.ValueDerivative(request.Orders);
        })];

        bool Same(int a, int b) => Math.Abs(values[a] - values[b]) <= 1e-10 * values[b] + 1e-14 * values[0];

        Perturbation Expand(int mode)
        {
            // The port's phase rises with a mode; failing that, its first large coordinate does.
            double[] v = vectors[mode];
            double largest = Dense.Largest(v), atPort = model.Netlist.Port is var (from, _) && number[from] >= 0 ? v[number[from]] : 0;
            if ((Math.Abs(atPort) > 1e-6 * largest ? atPort : Array.Find(v, x => Math.Abs(x) > 0.5 * largest)) < 0) Dense.Scale(v, -1);
            return new(values[mode], v, [.. vectors.Where((_, k) => k != mode && Same(k, mode))], (o, x) => apply(true, o, x), (o, x) => apply(false, o, x), rest =>
            {
                var change = new double[n];
                for (int k = 0; k < n; k++)
                    if (!Same(k, mode)) Dense.AddScaled(change, Dense.Dot(vectors[k], rest) / (values[k] - values[mode]), vectors[k]);
                return change;
            });
        }
    }
}
