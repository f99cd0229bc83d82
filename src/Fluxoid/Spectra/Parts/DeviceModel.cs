using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>How a circuit is to be solved.</summary>
/// <param name="Division">As one, or by parts.</param>
/// <param name="Arms">Its arms that stay on their principal branch.</param>
/// <param name="InOneWell">The subsystems that keep to their lowest well.</param>
internal sealed record Arrangement(Division Division, HashSet<int> Arms, HashSet<int> InOneWell)
{
    public bool Equals(Arrangement? other) =>
        Division == other?.Division && Arms.SetEquals(other.Arms) && InOneWell.SetEquals(other.InOneWell);

    public override int GetHashCode() => HashCode.Combine(Division, Arms.Count, InOneWell.Count);
}

/// <summary>
/// One thread's kernels for a circuit as subsystems and their couplings. With a in one subsystem and b in another,
/// H = Σ H_own + Σ 8 E_ab (n - g)_a (n - g)_b + Σ K_ab q_a q_b, where each H_own has its block of the whole E, and the
/// potential with every other subsystem's q at 0.
/// </summary>
internal sealed class DeviceModel
{
    private readonly CircuitForm form;
    private readonly Kinetics kinetics;
    private readonly Dictionary<(int From, int To), TermTable> voltages = [];

    /// <summary>The caller holds the tape's lock.</summary>
    public DeviceModel(CircuitForm form, Arrangement arrangement)
    {
        this.form = form;
        var wiring = form.Netlist.Wiring;
        var divided = form.SubsystemsBy(arrangement.Division);
        var inWells = wiring.Inductive.Edges.Where(b => arrangement.InOneWell.Contains(divided.OfBranch(b)));
        Freedom = new(form.Netlist, [.. arrangement.Arms, .. inWells]);
        Subsystems = new(Freedom, arrangement.Division);
        kinetics = Freedom.Kinetics();
        Parts = Arrays.Fill(Subsystems.Count, s =>
        {
            int[] own = Subsystems.Coordinates[s];
            var block = new Kinetics(
                own.Map(a => own.Map(b => kinetics.Charging[a][b])),
                own.Map(a => kinetics.Offsets[a])
            );
            int[] arms = [.. arrangement.Arms.Where(b => divided.OfBranch(b) == s).Order()];
            var confinement =
                (arms.Length > 0 ? Confinement.PrincipalBranch : Confinement.None)
                | (arrangement.InOneWell.Contains(s) ? Confinement.OneWell : Confinement.None);
            // An averaged array has its own account of its phase slips.
            int[] bare = [.. arms.Except(form.Averaged?.Arrays.SelectMany(array => array.Branches) ?? [])];
            var caveat = bare.Length > 0 ? BranchedArms.PrincipalBranch(form.Netlist.NameAll(bare)) : null;
            return new SubsystemModel(new(form.Tape, Subsystems.Cut(s), block, confinement), form.Probes, caveat);
        });
    }

    public CircuitForm Form => form;
    public DegreesOfFreedom Freedom { get; }
    public Subsystems Subsystems { get; }
    public SubsystemModel[] Parts { get; }

    /// <summary>E and K by rows; then for each a, Σ E_ab g_b over the other subsystems; then g.</summary>
    public TermTable Couplings => field ??= form.Tape.Traced(TraceCouplings);

    /// <summary>
    /// With w the phase between two nodes in the dynamic coordinates, as the free ones follow, and the massless ones if
    /// all those are linear: E w, and then wᵀ E w.
    /// </summary>
    public TermTable Voltage(int from, int to)
    {
        if (!voltages.ContainsKey((from, to)))
            voltages[(from, to)] = form.Tape.Traced(() => TraceVoltage(from, to));
        return voltages[(from, to)];
    }

    private TermTable TraceCouplings()
    {
        int size = Freedom.Dynamic;
        var drifts = Arrays.Fill(size, a =>
            Term.Sum(Arrays.Where(size, b => AreApart(a, b)).Select(b => kinetics.Charging[a][b] * kinetics.Offsets[b]))
        );
        return new(
            form.Tape,
            [
                .. kinetics.Charging.SelectMany(row => row),
                .. Stiffness().SelectMany(row => row),
                .. drifts,
                .. kinetics.Offsets,
            ]
        );
    }

    private bool AreApart(int a, int b) => Subsystems.OfCoordinate[a] != Subsystems.OfCoordinate[b];

    /// <summary>
    /// K between subsystems, with the massless nodes relaxed. Only linear elements reach from one to another, so any
    /// stiffness serves for the others.
    /// </summary>
    private Term[][] Stiffness()
    {
        int size = Freedom.Dynamic;
        var network = form.Netlist.Network;
        if (Subsystems.Count == 1 || (network.Couplings.Length == 0 && Freedom.Massless.Count == 0))
            return Arrays.Fill(size, _ => new Term[size]);
        return Arrays.Fill(size, a =>
        {
            var shifts = Freedom.All.Shifts(MoveOf(a));
            var forces = Freedom.All.Forces(Currents(shifts));
            return Arrays.Fill(size, b => AreApart(a, b) ? -forces[b] : 0);
        });
    }

    /// <summary>The linear elements' own. It is used only where the others' does not matter.</summary>
    private Term[] LinearCurvatures =>
        field ??= form.Netlist.Network.Branches.Map(branch =>
            branch.Law.IsLinear ? branch.Law.Strength
            : branch.Law.IsSource ? 0
            : 1
        );

    private SparseLdl<Term> MasslessStiffness =>
        field ??= Freedom.Massless.Factor(LinearCurvatures, form.Netlist.Network.Couplings);

    private Term[] Currents(Term[] shifts) =>
        form.Netlist.Network.AddInduced(Arrays.Fill(shifts.Length, b => LinearCurvatures[b] * shifts[b]), shifts);

    /// <summary>
    /// A unit move of a dynamic coordinate, and then the massless ones' answer to it among linear elements.
    /// </summary>
    private Term[] MoveOf(int coordinate)
    {
        var direct = Arrays.Fill<Term>(Freedom.All.Count, b => b == coordinate ? 1 : 0);
        var forces = Freedom.Massless.Forces(Currents(Freedom.All.Shifts(direct)));
        return [.. direct[..Freedom.Dynamic], .. MasslessStiffness.Solve(forces)];
    }

    private TermTable TraceVoltage(int from, int to)
    {
        bool followsMassless =
            Freedom.Of(from).Massless != Freedom.Of(to).Massless && Freedom.MasslessNonlinear.Length == 0;
        var phase = Arrays.Fill(Freedom.Dynamic, a =>
        {
            var move = followsMassless ? MoveOf(a) : null;
            var moved = Arrays.Fill(form.Netlist.Wiring.Nodes, node =>
                (Freedom.Of(node).MovesWith(a) ? 1 : 0)
                + (
                    move is null || Freedom.Of(node).Massless < 0
                        ? 0
                        : move[Freedom.Dynamic + Freedom.Of(node).Massless]
                )
            );
            var shifts = form.Netlist.Capacitances.Relax(moved);
            return form.ShiftOf(from, shifts) - form.ShiftOf(to, shifts);
        });
        var weights = kinetics.Charging.Map(row => Dot(row, phase));
        return new(form.Tape, [.. weights, Dot(weights, phase)]);

        static Term Dot(Term[] a, Term[] b) => Term.Sum(a.Zip(b, (x, y) => x * y));
    }
}
