namespace Fluxoid.Expansion;

/// <summary>The modes at many stable states: their matrices in SIMD lanes, and then each state's solutions.</summary>
internal sealed class ModeLanes(ModeSolver solver)
{
    private readonly Machine machine = new(solver.Layout.Kernel);
    private readonly NearbyErrors nearby = new(solver.Layout);
    private readonly double[] answers = new double[solver.Layout.Requests.Length];

    /// <summary>Takes what the general solver will say again.</summary>
    private PointLog reports = new(WarningLog.ForExploring());

    /// <summary>Starts afresh, so that no result depends on what this thread did before.</summary>
    public void Forget() => nearby.Forget();

    /// <param name="target">
    /// A machine whose first inputs are this kernel's, and whose later ones take the answers.
    /// </param>
    /// <param name="inputs">How many those first inputs are.</param>
    /// <param name="firstAnswer">The input for the first answer.</param>
    /// <param name="failed">For each lane. One that has something to report is marked too.</param>
    public void Solve(Machine target, int inputs, int firstAnswer, Span<bool> failed)
    {
        for (int first = 0; first < failed.Length; first += machine.Batch)
        {
            int count = Math.Min(machine.Batch, failed.Length - first);
            for (int i = 0; i < inputs; i++)
                target.Input(i).Slice(first, count).CopyTo(machine.Input(i));
            machine.Run(count);
            for (int lane = 0; lane < count; lane++)
            {
                failed[first + lane] = failed[first + lane] || !TryAnswer(lane);
                for (int r = 0; r < answers.Length; r++)
                    target.Input(firstAnswer + r)[first + lane] = answers[r];
            }
        }
    }

    private bool TryAnswer(int lane)
    {
        for (int i = 0; i < solver.Outputs.Length; i++)
            solver.Outputs[i] = machine.Output(i)[lane];
        solver.Answer(answers, reports, null, nearby);
        if (!reports.HasReports)
            return true;
        reports = new(reports.Whole);
        return false;
    }
}
