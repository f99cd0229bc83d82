using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>Writes a circuit as scqubits branches, with cells and copies laid out.</summary>
internal sealed class ScqubitsWriter
{
    /// <summary>
    /// scqubits needs a charging energy on every junction; this one, in GHz, stands for no capacitance.
    /// </summary>
    private const double NoCapacitance = 1e12;

    /// <summary>As many digits as a double always keeps.</summary>
    private const string Digits = "G15";

    private readonly Netlist netlist;
    private readonly Branch<Term>[] branches;

    /// <summary>Each node's number, with ground at 0.</summary>
    private readonly int[] numbers;

    private readonly Dictionary<int, double> junctionCharging;

    public ScqubitsWriter(Netlist netlist)
    {
        this.netlist = netlist;
        branches = netlist.Uncoupled;
        if (netlist.Lines.Length > 0)
            throw new InputException(
                $"scqubits files cannot hold lines: {netlist.NameAll(netlist.Lines.Select(line => line.Branch))}; "
                    + "write each as inductors and capacitors"
            );
        int[] foreign = Arrays.Where(branches.Length, b =>
            !branches[b].Law.IsLinear && branches[b].Law.CosineEnergies is null
        );
        if (foreign.Length > 0)
            throw new InputException(
                "scqubits files cannot hold nanowires, nonlinear elements, kinetic inductors or current "
                    + $"sources: {netlist.NameAll(foreign)}"
            );
        if (netlist.Topology.Shorts.Links.Count > 0)
            throw new InputException("scqubits files cannot hold a zero inductance; join its two nodes instead");

        if (Arrays.Where(branches.Length, b => branches[b].From == branches[b].To) is [_, ..] closed)
            throw new InputException(
                $"scqubits files cannot hold an element with both ends on the ground: {netlist.NameAll(closed)}"
            );

        int ground = netlist.Topology.Ground;
        numbers = Arrays.Number(netlist.Wiring.Nodes, node => node != ground).Map(number => number + 1);
        junctionCharging = netlist.Capacitors.Where(c => c.Branch >= 0).ToDictionary(c => c.Branch, Charging);
    }

    public ScqubitsExport Write()
    {
        var fluxes = Fluxes();
        var log = new WarningLog();
        log.Add(netlist.Warnings);
        foreach (string omission in Omissions(fluxes))
            log.Add(WarningKind.Input, omission);

        List<string> lines = [.. log.ToList().Select(warning => Comment(warning)), "branches:"];
        if (netlist.Port is { } port)
            lines.Add(Comment($"port: nodes {numbers[port.From]},{numbers[port.To]}"));
        lines.AddRange(Enumerable.Range(0, branches.Length).Select(BranchLine));
        lines.AddRange(
            netlist
                .Capacitors.Where(c => c.Branch < 0)
                .Select(c => Line("C", numbers[c.To], numbers[c.From], [Charging(c)]))
        );
        foreach (var mutual in netlist.Mutuals.Where(mutual => !mutual.Inductance.IsZero))
            lines.Add($"{Line("ML", mutual.A, mutual.B, [1 / mutual.Inductance.Value])}  {Comment(mutual.Name)}");
        return new(string.Join('\n', lines) + "\n", fluxes, log.ToList());
    }

    private static double Charging(Capacitor capacitor) => Units.ChargingTimesCapacitance / capacitor.Capacitance.Value;

    private static string Names(Loss[] losses) =>
        Text.List(losses.Select(loss => KnobPanel.Unindexed(loss.Path)).Distinct());

    private static string Comment(string text) => "# " + text.ReplaceLineEndings(" ");

    private static string Line(string type, int first, int second, double[] values)
    {
        var written = values.Select(value => Text.Number(value, Digits).Replace("E+", "e").Replace('E', 'e'));
        return $"- [{type}, {first}, {second}, {string.Join(", ", written)}]";
    }

    private string BranchLine(int b)
    {
        var (from, to, law, _) = branches[b];
        string line = law.CosineEnergies is not { } energies
            ? Line("L", numbers[to], numbers[from], [law.Strength.Value])
            : Line(
                energies.Length == 1 ? "JJ" : $"JJ{energies.Length}",
                numbers[to],
                numbers[from],
                [.. energies.Select(energy => energy.Value), junctionCharging.GetValueOrDefault(b, NoCapacitance)]
            );
        return $"{line}  {Comment(netlist.Topology.BranchNames[b])}";
    }

    private IEnumerable<string> Omissions(OrderedDictionary<string, double> fluxes)
    {
        if (fluxes.Values.Any(flux => flux != 0))
        {
            string settings = string.Join(
                ", ",
                fluxes.Select(pair => $"{pair.Key} = {Text.Number(pair.Value, Digits)}")
            );
            yield return $"scqubits files hold no flux; after loading set {settings} (Φ1, ... in scqubits)";
        }
        if (Array.FindAll(netlist.OffsetCharges, offset => !offset.Charge.IsZero) is [_, ..] offsets)
        {
            string list = Text.List(
                offsets.Select(offset => $"{Text.Number(offset.Charge.Value)} on node {numbers[offset.Node]}")
            );
            yield return $"scqubits files hold no offset charges; these are left out: {list}";
        }
        if (
            Arrays.Where(branches.Length, b => branches[b].Law.IsPeriodic && !junctionCharging.ContainsKey(b))
            is [_, ..] bare
        )
            yield return $"{netlist.NameAll(bare)}: no capacitance is written as "
                + $"ECJ = {Text.Number(NoCapacitance)} GHz";
        if (netlist.Drives.Length > 0)
            yield return $"the drives are left out: {Text.List(netlist.Drives.Select(drive => drive.Name))}";
        if (Array.FindAll(netlist.Losses, loss => !loss.IsOhmic) is [_, ..] lossy)
            yield return $"the losses (Q, xqp) of these are left out: {Names(lossy)}";
        if (Array.FindAll(netlist.Losses, loss => loss.IsOhmic) is [_, ..] ohmic)
            yield return $"these resistors and feeds are left out, as open circuits: {Names(ohmic)}";
        if (netlist.Mutuals.Count > 0)
            yield return "scqubits 4.3.1 gives wrong energies for mutual inductances (ML)";
    }

    /// <summary>The flux round the loop that each of scqubits' closure branches makes with its tree.</summary>
    private OrderedDictionary<string, double> Fluxes()
    {
        if (branches.Length == 0)
            return [];
        var closures = ScqubitsClosures.Of(branches.Map(branch => (numbers[branch.From], numbers[branch.To])), _ =>
            true
        );
        var tree = new Graph(
            numbers.Length,
            netlist.Wiring.Ends,
            Enumerable.Range(0, branches.Length).Except(closures)
        );
        var fluxes = closures.ConvertAll(b =>
            tree.LoopThrough(b).Sum(step => step.Sign * branches[step.Edge].Flux.Value) / Math.Tau
        );
        if (Array.Exists(branches, branch => branch.Law.IsPeriodic))
            return new(fluxes.Select((flux, i) => KeyValuePair.Create($"Phi{i + 1}", flux)));
        if (fluxes.TrueForAll(flux => flux == 0))
            return [];
        throw new InputException(
            "scqubits gives no flux to a circuit without junctions: "
                + $"{netlist.NameAll(closures.Where((_, i) => fluxes[i] != 0))}"
        );
    }
}
