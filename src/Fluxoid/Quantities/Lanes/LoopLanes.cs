using System.Runtime.InteropServices;
using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>
/// One thread's use of a <see cref="LaneKernel"/>: start, iterate until every lane is solved, then finish.
/// </summary>
internal sealed class LoopLanes(LaneKernel kernel)
{
    private readonly Machine machine = new(kernel.Kernel);

    public int Batch => machine.Batch;

    /// <summary>Not 0 in the lanes that are left to the general solver.</summary>
    public Span<double> Unsolved => machine.Output(kernel.Roots, LaneKernel.Step);

    /// <summary>Compares bits, as that search is vectorised.</summary>
    public static bool AllAre(double value, Span<double> lanes) =>
        !MemoryMarshal.Cast<double, long>(lanes).ContainsAnyExcept(BitConverter.DoubleToInt64Bits(value));

    public Span<double> Input(int index) => machine.Input(index);

    public Span<double> Result(int output) => machine.Output(output, LaneKernel.Finish);

    public void Solve(int count)
    {
        machine.Setup(count);
        Advance(LaneKernel.Start, 0, kernel.Roots + kernel.Folds, count);
        for (int step = 0; step < LaneSolver.MostSteps; step++)
        {
            Advance(LaneKernel.Step, 0, kernel.Roots, count);
            if (AllAre(0, Unsolved[..count]))
                break;
        }

        bool hasFolds = !AllAre(0, machine.Output(kernel.Roots + kernel.Folds, LaneKernel.Start)[..count]);
        for (int step = 0; hasFolds && step < PlainLoop.FoldSteps; step++)
            Advance(LaneKernel.Fold, kernel.Roots, kernel.Folds, count);
        machine.Run(count, LaneKernel.Finish);
    }

    /// <summary>Runs a stage, and makes its outputs the values of some iterates.</summary>
    private void Advance(int stage, int firstIterate, int iterates, int count)
    {
        machine.Run(count, stage);
        for (int i = 0; i < iterates; i++)
            machine.Output(i, stage)[..count].CopyTo(machine.Input(kernel.Inputs + firstIterate + i));
    }
}
