using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>A tunnel junction, with optional higher harmonics.</summary>
internal sealed class JunctionElement()
    : ElementType(
        "junction",
        [Energy],
        [
            new("EJ", Energy, Units.GHz),
            new("Ic", Energy, Units.Amperes),
            new("LJ", Energy, Units.Henries, Reciprocal: 1),
            .. Capacitance,
            LossKeys.Quality,
            LossKeys.Quasiparticles,
            LossKeys.Gap,
            Flux,
            Count,
            .. Enumerable
                .Range(2, Limits.Harmonics - 1)
                .Select(k => new ValueKey(Slots[k - 1], Slots[k - 1], Units.GHz)),
        ]
    )
{
    private const string Energy = "EJ";

    private static readonly string[] Slots = Arrays.Fill(Limits.Harmonics, k => k == 0 ? Energy : $"{Energy}{k + 1}");

    public override Device Make(ElementValues values)
    {
        string[] slots = Slots[..(Array.FindLastIndex(Slots, values.Has) + 1)];
        if (values.IsInfinite(Energy))
            return values.Short(Energy);
        if (Array.TrueForAll(slots, values.IsZero))
            return values.Open(slots);
        values.Expect(Energy, Plausible.JosephsonEnergy);

        // A harmonic, even a zero one, is how a file says that a negative EJ is meant.
        var energies = slots.Map(slot => values[slot]);
        bool harmonicsVanish = energies.Skip(1).All(energy => energy.IsZero);
        if (slots.Length == 1 || (harmonicsVanish && energies[0].Value > 0))
            return new(new JunctionLaw<Term>([values.Positive(Energy)]));
        values.Require(Term.Sum(energies.Select(Term.Abs)), Energy, path => $"{path} has no finite Josephson energy");
        return new(new JunctionLaw<Term>(energies));
    }

    public override LossValue[] Losses(ElementValues values) =>
        [.. base.Losses(values), .. LossKeys.OfTunnelling(values, values[Energy])];
}

/// <summary>U = Σ EJk (1 - cos kx). The values are EJ1, EJ2, ...</summary>
internal sealed class JunctionLaw<T>(T[] energies)
    : Law<T>(
        LawTraits.Periodic | LawTraits.Even | (energies.Length == 1 ? LawTraits.Sinusoidal : LawTraits.None),
        energies
    )
    where T : struct, IScalar<T>
{
    public override int? HighestHarmonic => Values.Length;

    public override T[] CosineEnergies => Values;

    /// <summary>1 - cos kx is written 2 sin²(kx/2), which keeps its digits near 0.</summary>
    public override T Potential(T x)
    {
        T sum = 0;
        for (int k = 1; k <= Values.Length; k++)
            sum += 2 * Values[k - 1] * T.Square(T.Sin(0.5 * k * x));
        return sum;
    }

    public override T Current(T x)
    {
        T sum = Values[0] * T.Sin(x);
        for (int k = 2; k <= Values.Length; k++)
            sum += k * Values[k - 1] * T.Sin(k * x);
        return sum;
    }

    public override T Curvature(T x)
    {
        T sum = Values[0] * T.Cos(x);
        for (int k = 2; k <= Values.Length; k++)
            sum += k * k * Values[k - 1] * T.Cos(k * x);
        return sum;
    }

    public override Law<TOut> With<TOut>(TOut[] newValues) => new JunctionLaw<TOut>(newValues);

    protected override T MeasureCurvature()
    {
        if (IsSinusoidal)
            return Strength;
        T sum = 0;
        for (int k = 1; k <= Values.Length; k++)
            sum += k * k * T.Abs(Values[k - 1]);
        return sum;
    }
}
