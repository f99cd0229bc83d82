using Fluxoid.Circuits;
using Fluxoid.Expansion;

namespace Fluxoid.Pumps;

/// <summary>Writes a circuit's <see cref="PumpValues{T}"/> as terms.</summary>
/// <param name="model">The circuit.</param>
/// <param name="layout">Its unknowns.</param>
/// <param name="modulation">How its driven parameters enter it.</param>
internal sealed class DriveTerms(LocalModel model, PumpLayout layout, Modulation modulation)
{
    private readonly Netlist netlist = model.Netlist;

    public PumpValues<Term> Values()
    {
        var branches = model.Network.Branches;
        return new(
            layout.Waves.Values(
                Arrays.Fill(branches.Length, b => branches[b].Law.IsNonlinear ? 0 : model.Curvatures[b])
            ),
            layout.Nonlinear.Map(b => branches[b].Law),
            layout.Nonlinear.Map(b => model.Phases[b]),
            layout.Losses.Map(WaveLayout.AdmittanceOf),
            netlist.Drives.Map(drive => drive.Feed is null ? OnParameter(drive) : ThroughFeed(drive)),
            netlist.Drives.Map(drive => drive.Amplitude)
        );
    }

    private Term Share(DriveTone drive, Term value) => modulation.Share(drive, value);

    private DriveValues<Term> ThroughFeed(DriveTone drive)
    {
        var feed = Array.Find(layout.Losses, loss => loss.Part == drive.Feed);
        Load<Term> source = new(layout.RowOf(feed), new(new(-DriveTone.CurrentPerAmplitude(feed))));
        return new(drive.Frequency, drive.Phase, [source], [], []);
    }

    private DriveValues<Term> OnParameter(DriveTone drive)
    {
        var fluxes = model.Network.Branches.Map(branch => Share(drive, branch.Flux));
        return new(
            drive.Frequency,
            drive.Phase,
            [.. LoadsOf(drive, fluxes).Where(load => load.Admittance != default)],
            Unless0(layout.Nonlinear.Map(b => fluxes[b])),
            Unless0(netlist.Lines.Map(line => fluxes[line.Branch]))
        );

        static Term[] Unless0(Term[] terms) => Array.TrueForAll(terms, term => term.IsZero) ? [] : terms;
    }

    private IEnumerable<Load<Term>> LoadsOf(DriveTone drive, Term[] fluxes)
    {
        var branches = model.Network.Branches;
        var currents = Arrays.Fill(branches.Length, b => branches[b].Law switch
            {
                { IsSource: true } source => Share(drive, source.Strength),
                { IsLinear: true } inductor => inductor.Strength * fluxes[b],
                _ => 0,
            });
        model.Network.AddInduced(currents, fluxes);
        foreach (int b in Enumerable.Range(0, branches.Length).Except(netlist.Lines.Select(line => line.Branch)))
            yield return new(layout.Row(branches[b].From, branches[b].To), new(new(currents[b])));

        foreach (var capacitor in netlist.Capacitors.Where(capacitor => !capacitor.IsOfLine))
        {
            Phasor<Term> charge = new(capacitor.Capacitance * Share(drive, capacitor.Flux));
            yield return new(layout.Row(capacitor.From, capacitor.To), new(default, Capacitance: charge));
        }
        foreach (var loss in layout.Losses.Where(loss => loss.IsOhmic))
            yield return new(layout.RowOf(loss), new(default, loss.Strength * Share(drive, loss.Flux)));

        // With H = 4 EC (n - ng)², a changing offset draws the current 2e dng/dt, and 2e is 1/2π.
        int ground = Math.Max(0, netlist.Topology.Ground);
        foreach (var (node, charge) in netlist.OffsetCharges)
            yield return new(layout.Row(node, ground), new(default, Share(drive, charge) / Math.Tau));
    }
}
