using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>Tells what kind of device a circuit is, and so what to plot first.</summary>
internal sealed class FirstView(Circuit circuit, RunOptions run)
{
    public const string StarkShift = "quasi_level(1) - level(1)";

    /// <summary>A mode whose Kerr is this share of its frequency has levels that a pulse can tell apart.</summary>
    private const double QubitKerr = 0.015;

    /// <summary>
    /// The modes that are looked at. A circuit with more nodes than the second has no levels to be had.
    /// </summary>
    private const int ModesSeen = 6;
    private const int MostQuantumNodes = 40;

    /// <summary>More curves than these in one plot are hard to tell apart.</summary>
    private const int LevelsShown = 4;
    private const int ModesShown = 3;

    /// <summary>A line's higher modes lie far above the one that it is made for.</summary>
    private const int LineModesShown = 1;

    /// <summary>A drive's amplitude is shown up to this many times its value.</summary>
    private const double AmplitudeReach = 1.5;

    /// <summary>
    /// Levels of up to this many modes are refused at once, if at all, and slow ones need not be waited for. Those of
    /// more may be refused only after a method has been tried.
    /// </summary>
    private const int FewModes = 4;
    private static readonly TimeSpan TimeToRefuse = TimeSpan.FromMilliseconds(300);

    private readonly Netlist netlist = circuit.Netlist;

    /// <summary>How long each look at the circuit may take.</summary>
    public TimeSpan Patience { get; init; } = Glance.UsualPatience;

    private Glance Look => field ??= new(run) { Patience = Patience };

    private bool IsDriven => netlist.Drives.Length > 0;

    public View Choose()
    {
        var signals = netlist.Feeds.Length > 0 ? new SignalView(circuit, Look) : null;
        var view = IsQuantum() ? OfLevels() : OfOscillators();
        if (IsDriven && signals is not null && view.Kind is not (DeviceKind.Qubit or DeviceKind.Coupler))
            view = signals.OfAmplifier();
        else
            view = new AxisChoice(circuit, Look).For(view) with { Signal = signals?.NearLowestMode() };
        return view with { Ranges = [.. view.Ranges, .. DriveRanges(view)] };
    }

    private static string[] Numbered(string quantity, int count) => Arrays.Fill(count, k => $"{quantity}({k + 1})");

    /// <summary>
    /// An amplitude in Φ0 is a small part of a period, and a pump works only within its amplifier's band.
    /// </summary>
    private IEnumerable<ViewRange> DriveRanges(View view)
    {
        foreach (var drive in circuit.Drives)
        {
            if (Named(drive, "amplitude") is { Value: > 0 } amplitude)
                yield return new(amplitude.Name, 0, Text.Rounded(AmplitudeReach * amplitude.Value, "G2"));
            if (
                view is { Kind: DeviceKind.Amplifier, Signal: { } band }
                && Named(drive, "frequency") is { Unit: "GHz" } pump
            )
            {
                double reach = Math.Min(band.High - band.Low, pump.Value / 2);
                yield return new(
                    pump.Name,
                    Text.Rounded(pump.Value - reach, "G5"),
                    Text.Rounded(pump.Value + reach, "G5")
                );
            }
        }

        Parameter? Named(Drive drive, string key) =>
            circuit.Parameters.FirstOrDefault(parameter => parameter.Name == drive.Values.GetValueOrDefault(key));
    }

    /// <summary>Whether a mode is strongly anharmonic, or reaches another well; and its levels can be had.</summary>
    private bool IsQuantum()
    {
        int modes = Math.Min(ModesSeen, netlist.Capacitances.Modes);
        if (modes == 0 || netlist.Wiring.Nodes > MostQuantumNodes)
            return false;
        var log = WarningLog.ForExploring();
        if (Look.At(circuit, [.. Numbered("mode", modes), .. Numbered("self_kerr", modes)], log) is not { } values)
            return false;
        bool isAnharmonic = Enumerable.Range(0, modes).Any(k => Math.Abs(values[modes + k]) > QubitKerr * values[k]);
        bool leavesItsWell = log.Concerns()
            .Exists(each =>
                each.Key is { Kind: WarningKind.Approximation, Wording: SizeWording.Wholly }
                || each.Key.Kind == WarningKind.Degenerate
            );
        var trial = modes <= FewModes ? new Glance(run) { Patience = TimeToRefuse } : Look;
        return (isAnharmonic || leavesItsWell) && trial.At(circuit, ["level(1)"]) is not [double.NaN];
    }

    private View OfLevels()
    {
        var parts = Parts();
        var qubits = Array.FindAll(parts, part => part.IsNonlinear);
        if (parts.Length < 2 || qubits.Length == 0)
        {
            if (IsDriven)
                return new(
                    DeviceKind.Qubit,
                    [
                        ["quasi_level(1)"],
                        [StarkShift],
                    ]
                );

            // With several modes, level 2 need not be level 1's next.
            string second = netlist.Capacitances.Modes == 1 ? "level(2) - 2 * level(1)" : "level(1)";
            string[][] ofLoss = netlist.IsDamped
                ?
                [
                    ["t1(0, 1)"],
                ]
                : [];
            return new(DeviceKind.Qubit, [Numbered("level", LevelsShown), [second], .. ofLoss]);
        }

        string[] excited = [.. parts.Take(LevelsShown).Select(part => $"dressed({part.Name}, 1)")];
        if (qubits.Length == 1)
        {
            var shifts = parts.Except(qubits).Take(ModesShown).Select(part => $"zz({qubits[0].Name}, {part.Name})");
            return new(DeviceKind.Qubit, [excited, [.. shifts]]);
        }

        // A coupler is what flux tunes, or else what lies between the others.
        var pair = qubits.Where(part => !part.HasFlux).ToArray() is { Length: >= 2 } fixedOnes ? fixedOnes : qubits;
        return new(
            DeviceKind.Coupler,
            [
                [$"zz({pair[0].Name}, {pair[pair.Length == 3 ? 2 : 1].Name})"],
                excited,
            ]
        );
    }

    private (string Name, bool IsNonlinear, bool HasFlux)[] Parts()
    {
        var lumped = new LumpedCircuit(netlist, SpectrumMethods.UsualTolerance).Netlist;
        var parts = new Subsystems(new(lumped, []), Division.Parts);
        return
        [
            .. from branch in lumped.Wiring.Inductive.Edges
            group lumped.Network.Branches[branch] by parts.OfBranch(branch) into part
            where part.Key >= 0 && Parser.IsName(parts.NameOf(part.Key))
            select (
                parts.NameOf(part.Key),
                part.Any(branch => branch.Law.IsNonlinear),
                part.Any(branch => branch.Flux.Value != 0)
            ),
        ];
    }

    private View OfOscillators()
    {
        string[] usual = [.. circuit.DefaultQuantities.Except(["g4", "phi_zpf", "inductance", "energy"])];
        bool hasPort = netlist.HasJoinedPort && netlist.Lines.Length == 0;
        int modes = netlist.Lines.Length > 0 ? LineModesShown : Math.Min(ModesShown, netlist.Capacitances.Modes);
        if (modes == 0 || (hasPort && !netlist.IsDamped))
            return new(DeviceKind.Dipole, [.. usual.Select(quantity => new[] { quantity }), ["energy"]]);
        string[][] ofLoss = netlist.IsDamped ? [Numbered("kappa", modes)] : [];
        bool isNonlinear = netlist.Network.Branches.Any(branch => branch.Law.IsNonlinear);
        string[][] ofKerr = isNonlinear ? [Numbered("self_kerr", modes)] : [];
        return new(DeviceKind.Resonator, [Numbered("mode", modes), .. ofLoss, .. ofKerr]);
    }
}
