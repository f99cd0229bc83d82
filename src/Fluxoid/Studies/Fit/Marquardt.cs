using Fluxoid.Quantities;

namespace Fluxoid.Studies;

internal enum FitProgress
{
    Moving,
    Converged,

    /// <summary>
    /// No step helps, though the slopes say that one should: the model jumps, or has no value nearby.
    /// </summary>
    Stalled,
}

/// <summary>
/// Levenberg-Marquardt steps within the unit cube: each minimises gᵀs + sᵀ (JᵀWJ + λ diag JᵀWJ) s / 2.
/// </summary>
internal static class Marquardt
{
    public const double FirstDamping = 1e-2;

    /// <summary>
    /// λ falls by the first factor after a good step, and rises by the second after a bad one; unequal factors cannot
    /// cycle.
    /// </summary>
    private const double Easing = 5;
    private const double Tightening = 6;

    /// <summary>
    /// λ's range. A refinement that resumes starts no lower than the middle one, as the data may have changed.
    /// </summary>
    private const double LeastDamping = 1e-12;
    private const double LeastResumedDamping = 1e-6;
    private const double StalledDamping = 1e5;

    /// <summary>
    /// A parameter that the data do not feel is damped as if it had this share of the largest information.
    /// </summary>
    private const double DampingFloor = 1e-6;

    /// <summary>The fit has converged when a lightly damped step gains less than this in log-likelihood.</summary>
    private const double NegligibleGain = 1e-7;

    /// <summary>A step this short changes no digit that is reported.</summary>
    private const double NegligibleMove = 1e-11;

    /// <summary>
    /// A fit that can go no further is still at its optimum if a full step would gain less than the first of these,
    /// which is a third of a standard error, or would move less than the second, which is the levels' own accuracy.
    /// </summary>
    private const double InsignificantGain = 0.05;
    private const double InsignificantMove = 1e-6;

    /// <summary>Takes up to some steps, and tells <paramref name="improved"/> of each.</summary>
    public static Estimate Refine(
        this Likelihood likelihood,
        Worker worker,
        Estimate start,
        int steps,
        Action<Estimate>? improved = null
    ) => Refine(x => likelihood.At(worker, x), start, steps, improved);

    /// <summary>The same, for any cost.</summary>
    public static Estimate Refine(
        Func<double[], Estimate> estimateAt,
        Estimate start,
        int steps,
        Action<Estimate>? improved = null
    )
    {
        var here = estimateAt(start.X) with { Damping = Math.Clamp(start.Damping, LeastResumedDamping, FirstDamping) };
        for (int step = 0; step < steps && here.Progress == FitProgress.Moving; step++)
        {
            double[] move = Step(here, here.Damping);
            var next = estimateAt([.. here.X.Zip(move, (x, d) => d == 1 - x ? 1 : Math.Clamp(x + d, 0, 1))]);
            here = next.Cost < here.Cost ? Accept(here, next) : Reject(here, move);
            improved?.Invoke(here);
        }
        return here;
    }

    private static Estimate Accept(Estimate here, Estimate next) =>
        next with
        {
            Damping = Math.Max(LeastDamping, here.Damping / Easing),
            Progress =
                here.Cost - next.Cost < NegligibleGain && here.Damping < 1 ? FitProgress.Converged : FitProgress.Moving,
        };

    private static Estimate Reject(Estimate here, double[] move)
    {
        if (here.Damping <= StalledDamping && Dense.Largest(move) >= NegligibleMove)
            return here with { Damping = here.Damping * Tightening };
        double[] full = Step(here, LeastResumedDamping);
        double gain = -Dense.Dot(here.Gradient(), full) - 0.5 * Dense.Form(here.Information(), full, full);
        bool isAtOptimum = gain < InsignificantGain || Dense.Largest(full) < InsignificantMove;
        return here with { Progress = isAtOptimum ? FitProgress.Converged : FitProgress.Stalled };
    }

    private static double[] Step(Estimate here, double damping)
    {
        int n = here.X.Length;
        double[] information = here.Information();
        double floor = DampingFloor * Dense.Largest(information) + Maths.Tiny;
        for (int j = 0; j < n; j++)
            information[j * n + j] += damping * (information[j * n + j] + floor);
        return BoxQuadratic.Minimise(information, here.Gradient(), here.X.Map(x => -x), here.X.Map(x => 1 - x));
    }
}
