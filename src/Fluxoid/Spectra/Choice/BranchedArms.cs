using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Spectra;

/// <summary>The chains between nodes with capacitance whose inner nodes have several minima.</summary>
/// <param name="Branches">Their elements.</param>
/// <param name="Folding">
/// The elements of those that hold their block's weakest element, which a wide state takes through its fold. The others
/// can be kept on their principal branch.
/// </param>
internal sealed record BranchedArms(HashSet<int> Branches, HashSet<int> Folding)
{
    public static BranchedArms None { get; } = new([], []);

    public bool Any => Branches.Count > 0;
    public bool Folds => Folding.Count > 0;

    public static BranchedArms Of(Netlist netlist, Network<Real> network)
    {
        var massive = netlist.Capacitors.SelectMany(c => new[] { c.From, c.To }).ToHashSet();
        if (massive.Count == network.Wiring.Nodes)
            return None;
        var arms = PortArms.Multivalued(network, massive.Contains);
        return new(
            [.. arms.SelectMany(arm => arm.Branches)],
            [.. arms.Where(arm => arm.IsEssential).SelectMany(arm => arm.Branches)]
        );
    }

    public static Concern PrincipalBranch(string names) =>
        new(
            WarningKind.Method,
            $"the inner nodes of {names} have no capacitance and are kept on their principal branch, so phase "
                + "slips there are left out"
        );

    public static NoAnswerException Refusal(string names, string more = "") =>
        new(
            $"the nodes without capacitance between {names} have several minima, so the potential is branched; "
                + $"give those junctions their capacitances (C or EC), then use exact or born-oppenheimer{more}"
        );

    /// <summary>The names of the arms that fold, if any do, and else of all.</summary>
    public string NamesIn(Netlist netlist) => netlist.NameAll(Folds ? Folding : Branches);
}
