using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>
/// The lossless, lumped circuit whose levels stand for those of one with lines, resistors and feeds. The
/// <see cref="Spectra.Outside"/> is taken as the ground, any other resistor as open, and any other line by its low
/// modes.
/// </summary>
internal sealed class LumpedCircuit
{
    /// <summary>
    /// A line's degree is raised until its error is this share of the tolerance, or its part is full.
    /// </summary>
    private const double LineShare = 0.2;

    private readonly Dictionary<TransmissionLine, int> degrees = [];

    public LumpedCircuit(Netlist whole, double tolerance)
    {
        Whole = whole;
        Netlist = whole;
        if (!whole.IsOpenOrDistributed)
            return;
        Outside = new(whole);
        foreach (var line in whole.Lines.Where(line => !IsOutside(line)))
            degrees[line] = 1;
        RaiseDegrees(LineShare * tolerance);
        Netlist = Build();
    }

    public Netlist Whole { get; }
    public Netlist Netlist { get; }

    /// <summary>Null if the circuit is lumped and closed as it is.</summary>
    public Outside? Outside { get; }

    /// <summary>The lines that are not outside, each with its polynomial's degree.</summary>
    public IReadOnlyDictionary<TransmissionLine, int> Degrees => degrees;

    public bool IsOutside(TransmissionLine line) =>
        Outside!.Holds(Whole.Wiring.Ends[line.Branch].From, Whole.Wiring.Ends[line.Branch].To);

    /// <summary>The node that the levels take for a node.</summary>
    public int Seen(int node) => Outside?.Seen(node) ?? node;

    /// <summary>
    /// A part's slowest mode has at most half a wave on all its lines together, or a quarter if one ends on the ground.
    /// Delays that vary are taken as equal, as the degrees cannot follow them.
    /// </summary>
    private void RaiseDegrees(double allowed)
    {
        var parts = new Subsystems(new(Build(), []), Division.Parts);
        foreach (
            var lines in degrees.Keys.GroupBy(line => parts.OfBranch(line.Branch)).Where(same => same.Key >= 0).ToList()
        )
        {
            var ends = lines.Select(line => Whole.Wiring.Ends[line.Branch]);
            bool isShorted =
                lines.Count() == 1 && ends.Any(end => end.From == Outside!.Ground || end.To == Outside.Ground);
            bool areKnown = lines.All(line => line.Delay.IsConstant);
            double total = lines.Sum(Length);
            for (
                int size = parts.Coordinates[lines.Key].Length;
                size < ExactSolver.MostInOneWell && lines.Sum(Error) > allowed;
                size++
            )
                degrees[lines.MaxBy(Error)]++;

            double Length(TransmissionLine line) => areKnown ? line.Delay.Value : 1;

            double Error(TransmissionLine line) =>
                LineModes.Error(degrees[line], Math.PI * (isShorted ? 0.5 : 1) * Length(line) / total);
        }
    }

    private Netlist Build()
    {
        var (topology, wiring, ground) = (Whole.Topology, Whole.Wiring, Outside!.Ground);
        var sums = new CapacitorSums();
        List<(Branch<Term> Branch, int Line)> added = [];
        foreach (var (line, degree) in degrees)
        {
            var own = Whole.Network.Branches[line.Branch];
            int[] inner = [.. Enumerable.Range(wiring.Nodes + added.Count, degree - 1)];
            added.AddRange(
                inner.Select(node =>
                    (new Branch<Term>(node, ground, own.Law.With([2 * own.Law.Strength]), 0), line.Branch)
                )
            );
            LineModes.AddCapacitances(line, own, inner, ground, sums);
        }

        var grown = new Wiring(
            wiring.Nodes + added.Count,
            [.. wiring.Ends, .. added.Select(each => (each.Branch.From, each.Branch.To))],
            [.. wiring.Roles, .. added.Select(_ => Role.Linear)],
            [.. wiring.Families, .. added.Select(each => wiring.Families[each.Line])],
            wiring.Coupled
        );
        var kept = Whole
            .Capacitors.Where(c => !c.IsOfLine)
            .Select(c => c with { From = Seen(c.From), To = Seen(c.To) });
        string[] names = [.. added.Select(each => topology.BranchNames[each.Line])];
        return Whole.With(
            new(grown, [.. Whole.Network.Branches, .. added.Select(each => each.Branch)], Whole.Network.Couplings),
            [.. kept.Where(c => c.From != c.To), .. sums.Capacitors],
            Whole.OffsetCharges
        ) with
        {
            Topology = topology with
            {
                Wiring = grown,
                BranchNames = [.. topology.BranchNames, .. names],
                NodeNames = [.. topology.NodeNames, .. names],
            },
            Ties =
            [
                .. added.SelectMany(each =>
                    new[]
                    {
                        (each.Branch.From, wiring.Ends[each.Line].From),
                        (each.Branch.From, wiring.Ends[each.Line].To),
                    }
                ),
            ],
            Lines = [],
        };
    }
}
