using Fluxoid.Studies;

namespace Fluxoid.Tests;

public class StagedSweepTests
{
    private static readonly Circuit Snail = Circuit.Parse(Examples.Text("snail"));

    [Fact]
    public void EachStageKeepsTheLastOnesPointsAndTheEndIsAPlainSweep()
    {
        Axis[] axes = [new("alpha", 0.05, 0.2, 7), new("phi", 0, 1, 301)];
        var plain = Snail.Sweep(axes, ["f", "g3"]);
        var sweep = new StagedSweep(Snail, axes, ["f", "g3"]);
        List<SweepStage> stages = [];
        sweep.Run(new(), () => stages.Add(sweep.SoFar()));
        stages.Add(sweep.SoFar());

        Assert.Equal(3, stages[0].Points.Length);
        Assert.Equal(Enumerable.Range(0, 7 * 301), stages[^1].Points);
        Assert.All(stages.Zip(stages.Skip(1)), pair =>
            Assert.ProperSubset(pair.Second.Points.ToHashSet(), pair.First.Points.ToHashSet())
        );
        foreach (var stage in stages)
        {
            for (int column = 0; column < 4; column++)
                Close(
                    stage.Points.Select(point => plain[column].Span[point]),
                    stage.Table[column].ToArray(),
                    absolute: 1e-14
                );
        }
    }

    [Fact]
    public void TheFirstPointsSpanTheRange()
    {
        int[] order = CoarseToFine.Order([1025]);
        Assert.Equal([0, 512, 1024], order.Take(3).Order());
        Assert.Equal(Enumerable.Range(0, 17).Select(step => 64 * step), order.Take(17).Order());
    }

    [Fact]
    public void ACancelledSweepStillHasItsPoints()
    {
        using var stop = new CancellationTokenSource();
        var sweep = new StagedSweep(Snail, [new("phi", 0, 0.5, 1025)], ["f"]);
        Assert.ThrowsAny<OperationCanceledException>(() => sweep.Run(new() { Cancellation = stop.Token }, stop.Cancel));
        var table = sweep.SoFar().Table;
        Close(Snail.Sweep([new Axis("phi", 0, 0.5, 3)], ["f"])[1].ToArray(), table[1].ToArray());
    }

    [Fact]
    public void ASketchOfAGridIsDoubtedUntilEachPointIsProved()
    {
        using var stop = new CancellationTokenSource();
        var sweep = new StagedSweep(Reference("grid-3x3"), [new("phi", 0, 0.1, 65)], ["energy"])
        {
            SketchPatience = Timeout.InfiniteTimeSpan,
        };
        List<SweepStage> stages = [];
        void Keep()
        {
            stages.Add(sweep.SoFar());
            if (stages.Count == 2)
                stop.Cancel();
        }
        Assert.ThrowsAny<OperationCanceledException>(() => sweep.Run(new() { Cancellation = stop.Token }, Keep));

        var (sketch, next) = (stages[0], stages[1]);
        Assert.Equal(Enumerable.Range(0, 9), sketch.Doubted[0]);
        Assert.Contains("not yet proved", Assert.Single(sketch.Table.Warnings));
        Assert.Equal([1, 2, 3, 5, 6, 7], next.Doubted[0]);
        Close(sketch.Table[1].ToArray(), next.Table[1].ToArray(), absolute: 1e-9);
    }

    [Fact]
    public void OneOfTwoMirroredStatesIsFollowedButACrossingIsLeft()
    {
        var squid = Make(
            "parameters: {EJ: 50 GHz, phi: 0.5 Phi0}",
            "J: junction a gnd EJ: EJ",
            "L: inductor a gnd EL: 10 GHz, flux: phi"
        );
        double[] currents = Followed(new("EJ", 30, 60, 31))![1].ToArray();
        Assert.Single(currents.Select(Math.Sign).Distinct());
        Assert.Null(Followed(new("phi", 0.4, 0.6, 21)));

        Table? Followed(Axis axis) =>
            TiedGround.Followed(
                squid.Sweep([axis], ["current(J)"]),
                squid.Sweep([axis], ["current(J)", "energy"], SweepState.All),
                quantities: 1
            );
    }

    [Fact]
    public void APointIsDoubtedJustWhereItsOwnAnswerWarns()
    {
        var soft = Snail.With("alpha", 0.33);
        var axis = new Axis("phi", 0, 1, 101);
        var sweep = new StagedSweep(soft, [axis], ["kerr", "energy"]);
        sweep.Run(new(), () => { });

        int[] warned = [.. Enumerable.Range(0, 101).Where(Warns)];
        Assert.InRange(warned.Length, 1, 50);
        Assert.Equal(warned, sweep.SoFar().Doubted[0]);
        Assert.Empty(sweep.SoFar().Doubted[1]);

        bool Warns(int point) =>
            soft.Sweep([new Axis("phi", axis[point], axis[point], 1)], ["kerr"])
                .Warnings.Any(warning => warning.Contains("cannot be trusted"));
    }
}
