using Fluxoid.Expressions;
using Fluxoid.Studies;

namespace Fluxoid;

public sealed partial class Circuit
{
    /// <summary>Reads a frequency such as <c>500 MHz</c> into GHz. A bare number is already in GHz.</summary>
    public double ParseFrequency(string value) => InUnit(Formula.Parse(value), Units.GHz, "the frequency");

    /// <summary>
    /// The S-matrix at some frequencies in GHz, at each of some points. It warns of resonances that the frequencies
    /// step over.
    /// </summary>
    /// <param name="frequencies">The same for every point.</param>
    /// <param name="inputs">
    /// Each parameter's value at every point, so all are equally long. With none, the circuit is the one point.
    /// </param>
    /// <param name="run">How to run.</param>
    public ScatteringMap ScatterMap(
        IEnumerable<double> frequencies,
        IReadOnlyList<Axis> inputs,
        RunOptions? run = null
    ) => RunOptions.Call(run, each => new ScatteringMapper(this, [.. frequencies], [.. inputs], each).Run());
}
