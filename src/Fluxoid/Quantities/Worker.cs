using Fluxoid.Circuits;

namespace Fluxoid.Quantities;

/// <summary>One thread's use of a plan: a batch, and an evaluator for whichever counts the current point has.</summary>
internal sealed class Worker(Plan plan, int[] countInputs)
{
    private Evaluator? evaluator;
    private Batch? batch;

    public Batch Batch => batch ??= new(plan.Model.Inputs, plan.Outputs.Count, plan.ChunkSize);
    public RunOptions Run { get; set; } = RunOptions.Default;
    public Remarks Remarks { get; set; } = null!;

    /// <summary>Whatever a study keeps for this thread between its two steps.</summary>
    public object? Scratch { get; set; }

    public Evaluator EvaluatorAt(double[] inputs)
    {
        var model = countInputs.Length == 0 ? plan.Model : plan.ModelFor(countInputs.Map(i => inputs[i]));
        return evaluator?.Model == model ? evaluator : evaluator = new(model, warning => Remarks.Add(warning));
    }

    /// <summary>Evaluates the first points of the batch in the ground state.</summary>
    public void Ground(int count)
    {
        for (int first = 0, end; first < count; first = end)
        {
            for (end = countInputs.Length == 0 ? count : first + 1; end < count && SameCounts(first, end);) end++;
            EvaluatorAt(countInputs.Length == 0 ? [] : Batch.InputsAt(first)).Ground(Batch, first, end - first, Run);
        }
    }

    /// <summary>The ground state's quantities at one point.</summary>
    public double[] Ground(ReadOnlySpan<double> inputs)
    {
        Batch.SetInputs(0, inputs);
        Ground(1);
        return Batch.OutputsAt(0);
    }

    /// <summary>The element values at a point, which must be possible.</summary>
    public Network<Real> NetworkAt(double[] inputs) =>
        EvaluatorAt(inputs).NetworkAt(inputs, out var failed) ?? throw failed.Place.Error($"at {plan.Describe(inputs)}, {failed.Cause()}");

    /// <summary>Reports what was notable in the batch, refuses an impossible point, and makes infinities "does not exist".</summary>
    public void Remark(int count, long chunk)
    {
        foreach (double[] column in Batch.Outputs)
        {
            // A sum of squares is finite only if every term is.
            if (double.IsFinite(Dense.Dot(column.AsSpan(0, count), column))) continue;
            foreach (ref double value in column.AsSpan(0, count)) value = double.IsFinite(value) ? value : double.NaN;
        }
        if (!System.Runtime.InteropServices.MemoryMarshal.AsBytes(Batch.Outcomes.AsSpan(0, count)).ContainsAnyExcept((byte)0)) return;
        for (int i = 0; i < count; i++)
        {
            if (Batch.Outcomes[i] == Outcome.Impossible) NetworkAt(Batch.InputsAt(i));
            if (Batch.Outcomes[i] != Outcome.Fine) Remarks.Add(Batch.Outcomes[i], chunk * Batch.Capacity + i, Batch.InputsAt(i));
        }
    }

    private bool SameCounts(int a, int b)
    {
        foreach (int input in countInputs)
            if (Batch.Inputs[input][a] != Batch.Inputs[input][b]) return false;
        return true;
    }
}
