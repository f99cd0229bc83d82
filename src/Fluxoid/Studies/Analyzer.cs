using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expansion;
using Fluxoid.Expressions;
using Fluxoid.Formats;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>One analysis: the equilibria, their quantities and barriers, and the warnings that go with them.</summary>
internal sealed class Analyzer
{
    // Here a transmon's Kerr from the expansion is off by about a tenth.
    private const double LargestTrustedSpread = 0.4;
    private const int MostLoopCurrents = 3, MostBarrierWork = 200_000;

    private readonly Circuit circuit;
    private readonly AnalysisOptions options;
    private readonly RunOptions run;
    private readonly Netlist netlist;
    private readonly Network<Real> network;
    private readonly List<Block> blocks;
    private readonly CircuitSolver solver;
    private readonly List<string> warnings = [];

    public Analyzer(Circuit circuit, AnalysisOptions options, RunOptions run)
    {
        (this.circuit, this.options, this.run, netlist) = (circuit, options, run, circuit.Netlist);
        if (options.MaxIndex < 0) throw new InputException("the highest index cannot be negative");
        network = netlist.Network.Map<Real>(term => term.Value);
        blocks = Block.Split(netlist);
        solver = new(blocks, netlist.Families);
    }

    public static string[] Defaults(Netlist netlist) =>
        HasOscillator(netlist) ? ["f", "g3", "g4", "kerr", "phi_zpf"]
        : HasJoinedPort(netlist) ? ["u2", "u3", "u4", "inductance"]
        : NormalModes.CountIn(netlist) is > 0 and var modes && netlist.Network.Nodes <= 200 ? [.. Enumerable.Range(1, Math.Min(modes, 4)).Select(k => $"mode({k})")]
        : ["energy"];

    private static bool HasJoinedPort(Netlist netlist) => netlist.Port is var (from, to) && netlist.Network.InductiveGraph().Piece is var piece && piece[from] == piece[to];

    public static bool HasOscillator(Netlist netlist) => netlist.Capacitors.Count > 0 && HasJoinedPort(netlist);

    public Analysis Run()
    {
        var loops = DescribeLoops();
        var asked = Plan.Parse(options.Quantities ??
        [
            .. loops.Count > MostLoopCurrents ? [] : loops.Where(loop => loop.FreeElement.Split('.', '[', ']').All(part => part is "" || Parser.IsName("_" + part)) && Parser.IsName(loop.FreeElement[..1]))
                .Select(loop => $"current({loop.FreeElement})"),
            .. circuit.DefaultQuantities.Except(["energy"]),
        ]);
        bool expands = HasOscillator(netlist) && asked.Any(formula => formula.Names.Any(word => word is "f" or "kerr" or "phi_zpf" or ['g', >= '0' and <= '9', ..]));
        var model = new Model(circuit.Request(expands ? [.. asked, Formula.Parse("junction_zpf")] : asked));
        warnings.AddRange(model.Warnings);

        var quest = new Quest(options.MaxIndex, false, run.Budget, run.Cancellation);
        var solved = solver.SolveBlocks(network, quest);
        var (states, complete) = solver.Combine(solved, quest);
        var rows = new Evaluator(model, warnings.Add).Evaluate([], network, states, solver.CountMinima(solved), run);
        var passes = (options.Barriers ? FindPasses(states, complete, quest) : []).ToLookup(pass => pass.From);
        Warn(states, complete, rows, asked, expands);
        return new()
        {
            Complete = complete,
            Loops = loops,
            Quantities = [.. asked.Zip(model.Units, (formula, unit) => new Column(formula.Source, unit.Name))],
            Warnings = [.. warnings.Distinct()],
            Equilibria = [.. states.Select((state, s) => new Equilibrium
            {
                Energy = state.Energy,
                Index = state.Index,
                Multiplicity = state.Multiplicity,
                Degenerate = state.Degenerate,
                Quantities = Json.Named(asked.Select(formula => formula.Source), rows[s]),
                Barriers = [.. passes[s].Select(pass => new Barrier(pass.To < 0 ? null : pass.To, pass.Height))],
            })],
        };
    }

    private List<LoopInfo> DescribeLoops() =>
    [
        .. from block in blocks
           let arm = solver.LoopOf(block, block.Cut(network))
           where arm is not null
           select new LoopInfo
           {
               FreeElement = netlist.BranchNames[block.Branches[arm.Free.Edge]],
               Copies = block.Copies.Count,
               Flux = arm.Free.Sign * arm.Flux.Middle / Math.Tau,
               BetaTotal = arm.IsSinusoidal ? arm.Beta() : double.NaN,
               Multistable = [.. arm.Folds().Select(fold => (fold.Low / Math.Tau, fold.High / Math.Tau))],
           },
    ];

    private List<Pass> FindPasses(List<State> states, bool complete, Quest quest)
    {
        const string Skipped = "the barriers are left out, as the circuit has too many saddles to follow";
        try
        {
            bool tooMany = (long)states.Count(state => state.Index == 0) * network.Branches.Length > MostBarrierWork / 10 || netlist.Families.Distinct().Count() > 300;
            var saddles = tooMany ? null : quest.MaxIndex > 0 ? new(states, complete) : solver.Solve(network, quest with { MaxIndex = 1 });
            if (saddles is null || (long)saddles.States.Count(state => state.Index == 1) * network.Branches.Length > MostBarrierWork)
            {
                warnings.Add(Skipped);
                return [];
            }
            if (!saddles.Complete && !saddles.States.Exists(state => state.Degenerate)) warnings.Add("the list of saddles was not proved complete, so a barrier may be lower than shown");
            return Barriers.Find(network, netlist.Families, states, saddles.States, run.Cancellation);
        }
        catch (InputException)
        {
            warnings.Add(Skipped);
            return [];
        }
    }

    private void Warn(List<State> states, bool complete, double[][] rows, Formula[] asked, bool expands)
    {
        if (states.FindIndex(state => state.Degenerate) is >= 0 and var flat) warnings.Add($"at {Text.Number(states[flat].Energy)} GHz {Remarks.Degenerate}, and the list cannot be proved complete");
        else if (!complete) warnings.Add(Remarks.Unproved);
        var minima = Enumerable.Range(0, states.Count).Where(s => states[s] is { Index: 0, Degenerate: false }).ToList();
        if (!states.Exists(state => state.Index == 0) && complete) warnings.Add("the circuit has no minimum: a current source exceeds its critical current");
        if (expands && minima.FindAll(s => rows[s][^1] > LargestTrustedSpread) is [var first, ..] wide)
        {
            warnings.Add($"phi_zpf is too large for the expansion to be trusted{(minima.Count > 1 ? $" at {wide.Count} of {minima.Count} minima" : "")}: "
                + $"{Text.Number(rows[first][^1], "0.##")} rad on a junction; use the quantum levels (spectrum)");
        }
        if (asked.Where((_, q) => minima.Exists(s => double.IsNaN(rows[s][q]))).ToList() is [_, ..] missing && warnings.Count == 0)
            warnings.Add($"{Text.List(missing.Select(formula => formula.Source))}: no value at some minimum, where the expression divides by zero, is undefined, or has no derivative");
        if (netlist.Port is var (from, to))
        {
            foreach (var (arm, _) in PortArms.Multivalued(network, netlist.Families, node => node == from || node == to).Where(pair => pair.Essential && pair.Arm.Chain.From != pair.Arm.Chain.To).Take(3))
                warnings.Add($"the arm {netlist.NameAll(arm.Chain.Strides.Select(stride => stride.Edge))} is multivalued: the effective potential has branches, and the expansion holds only near each minimum");
        }
        var touches = network.Branches.SelectMany(b => new[] { b.From, b.To }).Concat(netlist.Capacitors.Where(c => c.Branch < 0).SelectMany(c => new[] { c.From, c.To })).CountBy(node => node);
        if (netlist.Elements.Count > 1 && touches.Where(pair => pair.Value == 1 && pair.Key != netlist.Port?.From && pair.Key != netlist.Port?.To).ToList() is [_, ..] loose)
            warnings.Add($"only one element touches node {Text.List(loose.Select(pair => netlist.NodeNames[pair.Key]))}; check the spelling");

    }
}
