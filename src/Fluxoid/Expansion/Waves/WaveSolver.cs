using System.Numerics;
using System.Runtime.InteropServices;

namespace Fluxoid.Expansion;

/// <summary>One thread's solver for a <see cref="WaveModel"/>.</summary>
internal sealed class WaveSolver(WaveProgram program) : IEigenSolver
{
    private static readonly Concern Uncounted = new(
        WarningKind.NoValue,
        "the modes could not be counted: the state is too nearly flat, or too many of them are equal"
    );

    private static readonly Concern Hidden = new(
        WarningKind.Method,
        "a mode whose kappa is above about 1 / the lines' total delay may be left out, as behind a long matched line "
            + "rounding errors hide it"
    );

    private readonly Machine machine = new(program.Kernel, 1);
    private readonly Machine?[] machines = program.Steps.Map(step =>
        step.Kernel is null ? null : new Machine(step.Kernel, 1)
    );
    private readonly WaveMatrix matrix = new(program.Layout);
    private readonly double[] outputs = new double[program.Outputs];
    private StaticValues? statics;
    private Poles? poles;

    private StaticValues Statics => statics ??= program.Statics(outputs);
    private Poles Poles => poles ??= new(matrix, program.Netlist, Statics.Slowest());

    public double[] Solve(Point point)
    {
        var answers = new double[program.Answers];
        Array.Fill(answers, double.NaN);
        if (!point.IsStable)
            return answers;
        machine.Run([.. point.Inputs, .. point.State], outputs);
        matrix.Values = program.Values(outputs);
        statics = null;
        poles = null;

        int first = 0;
        foreach (var (number, (step, _, reads)) in program.Steps.Index())
        {
            var own = answers.AsSpan(first, step.Answers.Length);
            first += own.Length;
            if (step is WaveStep.Solution solution)
                Answer(
                    solution,
                    machines[number]!,
                    [.. point.Inputs, .. point.State, .. reads.Select(i => answers[i])],
                    own
                );
            else
                Answer(step, point, own);
        }
        return answers;
    }

    private static int Largest(Complex[] vector) => Enumerable.Range(0, vector.Length).MaxBy(i => vector[i].Magnitude);

    private void Answer(WaveStep.Solution step, Machine needs, double[] inputs, Span<double> answers)
    {
        var needed = new double[2 + answers.Length];
        needs.Run(inputs, needed);
        if (!double.IsFinite(needed[0]) || step.Mode >= poles?.Count)
            return;
        int? pinned = step.Mode is { } mode ? Largest(Poles.VectorOf(mode)) : null;
        needed.AsSpan(2).CopyTo(answers);
        var phases = MemoryMarshal.Cast<double, Complex>(answers);
        if (pinned is { } unknown)
            phases[unknown] = 0;
        matrix.Factor(new(needed[0], needed[1]), pinned).Solve(phases);
    }

    private void Answer(WaveStep step, Point point, Span<double> answers)
    {
        switch (step)
        {
            case WaveStep.Pole pole when Has(pole.Mode, point.Log):
                answers[0] = Poles[pole.Mode].Real;
                answers[1] = Poles[pole.Mode].Imaginary;
                answers[2] = Poles.IsDegenerate(pole.Mode) ? 1 : 0;
                if (Poles.MayLackWider(pole.Mode))
                    point.Log.Report(Hidden);
                break;
            case WaveStep.Shape shape when shape.Mode < Poles.Count:
                if (program.ShownShapes.Contains(shape.Mode) && Poles.IsDegenerate(shape.Mode))
                    point.Log.Report(ModeSolver.Degenerate);
                Oriented(shape.Mode, point.Signs).CopyTo(answers);
                break;
            case WaveStep.Estimate estimate:
                answers[0] = new WaveErrors(program, outputs, Statics, Poles).Of(estimate.Request);
                break;
            case WaveStep.Count:
                Find(int.MaxValue, point.Log);
                answers[0] = Poles.HasFailed ? double.NaN : Poles.Count;
                break;
        }
    }

    private void Find(int count, PointLog log)
    {
        // With no inductance or no capacitance nothing oscillates.
        if (double.IsFinite(Statics.Slowest()))
            Poles.Find(count);
        if (Poles.HasFailed && Poles.Count < count)
            log.Report(Uncounted);
    }

    private bool Has(int mode, PointLog log)
    {
        if (mode >= Poles.Count)
            Find(mode + 1, log);
        if (mode >= Poles.Count && !Poles.HasFailed)
        {
            log.Report(
                new Concern(
                    WarningKind.NoValue,
                    $"there is no mode {mode + 1}: the circuit has {Poles.Count}, as a pole whose kappa is "
                        + "above its frequency is not a mode"
                )
            );
        }
        return mode < Poles.Count;
    }

    /// <summary>The port's phase rises with a mode; failing that, its first large node's does.</summary>
    private double[] Oriented(int mode, ModeSigns? signs)
    {
        var vector = Poles.VectorOf(mode);
        var netlist = program.Netlist;
        double[] nodes = Arrays.Fill(netlist.Wiring.Nodes, node => Phase(node, Math.Max(0, netlist.Topology.Ground)));
        double atPort = netlist.Port is { } port ? Phase(port.From, port.To) : 0;
        double[] parts = [.. MemoryMarshal.Cast<Complex, double>(vector.AsSpan())];
        Dense.Scale(parts, ModeSolver.SignOf(nodes, atPort));
        signs?.Align(mode, parts);
        return parts;

        double Phase(int from, int to) => WaveMatrix.Across(program.Layout.Row(from, to), vector).Real;
    }
}
