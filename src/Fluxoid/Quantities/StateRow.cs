using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>
/// What the quantities' kernel gave at one state: the quantities, the cautions' sizes, and the wells' reach.
/// </summary>
internal sealed class StateRow(TracedRequest trace, State state, double[] outputs)
{
    public State State => state;

    /// <summary>One that does not exist is not a number.</summary>
    public double[] Values { get; } =
        Arrays.Fill(trace.Quantities.Length, q => double.IsFinite(outputs[q]) ? outputs[q] + 0.0 : double.NaN);

    public double WellReach => outputs[^1];

    /// <summary>
    /// Whether a value may be missing only for a lost pivot. On a resonance, a Kerr's error passes the Kerr itself, and
    /// it truly has no value.
    /// </summary>
    public bool MayHaveLostPivot =>
        state is { Degenerate: false, Index: 0 }
        && Array.Exists(trace.MayLosePivot, q => double.IsNaN(Values[q]))
        && !IsOnResonance;

    private bool IsOnResonance =>
        trace
            .Cautions.Index()
            .Where(each => each.Item.Concern.Wording == SizeWording.ShareOfTerms)
            .Any(each => !(SizeOf(each.Index) < WarningLog.LargestMeaningfulShare));

    /// <summary>Takes the values that it lacks from another row of the same state.</summary>
    public void FillFrom(StateRow other)
    {
        for (int q = 0; q < Values.Length; q++)
        {
            if (double.IsNaN(Values[q]))
                Values[q] = other.Values[q];
        }
    }

    /// <summary>Reports the cautions that are raised, and the missing values that nothing else explains.</summary>
    public void ReportTo(PointLog log, bool lacksEigenvalue)
    {
        for (int c = 0; c < trace.Cautions.Length; c++)
        {
            double size = SizeOf(c);
            if (size > trace.Cautions[c].Limit)
                log.Report(trace.Cautions[c].Concern, size);
        }

        if (state.Degenerate || state.Index > 0)
            return;
        for (int q = 0; q < Values.Length; q++)
        {
            bool isExplained = lacksEigenvalue && trace.UsesEigenvalues[q];
            if (double.IsNaN(Values[q]) && !isExplained && trace.Quantities[q].Gap is { } concern)
                log.Report(concern);
        }
    }

    private double SizeOf(int caution) => outputs[Values.Length + caution];
}
