using System.Numerics;
using Fluxoid.Circuits;
using Fluxoid.Expansion;
using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Finds the ground state once, and then solves the circuit at each frequency.</summary>
internal sealed class ScatteringStudy(Circuit circuit, RunOptions run)
{
    /// <summary>In GHz: 10 THz is far above any superconductor's gap.</summary>
    private const double HighestPlausible = 1e4;

    private readonly Netlist netlist = circuit.Netlist;
    private readonly Loss[] feeds = circuit.Netlist.Feeds;
    private readonly WarningLog log = new();

    /// <summary>The ground state's problem, once a run has found one.</summary>
    private (WaveMatrix Matrix, Term[] Curvatures)? solved;

    public WarningLog Log => log;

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
        if (Array.Exists(frequencies, frequency => frequency > HighestPlausible))
            log.Add(WarningKind.Input, "a frequency is above 10 THz; a bare number is read in GHz");

        var values = new Complex[frequencies.Length * feeds.Length * feeds.Length];
        if (netlist.Drives.Length > 0)
        {
            DrivenScattering.Fill(circuit, frequencies, values, run, log);
        }
        else if (GroundCurvatures() is { } curvatures)
        {
            var layout = new WaveLayout(netlist);
            var matrix = new WaveMatrix(layout) { Values = layout.Values(curvatures).Map<Real>(term => term.Value) };
            solved = (matrix, curvatures);
            Fill(matrix, frequencies, values, run.Progress);
        }
        else
        {
            Array.Fill(values, Complex.NaN);
        }
        return new()
        {
            Frequencies = frequencies,
            Feeds = feeds.Map(feed => feed.Path),
            Impedances = feeds.Map(feed => Text.Rounded(1 / (feed.Strength.Value * Units.Ohms.Scale), "G14")),
            Values = values,
            Warnings = run.Publish(log),
        };
    }

    /// <summary>After a run, the lowest modes' complex frequencies, as far as a count or a frequency.</summary>
    public Complex[] LowestPoles(int count, double ceiling)
    {
        if (solved is not var (matrix, curvatures))
            return [];
        var statics = new StaticValues(
            netlist,
            Numbers(curvatures),
            Numbers(netlist.Network.Couplings),
            Numbers(netlist.Capacitances.Values)
        );
        double slowest = statics.Slowest();
        if (!double.IsFinite(slowest))
            return [];
        var poles = new Poles(matrix, netlist, slowest);
        poles.Find(count, ceiling);
        return Arrays.Fill(poles.Count, mode => poles[mode]);

        static double[] Numbers(IEnumerable<Term> terms) => [.. terms.Select(term => term.Value)];
    }

    /// <summary>After a run that found a state, the S-matrix at one more frequency.</summary>
    public Complex[] EntriesAt(double frequency)
    {
        var entries = new Complex[feeds.Length * feeds.Length];
        Fill(solved!.Value.Matrix, [frequency], entries, progress: null);
        return entries;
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

    private void Fill(WaveMatrix matrix, double[] frequencies, Complex[] values, IProgress<double>? progress)
    {
        var rows = feeds.Map(feed => matrix.Layout.Row(feed.From, feed.To));
        var conductances = feeds.Map<Loss, Real>(feed => feed.Strength.Value);
        var phases = new Complex[matrix.Layout.Size];
        foreach (var (point, frequency) in frequencies.Index())
        {
            Interruption.Poll();
            progress?.Report((double)point / frequencies.Length);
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
