using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expansion;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// Quantities along a curve. Each point is an equilibrium of the circuit at another flux, or with a current source
/// across its port. Neither changes an element's law, so the quantities follow from the phases as at any other state.
/// </summary>
internal sealed class CurveQuantities
{
    private readonly Evaluator evaluator;
    private readonly Network<Real> network;
    private readonly Landscape landscape;
    private readonly PointLog log;
    private readonly double budget;
    private long evaluated;

    public CurveQuantities(Request request, double budget, WarningLog log)
    {
        evaluator = new(new(request));
        if (evaluator.Trace is { UsesLevels: true } or { UsesPumps: true } or { CountsMinima: true })
            throw new InputException(
                "a curve gives the quantities of one static state; sweep for levels, pumped gains or the count of "
                    + "minima"
            );
        log.Add(evaluator.Trace.Warnings);
        network = request.Circuit.Netlist.Nominal();
        landscape = new(network, network.Wiring.FreeNodes);
        this.log = new(log);
        this.budget = budget;
    }

    public IEnumerable<Column> Columns => evaluator.Trace.Quantities.Select(quantity => quantity.Column);

    /// <summary>A point's row with the quantities added. Points must come in the table's order.</summary>
    public double[] Extend(CurvePoint point)
    {
        var stability = landscape.Stability(point.Phases, Tolerances.Flatness);
        var state = State.At(network, point.Phases, stability.Index) with { Degenerate = stability.Degenerate };
        var found = evaluator.Evaluate(new Point([], [], network, budget, log), PointStates.Given(state))[0];
        found.ReportTo(log, lacksEigenvalue: log.ExplainsGaps);
        log.EndPoint(new(evaluated++, [point.Row[0]]));
        return [.. point.Row, .. found.Values];
    }
}
