using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Spectra;

/// <summary>The chains between nodes with capacitance whose inner nodes have several minima.</summary>
/// <param name="Branches">Their elements.</param>
/// <param name="Names">Those elements' names.</param>
/// <param name="Folds">
/// Whether one holds its block's weakest element. If none does, they can be kept on their principal branch.
/// </param>
internal sealed record BranchedArms(HashSet<int> Branches, string Names, bool Folds)
{
    public static BranchedArms None { get; } = new([], "", Folds: false);

    public bool Any => Branches.Count > 0;

    public Concern PrincipalBranch =>
        new(
            WarningKind.Method,
            $"the inner nodes of {Names} have no capacitance and are kept on their principal branch, so phase "
                + "slips there are left out"
        );

    public static BranchedArms Of(Netlist netlist, Network<Real> network)
    {
        var massive = netlist.Capacitors.SelectMany(c => new[] { c.From, c.To }).ToHashSet();
        if (massive.Count == network.Wiring.Nodes)
            return None;
        var arms = PortArms.Multivalued(network, massive.Contains);
        bool folds = arms.Exists(arm => arm.IsEssential);
        var branches = arms.Where(arm => arm.IsEssential == folds).SelectMany(arm => arm.Branches).ToHashSet();
        return new(branches, netlist.NameAll(branches), folds);
    }

    public static NoAnswerException Refusal(string names, string more = "") =>
        new(
            $"the nodes without capacitance between {names} have several minima, so the potential is branched; "
                + $"give those junctions their capacitances (C or EC), then use exact or born-oppenheimer{more}"
        );
}
