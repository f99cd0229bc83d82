namespace Fluxoid.Quantities;

/// <summary>
/// The ground state of a <see cref="CellLine"/>, point by point, with the cells across the SIMD lanes.
/// </summary>
internal sealed class LineLanes(CompiledRequest request, LineKernels kernels) : IGroundLanes
{
    private readonly Machine values = new(kernels.Values, 1);
    private readonly StateLanes states = new(request);
    private readonly List<LoopLanes> loops = kernels.Kinds.ConvertAll(kind => new LoopLanes(kind.Kernel));
    private readonly double[] varying = new double[kernels.Varying + 1];
    private readonly double[] sums = new double[request.Trace.LineSums.Length];
    private double minima;
    private double gap;

    public void Run(Batch batch, Range points, WarningLog log, double budget)
    {
        states.BeginGround(batch, points, double.PositiveInfinity);
        for (int point = points.Start.Value; point < points.End.Value; point++)
        {
            values.Run(batch.InputsAt(point), varying);
            bool isPossible = varying[^1] == 1;
            if (!isPossible || !TrySum())
                continue;
            states.MakeRoom(1);
            int lane = states.Add(point, new(minima, gap, gap));
            for (int s = 0; s < sums.Length; s++)
                states.Outside(s)[lane] = sums[s];
        }
        states.End(log);
    }

    /// <summary>False if a cell is too near a fold for the lanes.</summary>
    private bool TrySum()
    {
        Array.Clear(sums);
        minima = 1;
        gap = double.PositiveInfinity;
        foreach (var (kind, loop) in kernels.Kinds.Zip(loops))
        {
            int cells = kind.Constants[0].Length;
            for (int first = 0; first < cells; first += loop.Batch)
            {
                Interruption.Poll();
                int count = Math.Min(loop.Batch, cells - first);
                Load(kind, loop, first, count);
                loop.Solve(count);
                if (!LoopLanes.AllAre(0, loop.Unsolved[..count]))
                    return false;
                Collect(loop, count);
            }
        }
        return true;
    }

    private void Load(KindKernel kind, LoopLanes loop, int first, int count)
    {
        for (int i = 0; i < kind.Constants.Length; i++)
        {
            Span<double> lanes = loop.Input(i);
            kind.Constants[i].AsSpan(first, count).CopyTo(lanes);
            if (kind.Outputs[i] is not { } outputs)
                continue;
            for (int lane = 0; lane < count; lane++)
            {
                if (outputs[first + lane] >= 0)
                    lanes[lane] = varying[outputs[first + lane]];
            }
        }
    }

    private void Collect(LoopLanes loop, int count)
    {
        foreach (double own in loop.Result(CellKernels.Minima)[..count])
            minima *= own;
        foreach (double own in loop.Result(CellKernels.WellGap)[..count])
            gap = own < gap ? own : gap;
        for (int s = 0; s < sums.Length; s++)
        {
            double sum = 0;
            foreach (double part in loop.Result(CellKernels.First + s)[..count])
                sum += part;
            sums[s] += sum;
        }
    }
}
