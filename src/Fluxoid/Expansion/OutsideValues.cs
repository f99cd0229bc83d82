namespace Fluxoid.Expansion;

/// <summary>
/// Symbols for values that are found outside a tape, and for their derivatives, each made when first needed.
/// </summary>
/// <param name="tape">The tape.</param>
/// <param name="differentiate">Names a value's derivative of some order by a parameter.</param>
internal sealed class OutsideValues<TKey>(Tape tape, Func<TKey, int, int, TKey> differentiate)
    where TKey : notnull
{
    private readonly OrderedDictionary<TKey, Term> symbols = [];
    private LocalModel? model;

    public IReadOnlyDictionary<TKey, Term> Symbols => symbols;

    public Term this[TKey key]
    {
        get
        {
            if (symbols.TryGetValue(key, out var known))
                return known;
            symbols[key] = tape.Symbol();
            Declare(key);
            return symbols[key];
        }
    }

    /// <summary>Tells a model, which may have been made from some of the symbols, how they all change.</summary>
    public void Join(LocalModel user)
    {
        model = user;
        foreach (var key in symbols.Keys)
            Declare(key);
    }

    private void Declare(TKey key) =>
        model?.Declare(symbols[key], (parameter, order) => this[differentiate(key, parameter, order)]);
}
