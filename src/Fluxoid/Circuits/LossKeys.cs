using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>A <see cref="Loss"/> before it has a place in the circuit.</summary>
internal readonly record struct LossValue(LossKind Kind, Term Strength, Term Gap = default);

/// <summary>The keys that make an element lossy, and their checks.</summary>
internal static class LossKeys
{
    /// <summary>The gap of a thin aluminium film, in electronvolts.</summary>
    private const double AluminiumGap = 180e-6;

    /// <summary>Its slot holds 1/Q, so that an element without it has an infinite Q.</summary>
    public static ValueKey Quality { get; } = new("Q", "Q", Unit.None, Reciprocal: 1);
    public static ValueKey Quasiparticles { get; } = new("xqp", "xqp", Unit.None);
    public static ValueKey Gap { get; } =
        new("gap", "gap", Units.GHz, Default: AluminiumGap * Units.ElectronVolt.Scale);

    /// <summary>The loss in an element's own capacitance.</summary>
    public static LossValue[] OfDielectric(ElementValues values)
    {
        const string Capacitance = ElementType.CapacitanceSlot;
        if (InverseQuality(values) is not { } tangent)
            return [];
        if (!values.Has(Capacitance))
            throw values.Error(Quality.Slot, $"the Q of {values.Path} is that of its capacitance; give it C or EC");
        if (values.IsZero(Capacitance))
            return [];
        values.Require(values[Capacitance], Capacitance, path =>
            $"with a Q, the capacitance of {path} must be above zero"
        );
        return [new(LossKind.Dielectric, values[Capacitance] * tangent)];
    }

    public static LossValue[] OfInductor(ElementValues values, Term inductiveEnergy) =>
        InverseQuality(values) is { } tangent ? [new(LossKind.Inductive, inductiveEnergy * tangent)] : [];

    public static LossValue[] OfTunnelling(ElementValues values, Term josephsonEnergy)
    {
        Term gap = Gap.Default;
        if (values.Has(Gap.Slot))
        {
            gap = values.Positive(Gap.Slot);
            values.Expect(Gap.Slot, Plausible.Gap);
        }

        // A zero that is being differentiated by is kept, as the rate is linear in it.
        Term density = values[Quasiparticles.Slot];
        if (density.IsZero)
            return [];
        values.Require(Check.NotNegative(density), Quasiparticles.Slot, path => $"xqp of {path} cannot be negative");
        values.Expect(Quasiparticles.Slot, Plausible.QuasiparticleDensity);
        return [new(LossKind.Quasiparticle, density * josephsonEnergy, gap)];
    }

    /// <summary>Null if Q is infinite.</summary>
    private static Term? InverseQuality(ElementValues values)
    {
        if (values.IsZero(Quality.Slot))
            return null;
        Term tangent = values[Quality.Slot];
        values.Require(Check.NotNegative(tangent), Quality.Slot, path =>
            $"Q of {path} must be above zero; for no loss, leave it out"
        );
        values.Expect(Quality.Slot, Plausible.InverseQuality);
        return tangent;
    }
}
