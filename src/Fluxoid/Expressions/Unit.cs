namespace Fluxoid.Expressions;

/// <summary>A named unit and its size in inner units.</summary>
internal sealed record UnitSymbol(string Name, double Scale, Dimension Dimension);

/// <summary>
/// A product of unit symbols. One that a derivative made is pinned: output keeps it, as in GHz/fF.
/// Any other is shown as its dimension's output unit.
/// </summary>
internal sealed class Unit
{
    /// <summary>Far above the powers in a derivative of the highest order.</summary>
    private const double HighestPower = 100;

    private readonly (UnitSymbol Symbol, double Power)[] factors;

    public Unit(UnitSymbol symbol)
        : this([(symbol, 1)], pinned: false) { }

    private Unit((UnitSymbol Symbol, double Power)[] factors, bool pinned)
    {
        this.factors = factors;
        IsPinned = pinned;
        foreach (var (symbol, power) in factors)
        {
            Scale *= Math.Pow(symbol.Scale, power);
            Dimension = Dimension.Times(symbol.Dimension, power);
        }
    }

    public static Unit None { get; } = new([], pinned: false);

    public double Scale { get; } = 1;
    public Dimension Dimension { get; }
    public bool IsPinned { get; }

    /// <summary>Whether its powers are modest, so that its output unit has a finite size.</summary>
    public bool IsInRange =>
        factors is [] or [(_, 1)]
        || (Array.TrueForAll(factors, f => Math.Abs(f.Power) <= HighestPower) && double.IsNormal(Output.Scale));

    public string Name
    {
        get
        {
            string above = string.Join("*", factors.Where(f => f.Power > 0).Select(f => Write(f.Symbol, f.Power)));
            string below = string.Concat(factors.Where(f => f.Power < 0).Select(f => "/" + Write(f.Symbol, -f.Power)));
            return (above == "" && below != "" ? "1" : above) + below;

            static string Write(UnitSymbol symbol, double power) =>
                power == 1 ? symbol.Name : $"{symbol.Name}^{Text.Number(power)}";
        }
    }

    /// <summary>The unit in which a value of this unit is reported.</summary>
    public Unit Output => IsPinned ? this : (IsPowerOfFlux ? null : Units.OutputFor(Dimension)) ?? OutputByFactor;

    // With h = 1 a squared flux has the dimension of a resistance, which is not what anyone means.
    private bool IsPowerOfFlux =>
        factors.Length > 0 && Array.TrueForAll(factors, f => f.Symbol.Dimension == Dimension.Flux);

    private Unit OutputByFactor =>
        IsPinned
            ? this
            : factors.Aggregate(None, (product, f) =>
                product.Times(Units.OutputForSymbol(f.Symbol.Dimension).Power(f.Power))
            );

    public Unit Pinned() => new(factors, pinned: true);

    public Unit Power(double power) => power == 0 ? None : new(factors.Map(f => (f.Symbol, f.Power * power)), IsPinned);

    /// <summary>
    /// The product. Units of one dimension cancel, and two that make a dimension with an output unit give that: GHz/uA
    /// times A is GHz.
    /// </summary>
    public Unit Times(Unit other)
    {
        if (!IsPinned && !other.IsPinned)
            return Combine(other, pinned: false, cancel: true);
        bool bothHaveUnits = factors.Length > 0 && other.factors.Length > 0;
        if (bothHaveUnits && Units.OutputFor(Dimension.Times(other.Dimension, 1)) is { } plain)
            return plain;
        return OutputByFactor.Combine(other.OutputByFactor, pinned: true, cancel: true);
    }

    /// <summary>The unit of a derivative by a parameter in the given unit.</summary>
    public Unit Per(Unit other) => Output.Combine(other.Power(-1), pinned: true, cancel: false);

    private Unit Combine(Unit other, bool pinned, bool cancel)
    {
        var product = factors.ToList();
        foreach (var (symbol, power) in other.factors)
        {
            int at = product.FindIndex(f => cancel && f.Symbol.Dimension == symbol.Dimension && f.Power * power < 0);
            if (at < 0)
                at = product.FindIndex(f => f.Symbol == symbol);
            if (at < 0)
                product.Add((symbol, power));
            else
                product[at] = (
                    Math.Abs(product[at].Power) >= Math.Abs(power) ? product[at].Symbol : symbol,
                    product[at].Power + power
                );
        }
        return new([.. product.Where(f => f.Power != 0)], pinned);
    }
}
