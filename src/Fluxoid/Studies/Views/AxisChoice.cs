namespace Fluxoid.Studies;

/// <summary>Finds a parameter that a view's first plot depends on.</summary>
internal sealed class AxisChoice(Circuit circuit, Glance glance)
{
    /// <summary>A parameter is tried at this many times its value, or at the second number if it is 0.</summary>
    private const double Trial = 1.3;
    private const double TrialFromZero = 0.5;

    /// <summary>It matters if that moves the plot by this share, and only so many are tried.</summary>
    private const double NotableChange = 0.01;
    private const int MostTrials = 8;

    /// <summary>
    /// In Φ0: the distance from half a flux quantum at which a double well's tilt is measured, and the half-width below
    /// which its avoided crossing gets a range of its own.
    /// </summary>
    private const double TiltOffset = 1e-3;
    private const double NarrowCrossing = 0.03;

    /// <summary>
    /// A coupler is looked at in this many steps to half a flux quantum, for a ZZ in GHz past the second.
    /// </summary>
    private const int CouplerSteps = 25;
    private const double ResonantShift = 1e-3;

    private static readonly string[] FluxUnits = ["Phi0", "mPhi0", "rad", "deg"];

    public View For(View view)
    {
        var chosen = Candidates().Take(MostTrials).FirstOrDefault(each => IsFlux(each) || Matters(each, view));
        chosen ??= Candidates().FirstOrDefault();
        var range = (view.Kind, chosen) switch
        {
            (DeviceKind.Qubit, { Unit: "Phi0" }) => RoundCrossing(chosen),
            (DeviceKind.Coupler, { Unit: "Phi0" }) => ShortOfResonance(chosen, view.Plots[0][0]),
            _ => null,
        };
        return view with
        {
            Over = chosen?.Name,
            Ranges = range is var (low, high) ? [new(chosen!.Name, low, high)] : [],
        };
    }

    private static bool IsFlux(Parameter parameter) => FluxUnits.Contains(parameter.Unit);

    /// <summary>
    /// Fluxes, drives' amplitudes, offset charges and the like; then the rest; then the elements' values.
    /// </summary>
    private IEnumerable<Parameter> Candidates()
    {
        var amplitudes = circuit.Drives.Select(drive => drive.Values.GetValueOrDefault("amplitude")).ToHashSet();
        var charges = circuit.Definition.ParametersBehind(circuit.Definition.OffsetCharges.Values);
        var ofElements =
            from element in circuit.Elements
            from key in element.Values.Keys
            where key is "flux" or "EJ" or "Ic" or "LJ" or "L" or "EL" && element.CellPort is null
            orderby key != "flux"
            select $"{element.Name}.{key}";
        return circuit.Parameters.OrderBy(Rank).Concat(ofElements.Select(circuit.GetParameter));

        int Rank(Parameter parameter) =>
            amplitudes.Contains(parameter.Name) ? 1
            : IsFlux(parameter) ? 0
            : parameter.Value == 0 || charges.Contains(parameter.Name) ? 2
            : parameter.IsCount ? 4
            : 3;
    }

    private bool Matters(Parameter parameter, View view)
    {
        double moved = parameter.Value == 0 ? TrialFromZero : Trial * parameter.Value;
        string quantity = view.Plots.Any(plot => plot is [FirstView.StarkShift])
            ? FirstView.StarkShift
            : view.Plots[0][0];
        try
        {
            var other = circuit.With(parameter.Name, parameter.IsCount ? Math.Ceiling(moved) : moved);
            return Math.Abs(glance.Of(other, quantity) / glance.Of(circuit, quantity) - 1) > NotableChange;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>A resonance's megahertz would hide the kilohertz round a coupler's idle point.</summary>
    private (double Low, double High)? ShortOfResonance(Parameter flux, string shift)
    {
        var axis = new Axis(flux.Name, 0, 0.5, CouplerSteps + 1);
        if (glance.Try(run => circuit.Sweep([axis], [shift], run: run)) is not { } table)
            return null;
        int quiet = table[1].ToArray().TakeWhile(value => Math.Abs(value) < ResonantShift).Count();
        return quiet > 1 && flux.Value >= 0 && flux.Value <= axis[quiet - 1] ? (0, axis[quiet - 1]) : null;
    }

    /// <summary>
    /// Two wells part at twice the slope of one's energy. Their qubit lasts until that gap is half the plasma
    /// frequency.
    /// </summary>
    private (double Low, double High)? RoundCrossing(Parameter flux)
    {
        double centre = Math.Floor(flux.Value) + 0.5;
        var beside = circuit.With(flux.Name, centre - TiltOffset);
        if (glance.At(beside, ["minima", "mode(1)", $"d(energy, {flux.Name})"]) is not [> 1, var plasma, var slope])
            return null;
        double half = Text.Rounded(plasma / Math.Abs(4 * slope), "G1");
        return half < NarrowCrossing && Math.Abs(flux.Value - centre) <= half ? (centre - half, centre + half) : null;
    }
}
