using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Spectra;

/// <summary>A quantum model at one point: its kinetic matrix, and its potential's minima.</summary>
internal sealed class QuantumProblem
{
    /// <summary>A charging energy above this many GHz is that of a capacitance under 2 aF.</summary>
    private const double HugeCharging = 1e4;

    /// <summary>
    /// Every curvature is raised by this share of its scale, so that a flat well's Hessian has an inverse.
    /// </summary>
    private const double Stiffening = 1e-7;

    private static readonly Concern TinyCapacitance = new(
        WarningKind.Method,
        "a tiny capacitance is all that some node has; that is not the same as none, as its fluctuations wash "
            + "the junctions there out",
        "leave it out to eliminate the node classically"
    );

    private readonly double[][] kinetics;
    private readonly int size;

    public QuantumProblem(QuantumModel model, double[] inputs, Network<Real> network, double budget, PointLog log)
    {
        Model = model;
        Inputs = inputs;
        Network = network;
        Budget = budget;
        Log = log;
        size = Freedom.Dynamic;
        kinetics = model.Kinetics.At(inputs);
        RefuseTilt();

        if (Dense.Largest(Charging()) > HugeCharging)
            log.Report(TinyCapacitance);

        List<double[]> minima = [.. FindMinima().OrderBy(network.Potential)];
        Minima = model.Confinement.HasFlag(Confinement.OneWell) ? minima[..1] : minima;
        OmittedMinima = minima[Minima.Count..];
        Floor = network.Potential(Minima[0]);
    }

    public QuantumModel Model { get; }
    public DegreesOfFreedom Freedom => Model.Freedom;
    public double[] Inputs { get; }
    public Network<Real> Network { get; }
    public double Budget { get; }
    public PointLog Log { get; }

    /// <summary>The phases at every minimum, lowest first.</summary>
    public List<double[]> Minima { get; }

    /// <summary>Those that the model leaves out.</summary>
    public List<double[]> OmittedMinima { get; }

    public bool HasFlatWell { get; private set; }

    /// <summary>The potential's least value.</summary>
    public double Floor { get; }

    public double[] Offsets => kinetics[0][^size..];

    /// <summary>The Hessian with every element as stiff as its scale.</summary>
    public double[] UnstrainedStiffness => Stiffness(Network.Branches.Map(branch => branch.Law.CurvatureScale));

    public double[] Charging(int order = 0) => kinetics[order][..(size * size)];

    public double[] ChargingTimesOffsets(int order) => kinetics[order][(size * size)..^size];

    public Oscillators Oscillators(double[] hessian) => Spectra.Oscillators.Of(hessian, Charging(), size);

    /// <summary>Moves the branches' phases with the dynamic coordinates, and not the massless ones.</summary>
    public void Shift(double[] phases, ReadOnlySpan<double> move)
    {
        for (int b = 0; b < phases.Length; b++)
        {
            foreach (var (coordinate, sign) in Freedom.All.Row(b))
            {
                if (coordinate < size)
                    phases[b] += sign * move[coordinate];
            }
        }
    }

    /// <summary>
    /// The branches' shifts for a small move of the dynamic coordinates, as the massless ones follow.
    /// </summary>
    public double[] Tangent(double[] phases, ReadOnlySpan<double> move)
    {
        var shifts = new double[phases.Length];
        Shift(shifts, move);
        if (Freedom.Massless.Count == 0)
            return shifts;
        var curvatures = Network.Curvatures(phases.AsReals());
        var currents = Network.AddInduced(Arrays.Fill(shifts.Length, b => curvatures[b] * shifts[b]), shifts.AsReals());
        var stiffness = Freedom.Massless.Factor(curvatures, Network.Couplings);
        return Dense.Moved(shifts, 1, Freedom.Massless.Response(stiffness, currents).AsDoubles());
    }

    public double[] StiffnessAt(double[] phases) =>
        Stiffness(
            Arrays.Fill(phases.Length, b =>
                Network.Branches[b].Law.Curvature(phases[b]) + (Real)Stiffening * Network.Branches[b].Law.CurvatureScale
            )
        );

    /// <summary>
    /// The Hessian with the massless coordinates relaxed: the inverse of the dynamic block of the whole inverse.
    /// </summary>
    private double[] Stiffness(Real[] curvatures)
    {
        var hessian = Freedom.All.Factor(curvatures, Network.Couplings);
        return Spectra.Oscillators.Inverse(
            [.. Enumerable.Range(0, size).SelectMany(i => hessian.InverseColumn(i)[..size].AsDoubles())],
            size
        );
    }

    private void RefuseTilt()
    {
        var wiring = Network.Wiring;
        foreach (
            int b in Arrays.Where(wiring.Ends.Length, b =>
                wiring.Roles[b] == Role.Source && Network.Branches[b].Law.Strength != 0.0
            )
        )
        {
            var confining = new Graph(
                wiring.Nodes,
                wiring.Ends,
                wiring.Inductive.Edges.Where(e => wiring.Roles[e] != Role.Periodic)
            );
            if (!confining.Joins(wiring.Ends[b].From, wiring.Ends[b].To))
            {
                throw new NoAnswerException(
                    $"the current of {Model.Netlist.NameAll([b])} tilts the potential without limit, "
                        + "so there are no bound levels; use f, kerr and the barrier"
                );
            }
        }
    }

    private IEnumerable<double[]> FindMinima()
    {
        var separate = new Network<Real>(Network.Wiring.WithoutCopies, Network.Branches, Network.Couplings);
        var (minima, doubts) = Model.Solver.Solve(separate, new(Budget)).All();
        if (minima.Count == 0)
            throw new NoAnswerException("no minimum was found to build a basis on");

        // A flat well is still a well, and the basis grows until it holds it.
        HasFlatWell = minima.Exists(state => state.Degenerate);
        foreach (var concern in (doubts & ~Doubts.Degenerate).Concerns())
            Log.Report(
                concern with
                {
                    Statement = $"among the wells behind the levels, {concern.Statement}",
                    IsCutShort = false,
                }
            );
        return minima.Select(state => Network.WithSourcePhases(state.Phases()));
    }
}
