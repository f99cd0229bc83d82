using Fluxoid.Circuits;

namespace Fluxoid.Quantities;

/// <summary>One block's minima at some points, by Newton's method in SIMD lanes from each basin's centre.</summary>
internal sealed class BlockPolisher(Block block, BasinKernel kernel, int inputs)
{
    /// <summary>Newton's method squares the error, so after a step this short only rounding is left.</summary>
    private const double FinalStep = 1e-9;

    /// <summary>From within a basin it takes about four steps.</summary>
    private const int MostSteps = 12;

    private readonly Machine machine = new(kernel.Kernel);
    private readonly int branches = block.Branches.Length;

    /// <summary>For each basin, the lanes of each phase, then of the stored energy and of the height.</summary>
    private readonly List<double[]> minima = [];

    public int Lanes => machine.Batch;

    public double Phase(int basin, int branch, int lane) => minima[basin][branch * Lanes + lane];

    public double Energy(int basin, int lane) => Phase(basin, branches, lane);

    /// <summary>The energy with the sources' work.</summary>
    public double Height(int basin, int lane) => Phase(basin, branches + 1, lane);

    /// <summary>Marks the lanes in which Newton's method did not end inside every basin.</summary>
    public void Polish(Batch batch, ReadOnlySpan<int> points, Basin[] basins, Span<bool> failed)
    {
        for (int i = 0; i < inputs; i++)
        {
            var input = machine.Input(i);
            for (int lane = 0; lane < points.Length; lane++)
                input[lane] = batch.Inputs[i][points[lane]];
        }
        machine.Setup(points.Length);
        while (minima.Count < basins.Length)
            minima.Add(new double[(branches + 2) * Lanes]);
        for (int basin = 0; basin < basins.Length; basin++)
            Polish(basins[basin], minima[basin], failed[..points.Length]);
    }

    private void Polish(Basin basin, double[] result, Span<bool> failed)
    {
        int count = failed.Length;
        for (int b = 0; b < branches; b++)
            machine.Input(inputs + b).Fill(basin.WithoutFluxes[b]);
        Advance(BasinKernel.Start, count);
        Span<double> steps = machine.Output(branches, BasinKernel.Step)[..count];
        for (int step = 0; step < MostSteps; step++)
        {
            Advance(BasinKernel.Step, count);
            if (Dense.Largest(steps) < FinalStep)
                break;
        }

        machine.Run(count, BasinKernel.Finish);
        for (int b = 0; b < branches; b++)
            machine.Input(inputs + b).CopyTo(result.AsSpan(b * Lanes));
        machine.Output(0, BasinKernel.Finish).CopyTo(result.AsSpan(branches * Lanes));
        machine.Output(1, BasinKernel.Finish).CopyTo(result.AsSpan((branches + 1) * Lanes));
        for (int lane = 0; lane < count; lane++)
            failed[lane] |= !(steps[lane] < FinalStep && basin.Holds(result.AsSpan(lane), Lanes));
    }

    private void Advance(int stage, int count)
    {
        machine.Run(count, stage);
        for (int b = 0; b < branches; b++)
            machine.Output(b, stage)[..count].CopyTo(machine.Input(inputs + b));
    }
}
