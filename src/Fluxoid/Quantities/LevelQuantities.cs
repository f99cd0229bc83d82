using Fluxoid.Circuits;
using Fluxoid.Expansion;
using Fluxoid.Spectra;

namespace Fluxoid.Quantities;

/// <summary>The quantities of states that are named by their parts, and the levels' lifetimes.</summary>
internal static class LevelQuantities
{
    public static Term Dressed(QuantityCall call) => call.Binder.Levels.Height(Named(call, ExcitationsOf(call)));

    /// <summary>A state as an argument: a level's number, dressed(X, n, ...), or X alone for dressed(X, 1).</summary>
    public static StateName StateOf(QuantityCall call, int argument)
    {
        if (call.Inner(argument, "dressed") is { } dressed)
            return StateName.OfParts(ExcitationsOf(dressed));
        return call.NamesElement(argument)
            ? StateName.OfParts([new(NodesOfParts(call, [argument])[0], 1)])
            : StateName.OfLevel(call.Level(argument));
    }

    public static Term Shift(QuantityCall call)
    {
        var (one, other) = FirstLevels(call);
        return call.Binder.Levels.Shift(Named(call, one, other), Named(call, one), Named(call, other));
    }

    public static Term Exchange(QuantityCall call)
    {
        var (one, other) = FirstLevels(call);
        return Term.Sqrt(call.Binder.Levels.Ask(new LevelRequest.SquaredExchange(one, other)));
    }

    public static Term Lifetime(QuantityCall call)
    {
        int first = call.Level(0);
        int second = call.Level(1);
        if (first == second)
            throw call.Binder.Error("t1 needs two different levels, as in t1(0, 1)");
        var netlist = call.Model.Netlist;
        var losses = call.Count > 2 ? LossesOf(netlist, call.Parts(2)) : netlist.Losses;
        if (losses.Length == 0)
        {
            string owner = call.Count > 2 ? call.Word(2) : "the circuit";
            return call.Binder.NoValue(
                $"{call.Label} has no value, as {owner} has no loss; add a feed, or give an element its Q or a "
                    + "junction its xqp"
            );
        }
        var rule = new GoldenRule(call.Binder.Levels.Lumped, call.Binder.Levels.Ask);
        return 1 / Term.Sum(losses.Select(loss => rule.Rate(loss, first, second) + rule.Rate(loss, second, first)));
    }

    private static Excitation[] ExcitationsOf(QuantityCall call)
    {
        if (call.Count % 2 == 1 || call.Count == 0)
            throw call.Binder.Error("dressed takes a part and its level, and more such pairs: dressed(Q1, 1, Q2, 1)");
        int[] nodes = NodesOfParts(call, Arrays.Fill(call.Count / 2, pair => 2 * pair));
        return Arrays.Fill(nodes.Length, pair => new Excitation(nodes[pair], call.Level(2 * pair + 1)));
    }

    private static Loss[] LossesOf(Netlist netlist, Part[] parts)
    {
        var numbers = parts.SelectMany(Leaves).Select(part => part.Number).ToHashSet();
        return Array.FindAll(netlist.Losses, loss => numbers.Contains(loss.Part));
    }

    private static IEnumerable<Part> Leaves(Part part) =>
        part.Elements is null ? [part] : part.Elements.Values.SelectMany(copies => copies).SelectMany(Leaves);

    private static (Excitation One, Excitation Other) FirstLevels(QuantityCall call)
    {
        int[] nodes = NodesOfParts(call, [0, 1]);
        return (new(nodes[0], 1), new(nodes[1], 1));
    }

    /// <summary>A state, with the test that one level owns it.</summary>
    private static StateName Named(QuantityCall call, params Excitation[] excitations)
    {
        var state = StateName.OfParts(excitations);
        if (state == StateName.Ground)
            return state;
        var levels = call.Binder.Levels;
        string words = string.Join(
            ", ",
            state.Excitations.Select(each =>
                $"{levels.Subsystems.NameOf(levels.Subsystems.OfNode(each.Node))} in {each.Level}"
            )
        );
        var concern = Concern.Approximation(
            call.Label,
            $"no level has over half of the state with {words}, which is near a resonance",
            "ask for the spectrum, which shows the levels that share it",
            SizeWording.None
        );
        call.Binder.Check(() =>
            [Caution.Where(concern, Mask.Less(levels.Ask(new LevelRequest.Share(state)), MainProduct.LeastClearShare))]
        );
        return state;
    }

    /// <summary>For each of some arguments, the first node of the part that it names.</summary>
    private static int[] NodesOfParts(QuantityCall call, int[] arguments)
    {
        var subsystems = call.Binder.Levels.Subsystems;
        int[] named = arguments.Map(argument => SubsystemOf(call, argument));
        foreach (var same in arguments.Zip(named).GroupBy(pair => pair.Second, pair => call.Word(pair.First)))
        {
            if (same.ToList() is [var one, var other, ..])
            {
                throw call.Binder.Error(
                    $"{one} and {other} are in one part, and {call.Name} needs different ones; parts share no "
                        + "node but the ground, and no mutual to nodes without capacitance; within a part, use level(k)"
                );
            }
        }
        return named.Map(subsystems.FirstNode);
    }

    private static int SubsystemOf(QuantityCall call, int argument)
    {
        var subsystems = call.Binder.Levels.Subsystems;
        var shorts = call.Model.Netlist.Topology.Shorts;
        int[] touched =
        [
            .. call.Parts(argument)
                .SelectMany(Leaves)
                .SelectMany(part => new[] { part.From, part.To })
                .Select(node => subsystems.OfNode(shorts.Merged(node)))
                .Where(subsystem => subsystem >= 0)
                .Distinct(),
        ];
        return touched switch
        {
            [var only] => only,
            [] => throw call.Binder.Error(
                $"{call.Word(argument)} is in no part that has levels; that takes an inductive element with a "
                    + "capacitance across it"
            ),
            _ => throw call.Binder.Error(
                $"{call.Word(argument)} touches the parts of {Text.List(touched.Select(subsystems.NameOf))}; "
                    + "name an element of one"
            ),
        };
    }
}
