namespace Fluxoid.Spectra;

/// <summary>What the spectrum command and the level quantities share: when a method applies, and what to say when it does not.</summary>
internal static class Methods
{
    public const double TightBindingTolerance = 1e-3;
    public const string NoDynamics = "the circuit has no dynamic degree of freedom; it needs a capacitance across an inductive element";

    private const double HugeCharging = 1e4;

    public static NoAnswerException Multivalued(string names) => new(
        $"the nodes without capacitance between {names} have several minima, so the potential is branched; give those junctions their capacitances (C or EC), then use exact or born-oppenheimer");

    public static string PrincipalBranch(string names) => $"the inner nodes of {names} have no capacitance and are kept on their principal branch, so phase slips there are left out";

    public static (ExactSolver Solver, Eigenstates States) Exact(QuantumProblem problem, int levels, double tolerance, bool vectors)
    {
        if (!problem.Model.OnPrincipalBranch && new PotentialSampler(problem).IsMultivalued()) throw Multivalued(problem.Model.Netlist.NameAll(problem.Freedom.MasslessJunctions));
        var solver = new ExactSolver(problem, levels, tolerance, vectors);
        return (solver, solver.Solve());
    }

    /// <summary>E w and wᵀE w, where w is the port's phase in the dynamic coordinates. The second is the port's entry of the inverse capacitance, as a charging energy.</summary>
    public static (double[] Voltage, double Charging) PortVoltage(QuantumProblem problem, int order = 0)
    {
        var (row, charging, d) = (problem.Freedom.Row(problem.Model.Netlist.Port!.Value.From, problem.Model.Netlist.Port.Value.To), problem.Charging(order), problem.Freedom.Dynamic);
        var voltage = Maths.Fill(d, a => row.Sum(term => term.Weight * charging[a * d + term.Index]));
        return (voltage, row.Sum(term => term.Weight * voltage[term.Index]));
    }

    /// <summary>The port's charge is its capacitance times its voltage, and [H, φ] = -8 i EC n gives its phase, periodic or not.</summary>
    public static (Term Charge, Term Phase) MatrixElements(Term voltage, Term charging, Term spacing, Term error) =>
        (voltage / charging, Term.Select(Term.Less(100 * error, Term.Abs(spacing)), 8 * voltage / Term.Abs(spacing), double.NaN));

    public static void WarnOfTinyCapacitance(QuantumProblem problem, Action<string> warn)
    {
        if (Dense.Largest(problem.Charging()) > HugeCharging)
            warn("a tiny capacitance is all that some node has; that is not the same as none, as its fluctuations wash the junctions there out; leave it out to eliminate the node classically");
    }
}
