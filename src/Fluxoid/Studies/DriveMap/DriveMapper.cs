using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Floquet;
using Fluxoid.Quantities;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>Chooses a basis, and scans each of a map's frequencies in it.</summary>
internal sealed class DriveMapper
{
    /// <summary>In GHz: the quasi-levels settle to the first of these, and the time steps to the second.</summary>
    private const double Accuracy = 1e-4;
    private const double StepAccuracy = 1e-5;

    /// <summary>Fewer levels would agree on the quasi-levels, but lack the partners of the weak crossings.</summary>
    private const int FewestLevels = 18;

    /// <summary>
    /// The basis is tested at this many frequencies and amplitudes, wherever the mixing is below the third.
    /// </summary>
    private const int TestFrequencies = 5;
    private const int TestAmplitudes = 4;
    private const double Unmixed = 1e-3;

    /// <summary>The map takes no more levels than this by itself, as its time grows as their cube.</summary>
    private const int MostLevels = 90;
    private const int MostStates = 4;
    private const int MostCrossings = 30;

    private readonly Circuit circuit;
    private readonly DriveMapOptions options;
    private readonly RunOptions run;
    private readonly DriveAxes axes;
    private readonly WarningLog log = new();
    private readonly LumpedCircuit lumped;

    public DriveMapper(Circuit circuit, DriveMapOptions options, RunOptions run)
    {
        if (circuit.Drives.Count == 0)
            throw new InputException(
                "a map needs a drive; add one under 'drives', as 'd: {frequency: 7 GHz, parameter: ng, amplitude: 0.3}'"
            );
        if (options.Levels is < 2 or > Limits.Levels)
            throw new InputException($"a map can keep 2 to {Limits.Levels} levels");
        this.circuit = circuit;
        this.options = options;
        this.run = run;
        axes = new(circuit.Netlist, options);
        lumped = new(circuit.Netlist, SpectrumMethods.UsualTolerance);
        log.Add(circuit.Netlist.Warnings);
    }

    public DriveMap Run()
    {
        var (names, states) = ChooseStates();
        StateName[] followed = [.. states.Prepend(StateName.Ground).Distinct()];
        var aside = new PointLog(log);
        var (problem, levels) = ChooseBasis(LadderFor(followed, aside), followed);
        aside.EndPoint(new(0, []));

        var scans = new MixingScan[axes.Frequencies.Length];
        new Chunks<int>(
            scans.Length,
            run.Schedule,
            () => 0,
            (_, column) => scans[column] = Scan(problem, levels, (int)column, axes.Shares)
        ).Run();
        int[] rows = states.Map(state => Array.IndexOf(followed, state));
        var mixing = rows.Map(row => scans.SelectMany(scan => scan.Mixing[row]).ToArray());
        foreach (
            var (name, lost) in names
                .Zip(mixing, (name, own) => (name, own.Count(double.IsNaN)))
                .Where(each => each.Item2 > 0)
        )
            log.Add(
                WarningKind.NoValue,
                $"state {name} could not be followed at {lost} of {mixing[0].Length} points, past a wide resonance or "
                    + "in a chaotic range; the drive is not safe there"
            );
        return new()
        {
            Frequencies = axes.Frequencies,
            Amplitudes = axes.Amplitudes,
            Amplitude = axes.Column,
            States = names,
            Mixing = [.. mixing],
            QuasiLevels =
            [
                .. rows.Select(row =>
                    scans.SelectMany(scan => Dense.Difference(scan.Energies[row], scan.Energies[0])).ToArray()
                ),
            ],
            Crossings = Worst(problem, scans, rows.Zip(names).DistinctBy(pair => pair.First).ToDictionary()),
            Levels = problem.Levels.Count,
            Warnings = run.Publish(log),
        };
    }

    private (string[] Names, StateName[] States) ChooseStates()
    {
        var freedom = new DegreesOfFreedom(lumped.Netlist, []);
        MethodChoice.RefuseStatic(freedom);
        if (options.States is { } given)
        {
            return given.Count > 0
                ? ([.. given], [.. given.Select(StateOf)])
                : throw new InputException("a map needs a state to follow");
        }
        var parts = new Subsystems(freedom, Division.Parts);
        if (parts.Count == 1)
            return (["0", "1"], [StateName.Ground, StateName.OfLevel(1)]);
        var branches = lumped.Netlist.Network.Branches;
        int[] nonlinear =
        [
            .. Arrays
                .Where(branches.Length, b => branches[b].Law.IsNonlinear)
                .Select(parts.OfBranch)
                .Where(part => part >= 0)
                .Distinct()
                .Take(MostStates - 1),
        ];
        return (
            ["0", .. nonlinear.Select(parts.NameOf)],
            [StateName.Ground, .. nonlinear.Select(part => StateName.OfParts([new(parts.FirstNode(part), 1)]))]
        );
    }

    private StateName StateOf(string text)
    {
        var request = circuit.Ask([], []);
        var tape = new Tape(Limits.Tape);
        return new QuantityBinder(
            new(tape, circuit.Netlist, [], Copies.Separate),
            new(tape, request),
            request
        ).BindState(Formula.Parse(text));
    }

    private BasisLadder LadderFor(StateName[] states, PointLog own)
    {
        var tape = QuantumTape.Constant();
        var (modulated, modulation) = Modulation.Of(circuit);
        var reader = new DriveReader(tape, new(lumped, modulated, modulation));
        var setting = reader.At([]);
        if (setting.Tuning?.Pumps != 1)
            throw new NoAnswerException($"{FloquetConcerns.Aperiodic.Statement}; {FloquetConcerns.Aperiodic.Advice}");
        double written = setting.Phasors[0].Magnitude;
        if (written == 0 && setting.Phasors.Length > 1)
            throw new InputException(
                "the other drives keep their ratios to the first, so its amplitude cannot be zero"
            );
        setting = setting with
        {
            Phasors = written == 0 ? [axes.Largest] : setting.Phasors.Map(phasor => axes.Largest / written * phasor),
        };
        return new(
            new(tape, lumped, []),
            reader,
            setting,
            new([], run.Budget, own),
            byParts: states.Any(state => state.Level is null)
        );
    }

    private (FloquetProblem Problem, int[] Levels) ChooseBasis(BasisLadder ladder, StateName[] states)
    {
        if (options.Levels is { } size)
        {
            int[] levels = states.Map(ladder[size].Levels.LevelOf);
            return levels.Min() >= 0
                ? (ladder[size], levels)
                : throw new InputException(
                    $"a state is not among the lowest {size} levels, or none of them has over half of it"
                );
        }

        (FloquetProblem Problem, int[] Levels)? chosen = null;
        double[] before = [];
        double change = double.PositiveInfinity;
        foreach (var basis in ladder.Holding(states, FewestLevels))
        {
            double[] heights = TestHeights(basis.Problem, basis.Levels);
            change = before
                .Zip(heights, (a, b) => Math.Abs(a - b))
                .Where(double.IsFinite)
                .DefaultIfEmpty(chosen is null ? change : 0)
                .Max();
            (chosen, before) = (basis, heights);
            if (change <= Accuracy || basis.Problem.Levels.Count >= MostLevels)
                break;
        }
        if (chosen is not null && change > Accuracy)
            log.Add(FloquetConcerns.Unsettled("the map"), Extent.At(new(0, []), Math.Min(change, 1)));
        return chosen
            ?? throw new NoAnswerException(
                $"none of the lowest {Limits.Levels} levels has over half of one of the states; give their levels' "
                    + "numbers"
            );
    }

    /// <summary>The quasi-levels at a few points; not numbers near a crossing, which any new level may move.</summary>
    private double[] TestHeights(FloquetProblem problem, int[] levels)
    {
        double[] shares = Arrays.Fill(TestAmplitudes, step => (step + 1.0) / TestAmplitudes);
        int[] columns =
        [
            .. Arrays
                .Fill(TestFrequencies, step => step * (axes.Frequencies.Length - 1) / (TestFrequencies - 1))
                .Distinct(),
        ];
        var scans = new MixingScan[columns.Length];
        new Chunks<int>(
            scans.Length,
            run.Schedule with
            {
                Progress = null,
            },
            () => 0,
            (_, i) => scans[i] = Scan(problem, levels, columns[i], shares)
        ).Run();
        return
        [
            .. from scan in scans
            from row in Enumerable.Range(1, levels.Length - 1)
            from point in Enumerable.Range(0, shares.Length)
            select scan.Mixing[row][point] + scan.Mixing[0][point] < Unmixed
                ? scan.Energies[row][point] - scan.Energies[0][point]
                : double.NaN,
        ];
    }

    private MixingScan Scan(FloquetProblem problem, int[] levels, int column, double[] shares)
    {
        double frequency = axes.Frequencies[column];
        return new(
            problem,
            levels,
            frequency,
            shares,
            problem.StepsFor(frequency, levels.Max(), StepAccuracy),
            axes.StepAt(column) / 2
        );
    }

    private List<Crossing> Worst(FloquetProblem problem, MixingScan[] scans, Dictionary<int, string> names)
    {
        var parts = problem.Levels.Subsystems;
        string[] partNames = parts.Count == 1 ? [] : Arrays.Fill(parts.Count, parts.NameOf);
        var all =
            from column in Enumerable.Range(0, scans.Length)
            from near in scans[column].Crossings
            where names.ContainsKey(near.State)
            orderby near.Encounter.Rate descending
            select new Crossing
            {
                State = names[near.State],
                Partner = near.Partner,
                PartnerParts = Named.Map(partNames, problem.Levels.Labels[near.Partner].Levels),
                Photons = near.Encounter.Photons,
                Frequency = axes.Frequencies[column] + problem.Periods * near.Encounter.Detuning,
                Amplitude = axes.Amplitudes[near.Point],
                Rate = near.Encounter.Rate,
            };
        return [.. all.DistinctBy(each => (each.State, each.Partner, each.Photons)).Take(MostCrossings)];
    }
}
