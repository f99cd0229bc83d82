using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// Finds circuits that have a mode at each of a trace's resonances, and of about its width. Unlike the trace itself,
/// that distance has a slope however narrow the resonance is.
/// </summary>
internal sealed class ResonanceSeeds
{
    public const int Stages = 3;

    private const int SamplesPerStart = 4;
    private const int Steps = 12;

    /// <summary>
    /// The first steps ask for each frequency only to this share of it, which keeps their valleys wide.
    /// </summary>
    private const double RoughShare = 0.01;

    /// <summary>The error of the logarithm of a resonance's width.</summary>
    private const double WidthError = 0.5;

    /// <summary>Modes are counted in the circuit as written, up to this multiple of the highest resonance.</summary>
    private const double ModeHeadroom = 1.5;
    private const int MostModes = 12;

    /// <summary>What a resonance with no mode costs: more than any mode within a factor of ten does.</summary>
    private const double MissingCost = 100;

    private readonly Resonance[] resonances;
    private readonly double[][] settings;
    private readonly int[] settingOf;
    private readonly FitModel model;
    private readonly int dimensions;

    public ResonanceSeeds(FitJob job, Variable[] variables, TraceData data, Resonance[] resonances, RunOptions run)
    {
        this.resonances = resonances;
        dimensions = variables.Length;
        Range[] sweeps = [.. resonances.Select(resonance => resonance.Sweep).Distinct()];
        settings = sweeps.Map(sweep => data.Rows[sweep.Start][..^1]);
        settingOf = resonances.Map(resonance => Array.IndexOf(sweeps, resonance.Sweep));

        var quantities = Enumerable
            .Range(1, CountModes(job, run))
            .SelectMany(k => new[] { $"mode({k})", $"kappa({k})" });
        model = new(Ask(job, quantities), variables);
    }

    public double[][] Find(int starts, ref SeededRandom random, RunOptions run, int totalStages)
    {
        var contest = new Contest(run, totalStages);
        contest.Enter(random.LatinHypercube(starts * SamplesPerStart, dimensions));
        contest.Refine(0, model.Values, contest.Count, steps: 0, (worker, x) => At(worker, x, RoughShare));
        contest.Refine(1, model.WithSlopes, starts, Steps, (worker, x) => At(worker, x, RoughShare));
        contest.DropDuplicates();
        contest.Refine(2, model.WithSlopes, (starts + 1) / 2, Steps, (worker, x) => At(worker, x, leastShare: 0));
        return [.. contest.Points];
    }

    private static Request Ask(FitJob job, IEnumerable<string> quantities) =>
        job.Circuit.Ask(Request.Parse(quantities), job.Inputs.Keys) with
        {
            Lenient = true,
            Exploring = true,
        };

    /// <summary>Finding modes is dear, so only those near or below the resonances are asked for.</summary>
    private int CountModes(FitJob job, RunOptions run)
    {
        var plan = new Plan(Ask(job, Enumerable.Range(1, MostModes).Select(k => $"mode({k})")));
        double[] modes = plan.EvaluateRows([settings[0]], run, WarningLog.ForExploring())[0];
        double highest = ModeHeadroom * resonances.Max(resonance => resonance.Frequency);
        int fullestSweep = settingOf.CountBy(setting => setting).Max(sweep => sweep.Value);
        return Math.Max(fullestSweep, modes.Count(mode => mode < highest));
    }

    /// <summary>Each resonance takes its nearest mode. The loss is Cauchy's, as a resonance may be spurious.</summary>
    private Estimate At(Worker worker, double[] x, double leastShare)
    {
        var (values, modeSlopes) = model.At(worker, settings, x);
        var residuals = new double[2 * resonances.Length];
        var weights = new double[residuals.Length];
        var slopes = Arrays.Fill(modeSlopes[0].Length, _ => new double[residuals.Length]);
        double cost = 0;
        foreach (var (r, resonance) in resonances.Index())
        {
            int row = settingOf[r];
            int[] modes = Arrays.Where(values.Length, q =>
                int.IsEvenInteger(q) && values[q][row] > 0 && values[q + 1][row] > 0
            );
            if (modes.Length == 0)
            {
                cost += MissingCost;
                continue;
            }
            int nearest = modes.MinBy(q => Math.Abs(values[q][row] - resonance.Frequency));
            Compare(2 * r, nearest, resonance.Frequency, Math.Max(leastShare, resonance.Width / resonance.Frequency));
            Compare(2 * r + 1, nearest + 1, resonance.Width, WidthError);

            void Compare(int datum, int quantity, double measured, double error)
            {
                double value = values[quantity][row];
                residuals[datum] = Math.Log(measured / value) / error;
                weights[datum] = 1 / (1 + Maths.Square(residuals[datum]));
                cost -= Math.Log(weights[datum]) / 2;
                for (int j = 0; j < slopes.Length; j++)
                    slopes[j][datum] = modeSlopes[quantity][j][row] / (value * error);
            }
        }
        return new(x, residuals, slopes, weights, cost);
    }
}
