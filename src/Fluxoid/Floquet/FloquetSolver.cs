using Fluxoid.Expansion;
using Fluxoid.Spectra;

namespace Fluxoid.Floquet;

/// <summary>
/// One thread's solver for a <see cref="FloquetSource"/>. It grows the basis until two in a row agree.
/// </summary>
/// <param name="choice">Finds the levels.</param>
/// <param name="reader">Gives the drives' numbers.</param>
/// <param name="inquiries">What is asked.</param>
/// <param name="moved">The parameters whose shifts follow the plan's inputs.</param>
/// <param name="stepSizes">How far each is moved for a derivative.</param>
internal sealed class FloquetSolver(
    MethodChoice choice,
    DriveReader reader,
    FloquetInquiry[] inquiries,
    int[] moved,
    TermTable stepSizes
) : IEigenSolver
{
    /// <summary>
    /// A state that is lost in this many bases in a row is not lost for lack of levels, unless one of them has taken it
    /// further by the second share of the drive.
    /// </summary>
    private const int MostLosses = 3;
    private const double Progress = 0.05;

    private readonly bool byParts = inquiries
        .SelectMany(inquiry => inquiry.Question.States)
        .Any(state => state.Level is null);

    public double[] Solve(Point point)
    {
        double[] inputs = [.. point.Inputs, .. new double[moved.Length]];
        var ladder = LadderAt(new(inputs, point.Budget, point.Log));
        List<double> answers = [];
        foreach (var inquiry in inquiries)
        {
            var settled = ladder is null ? null : Settle(ladder, inquiry, point.Log);
            double[] none = Arrays.Fill(inquiry.Question.Count, _ => double.NaN);
            answers.AddRange(settled?.Answer.Values ?? none);
            foreach (int parameter in inquiry.Slopes.Keys)
                answers.AddRange(
                    (settled is null ? null : SlopesOf(inquiry.Question, settled, inputs, parameter, point.Budget))
                        ?? none
                );
        }
        return [.. answers];
    }

    private static Settled? Settle(BasisLadder ladder, FloquetInquiry inquiry, PointLog log)
    {
        var question = inquiry.Question;
        Settled? best = null;
        double change = double.PositiveInfinity;
        bool hasSettled = false;
        int losses = 0;
        double furthest = 0;
        foreach (var (problem, levels) in ladder.Holding(question.States))
        {
            if (TryAnswer(question, problem, levels, mayFail: best is not null || losses > 0) is not { } next)
                break;
            if (next.Answer.IsLost)
                losses = next.Answer.Reached > furthest + Progress ? 1 : losses + 1;
            else
                losses = 0;
            furthest = Math.Max(furthest, next.Answer.Reached);
            double[] changes = best is null
                ? []
                : [.. next.Answer.Values.Zip(best.Answer.Values, (a, b) => Math.Abs(a - b))];
            change = changes.DefaultIfEmpty(double.PositiveInfinity).Max();
            hasSettled =
                changes.Length > 0
                && changes
                    .Index()
                    .All(each => each.Item <= question.Allowed(each.Index, next.Answer.Values[each.Index]));
            best = next.Answer.IsLost ? null : next;
            if (hasSettled || losses == MostLosses)
                break;
        }

        // An answer that no second basis confirms is none.
        best = double.IsFinite(change) ? best : null;
        foreach (string quantity in inquiry.Quantities)
        {
            if (best is null && losses == 1 && furthest > Progress)
                log.Report(FloquetConcerns.BeyondBasis(quantity));
            else if (best is null && (losses > 0 || ladder.Holding(question.States).Any()))
                log.Report(FloquetConcerns.Lost(quantity));
            else if (best is null)
                log.Report(FloquetConcerns.Unnamed(quantity));
            else if (!hasSettled)
                log.Report(FloquetConcerns.Unsettled(quantity), change);
            if (best is { Answer.IsMixed: true })
                log.Report(question.WhenMixed(quantity));
        }
        return best;
    }

    private static Settled? TryAnswer(FloquetQuestion question, FloquetProblem problem, int[] levels, bool mayFail)
    {
        try
        {
            int steps = question.StepsIn(problem, levels);
            return new(question.Answer(problem, levels, steps), problem.Levels.Count, levels, steps);
        }
        catch (NoAnswerException) when (mayFail)
        {
            return null;
        }
    }

    /// <summary>Null if the drives have no common period.</summary>
    private BasisLadder? LadderAt(QuantumPoint point)
    {
        var setting = reader.At(point.Inputs);
        if (setting.Tuning?.Pumps == 1)
            return new(choice, reader, setting, point, byParts);
        point.Log.Report(FloquetConcerns.Aperiodic);
        return null;
    }

    /// <summary>Both sides use the settled basis and time steps, whose errors then cancel.</summary>
    private double[]? SlopesOf(FloquetQuestion question, Settled settled, double[] inputs, int parameter, double budget)
    {
        int place = Array.IndexOf(moved, parameter);
        double step = stepSizes.At(inputs)[0][place];
        return (ValuesAt(step), ValuesAt(-step)) is ([_, ..] above, [_, ..] below)
            ? [.. above.Zip(below, (a, b) => (a - b) / (2 * step))]
            : null;

        double[]? ValuesAt(double shift)
        {
            double[] shifted = [.. inputs];
            shifted[inputs.Length - moved.Length + place] = shift;
            return LadderAt(new(shifted, budget, PointLog.Aside())) is { } ladder
                ? question.Answer(ladder[settled.Size], settled.Levels, settled.Steps).Values
                : null;
        }
    }

    private sealed record Settled(FloquetAnswer Answer, int Size, int[] Levels, int Steps);
}
