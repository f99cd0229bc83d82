using Fluxoid.Circuits;
using Fluxoid.Spectra;

namespace Fluxoid.Floquet;

/// <summary>One way in which the drives enter the Hamiltonian. Each drive feeds it through a gain.</summary>
internal abstract record Channel
{
    /// <summary>By the drive's number, as a function of its frequency.</summary>
    public Dictionary<int, Func<Term, Phasor<Term>>> Gains { get; } = [];

    /// <summary>A flux on each branch, times the channel's signal. No gain of it is above 1.</summary>
    public sealed record Flux(string Name, Term[] Fluxes) : Channel;

    /// <summary>An offset charge on one node, and its opposite on another.</summary>
    public sealed record Charge(int From, int To) : Channel;
}

/// <summary>
/// Writes a circuit's drives as fluxes and offset charges. A capacitor that sees a flux f holds the charge C df/dt. A
/// current is the flux that it would make in the inductors between its nodes, or else the charge that it has carried.
/// </summary>
internal sealed class DriveChannels
{
    private readonly LumpedCircuit lumped;
    private readonly Netlist whole;
    private readonly Dictionary<string, Channel.Flux> fluxes = [];
    private readonly Dictionary<(int From, int To), Channel.Charge> charges = [];

    /// <param name="lumped">The circuit.</param>
    /// <param name="modulated">The same whole circuit, with symbols on its driven parameters.</param>
    /// <param name="modulation">How those enter it.</param>
    public DriveChannels(LumpedCircuit lumped, Netlist modulated, Modulation modulation)
    {
        this.lumped = lumped;
        whole = lumped.Whole;
        foreach (var (number, drive) in whole.Drives.Index())
        {
            if (drive.Feed is null)
                AddParameter(number, drive.Parameter!, modulated, value => modulation.Share(drive, value));
            else
                AddFeed(number, Array.Find(whole.Feeds, feed => feed.Part == drive.Feed));
        }
        All = [.. fluxes.Values, .. charges.Values];
    }

    public Channel[] All { get; }
    public DriveTone[] Drives => whole.Drives;

    private Graph Inductors =>
        field ??= new(
            whole.Wiring.Nodes,
            whole.Wiring.Ends,
            Arrays.Where(whole.Wiring.Ends.Length, b => whole.Wiring.Roles[b] == Role.Linear)
        );

    /// <summary>The charge in Cooper pairs that a current into a node has carried, with 2e = 1/2π.</summary>
    private static Phasor<Term> Carried(Phasor<Term> current, Term frequency) => 1 / frequency * current.TimesJ;

    private void AddParameter(int drive, string name, Netlist modulated, Func<Term, Term> share)
    {
        var branches = modulated.Network.Branches;
        var own = branches.Map(branch => share(branch.Flux));
        foreach (var source in branches.Where(branch => branch.Law.IsSource))
        {
            Term inward = -share(source.Law.Strength);
            if (Inductors.Joins(source.From, source.To))
                own = [.. own.Zip(FluxesOfCurrent(source.From, source.To), (flux, each) => flux + inward * each)];
            else if (!inward.IsZero)
                AddCharge(drive, source.From, source.To, frequency => Carried(new(inward), frequency));
        }
        AddFlux(drive, name, own, _ => new(1));

        foreach (
            var capacitor in whole
                .Capacitors.Zip(modulated.Capacitors, (own, moved) => own with { Flux = share(moved.Flux) })
                .Where(each => !each.Flux.IsZero)
        )
            AddCharge(drive, capacitor.From, capacitor.To, frequency =>
                new(0, Math.Tau * Math.Tau * frequency * capacitor.Capacitance * capacitor.Flux)
            );
        foreach (var (node, charge) in modulated.OffsetCharges.Where(offset => !share(offset.Charge).IsZero))
            AddCharge(drive, node, DegreesOfFreedom.GroundOf(whole), _ => new(share(charge)));
    }

    private void AddFeed(int drive, Loss feed)
    {
        Term current = DriveTone.CurrentPerAmplitude(feed);
        var outside = lumped.Outside!;
        if (outside.Holds(feed.From, feed.To))
        {
            // By reciprocity, a node's transfer to the feed is also the current that it gets from a unit one there.
            foreach (int node in outside.Doors.Select(outside.InnerNodeOf).Distinct())
            {
                AddCharge(drive, node, outside.Ground, frequency =>
                    Carried(
                        current
                            * outside.Transfers(feed.From, feed.To, frequency).Single(each => each.Node == node).Phase,
                        frequency
                    )
                );
            }
        }
        else if (Inductors.Joins(feed.From, feed.To))
        {
            // With no capacitance across it, the feed and the inductors share the current.
            var own = FluxesOfCurrent(feed.From, feed.To);
            Term inductance = -Term.Sum(Inductors.Path(feed.From, feed.To).Select(step => step.Sign * own[step.Edge]));
            Term lag = whole.Capacitances.Masses.Joins(feed.From, feed.To) ? 0 : Math.Tau * inductance * feed.Strength;
            AddFlux(drive, feed.Path, own.Map(flux => current * flux), frequency =>
                new Phasor<Term>(1) / new Phasor<Term>(1, frequency * lag)
            );
        }
        else
        {
            AddCharge(drive, feed.From, feed.To, frequency => Carried(new(current), frequency));
        }
    }

    /// <summary>
    /// The fluxes -L I that pull on the nodes as a unit current into one of them, and out of another, does.
    /// </summary>
    private Term[] FluxesOfCurrent(int into, int outOf)
    {
        var currents = new Term[whole.Wiring.Ends.Length];
        foreach (var step in Inductors.Path(into, outOf))
            currents[step.Edge] = -step.Sign;
        var own = Arrays.Fill(currents.Length, b =>
            currents[b].IsZero ? 0 : currents[b] / whole.Uncoupled[b].Law.Strength
        );
        return Mutual.AddInduced(
            own,
            [.. whole.Mutuals.Select(mutual => new BranchPair(mutual.A, mutual.B))],
            [.. whole.Mutuals.Select(mutual => mutual.Inductance)],
            currents
        );
    }

    private void AddFlux(int drive, string name, Term[] own, Func<Term, Phasor<Term>> gain)
    {
        if (Array.TrueForAll(own, flux => flux.IsZero))
            return;
        fluxes.TryAdd(name, new(name, own));
        fluxes[name].Gains[drive] = gain;
    }

    private void AddCharge(int drive, int from, int to, Func<Term, Phasor<Term>> gain)
    {
        (from, to) = (lumped.Seen(from), lumped.Seen(to));
        if (from == to)
            return;
        if (
            !lumped.Netlist.Capacitances.Masses.Joins(from, to)
            && new DegreesOfFreedom(lumped.Netlist, []).MasslessNonlinear.Length > 0
        )
        {
            var names = whole.Topology.NodeNames;
            throw new NoAnswerException(
                $"drive {whole.Drives[drive].Name} needs a capacitance between the nodes {names[from]} and "
                    + $"{names[to]}, as junctions without any move them"
            );
        }
        charges.TryAdd((from, to), new(from, to));
        var gains = charges[(from, to)].Gains;
        gains[drive] = gains.TryGetValue(drive, out var earlier)
            ? frequency => earlier(frequency) + gain(frequency)
            : gain;
    }
}
