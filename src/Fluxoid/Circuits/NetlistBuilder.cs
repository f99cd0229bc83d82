using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>Puts a valuation's terms on a topology.</summary>
internal sealed class NetlistBuilder
{
    private readonly Valuation values;
    private readonly Topology topology;
    private readonly Term[] branchFluxes;
    private readonly Term[] capacitorFluxes;
    private readonly Term[] shortFluxes;
    private readonly Dictionary<int, Term> resistorFluxes = [];

    private NetlistBuilder(Valuation values, Topology topology)
    {
        this.values = values;
        this.topology = topology;
        branchFluxes = OwnFluxes(topology.Branches);
        capacitorFluxes = OwnFluxes(topology.Capacitors);
        shortFluxes = OwnFluxes(topology.Shorts.Links);
        foreach (var cell in topology.Cells.Where(cell => !values.Fluxes[cell.Number].IsZero))
        {
            AddCellFlux(cell, topology.Branches, cell.Branches, branchFluxes);
            AddCellFlux(cell, topology.Capacitors, cell.Capacitors, capacitorFluxes);
            AddCellFlux(cell, topology.Shorts.Links, cell.Shorts, shortFluxes);
            foreach (int part in topology.Resistors.Count == 0 ? [] : PartsIn(cell))
            {
                if (topology.Resistors.TryGetValue(part, out var link))
                    resistorFluxes[part] =
                        resistorFluxes.GetValueOrDefault(part) + cell.Outward(link, values.Fluxes[cell.Number]);
            }
        }
    }

    /// <param name="definition">The circuit.</param>
    /// <param name="knobs">The changes to its values.</param>
    /// <param name="known">The topology of the same circuit at other values, which is kept if it fits.</param>
    /// <param name="tangents">Symbols that stand for 0, which the knobs add to values.</param>
    /// <param name="nominal">The circuit before the knobs made its values vary.</param>
    public static Netlist Build(
        Definition definition,
        IReadOnlyList<Knob> knobs,
        Topology? known,
        IReadOnlyCollection<Term>? tangents = null,
        Netlist? nominal = null
    )
    {
        var values = new Valuation(definition, knobs, tangents ?? []);
        var topology =
            known is not null && known.Fits(definition, values.Outline)
                ? known
                : new TopologyBuilder(definition, values.Outline).Build();
        var netlist = new NetlistBuilder(values, topology).Assemble(definition, knobs, nominal);
        if (knobs.FirstOrDefault(knob => !values.Knobs.Turned.ContainsKey(knob)) is { } idle)
            throw NothingToTurn(idle, definition, topology);
        return netlist;
    }

    private static IEnumerable<int> PartsIn(Part cell) =>
        cell.Elements?.Values.SelectMany(copies => copies).SelectMany(part => PartsIn(part).Append(part.Number)) ?? [];

    private static InputException NothingToTurn(Knob knob, Definition definition, Topology topology)
    {
        if (definition.WhyNoParameter(knob.Name) is { } reason)
            return new($"there is no parameter '{knob.Name}': {reason}");
        if (knob.Owner == "")
            return new($"there is no parameter '{knob.Name}'{Text.Suggest(knob.Name, definition.Parameters.Keys)}");
        Part.Find(topology.Elements, knob.Owner, cause => new(cause));
        return new($"{knob.Name} cannot be changed for one copy alone");
    }

    private Netlist Assemble(Definition definition, IReadOnlyList<Knob> knobs, Netlist? nominal)
    {
        var shorts = topology.Shorts;
        if (shorts.LoopFluxes(shortFluxes).Any(flux => !flux.IsZero))
            throw new InputException("a loop of zero inductances cannot hold a flux");
        var offsets = shorts.Offsets(shortFluxes);

        var uncoupled = Arrays.Fill(topology.Branches.Count, b =>
        {
            var (_, from, to) = topology.Branches[b];
            return new Branch<Term>(
                shorts.Merged(from),
                shorts.Merged(to),
                values.Laws[b],
                branchFluxes[b] + Offset(from, to)
            );
        });
        var capacitors = Arrays.Fill(topology.Capacitors.Count, c =>
        {
            var (_, from, to) = topology.Capacitors[c];
            return new Capacitor(
                shorts.Merged(from),
                shorts.Merged(to),
                values.Capacitances[c],
                capacitorFluxes[c] + Offset(from, to),
                topology.CapacitorOwners[c]
            );
        });
        bool expectsNegative = nominal?.Capacitors.Any(capacitor => capacitor.Capacitance.Value < 0) ?? false;
        new CapacitanceSigns(values, capacitors).Check(topology.Wiring.Nodes, expectsNegative);

        var ofLines = values.Lines.SelectMany(line => line.SlowCapacitors(uncoupled[line.Branch], topology.Ground));
        List<Mutual> mutuals = [.. values.Mutuals.Zip(topology.Mutuals, PlaceMutual).OfType<Mutual>()];
        Branch<Term>[] branches = mutuals.Count == 0 ? uncoupled : [.. uncoupled];
        var couplings = Mutual.Invert(mutuals, branches, topology, values.Findings);
        DriveTone[] drives = [.. definition.Drives.Select(new DriveValuation(values, topology).Of)];
        if (definition.DrivenParameters.Any())
            new DrivenUses(definition, values.Parameters.Values.Keys).Check(values.Findings);
        return new()
        {
            Topology = topology,
            Network = new(topology.Wiring, branches, couplings),
            Lines = [.. values.Lines],
            Drives = drives,
            Capacitances = new(
                topology.Wiring,
                Array.FindAll([.. capacitors, .. ofLines], capacitor => capacitor.From != capacitor.To)
            ),
            OffsetCharges = [.. definition.OffsetCharges.Select(pair => PlaceCharge(pair.Key, pair.Value))],
            Losses =
            [
                .. values
                    .Losses.Select(loss => PlaceLoss(loss, Offset))
                    .Where(loss => loss.From != loss.To || loss.Kind == LossKind.Feed),
            ],
            Temperature = values.Temperature,
            Uncoupled = uncoupled,
            Mutuals = mutuals,
            Copies = couplings.Length == 0 && !knobs.Any(knob => knob.SplitsCopies) ? Copies.Alike : Copies.Separate,
            FluxOf = part => values.Fluxes[part.Number] + Offset(part.From, part.To),
            Parameters = values.Parameters,
            Findings = values.Findings,
            Knobs = values.Knobs.Turned,
        };

        Term Offset(int from, int to) => offsets is null ? 0 : offsets[from] - offsets[to];
    }

    private Term[] OwnFluxes(List<Link> links) => Arrays.Fill(links.Count, i => values.Fluxes[links[i].Part]);

    /// <summary>A flux in series with a cell shifts its first terminal, as seen by everything there.</summary>
    private void AddCellFlux(Part cell, List<Link> links, Range inside, Term[] fluxes)
    {
        for (int i = inside.Start.Value; i < inside.End.Value; i++)
            fluxes[i] += cell.Outward(links[i], values.Fluxes[cell.Number]);
    }

    private Loss PlaceLoss(PartLoss loss, Func<int, int, Term> offset)
    {
        var (kind, strength, gap) = loss.Value;
        var (link, branch) = kind switch
        {
            LossKind.Dielectric => (topology.Capacitors[loss.Link], -1),
            LossKind.Resistor or LossKind.Feed => (topology.Resistors[loss.Part], -1),
            _ => (topology.Branches[loss.Link], loss.Link),
        };
        var (_, from, to) = link;
        var shorts = topology.Shorts;
        return new(kind, loss.Part, loss.Path, shorts.Merged(from), shorts.Merged(to), branch, strength, gap)
        {
            Flux = resistorFluxes.GetValueOrDefault(loss.Part) + offset(from, to),
        };
    }

    private NodeCharge PlaceCharge(string node, Formula charge) =>
        new(
            topology.Shorts.Merged(Topology.NodeIn(topology.TopNodes, node, charge.Place)),
            values.Parameters.Bind(charge, Unit.None, "an offset charge")
        );

    private Mutual? PlaceMutual(MutualValue written, BranchPair? branches)
    {
        // M = k √(L_A L_B). Without both inductors there is nothing for k to couple.
        Term full = branches is { } both
            ? 1 / Term.Sqrt(values.Laws[both.A].Strength * values.Laws[both.B].Strength)
            : 0;
        Term inductance = written.Value * (written.IsCoefficient ? full : 1);
        foreach (var (knob, key) in values.Knobs.On(written.Path + "[1]", ElementType.Mutual))
        {
            inductance =
                key.Name == "k"
                    ? values.Knobs.Turn(knob, inductance / full, key.Unit!) * full
                    : values.Knobs.Turn(knob, inductance, key.Unit!);
        }
        if (branches is { } pair)
            return new(written.Path, pair.A, pair.B, inductance, written.Element.Place);
        return inductance.IsZero
            ? null
            : throw written.Element.Place.Error(
                $"{written.Path} gives a mutual inductance to an inductor that is zero or left out"
            );
    }
}
