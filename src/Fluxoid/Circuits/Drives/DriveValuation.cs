using Fluxoid.Expressions;
using static Fluxoid.Circuits.DriveDeclaration;

namespace Fluxoid.Circuits;

/// <summary>Evaluates and checks the drives' values, turning the knobs on them.</summary>
internal sealed class DriveValuation(Valuation values, Topology topology)
{
    /// <summary>10 THz is far above any superconductor's gap, and 1 kHz far below any circuit's modes.</summary>
    private const double HighestFrequency = 1e4;
    private const double LowestFrequency = 1e-6;

    /// <summary>In dBm: a milliwatt would warm any refrigerator.</summary>
    private const double HighestLevel = 0;

    public DriveTone Of(DriveDeclaration drive)
    {
        Term frequency = Turned(drive, Frequency, Units.GHz);
        Require(drive, Frequency, frequency, "must be above zero");
        Doubt(
            drive,
            Frequency,
            Mask.Less(HighestFrequency, frequency),
            "is above 10 THz; a bare number is read in GHz"
        );
        Doubt(drive, Frequency, Mask.Less(frequency, LowestFrequency), "is below 1 kHz; check its unit");

        Term phase = Turned(drive, Phase, Units.Radian);
        Term boost = Term.Exp(Math.Log(10) / 20 * values.Parameters.Values.GetValueOrDefault(DriveTone.Level).Term);
        return drive.IsThroughFeed
            ? new(drive.Name, frequency, phase, Term.Square(boost) * PowerOf(drive)) { Feed = FeedOf(drive) }
            : new(drive.Name, frequency, phase, boost * AmplitudeOf(drive)) { Parameter = drive.Target };
    }

    private Term PowerOf(DriveDeclaration drive)
    {
        bool isInWatts = values.Parameters.Bind(drive.Values[Power]).Unit.Dimension == Dimension.Power;
        if (values.Parameters.Bind(drive.Values[Power]).IsBareZero)
            throw drive.Values[Power].Error("a power of 0 needs its unit: 0 W is none, and 0 dBm is a milliwatt");
        Term power = isInWatts
            ? Turned(drive, Power, Units.Watts)
            : Units.PowerOf(Turned(drive, Power, Units.DecibelMilliwatts));
        Require(drive, Power, Check.NotNegative(power), "must be finite, and cannot be negative");
        Doubt(
            drive,
            Power,
            Mask.Less(Units.PowerOf<Term>(HighestLevel), power),
            "is above 1 mW; check its unit and sign"
        );
        return power;
    }

    private Term AmplitudeOf(DriveDeclaration drive)
    {
        var parameters = values.Parameters.Values;
        if (!parameters.TryGetValue(drive.Target, out var driven))
            throw drive.Place.Error(
                $"there is no parameter '{drive.Target}' to drive{Text.Suggest(drive.Target, parameters.Keys)}"
            );
        var unit = values.Parameters.Bind(drive.Values[Amplitude]).Unit;
        if (driven.IsBareZero && unit.Dimension != Dimension.None)
            throw drive.Place.Error(
                $"a driven parameter needs its unit; write {drive.Target} as '0 {Units.Example(unit)}'"
            );
        return Turned(drive, Amplitude, driven.Unit);
    }

    private int FeedOf(DriveDeclaration drive) =>
        Part.Find(topology.Elements, drive.Target, drive.Place.Error) switch
        {
            [var only] when only.Kind == ElementType.Feed => only.Number,
            [var first, _, ..] when first.Kind == ElementType.Feed => throw drive.Place.Error(
                $"{drive.Target} has several copies; name one, as in '{first.Path}'"
            ),
            _ => throw drive.Place.Error($"drive {drive.Name} must come through a feed, and {drive.Target} is not one"),
        };

    /// <summary>An element with the drive's name keeps the knobs of that name.</summary>
    private Term Turned(DriveDeclaration drive, string key, Unit unit)
    {
        Term value = drive.Values.TryGetValue(key, out var written)
            ? values.Parameters.Bind(written, unit, $"the {key} of drive {drive.Name}")
            : 0;
        return topology.Elements.ContainsKey(drive.Name)
            ? value
            : values
                .Knobs.OwnedBy(drive.Name)
                .Where(knob => drive.ValueKey(knob.Key) == key)
                .Aggregate(value, (term, knob) => values.Knobs.Turn(knob, term, unit));
    }

    private void Require(DriveDeclaration drive, string key, Term positive, string rule) =>
        values.Findings.Require(
            new(positive, drive.Values[key].Place, () => $"the {key} of drive {drive.Name} {rule}")
        );

    private void Doubt(DriveDeclaration drive, string key, Mask holds, string doubt) =>
        values.Findings.WarnWhere(holds, new(WarningKind.Input, $"the {key} of drive {drive.Name} {doubt}"));
}
