using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>Writes a circuit as scqubits branches, with cells and copies laid out.</summary>
internal static class ScqubitsWriter
{
    // scqubits needs a charging energy on every junction; this one stands for no capacitance.
    private const double NoCapacitance = 1e12;

    public static ScqubitsExport Write(Netlist netlist)
    {
        var branches = netlist.Uncoupled;
        int[] foreign = [.. Enumerable.Range(0, branches.Length).Where(b => branches[b].Law.Kind is LawKind.Nanowire or LawKind.Source)];
        if (foreign.Length > 0) throw new InputException($"scqubits files cannot hold nanowires or current sources: {netlist.NameAll(foreign)}");

        int ground = netlist.Ground, next = 1;
        int[] number = Maths.Fill(netlist.NodeNames.Count, node => node == ground ? 0 : next++);
        var own = netlist.Capacitors.Where(c => c.Branch >= 0).ToDictionary(c => c.Branch, Charging);
        List<string> lines =
        [
            .. branches.Select((branch, b) => Line(branch.Law.Kind == LawKind.Inductor ? "L" : branch.Law.IsSinusoidal ? "JJ" : $"JJ{branch.Law.Values.Length}",
                number[branch.To], number[branch.From], [.. branch.Law.Values.Select(value => value.Value), .. branch.Law.IsPeriodic ? [own.GetValueOrDefault(b, NoCapacitance)] : Array.Empty<double>()],
                netlist.BranchNames[b])),
            .. netlist.Capacitors.Where(c => c.Branch < 0).Select(c => Line("C", number[c.To], number[c.From], [Charging(c)], null)),
            .. netlist.Mutuals.Where(mutual => !mutual.Inductance.IsZero).Select(mutual => Line("ML", mutual.A, mutual.B, [1 / mutual.Inductance.Value], mutual.Name)),
        ];

        var fluxes = Fluxes(netlist, number);
        List<string> warnings = [];
        if (fluxes.Values.Any(flux => flux != 0))
            warnings.Add($"scqubits files hold no flux; after loading set {string.Join(", ", fluxes.Select(pair => $"{pair.Key} = {Text.Number(pair.Value, "G15")}"))} (Φ1, ... in scqubits)");
        if (netlist.OffsetCharges.FindAll(offset => !offset.Charge.IsZero) is [_, ..] offsets)
            warnings.Add($"scqubits files hold no offset charges; these are left out: {Text.List(offsets.Select(offset => $"{Text.Number(offset.Charge.Value)} on node {number[offset.Node]}"))}");
        if (Enumerable.Range(0, branches.Length).Where(b => branches[b].Law.IsPeriodic && !own.ContainsKey(b)).ToList() is [_, ..] bare)
            warnings.Add($"{netlist.NameAll(bare)}: no capacitance is written as ECJ = {Text.Number(NoCapacitance)} GHz");
        if (netlist.Mutuals.Count > 0) warnings.Add("scqubits 4.3.1 gives wrong energies for mutual inductances (ML)");
        if (netlist.Port is var (from, to)) lines.Insert(0, $"# port: nodes {number[from]},{number[to]}");
        return new(string.Join('\n', [.. warnings.Select(warning => "# " + Plain(warning)), "branches:", .. lines, ""]), fluxes, warnings);

        static double Charging(Capacitor capacitor) => Units.ChargingTimesCapacitance / capacitor.Capacitance.Value;

        static string Plain(string text) => text.ReplaceLineEndings(" ");

        static string Line(string type, int first, int second, double[] values, string? name) =>
            $"- [{type}, {first}, {second}, {string.Join(", ", values.Map(value => Text.Number(value, "G15").Replace("E+", "e").Replace('E', 'e')))}]{(name is null ? "" : $"  # {Plain(name)}")}";
    }

    /// <summary>The flux round the loop that each of scqubits' closure branches makes with its tree.</summary>
    private static OrderedDictionary<string, double> Fluxes(Netlist netlist, int[] number)
    {
        var branches = netlist.Uncoupled;
        if (branches.Length == 0) return [];
        var closures = ScqubitsReader.Closures(branches.Map(branch => (number[branch.From], number[branch.To])), _ => true);
        var tree = new Graph(number.Length, netlist.Network.Ends, Enumerable.Range(0, branches.Length).Except(closures));
        var fluxes = closures.ConvertAll(b => (branches[b].Flux.Value + tree.Path(branches[b].To, branches[b].From).Sum(stride => stride.Sign * branches[stride.Edge].Flux.Value)) / Math.Tau);
        if (Array.Exists(branches, branch => branch.Law.IsPeriodic)) return new(fluxes.Select((flux, i) => KeyValuePair.Create($"Phi{i + 1}", flux)));
        return fluxes.TrueForAll(flux => flux == 0) ? []
            : throw new InputException($"scqubits gives no flux to a circuit without junctions: {netlist.NameAll(closures.Where((_, i) => fluxes[i] != 0))}");
    }
}
