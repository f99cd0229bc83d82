using Fluxoid.Circuits;
using Fluxoid.Expansion;
using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>One use of a quantity, with readers for its arguments that refuse what does not fit.</summary>
internal sealed class QuantityCall(QuantityBinder binder, string name, Syntax[] arguments)
{
    public QuantityBinder Binder => binder;
    public LocalModel Model => binder.Model;
    public int Count => arguments.Length;
    public PortExpansion Port => binder.Port(name);

    public PortExpansion Oscillator => Model.Netlist.Capacitors.Count > 0 ? Port
        : throw binder.Error($"{name} needs a capacitance; add a capacitor across the port, or give a junction its C or EC");

    public int Suffix(int least) => int.TryParse(name.AsSpan(1), out int n) && n >= least && n <= Limits.Order ? n
        : throw binder.Error($"there is no {name}; the orders are {name[0]}{least} to {name[0]}{Limits.Order}");

    public Value Expression(int index) => binder.Argument(arguments[index]);

    public Term Expression(int index, Unit unit, string what) => binder.Argument(arguments[index], unit, what);

    public int Whole(int index, int least, int most) =>
        Expression(index) is { Term: { IsConstant: true, Value: var n } } && double.IsInteger(n) && n >= least && n <= most ? (int)n
        : throw binder.Error($"argument {index + 1} of {name} must be a whole number from {least} to {most}");

    public int Level(int index) => Whole(index, 0, Limits.Levels - 1);

    public int Parameter(int index) => binder.ParameterNumber(Word(index, "a parameter"));

    public Part[] Parts(int index) => Model.Netlist.Find(Word(index, "an element"), binder.Error);

    public bool HasWord(int index, string word) =>
        index < Count && (Text.Same(Word(index, $"'{word}'"), word) ? true : throw binder.Error($"the last argument of {name} can only be '{word}'"));

    /// <summary>A function of the first few arguments as modes; it has no value if the circuit lacks one of them.</summary>
    public Term WithModes(int count, Func<int[], Term> term)
    {
        int[] modes = Maths.Fill(count, index => Whole(index, 1, int.MaxValue) - 1);
        if (modes.Max() < binder.Modes.Count) return term(modes);
        binder.Warnings.Add($"there is no mode {modes.Max() + 1}: the circuit has {binder.Modes.Count}, as free and massless directions are not modes");
        return double.NaN;
    }

    /// <summary>A walk over inductive branches from a part's first node to its second.</summary>
    public List<Stride> Route(Part part)
    {
        if (part.IsBranch) return [new(part.Branches.Start.Value, 1)];
        var graph = binder.Inductive;
        return graph.Piece[part.From] == graph.Piece[part.To] ? graph.Path(part.From, part.To)
            : throw binder.Error($"{part.Path} has no definite phase, as no inductive elements join its nodes");
    }

    private string Word(int index, string what) =>
        arguments[index] is Syntax.Name word ? word.Word : throw binder.Error($"argument {index + 1} of {name} must be the name of {what}");
}
