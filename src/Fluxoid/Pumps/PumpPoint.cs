namespace Fluxoid.Pumps;

/// <summary>
/// All that is known of a driven circuit at one set of values. Each part is found when it is first needed.
/// </summary>
internal sealed class PumpPoint
{
    private readonly DrivenCircuit<Jet>? moving;
    private readonly Dictionary<PlainState, JetState> jets = [];

    /// <param name="circuit">The circuit.</param>
    /// <param name="moving">The same with its derivatives, if any are asked for.</param>
    /// <param name="workspace">This thread's memory.</param>
    /// <param name="weaker">The same circuit under a share of these drives, to go on from.</param>
    /// <param name="check">Makes the check of a state's stability.</param>
    public PumpPoint(
        DrivenCircuit<Real> circuit,
        DrivenCircuit<Jet>? moving,
        Workspace workspace,
        (Pumping, double)? weaker,
        Func<Pumping, StabilityCheck> check
    )
    {
        this.moving = moving;
        Pumping = new(circuit, moving?.IsSymmetric ?? circuit.IsSymmetric, workspace, weaker);
        Stability = check(Pumping);
        KeepsTuning = moving?.KeepsTuning ?? true;
        Obstacle = FindObstacle();
    }

    public Pumping Pumping { get; }
    public StabilityCheck Stability { get; }
    public bool KeepsTuning { get; }

    /// <summary>Why there is no driven state, if there is none.</summary>
    public Concern? Obstacle { get; }

    public JetState JetsOf(PlainState state)
    {
        if (!jets.ContainsKey(state))
            jets[state] = JetState.Of(state, moving!);
        return jets[state];
    }

    private Concern? FindObstacle()
    {
        if (Pumping.First is not { } rung)
            return PumpConcerns.Lost;
        var state = Pumping[rung + 1]!;
        int branch = state.Balance.BranchOutOfRange(state.X);
        return branch < 0 ? null : PumpConcerns.OutOfRange(state.Circuit.Layout.Netlist.NameAll([branch]));
    }
}
