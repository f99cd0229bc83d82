using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>
/// Any network's minima at many points: one proof for each stretch of them, then Newton's method in SIMD lanes. A state
/// of the circuit is a choice of one basin for each distinct block. One thread uses it.
/// </summary>
internal sealed class NetworkLanes : IGroundLanes
{
    /// <summary>A point's states must fit in one run of the lanes.</summary>
    private const int MostStates = Machine.Stretch;

    private static readonly Survey<double> Alone = new(1, double.PositiveInfinity, double.PositiveInfinity);

    private readonly TracedRequest trace;
    private readonly BlockLayout layout;
    private readonly StateLanes states;
    private readonly BlockPolisher[] polishers;
    private readonly bool[] failed;

    public NetworkLanes(CompiledRequest request, SharedProofs proofs)
    {
        trace = request.Trace;
        layout = request.Layout;
        states = new(request);
        Prover = new(request, proofs);
        polishers = Arrays.Fill(layout.Blocks.Count, b => new BlockPolisher(
            layout.Blocks[b],
            proofs.Kernels[b],
            trace.Knobs.Inputs.Count
        ));
        failed = new bool[polishers.Min(polisher => polisher.Lanes)];
    }

    public StretchProver Prover { get; }

    /// <summary>How far above the ground state the search must go.</summary>
    private double Window =>
        trace.CountsMinima ? double.PositiveInfinity
        : trace.WellReach.IsZero ? 0
        : Worker.WellWindow;

    public SearchOptions ForGround(double budget) => new(budget) { Window = Window };

    public void Run(Batch batch, Range points, WarningLog log, double budget) =>
        Ground(batch, points, Prover.Prove(batch, points, ForGround(budget)), log);

    public void Ground(Batch batch, Range points, List<Stretch> stretches, WarningLog log)
    {
        states.BeginGround(batch, points, Window);
        int[] choice = new int[polishers.Length];
        foreach (var (some, basins) in stretches)
        {
            ForEachPoint(batch, some, basins, (point, lane) =>
            {
                if (ChooseLowest(basins, lane, choice) is not { } survey)
                    return;
                states.MakeRoom(1);
                Add(point, lane, choice, survey);
            });
        }
        states.End(log);
    }

    /// <summary>Adds each point's minima, lowest first, or none where the general solver must take over.</summary>
    public void All(Batch batch, int count, PointRows rows, WarningLog log, double budget)
    {
        var centres = new double[Machine.LongestBatch][];
        states.Begin(batch, double.PositiveInfinity, (point, lane) =>
            states.CopyValues(lane, rows.Add(point, new(trace.Netlist.Wiring, centres[lane])))
        );
        foreach (var (some, basins) in Prover.Prove(batch, ..count, new(budget)))
        {
            if (Choices(basins) is not { } choices)
                continue;
            var phases = choices.Map(choice =>
                layout.Places.Map(at => at is var (b, e) ? basins[b][choice[b]].Centre[e] : 0)
            );
            var energies = new double[choices.Length];
            int[] order = new int[choices.Length];
            int[] lowest = new int[polishers.Length];
            ForEachPoint(batch, some, basins, (point, lane) =>
            {
                if (ChooseLowest(basins, lane, lowest) is not { } survey || !TryRank(choices, lane, energies, order))
                    return;
                states.MakeRoom(order.Length);
                foreach (int s in order)
                {
                    // Other wells are heeded for the ground state only.
                    var own = s == order[0] ? survey : Alone with { Minima = survey.Minima };
                    centres[Add(point, lane, choices[s], own)] = phases[s];
                }
            });
        }
        states.End(log);
    }

    /// <summary>
    /// Carries a state of one point of a stretch through some others. It stays in its basin, as that holds one minimum
    /// all the way. Returns a way to its phases at any point that got a row.
    /// </summary>
    public Func<int, double[]>? Follow(Batch batch, Stretch through, double[] phases, PointRows rows, WarningLog log)
    {
        var own = new Basin[polishers.Length][];
        var survey = Alone;
        foreach (var (b, block) in layout.Blocks.Index())
        {
            own[b] = Array.FindAll(through.Basins[b], basin =>
                block.Copies.TrueForAll(copy => basin.Holds(copy.Map(branch => phases[branch]), 1))
            );
            if (own[b].Length != 1)
                return null;
            survey = layout.Including(survey, b, through.Basins[b].Length, double.PositiveInfinity);
        }

        int[] choice = new int[polishers.Length];
        states.Begin(batch, double.PositiveInfinity, (point, lane) => states.CopyValues(lane, rows.Add(point)));
        ForEachPoint(batch, through.Points, own, (point, lane) =>
        {
            states.MakeRoom(1);
            Add(point, lane, choice, survey);
        });
        states.End(log);
        return point =>
        {
            for (int b = 0; b < polishers.Length; b++)
                polishers[b].Polish(batch, [point], own[b], failed);
            return layout.Places.Map(place => PhaseAt(place, choice, lane: 0));
        };
    }

    /// <summary>
    /// Polishes the basins at some points, and hands on each that succeeds, with its lane in the polishers.
    /// </summary>
    private void ForEachPoint(Batch batch, int[] points, Basin[][] basins, Action<int, int> take)
    {
        for (int first = 0; first < points.Length; first += failed.Length)
        {
            Interruption.Poll();
            var some = points.AsSpan(first, Math.Min(failed.Length, points.Length - first));
            Array.Clear(failed);
            for (int b = 0; b < polishers.Length; b++)
                polishers[b].Polish(batch, some, basins[b], failed);
            for (int lane = 0; lane < some.Length; lane++)
            {
                if (!failed[lane])
                    take(some[lane], lane);
            }
        }
    }

    /// <summary>Null if two minima tie for the lowest, which the general solver then orders.</summary>
    private Survey<double>? ChooseLowest(Basin[][] basins, int lane, int[] choice)
    {
        var survey = Alone;
        for (int b = 0; b < polishers.Length; b++)
        {
            var minima = polishers[b];
            int lowest = 0;
            for (int basin = 1; basin < basins[b].Length; basin++)
                lowest = minima.Energy(basin, lane) < minima.Energy(lowest, lane) ? basin : lowest;

            double gap = double.PositiveInfinity;
            for (int basin = 0; basin < basins[b].Length; basin++)
            {
                if (basin == lowest)
                    continue;
                if (NetworkStates.SameEnergy(minima.Energy(basin, lane), minima.Energy(lowest, lane), scale: 1))
                    return null;
                gap = Math.Min(gap, minima.Height(basin, lane) - minima.Height(lowest, lane));
            }
            choice[b] = lowest;
            survey = layout.Including(survey, b, basins[b].Length, gap);
        }
        return survey;
    }

    /// <summary>Every state of the circuit; null if there are too many, or if copies of a block can differ.</summary>
    private int[][]? Choices(Basin[][] basins)
    {
        int[][] choices =
        [
            [],
        ];
        foreach (var (b, own) in basins.Index())
        {
            if (choices.Length * own.Length > MostStates || (own.Length > 1 && layout.Blocks[b].Copies.Count > 1))
                return null;
            choices =
            [
                .. from before in choices
                from basin in Enumerable.Range(0, own.Length)
                select (int[])[.. before, basin],
            ];
        }
        return choices;
    }

    /// <summary>Orders the states by energy. False if two tie.</summary>
    private bool TryRank(int[][] choices, int lane, double[] energies, int[] order)
    {
        for (int s = 0; s < choices.Length; s++)
        {
            order[s] = s;
            energies[s] = 0;
            for (int b = 0; b < polishers.Length; b++)
                energies[s] += polishers[b].Energy(choices[s][b], lane);
        }
        if (order.Length > 1)
            Array.Sort(energies, order);
        for (int s = 1; s < energies.Length; s++)
        {
            if (NetworkStates.SameEnergy(energies[s], energies[s - 1], scale: 1))
                return false;
        }
        return true;
    }

    /// <summary>Returns the state's lane among the quantities.</summary>
    private int Add(int point, int lane, int[] choice, Survey<double> survey)
    {
        int place = states.Add(point, survey);
        for (int d = 0; d < layout.Distinct.Length; d++)
            states.Phases(d)[place] = PhaseAt(layout.Distinct[d], choice, lane);
        foreach (var (own, other) in layout.Alike)
        {
            double apart = PhaseAt(own, choice, lane) - PhaseAt(other, choice, lane);
            bool isPeriodic = layout.Blocks[own.Block].Wiring.Roles[own.Branch] == Role.Periodic;
            if (Math.Abs(isPeriodic ? Maths.Wrap(apart) : apart) >= Evaluator.AlikePhases)
                states.Withhold(place);
        }
        return place;
    }

    private double PhaseAt(BlockBranch? place, int[] choice, int lane) =>
        place is { } at ? polishers[at.Block].Phase(choice[at.Block], at.Branch, lane) : 0;
}
