using System.Numerics;
using Fluxoid.Circuits;
using Fluxoid.Expansion;
using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Finds the ground state once, and then solves the circuit at each frequency.</summary>
internal sealed class ScatteringStudy(Circuit circuit, RunOptions run)
{
    private readonly Netlist netlist = circuit.Netlist;
    private readonly Loss[] feeds = circuit.Netlist.Feeds;
    private readonly WarningLog log = new();

    public Scattering Run(double[] frequencies)
    {
        if (feeds.Length == 0)
            throw new InputException("an S-matrix needs a feed; add one as 'P: {type: feed, nodes: [A, B]}'");
        if (!Array.TrueForAll(frequencies, frequency => frequency is > 0 and < double.PositiveInfinity))
            throw new InputException("the frequencies of an S-matrix must be above zero");
        if (2.0 * frequencies.Length * feeds.Length * feeds.Length > Limits.TableCells)
            throw new InputException(
                $"an S-matrix is limited to {Limits.TableCells:N0} numbers; ask for fewer frequencies"
            );
        log.Add(netlist.Warnings);

        var layout = new WaveLayout(netlist);
        var values = new Complex[frequencies.Length * feeds.Length * feeds.Length];
        if (GroundCurvatures() is { } curvatures)
            Fill(new(layout) { Values = layout.Values(curvatures).Map<Real>(term => term.Value) }, frequencies, values);
        else
            Array.Fill(values, Complex.NaN);
        return new()
        {
            Frequencies = frequencies,
            Feeds = feeds.Map(feed => feed.Path),
            Impedances = feeds.Map(feed =>
                Text.ParseNumber(Text.Number(1 / (feed.Strength.Value * Units.Ohms.Scale), "G14"))
            ),
            Values = values,
            Warnings = run.Publish(log),
        };
    }

    /// <summary>Null if there is no minimum; the warnings then say why.</summary>
    private Term[]? GroundCurvatures()
    {
        var network = netlist.Nominal();
        var evaluator = new Evaluator(new(circuit.Ask([], []) with { Exploring = true }));
        var found = evaluator.Lowest(network, run.Budget, window: 0);
        var pointLog = new PointLog(log);
        pointLog.Report(found.Concerns());
        pointLog.EndPoint(new(0, []));
        return found.States is [{ Index: 0 } ground, ..]
            ? network.Curvatures(ground.Phases().AsReals()).Map(curvature => (Term)curvature.Value)
            : null;
    }

    private void Fill(WaveMatrix matrix, double[] frequencies, Complex[] values)
    {
        var rows = feeds.Map(feed => matrix.Layout.Row(feed.From, feed.To));
        var conductances = feeds.Map<Loss, Real>(feed => feed.Strength.Value);
        var phases = new Complex[matrix.Layout.Size];
        foreach (var (point, frequency) in frequencies.Index())
        {
            Interruption.Poll();
            run.Progress?.Report((double)point / frequencies.Length);
            var factors = matrix.Factor(frequency);
            for (int input = 0; input < feeds.Length; input++)
            {
                Array.Clear(phases);
                WaveMatrix.Inject(rows[input], 1, phases);
                factors.Solve(phases);
                for (int output = 0; output < feeds.Length; output++)
                {
                    var phase = WaveMatrix.Across(rows[output], phases);
                    var (real, imaginary) = SMatrix.Amplitude<Real>(
                        frequency,
                        conductances[output],
                        conductances[input],
                        new(phase.Real, phase.Imaginary),
                        output == input
                    );
                    values[(point * feeds.Length + output) * feeds.Length + input] = new(real.Value, imaginary.Value);
                }
            }
        }
    }
}
