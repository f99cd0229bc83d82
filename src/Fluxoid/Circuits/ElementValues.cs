using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>A term that must be positive and finite for the circuit to exist.</summary>
internal readonly record struct Check(Term Positive, Place Place, Func<string> Cause)
{
    /// <summary>Far below any value that means something, so that adding it only lets zero pass.</summary>
    private const double Negligible = 1e-100;

    /// <summary>A term that is positive where a value is zero or more.</summary>
    public static Term NotNegative(Term value) => value + Negligible;
}

/// <summary>A user's law whose values vary, and which must so be checked at each point.</summary>
internal sealed record UncheckedLaw(Law<Term> Law, Place Place, string Path)
{
    public string Describe(string flaw) => $"the energy of {Path} {flaw}";
}

/// <summary>What checking a circuit's values found, for those checks that cannot end at once in an error.</summary>
internal sealed class Findings
{
    private readonly Dictionary<Term, Check> checks = [];

    /// <summary>The checks on values that vary, to be made at each point.</summary>
    public IReadOnlyCollection<Check> Checks => checks.Values;
    public Dictionary<Law<Term>, UncheckedLaw> UncheckedLaws { get; } = [];
    public Dictionary<Term, Expectation> Expectations { get; } = [];

    /// <summary>Warnings that hold only at some values of what varies.</summary>
    public List<(Warning Warning, Mask Holds)> Possible { get; } = [];

    /// <summary>
    /// The values whose being zero took an element out, so that nothing can be differentiated by them.
    /// </summary>
    public HashSet<Term> Vanished { get; } = [];

    /// <summary>One warning for each subject.</summary>
    public OrderedDictionary<string, Warning> Warnings { get; } = [];

    public void WarnWhere(Mask holds, Warning warning)
    {
        if (!holds.Indicator.IsConstant)
            Possible.Add((warning, holds));
        else if (!holds.Indicator.IsZero)
            Warnings.TryAdd(warning.Message, warning);
    }

    public void Require(Check check)
    {
        if (!check.Positive.IsConstant)
            checks.TryAdd(check.Positive, check);
        else if (check.Positive.Value is not (> 0 and < double.PositiveInfinity))
            throw check.Place.Error(check.Cause());
    }
}

/// <summary>One copy's values by slot, with the checks that its <see cref="ElementType"/> can ask for.</summary>
internal sealed class ElementValues(Declaration element, string path, Dictionary<string, Term> slots, Valuation context)
{
    /// <summary>Beyond these, products of a few values leave the range of a double.</summary>
    private const double SmallestUsable = 1e-30;
    private const double LargestUsable = 1e30;

    public string Path => path;
    public ParameterScope Parameters => context.Parameters;

    /// <summary>The number of its cell's copy, if its values depend on that.</summary>
    public int? Copy { get; init; }

    /// <summary>A slot's value; 0 if it was not given.</summary>
    public Term this[string slot] => slots.GetValueOrDefault(slot);

    public bool Has(string slot) => slots.ContainsKey(slot);

    public bool IsZero(string slot) => IsZero(this[slot]);

    /// <summary>Whether a value is zero, but for the tangents that differentiate it.</summary>
    public bool IsZero(Term value) => context.Undisturbed.Of(value) == 0;

    /// <summary>Whether a reciprocal key, such as L for EL, is zero.</summary>
    public bool IsInfinite(string slot) => context.Undisturbed.Of(this[slot]) == double.PositiveInfinity;

    /// <summary>The element is left out, because of these values.</summary>
    public Device Open(params string[] causes) => Open(causes.Map(slot => this[slot]));

    public Device Open(Term[] causes)
    {
        context.Findings.Vanished.UnionWith(causes);
        return Device.Open;
    }

    public Device Short(string cause)
    {
        context.Findings.Vanished.Add(this[cause]);
        return Device.Short;
    }

    /// <summary>The formula that the file gives for a slot.</summary>
    public Formula? Written(string slot) => KeyOf(slot) is { } key ? element.Values[key.Name] : null;

    public InputException Error(string slot, string cause) => PlaceOf(slot).Error(cause);

    /// <summary>Does work that depends only on the declaration and on <see cref="Copy"/> once.</summary>
    public TResult Once<TResult>(Func<TResult> make)
        where TResult : notnull => context.Once(element, Copy, make);

    public Term Positive(string slot)
    {
        Term value = this[slot];
        if (value.Value is > SmallestUsable and < LargestUsable)
            return value;
        if (value.Value is > 0 and < double.PositiveInfinity)
            throw Error(slot, $"{NameOf(slot)} is absurdly large or small; check its unit");
        Require(value, slot, _ => $"{NameOf(slot)} must be above zero");
        return value;
    }

    /// <summary>Requires a term to be positive and finite. The cause is worded from the element's path.</summary>
    public void Require(Term positive, string slot, Func<string, string> cause)
    {
        if (positive.Value is > 0 and < double.PositiveInfinity)
            return;
        context.Findings.Require(new(positive, PlaceOf(slot), () => cause(path)));
    }

    /// <summary>
    /// Requires a user's law to pass <see cref="LawChecks"/>: now if it is constant, else at each point.
    /// </summary>
    public void RequireSound(Law<Term> law, string slot)
    {
        var entry = new UncheckedLaw(law, PlaceOf(slot), path);
        if (!law.IsConstant())
            context.Findings.UncheckedLaws.TryAdd(law, entry);
        else if (context.CheckedLaws.Add(law) && law.Nominal().Flaw() is { } flaw)
            throw entry.Place.Error(entry.Describe(flaw));
    }

    /// <summary>Warns if a value is, or becomes, implausible.</summary>
    public void Expect(string slot, Plausible range)
    {
        Term value = this[slot];
        if (value.IsConstant ? range.Allows(value.Value) : context.Findings.Expectations.ContainsKey(value))
            return;
        var key = KeyOf(slot) ?? element.Kind.Key(slot)!;
        string name = $"{key.Name} of {KnobPanel.Unindexed(path)}";
        if (!value.IsConstant)
        {
            context.Findings.Expectations[value] = new(value, range, name);
            return;
        }
        string shown = $"{Text.Number(key.Convert(value).Value / key.Unit!.Scale)} {key.Unit.Name}".TrimEnd();
        context.Findings.Warnings.TryAdd(
            name,
            new(WarningKind.Input, $"{name} is {shown}, {Expectation.Verdict}; {range.Advice}")
        );
    }

    private ValueKey? KeyOf(string slot) =>
        element.Values.Keys.Select(element.Kind.Key).FirstOrDefault(key => key!.Slot == slot);

    private Place PlaceOf(string slot) => Written(slot)?.Place ?? element.Place;

    private string NameOf(string slot) => $"{KeyOf(slot)?.Name ?? slot} of {path}";
}
