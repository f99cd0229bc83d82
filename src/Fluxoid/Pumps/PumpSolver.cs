using Fluxoid.Expansion;

namespace Fluxoid.Pumps;

/// <summary>
/// One thread's solver for a <see cref="PumpModel"/>. While the values stay the same it keeps their state, so a sweep
/// of the signal solves the pump once. If only the drives grow, it goes on from the last state, as the device would.
/// After any other change it starts from rest, since a neighbour may lie on another branch.
/// </summary>
internal sealed class PumpSolver(PumpProgram program, bool checksStability) : IEigenSolver
{
    private readonly Machine valueMachine = new(program.ValueKernel, 1);
    private readonly Machine argumentMachine = new(program.ArgumentKernel, 1);
    private readonly Workspace workspace = new();
    private readonly double[] outputs = new double[program.Values * program.Space.Count];
    private readonly double[] arguments = new double[program.Arguments * program.Space.Count];
    private readonly int answerCount = 2 * program.Inquiries.Sum(inquiry => inquiry.Answers.Count);
    private Solved? last;

    public double[] Solve(Point point)
    {
        double[] answers = new double[answerCount];
        Array.Fill(answers, double.NaN);
        if (!point.IsStable)
            return answers;
        valueMachine.Run([.. point.Inputs, .. point.State], outputs);
        var driven = DrivenAt(point);
        if ((driven is null ? PumpConcerns.ManyPumps : driven.Obstacle) is { } obstacle)
        {
            point.Log.Report(obstacle);
            return answers;
        }

        if (driven!.Pumping.Climb.FirstFold is not null)
            point.Log.Report(PumpConcerns.Bistable);
        if (checksStability && PumpConcerns.Of(driven.Stability.Verdict) is { } doubt)
            point.Log.Report(doubt);
        if (!driven.KeepsTuning)
            point.Log.Report(PumpConcerns.Detunes);
        argumentMachine.Run([.. point.Inputs, .. point.State, .. point.Earlier], arguments);
        AnswerAll(driven, point.Log, answers);
        return answers;
    }

    private void AnswerAll(PumpPoint driven, PointLog log, double[] answers)
    {
        var space = program.Space;
        int nextArgument = 0;
        int nextAnswer = 0;
        foreach (var inquiry in program.Inquiries)
        {
            var own = new Jet[inquiry.Arguments[Orders.None].Length];
            foreach (ref Jet argument in own.AsSpan())
                argument = Jet.Of(space, arguments.AsSpan(space.Count * nextArgument++), 1);
            var (value, change) = Array.TrueForAll(own, argument => double.IsFinite(argument.Value))
                ? inquiry.Question.Ask(driven, own, wantsJets: inquiry.Answers.Count > 1, log)
                : Answer.None;
            foreach (string quantity in change == 0 ? [] : inquiry.Quantities)
                log.Report(PumpConcerns.Unsettled(quantity), change);

            foreach (var orders in inquiry.Answers.Keys)
            {
                double factor =
                    orders.IsNone ? 1
                    : driven.KeepsTuning ? orders.Factorial
                    : double.NaN;
                answers[nextAnswer++] = factor * value.Real[space.NumberOf(orders)];
                answers[nextAnswer++] = factor * value.Imaginary[space.NumberOf(orders)];
            }
        }
    }

    /// <summary>Null if the drives have too many frequencies.</summary>
    private PumpPoint? DrivenAt(Point point)
    {
        // A chunk's first point owes nothing to the one before, so that no result depends on the threads.
        if (
            last is not null
            && last.Budget == point.Budget
            && (point.HasNeighbour || !last.WasContinued)
            && outputs.AsSpan().SequenceEqual(last.Outputs)
        )
            return last.Point;
        (Pumping, double)? weaker =
            point.HasNeighbour && ShareOfLast() is { } share ? (last!.Point!.Pumping, share) : null;
        last = null;

        double[] kept = [.. outputs];
        var values = program.ValuesIn<Real>(kept);
        PumpPoint? found = null;
        if (Tuning.Of(values.Frequencies.AsDoubles()) is { } tuning)
        {
            found = new(
                new(program.Layout, values, tuning, JetSpace.Plain),
                program.Space.Count == 1
                    ? null
                    : new(program.Layout, program.ValuesIn<Jet>(kept), tuning, program.Space),
                workspace,
                weaker,
                pumping => new(pumping, () => program.StaticsIn(kept).Slowest(), point.Budget)
            );
        }
        last = new(kept, point.Budget, found, weaker is not null);
        return found;
    }

    /// <summary>
    /// The share of these drives that the last point had, if they are all that has changed and have grown alike.
    /// </summary>
    private double? ShareOfLast()
    {
        int first = program.FirstAmplitude;
        if (
            last?.Point is null
            || first == program.Values
            || !outputs.AsSpan(0, first).SequenceEqual(last.Outputs.AsSpan(0, first))
        )
            return null;
        double share = last.Outputs[first] / outputs[first];
        bool areAlike = Enumerable
            .Range(first, program.Values - first)
            .All(i => Tuning.AreSame(last.Outputs[i], share * outputs[i]));
        return areAlike && share is > 0 and < 1 ? share : null;
    }

    private sealed record Solved(double[] Outputs, double Budget, PumpPoint? Point, bool WasContinued);
}
