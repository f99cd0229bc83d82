using System.Diagnostics;
using System.Text.Json;
using Fluxoid.Studies;

namespace Fluxoid.Workbench;

/// <summary>A sweep along one parameter or over two. Its stages are offered as they come, and none is lost.</summary>
internal sealed class SweepAnswer(Circuit circuit, Question question, RunOptions run, Interim interim)
{
    /// <summary>Refining ends this long before a request's limit, and the points so far are the answer.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(Caps.Seconds - 2);

    /// <summary>Nothing is sent before the first report of progress, so earlier stages need not be gathered.</summary>
    private static readonly TimeSpan FirstOffer = TimeSpan.FromMilliseconds(20);

    private readonly Refusals refusals = new(run);
    private readonly Axis[] axes = AxesOf(question);
    private readonly long started = Stopwatch.GetTimestamp();

    public static Answer With(Interim interim) =>
        (circuit, question, run, json) => new SweepAnswer(circuit, question, run, interim).Write(json);

    private static Axis[] AxesOf(Question question)
    {
        var along = AxisOf(question.Along(), question.Points);
        if (question.Across is null)
            return [along];
        var across = AxisOf(question.Across, question.Rows);
        Caps.Within(question.Points * question.Rows, least: 1, Caps.MapPoints, "points in a map");
        return [across, along];

        static Axis AxisOf(ParameterRange range, int points) =>
            new(range.Name, range.From, range.To, Caps.Within(points, least: 1, Caps.Points, "points"));
    }

    private List<string> Write(Utf8JsonWriter json)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        limit.CancelAfter(Patience);
        var limited = run with { Cancellation = limit.Token };
        string[] asked = Caps.Distinct(question.Quantities, Caps.SweptQuantities, "quantities");
        var stage = refusals.Study(circuit, asked, usable => Ground(usable, limited));

        List<string> warnings = [.. stage.Table.Warnings];
        long wanted = axes.Aggregate(1L, (product, axis) => product * axis.Points);
        if (stage.Points.Length < wanted)
            warnings.Add(
                $"only {stage.Points.Length} of the {wanted} points were done in {Caps.Seconds} s, the workbench's "
                    + "limit"
            );
        bool wantsBranches = !question.GroundOnly && axes.Length == 1 && stage.Points.Length == wanted;
        string[] quantities = refusals.Without(asked);
        var branches = wantsBranches ? Branches(stage, quantities, limited, warnings) : null;
        if (branches is not null && TiedGround.Followed(stage.Table, branches, quantities.Length) is { } followed)
        {
            stage = stage with { Table = followed };
            warnings.Add(TiedGround.Warning);
        }
        Write(json, stage, branches?.Without(axes.Length + quantities.Length));
        return warnings;
    }

    private SweepStage Ground(string[] quantities, RunOptions limited)
    {
        var sweep = new StagedSweep(circuit, axes, [.. quantities, "minima"]);
        bool hasStage = false;
        try
        {
            sweep.Run(limited, () =>
            {
                hasStage = true;
                if (Stopwatch.GetElapsedTime(started) > FirstOffer)
                    Offer(sweep.SoFar());
            });
        }
        catch (OperationCanceledException) when (hasStage && !run.Cancellation.IsCancellationRequested)
        {
            // The time is up.
        }
        return sweep.SoFar();
    }

    /// <summary>
    /// Listing every minimum costs far more than the ground state, so it is done only if needed. An energy follows the
    /// quantities, by which to find ties; it is no part of the reply.
    /// </summary>
    private Table? Branches(SweepStage ground, string[] quantities, RunOptions limited, List<string> warnings)
    {
        double[] minima = [.. ground.Table[axes.Length + quantities.Length].ToArray().Where(double.IsFinite)];
        if (!minima.Any(count => count > 1))
            return null;
        try
        {
            if (minima.Sum() <= Caps.BranchRows)
            {
                Offer(ground);
                var branches = circuit.Sweep(axes, [.. quantities, "energy"], SweepState.All, limited);
                warnings.AddRange(branches.Warnings);
                return branches;
            }
        }
        catch (OperationCanceledException) when (!run.Cancellation.IsCancellationRequested)
        {
            // The time is up.
        }
        warnings.Add("there are too many minima to draw, so only the ground state is shown");
        return null;
    }

    private void Offer(SweepStage stage) =>
        interim.Offer(json =>
        {
            Write(json, stage, branches: null);
            json.Strings("warnings", stage.Table.Warnings);
        });

    private void Write(Utf8JsonWriter json, SweepStage stage, Table? branches)
    {
        json.Pairs("refused", refusals.Reasons);
        json.Table("ground", stage.Table);
        json.Table("branches", branches);
        json.Objects("doubted", stage.Doubted.Index().SkipLast(1), each =>
        {
            json.WriteString("name", stage.Table.Columns[axes.Length + each.Index].Name);
            json.Numbers("rows", [.. each.Item]);
        });
        if (axes.Length > 1)
            json.Numbers("cells", [.. stage.Points]);
    }
}
