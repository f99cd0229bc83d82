using Fluxoid.Spectra;

namespace Fluxoid.Floquet;

/// <summary>An operator that a channel's signal u multiplies: by u itself, or by T_k(u / Bound) - T_k(0).</summary>
internal sealed record DriveOperator(ComplexMatrix Matrix, int Channel, int Degree = 1, double Bound = 1)
{
    public double Factor(double signal) => Chebyshev(signal / Bound) - Chebyshev(0);

    private double Chebyshev(double s)
    {
        var (before, now) = (1.0, s);
        for (int k = 1; k < Degree; k++)
            (before, now) = (now, 2 * s * now - before);
        return now;
    }
}

/// <summary>A device's Hamiltonian on its lowest levels, H(t) = diag(Energies) + Σ factor(t) operator.</summary>
internal sealed class DrivenLevels
{
    /// <summary>The potential under the drive must be right up to this many times the levels' height.</summary>
    private const double PotentialReach = 1.5;

    private readonly DeviceStates states;
    private readonly HashSet<int> drivenParts = [];

    public DrivenLevels(DeviceStates states, Channel[] channels, DriveSetting setting)
    {
        this.states = states;
        Energies = states.Energies.Map(energy => energy - states.Energies[0]);
        Labels = Arrays.Fill(Count, states.MainProductOf);
        RefuseEntangledFluxes(channels, setting);
        Operators =
        [
            .. channels.SelectMany(
                (channel, number) =>
                    channel is Channel.Charge charge
                        ? [new(OfCharge(charge), number)]
                        : OfFlux(
                            number,
                            setting.Fluxes[number],
                            channel.Gains.Keys.Sum(drive => setting.Phasors[drive].Magnitude)
                        )
            ),
        ];
    }

    public int Count => Energies.Length;

    /// <summary>Above the ground level.</summary>
    public double[] Energies { get; }
    public MainProduct[] Labels { get; }
    public DriveOperator[] Operators { get; }
    public Subsystems Subsystems => states.Device.Model.Subsystems;

    /// <summary>
    /// The second excitation of the fastest part that is driven. A basis must reach that far above a state.
    /// </summary>
    public double Reach =>
        drivenParts
            .Select(part => states.Bare[part].Energies)
            .Select(bare => bare[Math.Min(2, bare.Length - 1)] - bare[0])
            .Append(0)
            .Max();

    /// <summary>The level that a state is; -1 if it is not among these, or none has over half of it.</summary>
    public int LevelOf(StateName name)
    {
        if (name.Level is { } level)
            return level < Count ? level : -1;
        int[] product = ProductOf(name);
        return Array.FindIndex(Labels, label =>
            label.Share >= MainProduct.LeastClearShare && label.Levels.SequenceEqual(product)
        );
    }

    /// <summary>The sum of a named state's bare levels; infinite if one lies beyond those that are known.</summary>
    public double BareHeightOf(StateName name) =>
        ProductOf(name)
            .Zip(states.Bare, (level, bare) =>
                level < bare.Count ? bare.Energies[level] - bare.Energies[0] : double.PositiveInfinity
            )
            .Sum();

    private int[] ProductOf(StateName name)
    {
        int[] product = new int[Subsystems.Count];
        foreach (var (node, level) in name.Excitations)
            product[Subsystems.OfNode(node)] = level;
        return product;
    }

    /// <summary>Moving the offsets by g adds -8 gᵀ E n, and a constant. The device's momentum is i times E n.</summary>
    private ComplexMatrix OfCharge(Channel.Charge charge)
    {
        var device = states.Device;
        double[] weights = device.Model.Voltage(charge.From, charge.To).At(device.Inputs)[0];
        ProductTerm[] terms = [.. device.Momentum(states.Bare, new(0, 8), weights)];
        if (terms.MaxBy(term => term.Factor.Magnitude) is { } strongest)
            drivenParts.Add(strongest.First.Subsystem);
        return states.MatrixOf(terms);
    }

    private IEnumerable<DriveOperator> OfFlux(int channel, double[] fluxes, double bound)
    {
        foreach (var (part, bare) in states.Bare.Index())
        {
            var problem = bare.Hamiltonian.Problem;
            double[] own = Within(problem, fluxes).Map(flux => bound * flux);
            if (Dense.Largest(own) == 0)
                continue;
            drivenParts.Add(part);
            var potential = new DrivenPotential(problem, own, PotentialReach * (bare.Energies[0] + states.Height));
            foreach (var (k, multiplier) in bare.Hamiltonian.Multipliers(potential, DrivenPotential.Negligible).Index())
                yield return new(
                    states.MatrixOf([new(1, new(part, bare.Operator(multiplier)))]),
                    channel,
                    k + 1,
                    bound
                );
        }
    }

    /// <summary>
    /// The branches that stand for a line's inner motion come after the circuit's own, and have no flux.
    /// </summary>
    private static double[] Within(QuantumProblem problem, double[] fluxes) =>
        Arrays.Fill(problem.Network.Branches.Length, b =>
            fluxes.ElementAtOrDefault(problem.Model.Netlist.Origins?[b] ?? b)
        );

    /// <summary>Each channel's potential is found with the others at rest, so they must simply add.</summary>
    private void RefuseEntangledFluxes(Channel[] channels, DriveSetting setting)
    {
        foreach (var problem in states.Device.Parts.Select(part => part.Problem))
        {
            var own = setting.Fluxes.Map(fluxes => Within(problem, fluxes));
            int[] reaching = Arrays.Where(channels.Length, channel => Dense.Largest(own[channel]) > 0);
            bool shareALaw = problem
                .Network.Branches.Index()
                .Any(each => each.Item.Law.IsNonlinear && own.Count(fluxes => fluxes[each.Index] != 0) > 1);
            if (reaching.Length > 1 && (shareALaw || problem.Freedom.MasslessNonlinear.Length > 0))
            {
                string names = Text.List(reaching.Select(channel => ((Channel.Flux)channels[channel]).Name));
                throw new NoAnswerException(
                    $"the drives on {names} act on the same nonlinear elements; for levels, put them on one parameter"
                );
            }
        }
    }
}
