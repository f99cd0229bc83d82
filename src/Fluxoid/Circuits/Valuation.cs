using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>What an inductive element is to the graph.</summary>
internal enum Role
{
    Open,
    Short,
    Source,
    Linear,
    Periodic,

    /// <summary>Nonlinear, and not periodic.</summary>
    Extended,
}

/// <summary>
/// Everything about a circuit's values that its <see cref="Topology"/> depends on, in the order of the walk.
/// </summary>
internal sealed record Outline(List<int> Counts, List<(Role Role, bool HasCapacitance)> Leaves)
{
    /// <summary>The places in <see cref="Counts"/> of the cells whose values depend on the copy's number.</summary>
    public HashSet<int> Tapered { get; } = [];

    public bool Matches(Outline other) =>
        Counts.SequenceEqual(other.Counts) && Leaves.SequenceEqual(other.Leaves) && Tapered.SetEquals(other.Tapered);
}

/// <summary>
/// A mutual's value: a coupling coefficient or an inductance, with the knobs still to be turned on it.
/// </summary>
internal sealed record MutualValue(Declaration Element, string Path, Term Value)
{
    public bool IsCoefficient => Element.Values.ContainsKey("k");
}

/// <summary>A copy's loss, with the number of the capacitor or the branch that it is in.</summary>
internal readonly record struct PartLoss(int Part, string Path, int Link, LossValue Value);

/// <summary>
/// Walks a definition's cells and copies, turning the knobs and checking each value. It knows no nodes: its lists are
/// in the order of the walk, which <see cref="TopologyBuilder"/> repeats.
/// </summary>
internal sealed class Valuation
{
    /// <summary>A count that is computed, such as 0.1 * 30, may miss its whole number by rounding.</summary>
    private const double WholeNumberSlack = 1e-9;

    /// <summary>In kelvin: the base temperature of a dilution refrigerator.</summary>
    private const double DefaultTemperature = 0.015;

    private readonly Definition definition;
    private readonly Dictionary<Declaration, Dictionary<string, Term>> bound = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(Declaration Element, int? Copy), object> remembered = [];

    /// <summary>Of the innermost counted cell that the walk is in; null outside any cell.</summary>
    private CopyNumber? copyNumber;

    /// <summary>One copy of an element that is not a cell.</summary>
    private readonly record struct Leaf(Device Device, Term? Capacitance, LossValue[] Losses);

    /// <param name="definition">The circuit.</param>
    /// <param name="knobs">The changes to its values.</param>
    /// <param name="tangents">Symbols that stand for 0, added to values to differentiate by them.</param>
    public Valuation(Definition definition, IReadOnlyList<Knob> knobs, IReadOnlyCollection<Term> tangents)
    {
        this.definition = definition;
        Knobs = new(knobs);
        Undisturbed = new(tangents);
        Parameters = new(definition.Parameters, Knobs);
        foreach (var warning in definition.Warnings)
            Findings.Warnings.TryAdd(warning.Message, warning);
        CircuitSize.Refuse(definition, element => element.Values.ContainsKey("count") ? WrittenCount(element) : 1);
        Walk(definition.Elements, "");
        Temperature = definition.Temperature is { } written
            ? TemperatureOf(written)
            : DefaultTemperature * Units.Kelvin.Scale;
    }

    public KnobPanel Knobs { get; }
    public ParameterScope Parameters { get; }
    public PartialValues Undisturbed { get; }
    public Findings Findings { get; } = new();
    public HashSet<Law<Term>> CheckedLaws { get; } = [];
    public Outline Outline { get; } = new([], []);
    public List<Law<Term>> Laws { get; } = [];
    public List<Term> Capacitances { get; } = [];

    /// <summary>Those that are negative or vary, by number, for <see cref="CapacitanceSigns"/> to check.</summary>
    public Dictionary<int, ElementValues> DoubtfulCapacitances { get; } = [];

    /// <summary>The flux written on each copy of each element, cells included.</summary>
    public List<Term> Fluxes { get; } = [];
    public List<MutualValue> Mutuals { get; } = [];
    public List<PartLoss> Losses { get; } = [];
    public List<TransmissionLine> Lines { get; } = [];
    public Term Temperature { get; }

    public TResult Once<TResult>(Declaration element, int? copy, Func<TResult> make)
        where TResult : notnull
    {
        if (!remembered.TryGetValue((element, copy), out object? made))
            remembered[(element, copy)] = made = make();
        return (TResult)made;
    }

    private Term TemperatureOf(Formula written)
    {
        var value = Parameters.Bind(written);
        if (!value.IsBareZero && value.Unit.Dimension != Dimension.Energy)
            throw written.Error("the temperature needs a unit of temperature, as in '15 mK'");
        Findings.Require(new(Check.NotNegative(value.Term), written.Place, () => "the temperature cannot be negative"));
        return value.Term;
    }

    private double WrittenCount(Declaration element)
    {
        var formula = element.Values["count"];
        return UsesCopyNumber(formula)
            ? throw formula.Error($"the count of {element.Name} cannot depend on '{CopyNumber.Name}'")
            : Parameters.Bind(formula, Unit.None, $"count of {element.Name}").Value;
    }

    private bool UsesCopyNumber(Formula formula) =>
        CopyNumber.IsIn(formula) && !Parameters.Values.ContainsKey(CopyNumber.Name);

    /// <summary>The copy's number, if a declaration's values depend on it.</summary>
    private CopyNumber? CopyNumberFor(Declaration element)
    {
        if (copyNumber is null || bound.ContainsKey(element) || !element.Values.Values.Any(UsesCopyNumber))
            return null;
        copyNumber.IsUsed = true;
        return copyNumber;
    }

    /// <summary>A declaration's values by slot, before any knob on them.</summary>
    private Dictionary<string, Term> Slots(Declaration element)
    {
        if (bound.TryGetValue(element, out var slots))
            return slots;
        var numbered = CopyNumberFor(element);
        Binder binder = numbered is null ? Parameters : numbered;
        slots = new() { [ElementType.CountSlot] = 1, [ElementType.FluxSlot] = 0 };
        foreach (var (name, formula) in element.Values)
        {
            var key = element.Kind.Key(name)!;
            if (key.Unit is null)
                continue;
            var value = binder.Bind(formula);

            // The phase x is a plain number, so its range may be one.
            bool isPlainRange = key.Slot == NonlinearElement.Range && value.Unit.Dimension == Dimension.None;
            slots[key.Slot] = key.Convert(
                isPlainRange ? value.Term : Binder.Require(value, key.Unit, $"{name} of {element.Name}", formula)
            );
        }
        // An element of the top level is met only once, and one that uses the copy's number differs each time.
        if (copyNumber is not null && numbered is null)
            bound[element] = slots;
        return slots;
    }

    private void Walk(IReadOnlyList<Declaration> elements, string prefix)
    {
        Interruption.Poll();
        foreach (var element in elements.Where(element => element.Kind != ElementType.Mutual))
            WalkCopies(element, prefix + element.Name);
        foreach (var element in elements.Where(element => element.Kind == ElementType.Mutual))
            Mutuals.Add(new(element, prefix + element.Name, Slots(element)["M"]));
    }

    private void WalkCopies(Declaration element, string path)
    {
        Interruption.Poll();
        var shared = Turn(Slots(element), Knobs.On(path, element.Kind).Where(ActsOnChain));
        int count = CountOf(element, path, shared[ElementType.CountSlot]);
        int place = Outline.Counts.Count;
        Outline.Counts.Add(count);
        if (count > 1)
            shared = new(shared) { [ElementType.FluxSlot] = shared[ElementType.FluxSlot] / count };

        bool copiesDiffer = Knobs.SplitsCopiesOf(path);
        ElementValues? values = null;
        Leaf leaf = default;
        for (int copy = 1; copy <= count; copy++)
        {
            if (values is null || copiesDiffer)
            {
                var own = Knobs.ReachElements ? Turn(shared, OnCopy(element, path, copy)) : shared;
                values = new(element, Part.PathOf(path, copy, count), own, this)
                {
                    Copy = CopyNumberFor(element)?.Number,
                };
                CheckFlux(values);
                if (element.Kind != ElementType.Cell)
                    leaf = new(element.Kind.Make(values), CapacitanceOf(values), element.Kind.Losses(values));
            }
            Fluxes.Add(values[ElementType.FluxSlot]);
            if (element.Kind == ElementType.Cell)
            {
                bool isCounted = count > 1 || element.Values.ContainsKey("count");
                if (WalkCell(element, Part.PathOf(path, copy, count), isCounted ? copy : null))
                    Outline.Tapered.Add(place);
            }
            else
            {
                if (leaf.Losses.Length > 0)
                    AddLosses(leaf, Part.PathOf(path, copy, count));
                Add(leaf, values);
            }
        }
    }

    /// <summary>
    /// Returns whether a value used this copy's number. A cell with no count has none: it keeps that of the cell round
    /// it, or else is copy 1.
    /// </summary>
    private bool WalkCell(Declaration element, string path, int? copy)
    {
        var outer = copyNumber;
        var inner = copy is null && outer is not null ? outer : new(Parameters, copy ?? 1);
        copyNumber = inner;
        Walk(definition.Cells[element.Type].Elements, path + ".");
        copyNumber = outer;
        return copy is not null && inner.IsUsed;
    }

    private IEnumerable<KeyedKnob> OnCopy(Declaration element, string path, int copy) =>
        Knobs
            .On($"{path}[{copy}]", element.Kind)
            .Where(setting => !ActsOnChain(setting) && setting.Key.Slot != ElementType.CountSlot);

    /// <summary>
    /// The count and the flux belong to the whole chain of copies, unless a knob names or scatters the copies.
    /// </summary>
    private static bool ActsOnChain(KeyedKnob setting) =>
        setting.Key.Slot is ElementType.CountSlot or ElementType.FluxSlot
        && !setting.Knob.EachCopy
        && !setting.Knob.Owner.EndsWith(']');

    private Dictionary<string, Term> Turn(Dictionary<string, Term> values, IEnumerable<KeyedKnob> settings)
    {
        foreach (var (knob, key) in settings)
        {
            Term before = key.Convert(values.GetValueOrDefault(key.Slot, key.Default));
            values = new(values) { [key.Slot] = key.Convert(Knobs.Turn(knob, before, key.Unit!)) };
        }
        return values;
    }

    private int CountOf(Declaration element, string path, Term count)
    {
        var place = element.Values.GetValueOrDefault("count")?.Place ?? element.Place;
        if (!count.IsConstant)
            throw place.Error($"the count of {path} is a whole number, so it cannot vary smoothly");
        if (count.Value < 1 || Math.Abs(count.Value - Math.Round(count.Value)) > WholeNumberSlack)
            throw place.Error($"the count of {path} must be a whole number from 1, not {Text.Number(count.Value)}");

        // A knob may have raised the count since the sizes were checked. Cells count as parts too, hence the 2.
        if (count.Value + Fluxes.Count > 2 * Limits.Elements)
            throw CircuitSize.TooMany(element);
        return (int)Math.Round(count.Value);
    }

    private static void CheckFlux(ElementValues values)
    {
        const string Slot = ElementType.FluxSlot;
        if (values[Slot].IsZero)
            return;
        values.Require(Math.Tau * Limits.FluxQuanta - Term.Abs(values[Slot]), Slot, path =>
            $"the flux of {path} must be a finite number below {Text.Number(Limits.FluxQuanta)} Phi0, or its "
            + "fraction of a quantum is lost to rounding; check its unit"
        );
        values.Expect(Slot, Plausible.Flux);
    }

    private static Term? CapacitanceOf(ElementValues values)
    {
        const string Slot = ElementType.CapacitanceSlot;
        if (!values.Has(Slot))
            return null;
        if (values.IsZero(Slot))
        {
            values.Open(Slot);
            return null;
        }
        values.Expect(Slot, Plausible.Capacitance);
        return MayBeNegative(values[Slot]) ? values[Slot] : values.Positive(Slot);
    }

    private static bool MayBeNegative(Term value) => !value.IsConstant || value.Value < 0;

    /// <summary>The losses of the latest part, whose law and capacitance come next in their lists.</summary>
    private void AddLosses(Leaf leaf, string path)
    {
        int part = Fluxes.Count - 1;
        foreach (var loss in leaf.Losses)
        {
            if (loss.Kind == LossKind.Dielectric)
                Losses.Add(new(part, path, Capacitances.Count, loss));
            else if (leaf.Device.Law is not null || loss.Kind is LossKind.Resistor or LossKind.Feed)
                Losses.Add(new(part, path, Laws.Count, loss));
        }
    }

    private void Add(Leaf leaf, ElementValues values)
    {
        if (leaf.Device.Delay is { } delay)
            Lines.Add(new(Laws.Count, delay));
        if (leaf.Device.Law is { } law)
            Laws.Add(law);
        if (leaf.Capacitance is { } capacitance)
        {
            if (MayBeNegative(capacitance))
                DoubtfulCapacitances[Capacitances.Count] = values;
            Capacitances.Add(capacitance);
        }
        var role = leaf.Device.Law switch
        {
            null => leaf.Device.IsShort ? Role.Short : Role.Open,
            { IsSource: true } => Role.Source,
            { IsLinear: true } => Role.Linear,
            { IsPeriodic: true } => Role.Periodic,
            _ => Role.Extended,
        };
        Outline.Leaves.Add((role, leaf.Capacitance is not null));
    }
}
