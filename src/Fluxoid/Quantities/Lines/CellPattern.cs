using Fluxoid.Circuits;

namespace Fluxoid.Quantities;

/// <summary>
/// A block with its values taken out. Blocks with the same key differ only in those values, so one kernel serves all.
/// </summary>
internal sealed class CellPattern
{
    private readonly Network<Term> own;

    public CellPattern(Block block, Network<Term> whole)
    {
        Block = block;
        own = block.Cut(whole);
        bool isPlain = Array.TrueForAll(own.Branches, branch => branch.Law.IsSinusoidal || branch.Law.IsLinear);
        var inputs = new OrderedDictionary<Term, int>();
        List<int> form = [own.Couplings.Length];
        foreach (var (from, to, law, flux) in own.Branches)
        {
            form.AddRange(from, to, (int)law.Traits, InputFor(flux));
            foreach (var value in law.Values)
                form.Add(InputFor(value));
        }
        Inputs = [.. inputs.Keys];
        Key = isPlain ? string.Join(' ', form) : $"block {block.Branches[0]}";

        // The shape of any law but a plain one is proved for its own values, so those stay.
        int InputFor(Term value)
        {
            if (value.IsZero || (!isPlain && value.IsConstant))
                return -1;
            inputs.TryAdd(value, inputs.Count);
            return inputs[value];
        }
    }

    public Block Block { get; }
    public string Key { get; }
    public Term[] Inputs { get; }

    /// <summary>The block with other terms for its inputs.</summary>
    public Network<Term> With(Term[] inputs)
    {
        var replacements = Inputs.Zip(inputs).ToDictionary();
        return own.Map(value => replacements.GetValueOrDefault(value, value));
    }
}
