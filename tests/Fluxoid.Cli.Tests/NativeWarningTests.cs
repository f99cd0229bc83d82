using System.Runtime.InteropServices;
using System.Text.Json;
using Fluxoid.Native;
using static Fluxoid.Cli.Tests.Doubtful;

namespace Fluxoid.Cli.Tests;

/// <summary>Each request that Python can make replies with the library's warnings.</summary>
public sealed class NativeWarningTests : CommandTest
{
    private readonly long circuit = Handles.Add(Circuit.Parse(Shadowed));
    private readonly string[] quantities = [Quantity];

    // Python sends an array by its address, so these must not move.
    private readonly double[] inputs = GC.AllocateArray<double>(1, pinned: true);
    private readonly double[] outputs = GC.AllocateArray<double>(1, pinned: true);

    public NativeWarningTests() => inputs[0] = 20;

    [Fact]
    public void AnAnalysisWarns() =>
        AssertWarns(
            Ask(
                new
                {
                    op = "analyze",
                    circuit,
                    quantities,
                    barriers = false,
                }
            ),
            ShadowWarning
        );

    [Fact]
    public void ASweepWarns()
    {
        object[][] axes =
        [
            ["EJ", Address(inputs)],
        ];
        AssertWarns(
            Ask(
                new
                {
                    op = "sweep",
                    circuit,
                    axes,
                    quantities,
                    state = "all",
                }
            ),
            ShadowWarning
        );
    }

    [Fact]
    public void APlanWarns()
    {
        long plan = Handles.Add(Circuit.Parse(Shadowed).Compile(quantities, ["EJ"]));
        var request = new
        {
            op = "evaluate",
            plan,
            points = 1,
            inputs = Address(inputs),
            outputs = Address(outputs),
        };
        AssertWarns(Ask(request), ShadowWarning);
    }

    [Fact]
    public void ASearchWarns()
    {
        string[] range = ["EJ", "10", "30"];
        var request = new
        {
            op = "find",
            circuit,
            condition = "f = 5 GHz",
            range,
            quantities,
        };
        AssertWarns(Ask(request), ShadowWarning);
    }

    [Fact]
    public void ACurveWarns()
    {
        var request = new
        {
            op = "curve",
            circuit = Handles.Add(Examples.Load("ats")),
            loop = false,
            points = 11,
            turns = 1,
            budget = TinyBudget,
        };
        AssertWarns(Ask(request), ProofWarning);
    }

    [Fact]
    public void ASpectrumWarns()
    {
        var request = new
        {
            op = "spectrum",
            circuit = Handles.Add(Examples.Load("snail")),
            levels = 3,
            method = "effective",
            states = true,
        };
        AssertWarns(Ask(request), BranchWarning);
    }

    [Fact]
    public void AnExportWarns() =>
        AssertWarns(Ask(new { op = "scqubits", circuit = Handles.Add(Examples.Load("rf-squid")) }), FluxWarning);

    [Fact]
    public void ADescriptionWarns() =>
        AssertWarns(Ask(new { op = "describe", circuit = Handles.Add(Circuit.Parse(TwoGrounds)) }), GroundWarning);

    [Theory]
    [InlineData("design", Doubtful.DesignJob)]
    [InlineData("fit", Doubtful.FitJob)]
    public void AJobWarns(string op, string job)
    {
        Write("shadowed.yaml", Shadowed);
        Write("measured.csv", FitData);
        Write("job.yaml", job);
        AssertWarns(Ask(new { op, path = PathOf("job.yaml") }), ShadowWarning);
    }

    [Fact]
    public void AToleranceStudyWarnsWholeOrInParts()
    {
        AssertWarns(Study(), ShadowWarning);
        string sums = Study(part: [0, 100]).GetProperty("sums").GetString()!;
        AssertWarns(Study(parts: [sums]), ShadowWarning);

        JsonElement Study(int[]? part = null, string[]? parts = null)
        {
            string[][] spread =
            [
                ["EJ", "1%"],
            ];
            return Ask(
                new
                {
                    op = "tolerance",
                    circuit,
                    spread,
                    quantities,
                    require = Array.Empty<string>(),
                    samples = 100,
                    seed = 0,
                    part,
                    parts,
                }
            );
        }
    }

    private static long[] Address(double[] array) => [Marshal.UnsafeAddrOfPinnedArrayElement(array, 0), array.Length];

    private static JsonElement Ask(object request)
    {
        var job = new Job(JsonSerializer.SerializeToUtf8Bytes(request));
        Assert.True(job.Wait(milliseconds: 60_000), "the job hangs");
        return JsonElement.Parse(job.Reply);
    }
}
