using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>
/// Makes a capacitance matrix a circuit, with a node for each conductor. The ground conductors and the matrix's
/// reference are one node, which is the same as striking their rows and columns from the Maxwell form.
/// </summary>
internal sealed class MatrixCircuit
{
    private const string ReferenceNode = "gnd";

    private readonly CapacitanceMatrix matrix;
    private readonly GroundChoice choice;
    private readonly string[] nodes;
    private readonly string ground;
    private readonly int[] free;
    private readonly PlainNames capacitorNames = new();
    private readonly List<Declaration> capacitors = [];
    private readonly List<string> negative = [];

    public MatrixCircuit(CapacitanceMatrix matrix, IReadOnlyList<string> grounds)
    {
        this.matrix = matrix;
        var nodeNames = new PlainNames();
        nodes = nodeNames.TakeAll(matrix.Names);
        choice = grounds.Count > 0 ? GroundChoice.Named(matrix, nodes, grounds) : GroundChoice.Assumed(matrix);
        ground = choice.Conductors is [var first, ..] ? nodes[first] : nodeNames.Take(ReferenceNode);
        free = [.. matrix.All.Except(choice.Conductors)];
    }

    public Definition Build()
    {
        var place = matrix.Printed.Place;
        if (free.Length == 0)
            throw place.Error("every conductor is the ground, which leaves no circuit");
        matrix.RefuseFloating(free);
        foreach (int i in free)
            Add(i, ground, matrix.ToGround(i, free));
        foreach (int i in free)
        {
            Interruption.Poll();
            foreach (int j in free.Where(j => j > i))
                Add(i, nodes[j], matrix.Between(i, j));
        }
        return new(null, [], [], null, capacitors, [])
        {
            Ground = new(ground, place),
            Comment = [.. Comment()],
            Warnings = [.. Warnings().Select(sentence => new Warning(WarningKind.Input, sentence))],
        };
    }

    private void Add(int conductor, string to, decimal capacitance)
    {
        if (capacitance == 0)
            return;
        string name = capacitorNames.Take($"C_{nodes[conductor]}_{to}");
        var place = matrix.PlaceOf(conductor);
        var value = Formula.Parse(PrintedNumber.WithUnit(capacitance), place);
        var type = ElementType.Capacitor;
        capacitors.Add(type.Declare(name, type.Name, new(nodes[conductor], to), [("C", value)], place));
        if (capacitance < 0)
            negative.Add(name);
    }

    private IEnumerable<string> Warnings()
    {
        foreach (string warning in matrix.Printed.Warnings)
            yield return warning;
        if (matrix.Printed.Form is null && matrix.Form == MatrixForm.Mutual)
            yield return "the couplings are positive, so the matrix is read as a Spice matrix and not a Maxwell one";
        if (choice.Warning is { } assumed)
            yield return assumed;
        if (negative.Count > 0)
            yield return $"the matrix gives a negative capacitance to {Text.List(negative)}, which no conductors "
                + "have; check that the solver converged";
    }

    private IEnumerable<string> Comment()
    {
        string form = matrix.Form == MatrixForm.Maxwell ? "Maxwell" : "mutual (SPICE)";
        yield return $"From a {form} capacitance matrix of {matrix.Printed.Solver}. Each conductor is a node.";

        string reference = matrix.Printed.HasImplicitGround ? "the solver's ground" : "infinity";
        var joined = choice.Conductors.Skip(1).Select(i => nodes[i]).Append(reference);
        yield return choice.Conductors.Length == 0
            ? $"The ground, {ground}, is {reference}."
            : $"The ground is {ground}, joined with {string.Join(" and ", joined)}.";
        foreach (int i in matrix.All.Where(i => nodes[i] != matrix.Names[i]))
            yield return $"{nodes[i]} is the conductor {Text.Quote(matrix.Names[i])}.";

        yield return "To add a junction, put a line like this under 'elements', with its own two nodes:";
        string ends = $"[{YamlScalar.Name(nodes[free[0]])}, {YamlScalar.Name(ground)}]";
        yield return $"  J: {{type: junction, nodes: {ends}, LJ: 10 nH}}";
    }
}
