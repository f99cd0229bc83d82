using Fluxoid.Circuits;
using Fluxoid.Expansion;
using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>A request as terms on one tape: its circuit, its quantities and their tests.</summary>
internal sealed class TracedRequest
{
    private readonly QuantityBinder binder;

    /// <summary>
    /// A scattered value is tested as the file gives it, since a spread about a sound value is no slip.
    /// </summary>
    private readonly IEnumerable<Warning> nominalWarnings;

    public TracedRequest(Request request, Copies copies)
    {
        var circuit = request.Circuit;
        nominalWarnings = request.Scatters.Count > 0 ? circuit.Netlist.Warnings : [];
        Knobs = new(Tape, request);
        Netlist =
            Knobs.All.Length == circuit.Settings.Length
                ? circuit.Netlist
                : NetlistBuilder.Build(
                    circuit.Definition,
                    Knobs.All,
                    circuit.Netlist.Topology,
                    Knobs.Tangents,
                    circuit.Netlist
                );
        InputUnits = Knobs.OfInputs.Map(knob => Netlist.Knobs[knob].Unit);
        Line = copies == Copies.Alike ? CellLine.For(Tape, request, Netlist, Knobs.Tangents) : null;
        Local = Line?.Model
            ?? new(Tape, Netlist, Knobs.Tangents, Netlist.Copies == Copies.Alike ? copies : Copies.Separate)
            {
                AsWaves = request.AsWaves,
            };
        DistinctBranches = [.. Local.Representative.Distinct()];
        State =
        [
            .. DistinctBranches.Select(b => Local.Phases[b]),
            Local.IsDegenerate.Indicator,
            Local.IsSaddle.Indicator,
        ];

        binder = new(Local, Knobs, request);
        Quantities = request.Quantities.Map(binder.BindQuantity);
        Sources = [.. binder.Sources];
        Cautions = [.. binder.Cautions.Concat(OfValues(request)).GroupBy(caution => caution.Concern).Select(Worst)];
        WellReach = binder
            .Cautions.Select(caution => caution.WellReach)
            .Where(reach => !reach.IsZero)
            .DefaultIfEmpty()
            .Aggregate(Term.Max);

        Term[] eigenvalues = [.. Sources.SelectMany(source => source.Symbols)];
        UsesEigenvalues = Quantities.Map(quantity =>
            eigenvalues.Length > 0 && Tape.SymbolsIn([quantity.Term]).Overlaps(eigenvalues)
        );
        var used = Tape.SymbolsIn(Quantities.Select(quantity => quantity.Term));
        CountsMinima = used.Contains(Survey.Minima);
        LineSums = Line is null ? [] : SumsIn(Line);
        NeedsState =
            CountsMinima || State.Any(used.Contains) || LineSums.Length > 0 || Sources.Any(source => source.NeedsState);
    }

    /// <summary>One thread at a time may use the tape; it is its own lock.</summary>
    public Tape Tape { get; } = new(Limits.Tape);

    public RequestKnobs Knobs { get; }
    public Netlist Netlist { get; }

    /// <summary>Set if the quantities are traced for a long line as one element, not for the netlist itself.</summary>
    public CellLine? Line { get; }

    /// <summary>The line's sums that the quantities and their tests use.</summary>
    public LineSum[] LineSums { get; }

    public LocalModel Local { get; }
    public Unit[] InputUnits { get; }

    /// <summary>The branches whose phases make up a state.</summary>
    public int[] DistinctBranches { get; }

    /// <summary>Those phases' symbols, then whether the state is degenerate, and whether it is a saddle.</summary>
    public Term[] State { get; }

    public Survey<Term> Survey => binder.Survey;
    public BoundQuantity[] Quantities { get; }
    public Caution[] Cautions { get; }
    public IEigenSource[] Sources { get; }

    /// <summary>How far above the ground state the tests look for another well.</summary>
    public Term WellReach { get; }

    /// <summary>For each quantity, whether it uses a mode or a level.</summary>
    public bool[] UsesEigenvalues { get; }

    public bool CountsMinima { get; }
    public bool NeedsState { get; }
    public bool UsesLevels => Sources.Any(source => !source.NeedsState);

    public bool UsesPumps => Sources.Any(source => source is Pumps.PumpModel);

    /// <summary>Whether its values come from a basis or harmonics that are grown until they settle.</summary>
    public bool IsSettled => UsesLevels || UsesPumps;

    /// <summary>Whether a quantity depends on the sign of a mode.</summary>
    public bool UsesModeSigns => binder.UsesModeSigns;

    /// <summary>
    /// The quantities whose missing values may be had from waves; see <see cref="LocalModel.EliminatesDynamically"/>.
    /// Waves would choose the modes' signs anew.
    /// </summary>
    public int[] MayLosePivot =>
        field ??=
            Local.EliminatesDynamically && !UsesModeSigns
                ? Arrays.Where(Quantities.Length, q => UsesEigenvalues[q])
                : [];

    /// <summary>What holds at every point.</summary>
    public IEnumerable<Warning> Warnings => Netlist.Warnings.Union(nominalWarnings).Concat(binder.Warnings);

    /// <summary>The quantities, then the cautions' sizes.</summary>
    public IEnumerable<Term> Results =>
        Quantities.Select(quantity => quantity.Term).Concat(Cautions.Select(caution => caution.Size));

    /// <summary>Whether the element values pass their checks.</summary>
    public Mask Possible =>
        Netlist.Findings.Checks.Aggregate(Mask.True, (all, check) =>
            all & Mask.Less(0, check.Positive) & Mask.Less(check.Positive, double.PositiveInfinity)
        );

    private LineSum[] SumsIn(CellLine line)
    {
        var used = Tape.SymbolsIn(Results.Append(WellReach));
        return [.. line.Sums.Where(pair => used.Contains(pair.Value)).Select(pair => pair.Key)];
    }

    private static Caution Worst(IEnumerable<Caution> alike) =>
        alike.Aggregate((a, b) => a with { Size = Term.Max(a.Size, b.Size) });

    /// <summary>The tests of the values that vary. An exploration reports nothing.</summary>
    private IEnumerable<Caution> OfValues(Request request)
    {
        if (request.Exploring)
            yield break;
        foreach (var (warning, holds) in Netlist.Findings.Possible)
            yield return Caution.Where(Concern.Of(warning), holds);
        if (request.Scatters.Count > 0)
            yield break;
        foreach (var (value, range, name) in Netlist.Findings.Expectations.Values)
        {
            Term size = Term.Abs(value);
            var tooSmall = range.Least > 0 ? Mask.Less(0, size) & Mask.Less(size, range.Least) : Mask.False;
            var concern = new Concern(WarningKind.Input, $"{name} is {Expectation.Verdict}", range.Advice);
            yield return new(concern, tooSmall.Indicator + Term.Less(range.Most, size));
        }
    }
}
