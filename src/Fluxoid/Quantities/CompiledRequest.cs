using System.Runtime.CompilerServices;
using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expansion;

namespace Fluxoid.Quantities;

/// <summary>A traced request's kernels, each compiled when it is first needed. Threads may share it.</summary>
internal sealed class CompiledRequest(Request request, Copies copies = Copies.Alike)
{
    /// <summary>
    /// With more distinct loops than this, one kernel for them all takes longer to compile than it saves.
    /// </summary>
    private const int MostFusedBlocks = 200;

    private StrongBox<LaneKernel?>? lanes;
    private StrongBox<CellKernels?>? cells;
    private StrongBox<SharedProofs?>? proofs;

    public TracedRequest Trace { get; } = new(request, copies);

    /// <summary>
    /// The same request with every element on its own: for states in which copies differ, or for a line's.
    /// </summary>
    public CompiledRequest SeparateCopies => field ?? Locked(() => field ??= new(request, Copies.Separate));

    /// <summary>The same request, for a point at which the tape's elimination lost a pivot.</summary>
    public CompiledRequest AsWaves =>
        field ?? Locked(() => field ??= new(request with { AsWaves = true }, Copies.Separate));

    /// <summary>From the inputs to the element values.</summary>
    public ValueKernel Values => field ?? Locked(() => field ??= new(Trace.Netlist, terms => Compile(terms, [])));

    /// <summary>
    /// From the inputs, a state, the survey and the eigenvalues to the quantities, the cautions' sizes and the wells'
    /// reach.
    /// </summary>
    public Kernel Quantities =>
        field
        ?? Locked(() =>
            field ??= Compile(
                [.. Trace.Results, Trace.WellReach],
                [.. Trace.State, .. Trace.Survey.ToArray(), .. OutsideSymbols]
            )
        );

    /// <summary>From the inputs straight to the ground state's quantities, where the circuit allows.</summary>
    public LaneKernel? Lanes => Once(ref lanes, CompileLanes);

    /// <summary>From the values to a series of loops' ground state, where the circuit allows.</summary>
    public CellKernels? Cells => Once(ref cells, () => StateLanes.Suit(Trace) ? CellKernels.For(Trace, Values) : null);

    public LineKernels? Line =>
        Trace.Line is null ? null : field ?? Locked(() => field ??= new(Trace, terms => Compile(terms, [])));

    public SharedProofs? Proofs =>
        Once(ref proofs, () =>
            StateLanes.Suit(Trace) ? SharedProofs.For(Trace, NetworkWithoutTangents, request.Circuit.Netlist) : null
        );

    public BlockLayout Layout => field ??= new(this);

    /// <summary>The blocks that the port's current passes through.</summary>
    public int[] PortBlocks => field ??= FindPortBlocks();

    private Func<IEigenSolver>[] SolverMakers =>
        field ?? Locked(() => field ??= Trace.Sources.Map(source => source.Prepare(Compile, Trace.State)));

    /// <summary>What the eigenproblems or a line's cells fill in.</summary>
    private IEnumerable<Term> OutsideSymbols =>
        Trace.Sources.SelectMany(source => source.Symbols).Concat(Trace.LineSums.Select(sum => Trace.Line!.Sums[sum]));

    private Dictionary<Term, Term> ZeroTangents => Trace.Knobs.Tangents.ToDictionary(tangent => tangent, _ => (Term)0);

    public IEigenSolver[] NewSolvers() => SolverMakers.Map(make => make());

    private T Locked<T>(Func<T> make)
    {
        lock (Trace.Tape)
            return make();
    }

    /// <summary>For a part that may turn out not to exist. An interrupted attempt is made again.</summary>
    private T? Once<T>(ref StrongBox<T?>? made, Func<T?> make)
    {
        if (made is not null)
            return made.Value;
        lock (Trace.Tape)
            return (made ??= new(make())).Value;
    }

    private Kernel Compile(IReadOnlyList<Term> terms, IReadOnlyList<Term> symbols) =>
        Locked(() => new Kernel(Trace.Tape, [.. Trace.Knobs.Inputs, .. symbols], WithoutTangents(terms)));

    private IReadOnlyList<Term> WithoutTangents(IReadOnlyList<Term> terms) =>
        Trace.Knobs.Tangents.Length == 0 ? terms : Trace.Tape.Substitute(terms, ZeroTangents);

    private int[] FindPortBlocks()
    {
        var netlist = Trace.Netlist;
        if (!netlist.HasJoinedPort)
            return [];
        var path = netlist
            .Wiring.Inductive.Path(netlist.Port!.Value.From, netlist.Port.Value.To)
            .Select(step => step.Edge)
            .ToHashSet();
        return Arrays.Where(netlist.Blocks.Count, b =>
            netlist.Blocks[b].Copies.Exists(copy => copy.Any(path.Contains))
        );
    }

    private Network<Term> NetworkWithoutTangents()
    {
        var terms = new List<Term>();
        Trace.Netlist.Network.Map(term =>
        {
            terms.Add(term);
            return term;
        });
        var plain = WithoutTangents(terms);
        int next = 0;
        return Trace.Netlist.Network.Map(_ => plain[next++]);
    }

    private LaneKernel? CompileLanes()
    {
        if (
            Trace.Sources.Length > 0
            || Trace.Line is not null
            || (Trace.Netlist.Blocks.Count > MostFusedBlocks && StateLanes.Suit(Trace))
        )
            return null;
        if (
            LaneSolver.For(Trace.Tape, NetworkWithoutTangents(), Trace.Netlist.Blocks, Trace.CountsMinima)
            is not { } solver
        )
            return null;

        var solved = ZeroTangents;
        solved[Trace.Local.IsDegenerate.Indicator] = 0;
        solved[Trace.Local.IsSaddle.Indicator] = 0;
        solved[Trace.Survey.Minima] = solver.Minima;
        solved[Trace.Survey.PortGap] = Least(PortBlocks.Select(block => solver.WellGaps[block]));
        solved[Trace.Survey.AnyGap] = Least(solver.WellGaps);
        foreach (int b in Trace.DistinctBranches)
            solved[Trace.Local.Phases[b]] = solver.Phases[b];

        return new(
            Trace.Tape,
            Trace.Knobs.Inputs,
            solver,
            Trace.Tape.Substitute([.. Trace.Results, Trace.Possible.Indicator], solved)
        );

        static Term Least(IEnumerable<Term> gaps) =>
            gaps.Where(gap => !double.IsPositiveInfinity(gap.Value))
                .DefaultIfEmpty(double.PositiveInfinity)
                .Aggregate(Term.Min);
    }
}
