using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid;

public sealed partial class Circuit
{
    /// <summary>Compiles quantities for evaluation at many values of the named parameters.</summary>
    public Plan Compile(IEnumerable<string> quantities, IEnumerable<string> inputs) =>
        Compile(quantities, inputs, null);

    /// <summary>The same, with a way to cancel a long compilation.</summary>
    public Plan Compile(IEnumerable<string> quantities, IEnumerable<string> inputs, RunOptions? run) =>
        RunOptions.Call(run, _ => new Plan(Ask(Request.Parse(quantities), inputs)));

    internal Request Ask(Formula[] quantities, IEnumerable<string> inputs) =>
        new(this, quantities, [.. inputs.Select(Parser.Normalize)]);
}
