namespace Fluxoid.Spectra;

/// <summary>
/// One thread's kernels for a subsystem. A sweep seldom changes every subsystem, so the last point's solutions are
/// kept.
/// </summary>
/// <param name="model">Its Hamiltonian.</param>
/// <param name="wanted">The whole circuit's probes.</param>
/// <param name="caveat">What a user should know of it at every point.</param>
internal sealed class SubsystemModel(QuantumModel model, IReadOnlyList<Probe> wanted, Concern? caveat)
{
    private readonly NetworkTable network = new(model.Tape, model.Netlist.Network);
    private SubsystemProblem? last;

    public QuantumModel Model => model;
    public Probes Probes => field ??= new(model, wanted);

    public SubsystemProblem At(double[] inputs, double budget)
    {
        var values = network.Terms.At(inputs);
        double[][] all = [.. values.Zip(model.Kinetics.At(inputs), (a, b) => (double[])[.. a, .. b])];
        if (last?.Problem.Budget == budget && last.Values.Zip(all).All(pair => pair.First.SequenceEqual(pair.Second)))
            return last;

        var problem = new QuantumProblem(model, [.. inputs], network.Of(values[0]), budget, PointLog.Aside());
        SingleValuedness.Check(problem);
        if (caveat is not null)
            problem.Log.Report(caveat);
        return last = new(this, problem, all);
    }
}

/// <summary>A subsystem at one point, with each solution that has been asked of it.</summary>
/// <param name="Owner">Its kernels.</param>
/// <param name="Problem">Its Hamiltonian.</param>
/// <param name="Values">For each Taylor order, every value in that.</param>
internal sealed record SubsystemProblem(SubsystemModel Owner, QuantumProblem Problem, double[][] Values)
{
    private readonly Dictionary<LevelGoal, Eigenstates> solutions = [];
    private readonly Dictionary<LevelGoal, BareStates> bare = [];

    public int Dimensions => Problem.Freedom.Dynamic;
    public bool IsLinear => !Problem.Network.Branches.Any(branch => branch.Law.IsNonlinear);

    public Eigenstates Solve(LevelGoal goal)
    {
        if (!solutions.ContainsKey(goal))
            solutions[goal] = ExactSolver.Solve(Problem, goal, new RelaxedPotential(Problem));
        return solutions[goal];
    }

    public BareStates Bare(LevelGoal goal)
    {
        if (!bare.ContainsKey(goal))
            bare[goal] = BareStates.Of(Solve(goal));
        return bare[goal];
    }

    /// <summary>Whether its values move with every parameter of a Taylor order.</summary>
    public bool Feels(Orders order)
    {
        var orders = Problem.Model.Orders;
        return order.Parameters.All(parameter =>
            Values.Index().Any(row => orders[row.Index].Parameters.Contains(parameter) && Dense.Largest(row.Item) != 0)
        );
    }
}
