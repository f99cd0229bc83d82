namespace Fluxoid.Expressions;

/// <summary>A term in inner units, and the unit that it carries.</summary>
internal readonly record struct Value(Term Term, Unit Unit)
{
    /// <summary>A bare 0 has any dimension.</summary>
    public bool IsBareZero => Term.IsZero && Unit.Dimension == Dimension.None;

    public static Value Of(Unit unit) => new(unit.Scale, unit);
}

/// <summary>
/// Turns syntax into terms and checks dimensions. Subclasses supply the names and functions of their context.
/// </summary>
internal class Binder
{
    private static readonly Dictionary<string, Func<Term, Term>> OfAngle = new()
    {
        ["sin"] = Term.Sin,
        ["cos"] = Term.Cos,
        ["tan"] = x => Term.Sin(x) / Term.Cos(x),
    };

    private static readonly Dictionary<string, Func<Term, Term>> ToAngle = new()
    {
        ["asin"] = x => Term.Atan2(x, Term.Sqrt((1 - x) * (1 + x))),
        ["acos"] = x => Term.Atan2(Term.Sqrt((1 - x) * (1 + x)), x),
        ["atan"] = x => Term.Atan2(x, 1),
    };

    private static readonly Dictionary<string, Func<Term, Term>> OfNumber = new()
    {
        ["exp"] = Term.Exp,
        ["log"] = Term.Log,
        ["ln"] = Term.Log,
        ["log10"] = x => Term.Log(x) / Math.Log(10),
        ["log2"] = x => Term.Log(x) / Math.Log(2),
        ["sinh"] = x => (Term.Exp(x) - Term.Exp(-x)) / 2,
        ["cosh"] = x => (Term.Exp(x) + Term.Exp(-x)) / 2,
        ["tanh"] = x => 1 - 2 / (Term.Exp(2 * x) + 1),
        ["floor"] = Term.Floor,
        ["ceil"] = x => -Term.Floor(-x),
        ["round"] = Term.Round,
    };

    public static IEnumerable<string> Functions =>
        ["abs", "sign", "sqrt", "min", "max", "pow", "atan2", .. OfAngle.Keys, .. ToAngle.Keys, .. OfNumber.Keys];

    protected Formula Current { get; private set; } = null!;

    protected virtual IEnumerable<string> KnownNames => [];
    protected virtual IEnumerable<string> KnownFunctions => Functions;

    protected virtual Value? Lookup(string name) => null;

    protected virtual Value? Invoke(string function, Syntax[] arguments) => null;

    public Value Bind(Formula formula) => Within(formula, () =>
        {
            var value = Bind(formula.Root);
            if (!value.Unit.IsInRange)
                throw formula.Error("the value's unit is raised to too high a power; divide by the unit first");
            bool isUndefined = value.Term.IsConstant && !double.IsFinite(value.Term.Value);
            return isUndefined && !AllowsUndefined ? throw formula.Error("the value is not a finite number") : value;
        });

    protected virtual bool AllowsUndefined => false;

    /// <summary>Reads a formula, with errors that point to it.</summary>
    protected TResult Within<TResult>(Formula formula, Func<TResult> read)
    {
        var outer = Current;
        Current = formula;
        try
        {
            return read();
        }
        finally
        {
            Current = outer;
        }
    }

    /// <summary>Binds a formula that must have the unit's dimension.</summary>
    public Term Bind(Formula formula, Unit unit, string what) => Require(Bind(formula), unit, what, formula);

    public static Term Require(Value value, Unit unit, string what, Formula formula)
    {
        bool bare = value.Unit.Dimension == Dimension.None;
        bool isFlux = unit.Dimension == Dimension.Flux || unit.Dimension == Dimension.Angle;
        if (value.IsBareZero || (value.Unit.Dimension.Meets(unit.Dimension) && !(bare && isFlux)))
            return value.Term;
        if (value.Unit.Dimension == Dimension.Power && unit.Dimension == Dimension.PowerLevel)
            return Units.LevelOf(value.Term);
        if (value.Unit.Dimension == Dimension.PowerLevel && unit.Dimension == Dimension.Power)
            return Units.PowerOf(value.Term);
        string fault =
            $"{what} must be {Units.Describe(unit)}, but {Text.Quote(formula.Source)} is {Units.Describe(value.Unit)}";
        if (!bare)
            throw formula.Place.Error(fault);
        if (unit.Dimension == Dimension.PowerLevel && formula.Root is Syntax.Binary { Operator: '-' })
            throw formula.Place.Error($"{fault}; two powers in dBm differ by dB, so take dB from one, as in '- 3 dB'");
        bool isNumber = formula.Root is Syntax.Number or Syntax.Negation { Operand: Syntax.Number };
        string fix = isNumber
            ? $"write its unit, as in '{Units.WithLikelyUnit(value.Term.Value, formula.Source, unit)}'"
            : $"give it or its parameter a unit, such as {Units.Example(unit)}";
        if (!isNumber && formula.Root is Syntax.Name && value.Term.IsConstant)
            fix += $", as in '{Units.WithLikelyUnit(value.Term.Value, Text.Number(value.Term.Value), unit)}'";
        throw formula.Place.Error($"{fault}; {fix}{(isFlux ? " (Phi0 for flux quanta, rad for a phase)" : "")}");
    }

    protected Value Bind(Syntax syntax) =>
        syntax switch
        {
            Syntax.Number number => new(number.Value, Unit.None),
            Syntax.Name name => Named(name.Word),
            Syntax.Negation negation => Negate(Bind(negation.Operand)),
            Syntax.Binary binary => Operate(binary),
            Syntax.Suffixed suffixed => Combine(
                '*',
                Bind(suffixed.Value),
                suffixed.Power is null
                    ? Suffix(suffixed.Word)
                    : Combine('^', Suffix(suffixed.Word), Bind(suffixed.Power))
            ),
            Syntax.Call call => Invoke(call.Function.ToLowerInvariant(), call.Arguments) ?? Apply(call),
            _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
        };

    private static Value Negate(Value value) => value with { Term = -value.Term };

    private Value Named(string word)
    {
        if (Lookup(word) is { } known)
            return known;
        if (Parser.IsPi(word))
            return new(Math.PI, Unit.None);

        // A short word in the wrong case is more likely a mistyped name than a unit.
        var unit = word.Length > 2 ? Units.AnyCase(word) : Units.Exact(word);
        return unit is not null
            ? Value.Of(unit)
            : throw Current.Error($"unknown name '{word}'{Text.Suggest(word, KnownNames)}");
    }

    private Value Suffix(string word)
    {
        if (Parser.IsPi(word))
            return new(Math.PI, Unit.None);
        if (Units.Exact(word) is { } exact)
        {
            return Units.YieldsToNames(word) && KnownNames.Contains(word)
                ? throw Current.Error($"write '* {word}' to multiply by {word}; for the unit, rename the parameter")
                : Value.Of(exact);
        }
        if (KnownNames.Contains(word))
            throw Current.Error($"write '* {word}' to multiply by {word}");
        if (Units.AnyCase(word) is { } unit)
            return Value.Of(unit);
        if (Text.Same(word, "mhz"))
            throw Current.Error($"'{word}' is ambiguous; write MHz for megahertz");
        throw Current.Error($"unknown unit '{word}'{Text.Suggest(word, Units.Names)}");
    }

    /// <summary>
    /// Whether a power in dBm may be multiplied. Twice -90 dBm is -180 dBm, which in a circuit is surely a slip.
    /// </summary>
    protected virtual bool ScalesLevels => false;

    private Value Operate(Syntax.Binary binary)
    {
        Value a = Bind(binary.Left);
        Value b = Bind(binary.Right);
        if (!IsLevel(a) && !IsLevel(b))
            return Combine(binary.Operator, a, b);
        if (binary.Operator is '+' or '-')
            return AddLevels(binary.Operator, a, b);
        bool isByUnit = binary.Right is Syntax.Name { Word: "dBm" };
        return isByUnit || ScalesLevels
            ? Combine(binary.Operator, a, b)
            : throw Current.Error(
                "a power in dBm is a logarithm, and cannot be multiplied; add dB to it, as in '+ 3 dB'"
            );
    }

    private static bool IsLevel(Value value) => value.Unit.Dimension == Dimension.PowerLevel;

    /// <summary>dBm and dB make dBm, and two dBm differ by dB.</summary>
    private Value AddLevels(char operation, Value a, Value b)
    {
        Term first = AsLevel(a);
        Term second = AsLevel(b);
        bool areBothPowers = a.Unit.Dimension != Dimension.None && b.Unit.Dimension != Dimension.None;
        if (operation == '-')
            return new(first - second, areBothPowers ? Units.Decibels : Units.DecibelMilliwatts);
        return !areBothPowers || ScalesLevels
            ? new(first + second, Units.DecibelMilliwatts)
            : throw Current.Error("two powers in dBm cannot be added; add dB to one, as in '+ 3 dB'");

        Term AsLevel(Value value) =>
            value.Unit.Dimension == Dimension.None
                ? value.Term
                : Require(value, Units.DecibelMilliwatts, "what is added to or compared with dBm", Current);
    }

    private Value Combine(char operation, Value a, Value b)
    {
        switch (operation)
        {
            case '+':
                return new(a.Term + b.Term, Common(a, b));
            case '-':
                return new(a.Term - b.Term, Common(a, b));
            case '*':
                return new(a.Term * b.Term, a.Unit.Times(b.Unit));
            case '/':
                return new(a.Term / b.Term, a.Unit.Times(b.Unit.Power(-1)));
            default:
                var power = Plain(b, "an exponent");
                var unit = power.IsConstant ? a.Unit.Power(power.Value) : Unit.None;
                return new(
                    Term.Power(power.IsConstant ? a.Term : Plain(a, "a number raised to a varying power"), power),
                    unit
                );
        }
    }

    private Unit Common(Value a, Value b)
    {
        if (a.IsBareZero || b.IsBareZero)
            return b.IsBareZero ? a.Unit : b.Unit;
        if (a.Unit.Dimension.Meets(b.Unit.Dimension))
            return a.Unit.IsPinned || (!b.Unit.IsPinned && a.Unit.Dimension != Dimension.None) ? a.Unit : b.Unit;
        var (bare, other) = a.Unit.Dimension == Dimension.None ? (a, b) : (b, a);
        throw Current.Error(
            $"{Units.Describe(a.Unit)} cannot be added to or compared with {Units.Describe(b.Unit)}"
                + (
                    bare.Unit.Dimension == Dimension.None
                        ? $"; give the number a unit, such as {Units.Example(other.Unit)}"
                        : ""
                )
        );
    }

    protected Term Plain(Value value, string what) =>
        value.Unit.Dimension.Meets(Dimension.None)
            ? value.Term
            : throw Current.Error($"{what} must be a plain number, not {Units.Describe(value.Unit)}");

    private Value Apply(Syntax.Call call)
    {
        string name = call.Function.ToLowerInvariant();
        if (name.StartsWith("arc", StringComparison.Ordinal))
            name = "a" + name[3..];
        if (!Functions.Contains(name))
            throw Current.Error($"unknown function '{call.Function}'{Text.Suggest(name, KnownFunctions)}");
        var values = call.Arguments.Map(Bind);
        int wanted =
            name is "min" or "max" ? Math.Max(2, values.Length)
            : name is "pow" or "atan2" ? 2
            : 1;
        if (values.Length != wanted)
            throw Current.Error($"{name} takes {(wanted == 1 ? "one argument" : "two arguments")}");
        var x = values[0];
        return name switch
        {
            "abs" => x with { Term = Term.Abs(x.Term) },
            "sign" => new(Term.Sign(x.Term) + Undefined(x), Unit.None),
            "sqrt" => new(Term.Sqrt(x.Term), x.Unit.Power(0.5)),
            "pow" => Combine('^', x, values[1]),
            "atan2" when Common(x, values[1]) is not null => new(
                Term.Atan2(x.Term, values[1].Term) + UndefinedQuantity(x) + UndefinedQuantity(values[1]),
                Units.Radian
            ),
            "min" => values.Aggregate((a, b) => new(Term.Min(a.Term, b.Term) + Undefined(b), Common(a, b))),
            "max" => values.Aggregate((a, b) => new(Term.Max(a.Term, b.Term) + Undefined(b), Common(a, b))),
            _ when OfAngle.TryGetValue(name, out var function) => new(
                function(x.Unit.Dimension.Meets(Dimension.Angle) ? x.Term : Plain(x, $"the argument of {name}")),
                Unit.None
            ),
            _ when ToAngle.TryGetValue(name, out var function) => new(
                function(Plain(x, $"the argument of {name}")),
                Units.Radian
            ),
            _ => new(OfNumber[name](Plain(x, $"the argument of {name}")), Unit.None),
        };

        // Comparisons would hide a value that does not exist.
        Term Undefined(Value value) => Term.Select(Term.Less(-1, Term.Abs(value.Term)), 0, double.NaN);

        // The angle is smooth, and must stay so in an element's energy, where nothing is undefined.
        Term UndefinedQuantity(Value value) => AllowsUndefined ? Undefined(value) : 0;
    }
}
