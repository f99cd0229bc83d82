namespace Fluxoid.Spectra;

/// <summary>Tight binding on a whole circuit: by request, or where no other way has given its levels.</summary>
internal sealed class BindingFallback(CircuitForm form)
{
    private QuantumModel Model => field ??= QuantumModel.Whole(form.Tape, form.Netlist, BranchedArms.None);

    /// <summary>It keeps no account of what lumping a line or a feed leaves out.</summary>
    private bool IsAsWritten => form.Netlist.Ties.Length == 0 && !form.Netlist.IsOpenOrDistributed;

    public bool Applies(double budget) =>
        IsAsWritten
        && TightBinding.Obstacle(form.Netlist, form.Freedom) is null
        && TightBinding.Fits(form.Freedom.Dynamic, budget);

    public SettledLevels Solve(QuantumPoint point, int levels, double tolerance)
    {
        if (form.Freedom.Dynamic > TightBinding.MostCoordinates)
            throw Obstacles.TooMany(SpectrumMethod.TightBinding, TightBinding.MostCoordinates, form.Freedom.Dynamic);
        point.Log.Report(form.Freedom.Concerns());
        var problem = new QuantumProblem(Model, point.Inputs, form.Network.At(point.Inputs), point.Budget, point.Log);
        return TightBinding.Solve(problem, new(Math.Max(2, levels), tolerance));
    }

    /// <summary>The same after a failure, which is the one to be told if this fails too.</summary>
    public SettledLevels Instead(NoAnswerException failure, QuantumPoint point, int levels, double tolerance)
    {
        var log = PointLog.Aside();
        try
        {
            var settled = Solve(point with { Log = log }, levels, tolerance);
            point.Log.Report(log);
            point.Log.Report(
                new Concern(
                    WarningKind.Method,
                    $"the levels are by tight-binding, to {Text.Number(tolerance)} of the top one, as no other method "
                        + $"takes these {form.Freedom.Dynamic} degrees of freedom"
                )
            );
            return settled;
        }
        catch (NoAnswerException)
        {
            throw new NoAnswerException($"{failure.Message}. Tight binding did not settle either");
        }
    }
}
