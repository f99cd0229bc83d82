using System.Text;
using System.Text.Json.Nodes;

namespace Fluxoid.Tests;

public class SweepTests
{
    private static byte[] Bytes(
        Circuit circuit,
        TableFormat format,
        Axis[] axes,
        string[] quantities,
        SweepState state = SweepState.Ground,
        int threads = 1
    )
    {
        using var stream = new MemoryStream();
        circuit.SweepTo(stream, format, axes, quantities, state, new() { Threads = threads });
        return stream.ToArray();
    }

    [
        Theory,
        InlineData("snail", SweepState.Ground, 9001),
        InlineData("fluxonium", SweepState.All, 101),
        InlineData("nanowire-snail", SweepState.Ground, 101),
        InlineData("dc-squid", SweepState.Follow, 50)
    ]
    public void TheOutputIsTheSameAtAnyThreadCountStreamedOrNot(string name, SweepState state, int points)
    {
        Axis[] axes = [new(Reference(name).Parameters[0].Name, 0.5, 0.9, 3), new("phi", 0, 1, points)];
        foreach (var format in Enum.GetValues<TableFormat>())
        {
            using var whole = new MemoryStream();
            Reference(name).Sweep(axes, ["f", "kerr"], state).Write(whole, format);
            Assert.Equal(whole.ToArray(), Bytes(Reference(name), format, axes, ["f", "kerr"], state, 1));
            Assert.Equal(whole.ToArray(), Bytes(Reference(name), format, axes, ["f", "kerr"], state, 5));
        }
    }

    [Fact]
    public void EachFormatHoldsTheNumbersAndKeepsNamesAsText()
    {
        Axis[] axes = [new("Ib", 0, 2, 2)];
        string[] quantities = ["-d(f, phi)"];
        double value = Reference("biased-squid").With("Ib", 0).Evaluate(quantities[0]);
        Assert.Equal(
            $"Ib [uA],\"'-d(f, phi) [GHz/Phi0]\"\n0,{Num(value)}\n2,nan\n",
            Encoding.UTF8.GetString(Bytes(Reference("biased-squid"), TableFormat.Csv, axes, quantities))
        );
        var json = JsonNode.Parse(Bytes(Reference("biased-squid"), TableFormat.Json, axes, quantities))!;
        Assert.Equal($"[[0,{Num(value)}],[2,null]]", json["rows"]!.ToJsonString());
        Assert.Contains("no minimum", (string)json["warnings"]![0]!);
        byte[] npy = Bytes(Reference("biased-squid"), TableFormat.Npy, axes, quantities);
        Assert.Contains("'shape': (2, 2)", Encoding.ASCII.GetString(npy, 10, 118));
        Assert.Equal(value, BitConverter.ToDouble(npy, 128 + 8));
    }

    [Fact]
    public void ACountCanBeSwept()
    {
        var amplifier = Examples.Load("snail-amplifier");
        Close(
            Enumerable.Range(1, 4).Select(n => amplifier.With("N", n).Evaluate("g3")),
            amplifier.Sweep([new("N", 1, 4, 4)], ["g3"])["g3"].ToArray(),
            1e-12
        );
        Assert.Contains(
            "whole number",
            Assert.Throws<InputException>(() => amplifier.Sweep([new("N", 1, 2, 3)], ["g3"])).Message
        );
    }

    [Fact]
    public void AUsedPlanCanBeCollected()
    {
        var plan = Use();
        GC.Collect();
        Assert.False(plan.IsAlive);

        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
        static WeakReference Use()
        {
            var plan = Reference("snail").Compile(["f"], []);
            plan.Evaluate(1, [], new double[1]);
            return new(plan);
        }
    }

    [
        Theory,
        InlineData("snail-stray"),
        InlineData("snail-array"),
        InlineData("fluxonium"),
        InlineData("nanowire-snail")
    ]
    public void NothingIsAllocatedPerPoint(string name)
    {
        var plan = Reference(name).Compile(["u2", "kerr", "d(f, phi)"], ["phi"]);
        double[] inputs = [.. Enumerable.Range(0, 400_000).Select(i => i * 1e-5)];
        double[] outputs = new double[3 * inputs.Length];
        RunOptions run = new() { Threads = 1 };
        plan.Evaluate(inputs.Length, inputs, outputs, run);
        long before = GC.GetAllocatedBytesForCurrentThread();
        plan.Evaluate(inputs.Length, inputs, outputs, run);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, inputs.Length);
    }

    [Fact]
    public void ASweepCanBeCancelled()
    {
        using var source = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Reference("snail")
                .SweepTo(
                    Stream.Null,
                    TableFormat.Npy,
                    [new("phi", 0, 1, 5_000_000_000)],
                    ["f"],
                    run: new() { Progress = new Canceller(source), Cancellation = source.Token }
                )
        );
    }
}

/// <summary>Cancels at the first report of progress.</summary>
internal sealed class Canceller(CancellationTokenSource source) : IProgress<double>
{
    public void Report(double value) => source.Cancel();
}
