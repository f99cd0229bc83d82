namespace Fluxoid.Quantities;

/// <summary>
/// The ground state of a series of loops in two steps: each loop by its kind's kernel, and then the quantities. It
/// serves long lines, and requests that need modes between the two.
/// </summary>
internal sealed class CellLanes(CompiledRequest request, CellKernels kernels) : IGroundLanes
{
    private const int Lanes = Machine.Stretch;

    private readonly BlockLayout layout = request.Layout;
    private readonly ValueColumns values = new(request.Values);
    private readonly StateLanes states = new(request);
    private readonly List<LoopLanes> loops = kernels.Kinds.ConvertAll(kernel => new LoopLanes(kernel));

    /// <summary>For each block, those of its branches that are distinct, with their places in a state.</summary>
    private readonly ILookup<int, (int Branch, int Distinct)> wanted = request
        .Layout.Distinct.Select((place, distinct) => (Place: place!.Value, Distinct: distinct))
        .ToLookup(each => each.Place.Block, each => (each.Place.Branch, each.Distinct));

    private readonly Survey<double>[] surveys = new Survey<double>[Lanes];
    private readonly bool[] unsolved = new bool[Lanes];

    public void Run(Batch batch, Range points, WarningLog log, double budget)
    {
        states.BeginGround(batch, points, double.PositiveInfinity);
        for (int first = points.Start.Value; first < points.End.Value; first += Lanes)
        {
            int[] some = [.. Enumerable.Range(first, Math.Min(Lanes, points.End.Value - first))];
            values.Compute(batch, some);
            Array.Fill(surveys, new(1, double.PositiveInfinity, double.PositiveInfinity));
            for (int lane = 0; lane < some.Length; lane++)
                unsolved[lane] = !values.IsPossible(lane);

            int firstLane = states.MakeRoom(some.Length);
            for (int block = 0; block < kernels.Cells.Count; block++)
                Solve(block, firstLane, some.Length);
            for (int lane = 0; lane < some.Length; lane++)
            {
                states.Add(some[lane], surveys[lane]);
                if (unsolved[lane])
                    states.Withhold(firstLane + lane);
            }
        }
        states.End(log);
    }

    private void Solve(int block, int firstLane, int count)
    {
        Interruption.Poll();
        var (kind, inputs) = kernels.Cells[block];
        var loop = loops[kind];
        for (int i = 0; i < inputs.Length; i++)
            values[inputs[i]][..count].CopyTo(loop.Input(i));
        loop.Solve(count);
        foreach (var (branch, distinct) in wanted[block])
            loop.Result(CellKernels.First + branch)[..count].CopyTo(states.Phases(distinct)[firstLane..]);

        Span<double> minima = loop.Result(CellKernels.Minima);
        Span<double> gaps = loop.Result(CellKernels.WellGap);
        Span<double> unfinished = loop.Unsolved;
        for (int lane = 0; lane < count; lane++)
        {
            unsolved[lane] |= unfinished[lane] != 0;
            surveys[lane] = layout.Including(surveys[lane], block, minima[lane], gaps[lane]);
        }
    }
}
