using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>Asks for one transition's t1 by each loss and its dephasing by each noise, and sums them up.</summary>
internal sealed class CoherenceStudy
{
    private const double ElectronsPerPair = 2;

    private readonly Circuit circuit;
    private readonly CoherenceOptions options;
    private readonly RunOptions run;
    private readonly WarningLog log = new();

    public CoherenceStudy(Circuit circuit, CoherenceOptions options, RunOptions run)
    {
        RefuseAmplitude(options.FluxNoise, "flux");
        RefuseAmplitude(options.ChargeNoise, "charge");
        RefuseAmplitude(options.CurrentNoise, "critical-current");
        this.circuit = circuit;
        this.options = options;
        this.run = run;
        log.Add(circuit.Netlist.Warnings);
    }

    public Coherence Run()
    {
        var freedom = new DegreesOfFreedom(circuit.Netlist, []);
        MethodChoice.RefuseStatic(freedom);
        var transition = new TransitionChoice(circuit, freedom, run, log).Choose(options);
        var islands = options.ChargeNoise > 0 ? new NoisyIslands(circuit, log).Find() : [];
        DecaySource[] sources =
        [
            .. Losses(transition),
            .. options.FluxNoise > 0 ? FluxNoises(transition) : [],
            .. islands.Select(island => ChargeNoise(transition, island)),
            .. options.CurrentNoise > 0 ? CurrentNoises(transition) : [],
        ];

        var (frequency, rates) = Evaluate(transition, sources, islands);
        var rated = sources.Select(source => (Source: source, Rate: rates[source]));
        var losses = rated.Where(each => each.Source.Channel == CoherenceChannel.Loss);
        var (relaxation, lifetime) = Tabulate(losses, power: 1);
        var (dephasing, dephasingTime) = Tabulate(rated.Except(losses), power: 2);
        return new()
        {
            Levels = (transition.Lower, transition.Upper),
            Labels = transition.Labels,
            Frequency = frequency,
            Relaxation = relaxation,
            Dephasing = dephasing,
            T1 = lifetime,
            TPhi = dephasingTime,
            Warnings = run.Publish(log),
        };
    }

    private static void RefuseAmplitude(double amplitude, string kind)
    {
        if (!double.IsFinite(amplitude) || amplitude < 0)
            throw new InputException($"the amplitude of {kind} noise must be a number that is not negative");
    }

    /// <summary>A row for each name, and the time from all of them, for rates that add in some power.</summary>
    private static (CoherenceLimit[] Rows, double Time) Tabulate(
        IEnumerable<(DecaySource Source, double Rate)> rated,
        double power
    )
    {
        double total = rated.Sum(each => Math.Pow(each.Rate, power));
        var rows =
            from each in rated
            group Math.Pow(each.Rate, power) by (each.Source.Channel, each.Source.Name, each.Source.Drifting) into row
            select new CoherenceLimit
            {
                Channel = row.Key.Channel,
                Source = row.Key.Name,
                Rate = Math.Pow(row.Sum(), 1 / power),
                Share = total == 0 ? 0 : row.Sum() / total,
                IsWorstCase = row.Key.Drifting is not null,
            };
        return ([.. rows], 1 / Math.Pow(total, 1 / power));
    }

    private IEnumerable<DecaySource> Losses(Transition transition) =>
        from element in DecayingElements.Lossy(circuit.Netlist)
        select new DecaySource(CoherenceChannel.Loss, element, transition.Relaxation(element));

    private IEnumerable<DecaySource> FluxNoises(Transition transition) =>
        from path in NoisyLoops.Find(circuit)
        let rate = transition.Dephasing($"{path}.flux", Formula.Of(options.FluxNoise, Units.Phi0).Root)
        select new DecaySource(CoherenceChannel.Flux, KnobPanel.Unindexed(path), rate);

    private DecaySource ChargeNoise(Transition transition, Island island)
    {
        var rate = transition.Dephasing(island.Parameter, new Syntax.Number(options.ChargeNoise / ElectronsPerPair));
        return new(CoherenceChannel.Charge, island.Node, rate, island.WorstOffset is null ? null : island);
    }

    /// <summary>N like copies that fluctuate independently shift a level as one noise of 1/√N in all would.</summary>
    private IEnumerable<DecaySource> CurrentNoises(Transition transition) =>
        from junction in DecayingElements.Junctions(circuit)
        let energy = $"{junction.Path}.EJ"
        let share = new Syntax.Number(options.CurrentNoise / Math.Sqrt(junction.Copies))
        let rate = transition.Dephasing(energy, new Syntax.Binary('*', share, new Syntax.Name(energy)))
        select new DecaySource(CoherenceChannel.Current, KnobPanel.Unindexed(junction.Path), rate);

    /// <summary>One solution serves every source but the drifting islands, which each need their own offset.</summary>
    private (double Frequency, Dictionary<DecaySource, double> Rates) Evaluate(
        Transition transition,
        DecaySource[] sources,
        Island[] islands
    )
    {
        var steady = Array.FindAll(sources, source => source.Drifting is null);
        var drifting = Array.FindAll(sources, source => source.Drifting is not null);
        int steps = 1 + drifting.Length;

        var noisy = NoisyIslands.WithParameters(circuit, islands);
        double[] values = Values(noisy, [transition.Frequency, .. steady.Select(source => source.Rate)], step: 0);
        var rates = steady.Zip(values[1..]).ToDictionary();
        foreach (var (number, source) in drifting.Index())
        {
            var atWorst = noisy.With(source.Drifting!.Parameter, source.Drifting.WorstOffset!.Value);
            rates[source] = Values(atWorst, [source.Rate], step: 1 + number)[0];
        }
        return (values[0], rates);

        double[] Values(Circuit at, Formula[] formulas, int step) =>
            Differentiator.Ground(at, formulas, run.Part(step, 1, steps) with { OnWarning = log.Add }).Values;
    }

    /// <param name="Channel">The mechanism.</param>
    /// <param name="Name">Its row, which the copies of an element share.</param>
    /// <param name="Rate">The inverse of its time.</param>
    /// <param name="Drifting">The island that is put at its worst offset for it, if any.</param>
    private sealed record DecaySource(CoherenceChannel Channel, string Name, Formula Rate, Island? Drifting = null);
}
