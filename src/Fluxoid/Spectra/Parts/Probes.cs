using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>Which function of a branch's phase x a probe is.</summary>
internal enum ProbeKind
{
    Phase,

    /// <summary>sin(x/2), by which a quasiparticle tunnels.</summary>
    HalfSine,
}

/// <summary>A function of one branch's phase, as an operator.</summary>
internal readonly record struct Probe(int Branch, ProbeKind Kind);

/// <summary>
/// The probes on one subsystem's branches. Where a junction leads to an island, sin(x/2) changes sign round a turn, and
/// so leads to states of the other charge parity: exp(i twist·θ/2) times those of the offsets g - twist/2.
/// </summary>
internal sealed class Probes
{
    /// <summary>A Fourier term of a probe below this changes no digit of a rate that is worth having.</summary>
    private const double NegligibleTerm = 1e-8;

    private readonly QuantumModel model;
    private readonly Probe[] own;
    private readonly int[] branches;

    public Probes(QuantumModel model, IReadOnlyList<Probe> wanted)
    {
        this.model = model;
        own = [.. wanted.Where(probe => model.Netlist.PlaceOf(probe.Branch) >= 0)];
        branches = own.Map(probe => model.Netlist.PlaceOf(probe.Branch));
    }

    private Machine Machine => field ??= model.Functions(phases => Arrays.Fill(own.Length, p => Function(p, phases)));

    public bool Has(Probe probe) => own.Contains(probe);

    /// <summary>The periodic coordinates that wind a probe's branch, as a text that can be compared.</summary>
    public string WindingOf(Probe probe) =>
        string.Concat(
            model
                .Freedom.All.Row(branches[Array.IndexOf(own, probe)])
                .Where(term => term.Coordinate < model.Freedom.Periodic)
                .Select(term => (char)term.Coordinate)
                .Order()
        );

    /// <summary>The twist of a winding that keeps the offsets within ±1/2.</summary>
    public static double[] Twist(string winding, double[] offsets) =>
        Arrays.Fill(offsets.Length, a => !winding.Contains((char)a) ? 0
            : offsets[a] >= 0 ? 1.0
            : -1);

    /// <summary>For each probe that nothing winds, its operator at each Taylor order.</summary>
    public Dictionary<Probe, BareOperator[]> Plain(BareStates states)
    {
        var (probes, functions) = Select("", states.Hamiltonian.Problem);
        return ByProbe(probes, states.Hamiltonian.Multipliers(functions, NegligibleTerm).Map(states.Operator));
    }

    /// <summary>The same for those of one winding, from some states to those of the other parity.</summary>
    public Dictionary<Probe, BareOperator[]> Twisted(string winding, BareStates from, BareStates to)
    {
        // At least one of the two sets of states is complex, and real vectors are widened to its form.
        var wide = to.IsComplex ? to.Hamiltonian : from.Hamiltonian;
        var (probes, functions) = Select(winding, wide.Problem);
        double[] twist = Twist(winding, from.Hamiltonian.Axes.Offsets);
        var parts = wide.Multipliers(new Untwisted(functions, wide.Axes, twist), NegligibleTerm);
        int rows = parts.Length / 2;
        var bras = to.Vectors.Map(Widened);
        return ByProbe(
            probes,
            Arrays.Fill(rows, row => new BareOperator(from.Vectors, x => Image(row, Widened(x)), Project))
        );

        double[] Widened(double[] x) => [.. x, .. new double[wide.Size - x.Length]];

        System.Numerics.Complex[] Project(double[] x) => bras.Map(bra => wide.Overlap(bra, x));

        double[] Image(int row, double[] x) => Dense.Moved(parts[row](x), 1, wide.TimesI(parts[rows + row](x)));
    }

    private Term Function(int probe, Term[] phases) =>
        own[probe].Kind == ProbeKind.Phase ? phases[branches[probe]] : Term.Sin(phases[branches[probe]] / 2);

    private (Probe[] Probes, IPotential Functions) Select(string winding, QuantumProblem problem)
    {
        int orders = model.Orders.Count;
        int[] chosen = Arrays.Where(own.Length, p =>
            WindingOf(own[p]) == winding && (winding == "" || own[p].Kind == ProbeKind.HalfSine)
        );
        int[] outputs = [.. chosen.SelectMany(p => Enumerable.Range(p * orders, orders))];
        return (chosen.Map(p => own[p]), new RelaxedPotential(problem, Machine, outputs));
    }

    private Dictionary<Probe, BareOperator[]> ByProbe(Probe[] probes, BareOperator[] rows) =>
        probes.Zip(rows.Chunk(model.Orders.Count)).ToDictionary();

    /// <summary>
    /// Some functions times exp(-i twist·θ/2), which are periodic: the real parts, then the imaginary.
    /// </summary>
    private sealed class Untwisted(IPotential functions, SeparatedAxes axes, double[] twist) : IPotential
    {
        public bool IsSumOfLaws => functions.IsSumOfLaws;

        public Samples At(double[] places, int count)
        {
            double[] angles =
            [
                .. places.Chunk(places.Length / count).Select(place => -Dense.Dot(twist, axes.Angles(place)) / 2),
            ];
            var rows = functions.At(places, count).Values;
            return new([.. rows.Select(row => Times(row, Math.Cos)), .. rows.Select(row => Times(row, Math.Sin))]);

            double[] Times(double[] row, Func<double, double> wave) =>
                Arrays.Fill(count, i => row[i] * wave(angles[i]));
        }
    }
}
