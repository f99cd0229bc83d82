using System.Diagnostics.CodeAnalysis;
using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expansion;
using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>A normal error on a parameter, or on every copy of an element's value: a share of it, or a size in its own unit.</summary>
internal sealed record Scatter(string Name, double Size, bool Relative);

/// <summary>What to compute, and what differs from point to point. The scatters' standard normal draws follow the named inputs.</summary>
internal sealed record Request(Definition Definition, IReadOnlyList<Knob> Settings, Formula[] Quantities, string[] Inputs)
{
    public IReadOnlyList<Scatter> Scatters { get; init; } = [];
    public double LevelTolerance { get; init; } = 1e-6;

    /// <summary>Inputs that are counts, with their values. They shape the model, so each value has its own.</summary>
    public Dictionary<string, double> Counts { get; init; } = [];
}

/// <summary>A request traced on a tape, and the kernels compiled from it as they are needed. Threads may share it.</summary>
internal sealed class Model
{
    private readonly Tape tape = new();
    private readonly List<Term> inputs = [];
    private readonly Dictionary<Term, Term> zeroTangents;
    private readonly Term[] outputs, state;
    private readonly QuantityBinder binder;
    private readonly IOracle[] oracles;
    private readonly Lazy<Model> separateCopies;
    private readonly Lazy<(Kernel Kernel, Network<Real> Outputs)> values;
    private readonly Lazy<Kernel> quantities;
    private readonly Lazy<LaneKernel?> lanes;
    private readonly Lazy<Func<Func<Point, double[]>>[]> preparedOracles;

    public Model(Request request, bool shareCopies = true)
    {
        var calls = request.Quantities.SelectMany(formula => formula.Root.Nodes()).ToList();
        string[] byName = [.. calls.OfType<Syntax.Call>().SelectMany(Catalogue.ParameterArguments).OfType<Syntax.Name>().Select(name => name.Word).Distinct()];
        var elementNames = calls.OfType<Syntax.Call>().Where(call => Catalogue.Find(call.Function.ToLowerInvariant())?.Usage.EndsWith("X)", StringComparison.Ordinal) == true)
            .Select(call => call.Arguments[^1]).ToHashSet(ReferenceEqualityComparer.Instance);
        Term[] tangents = byName.Map(_ => tape.Symbol());
        zeroTangents = tangents.ToDictionary(tangent => tangent, _ => (Term)0);
        inputs.AddRange(request.Inputs.Map(_ => tape.Symbol()));
        Knob[] inputKnobs = [.. request.Inputs.Select((name, i) => Knob.Set(name, request.Counts.TryGetValue(name, out double count) ? count : inputs[i]))];
        Knob[] tangentKnobs = [.. byName.Select((name, i) => new Knob(name, (value, _) => value + tangents[i]))];
        Knob[] readers = [.. calls.OfType<Syntax.Name>().Where(name => name.Word.Contains('.') && !elementNames.Contains(name))
            .Select(name => name.Word).Distinct().Select(name => new Knob(name, (value, _) => value))];
        Netlist = NetlistBuilder.Build(request.Definition, [.. request.Settings, .. inputKnobs, .. request.Scatters.Select(ScatterKnob), .. tangentKnobs, .. readers]);
        InputUnits = inputKnobs.Map(knob => Netlist.Knobs[knob].Unit);
        Blocks = Block.Split(Netlist);

        Local = new(tape, Netlist, tangents, shareCopies && Netlist.CopiesAreAlike);
        binder = new(Local, [.. tangentKnobs.Select(knob => (knob.Name, Netlist.Knobs[knob].Unit))], readers.ToDictionary(knob => knob.Name, knob => Netlist.Knobs[knob]), request.LevelTolerance);
        var bound = request.Quantities.Map(binder.Bind);
        Units = [.. bound.Select((value, i) => request.Quantities[i].Root is Syntax.Name { Word: var word } && Netlist.Parameters.Values.GetValueOrDefault(word) == value ? value.Unit : value.Unit.Output)];
        outputs = [.. bound.Select((value, i) => value.Term / Units[i].Scale)];

        DistinctBranches = [.. Local.Representative.Distinct()];
        state = [.. DistinctBranches.Select(b => Local.Phases[b]), Local.IsDegenerate, Local.IsSaddle];
        oracles = [.. binder.Oracles];
        var used = tape.SymbolsIn(outputs);
        CountsMinima = used.Contains(binder.Minima);
        NeedsState = CountsMinima || state.Any(used.Contains) || oracles.Any(oracle => oracle.NeedsState);

        separateCopies = new(() => new(request, shareCopies: false));
        values = Once(CompileValues);
        preparedOracles = Once(() => oracles.Map(oracle => oracle.Prepare(Compile, state)));
        quantities = Once(() => Compile(outputs, [.. state, binder.Minima, .. oracles.SelectMany(oracle => oracle.Symbols)]));
        lanes = Once(CompileLanes);
    }

    public Netlist Netlist { get; }
    public LocalModel Local { get; }
    public List<Block> Blocks { get; }
    public Unit[] Units { get; }
    public Unit[] InputUnits { get; }
    public int Inputs => inputs.Count;

    /// <summary>For each draw, the number of its scatter.</summary>
    public List<int> DrawOwners { get; } = [];

    /// <summary>The branches whose phases make up a state, for this model.</summary>
    public int[] DistinctBranches { get; }

    public bool CountsMinima { get; }
    public bool NeedsState { get; }
    public bool UsesLevels => oracles.Any(oracle => !oracle.NeedsState);
    public IEnumerable<string> Warnings => binder.Warnings;

    /// <summary>The model for states in which copies differ.</summary>
    public Model SeparateCopies => separateCopies.Value;

    /// <summary>From the inputs to the checks and then the element values; the network's numbers say which output each value is.</summary>
    public (Kernel Kernel, Network<Real> Outputs) Values => values.Value;

    /// <summary>From the inputs, a state, the number of minima and the oracles' values to the quantities.</summary>
    public Kernel Quantities => quantities.Value;

    /// <summary>From the inputs straight to the ground state's quantities, where the circuit allows.</summary>
    public LaneKernel? Lanes => lanes.Value;

    public (bool NeedsState, Func<Point, double[]> Ask)[] NewOracles() => [.. oracles.Zip(preparedOracles.Value, (oracle, make) => (oracle.NeedsState, make()))];

    private Knob ScatterKnob(Scatter scatter, int number) => new(scatter.Name, (value, unit) =>
    {
        inputs.Add(tape.Symbol());
        DrawOwners.Add(number);
        return scatter.Relative ? value * (1 + scatter.Size * inputs[^1]) : value + scatter.Size * unit.Scale * inputs[^1];
    }, EachCopy: true);

    private Lazy<T> Once<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] T>(Func<T> make) => new(() =>
    {
        lock (tape) return make();
    });

    private Kernel Compile(IReadOnlyList<Term> terms, IReadOnlyList<Term> symbols)
    {
        lock (tape) return new(tape, [.. inputs, .. symbols], tape.Substitute(terms, zeroTangents));
    }

    private Network<Term> PlainNetwork()
    {
        var terms = new List<Term>();
        Netlist.Network.Map(term => Keep(terms, term));
        var plain = tape.Substitute(terms, zeroTangents);
        int next = 0;
        return Netlist.Network.Map(_ => plain[next++]);

        static Term Keep(List<Term> all, Term term)
        {
            all.Add(term);
            return term;
        }
    }

    private (Kernel, Network<Real>) CompileValues()
    {
        List<Term> terms = [.. Netlist.Checks.Select(check => check.Positive)];
        var numbers = new Dictionary<Term, int>();
        var network = Netlist.Network.Map<Real>(term =>
        {
            if (numbers.TryAdd(term, terms.Count)) terms.Add(term);
            return numbers[term];
        });
        return (Compile(terms, []), network);
    }

    private LaneKernel? CompileLanes()
    {
        if (oracles.Length > 0 || LaneSolver.For(tape, PlainNetwork(), Netlist.Families, Blocks, CountsMinima) is not { } solver) return null;
        var solved = new Dictionary<Term, Term>(zeroTangents) { [Local.IsDegenerate] = 0, [Local.IsSaddle] = 0, [binder.Minima] = solver.Minima };
        foreach (int b in DistinctBranches) solved[Local.Phases[b]] = solver.Phases[b];
        Term possible = Netlist.Checks.Aggregate((Term)1, (all, check) => all * Term.Less(0, check.Positive) * Term.Less(check.Positive, double.PositiveInfinity));
        return new(tape, inputs, solver, tape.Substitute([.. outputs, possible], solved));
    }
}
