using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Spectra;

/// <summary>Reduces a circuit to its port, for the effective and Born-Oppenheimer methods.</summary>
internal static class OneBody
{
    /// <summary>
    /// The circuit with one capacitor, across the port, and the offset charge that the port's coordinate has in the
    /// whole circuit.
    /// </summary>
    public static Netlist Of(Netlist netlist, double charging)
    {
        var (from, to) = netlist.Port!.Value;
        var uncharged = netlist.With(
            netlist.Network,
            [new(from, to, Units.ChargingTimesCapacitance / charging, 0, -1)],
            []
        );
        if (Array.TrueForAll(netlist.OffsetCharges, offset => offset.Charge.IsZero))
            return uncharged;

        var arms = BranchedArms.Of(uncharged, netlist.Nominal());
        if (new DegreesOfFreedom(uncharged, arms.Folds ? [] : arms.Branches).Periodic == 0)
            return uncharged;

        var whole = new DegreesOfFreedom(netlist, []);
        if (whole.Periodic != 1 || whole.Row(from, to) is not [{ Coordinate: 0 } island, ..])
            throw new NoAnswerException(
                "a one-body method cannot hold the offset charges of a circuit with several islands; use exact "
                    + "or tight-binding"
            );
        Term charge = island.Of(whole.Kinetics().Offsets[0]);
        return uncharged with { OffsetCharges = [new(from, charge), new(to, -charge)] };
    }

    /// <summary>
    /// What to do about arms that the reduction has left branched. They may have had capacitances all along.
    /// </summary>
    public static string AdviceFor(Netlist whole, BranchedArms arms)
    {
        bool lacksCapacitance = BranchedArms.Of(whole, whole.Nominal()).Branches.Overlaps(arms.Folding);
        return lacksCapacitance
            ? "give its junction a capacitance and use born-oppenheimer"
            : "only a method that keeps its inner nodes applies: born-oppenheimer, exact or tight-binding, if "
                + "the circuit is small enough";
    }
}
