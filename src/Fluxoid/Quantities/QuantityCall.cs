using Fluxoid.Circuits;
using Fluxoid.Expansion;
using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>One use of a quantity, with readers for its arguments that refuse what does not fit.</summary>
internal sealed class QuantityCall(QuantityBinder binder, string name, Syntax[] arguments)
{
    public QuantityBinder Binder => binder;
    public LocalModel Model => binder.Model;
    public string Name => name;
    public int Count => arguments.Length;

    /// <summary>The call as a warning names it, with its arguments if those are plain names and numbers.</summary>
    public string Label =>
        arguments.Any(each => Plain(each) is null) ? name : $"{name}({string.Join(", ", arguments.Map(Plain))})";
    public PortExpansion Port => binder.Port(name);

    /// <summary>The port, which must have a frequency.</summary>
    public PortExpansion Oscillator =>
        Port is { } port && Model.Netlist.Capacitors.Length > 0
            ? port
            : throw binder.Error(
                $"{name} needs a capacitance; add a capacitor across the port, or give a junction its C or EC"
            );

    private static string? Plain(Syntax argument) =>
        argument is Syntax.Number number ? Text.Number(number.Value) : (argument as Syntax.Name)?.Word;

    /// <summary>An approximate value at the port, with its tests.</summary>
    public Term Checked(Term value, Func<PortCautions, IEnumerable<Caution>> cautions)
    {
        binder.Check(() => cautions(binder.PortCautions));
        return value;
    }

    /// <summary>The number that ends a name such as u3.</summary>
    public int Suffix(int least) =>
        int.TryParse(name.AsSpan(1), out int n) && n >= least && n <= Limits.Order
            ? n
            : throw binder.Error($"there is no {name}; the orders are {name[0]}{least} to {name[0]}{Limits.Order}");

    /// <summary>An argument that is itself a call of some quantity, unevaluated; null if it is not.</summary>
    public QuantityCall? Inner(int index, string quantity) =>
        arguments[index] is Syntax.Call call && Text.Same(call.Function, quantity)
            ? new(binder, name, call.Arguments)
            : null;

    /// <summary>Whether an argument is a name, and not a parameter's.</summary>
    public bool NamesElement(int index) => arguments[index] is Syntax.Name word && !binder.IsParameter(word.Word);

    public Value Expression(int index) => binder.Argument(arguments[index]);

    public Term Expression(int index, Unit unit, string what) => binder.Argument(arguments[index], unit, what);

    public int Whole(int index, int least, int most)
    {
        Term number = Expression(index).Term;
        if (number.IsConstant && double.IsInteger(number.Value) && number.Value >= least && number.Value <= most)
            return (int)number.Value;
        throw binder.Error($"argument {index + 1} of {name} must be a whole number from {least} to {most}");
    }

    public int Level(int index) => Whole(index, 0, Limits.Levels - 1);

    public int Parameter(int index) => binder.ParameterNumber(Word(index, "a parameter"));

    public Part[] Parts(int index) => Part.Find(Model.Netlist.Topology.Elements, Word(index), binder.Error);

    /// <summary>Whether an optional last argument, which can only be one word, is there.</summary>
    public bool HasWord(int index, string word)
    {
        if (index >= Count)
            return false;
        return Text.Same(Word(index, $"'{word}'"), word)
            ? true
            : throw binder.Error($"the last argument of {name} can only be '{word}'");
    }

    /// <summary>
    /// A function of the first few arguments as modes, numbered from 0. It has no value if the circuit lacks one of
    /// them.
    /// </summary>
    public Term WithModes(int count, Func<int[], Term> term)
    {
        int[] modes = Arrays.Fill(count, index => Whole(index, 1, int.MaxValue) - 1);
        int known = Model.Netlist.Capacitances.Modes;
        if (Model.HasWaves)
        {
            return modes.Max() < Limits.LowModes
                ? term(modes)
                : throw binder.Error(
                    $"a circuit with lines or losses is limited to its lowest {Limits.LowModes} modes"
                );
        }
        return modes.Max() < known
            ? term(modes)
            : binder.NoValue(
                $"there is no mode {modes.Max() + 1}: the circuit has {known}, as free and massless directions "
                    + "are not modes"
            );
    }

    public string Word(int index, string what = "an element") =>
        arguments[index] is Syntax.Name word
            ? word.Word
            : throw binder.Error($"argument {index + 1} of {name} must be the name of {what}");
}
