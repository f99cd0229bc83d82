namespace Fluxoid.Circuits;

/// <summary>What a law declares about itself. Solvers ask for these, never for the kind of element.</summary>
[Flags]
internal enum LawTraits
{
    None = 0,

    /// <summary>U(x + 2π) = U(x), so the phase matters only modulo 2π.</summary>
    Periodic = 1,

    /// <summary>U(-x) = U(x), so the element acts the same either way round.</summary>
    Even = 2,

    /// <summary>U'' is above 0 everywhere, and the current grows without bound.</summary>
    Convex = 4,

    /// <summary>U = Strength x²/2.</summary>
    Linear = 8,

    /// <summary>U = Strength (1 - cos x).</summary>
    Sinusoidal = 16,

    /// <summary>U = Strength x: a fixed current, whose work is not stored energy.</summary>
    Source = 32,

    /// <summary>Written by a user, so that it may have features on any scale.</summary>
    Written = 64,
}

/// <summary>
/// An inductive element's potential U(x), its current U' and its curvature U''. Over <see cref="Real"/> it gives
/// values, over <see cref="Interval"/> bounds, and over <see cref="Term"/> the series to any order. A law that is
/// neither periodic nor a source must have a current that rises without bound outside its <see cref="Range"/>.
/// </summary>
internal abstract class Law<T>(LawTraits traits, T[] values) : IEquatable<Law<T>>
    where T : struct, IScalar<T>
{
    private T scale;
    private volatile bool hasScale;

    public LawTraits Traits => traits;

    /// <summary>The numbers that the law is made from. Only the law itself knows their meaning.</summary>
    public T[] Values => values;

    public bool IsPeriodic => Has(LawTraits.Periodic);
    public bool IsEven => Has(LawTraits.Even);
    public bool IsConvex => Has(LawTraits.Convex);
    public bool IsLinear => Has(LawTraits.Linear);
    public bool IsSinusoidal => Has(LawTraits.Sinusoidal);
    public bool IsSource => Has(LawTraits.Source);
    public bool IsWritten => Has(LawTraits.Written);
    public bool IsNonlinear => !Has(LawTraits.Linear | LawTraits.Source);

    /// <summary>The one number of a linear law, a sinusoidal one or a source.</summary>
    public T Strength
    {
        get
        {
            System.Diagnostics.Debug.Assert(
                Has(LawTraits.Linear | LawTraits.Sinusoidal | LawTraits.Source),
                "Only these have one."
            );
            return values[0];
        }
    }

    /// <summary>The largest |x| for which the law holds; null if it holds everywhere.</summary>
    public virtual T? Range => null;

    /// <summary>The highest harmonic, if the law is a finite Fourier series.</summary>
    public virtual int? HighestHarmonic => null;

    /// <summary>The EJk of a law that is Σ EJk (1 - cos kx); null for any other.</summary>
    public virtual T[]? CosineEnergies => null;

    /// <summary>
    /// The typical size of the curvature, above 0 except for a source. Rounding is judged against it.
    /// </summary>
    public T CurvatureScale
    {
        get
        {
            if (hasScale)
                return scale;
            scale = MeasureCurvature();
            hasScale = true;
            return scale;
        }
    }

    public abstract T Potential(T x);

    public abstract T Current(T x);

    public abstract T Curvature(T x);

    /// <summary>The same law over other numbers.</summary>
    public abstract Law<TOut> With<TOut>(TOut[] newValues)
        where TOut : struct, IScalar<TOut>;

    public Law<TOut> Map<TOut>(Converter<T, TOut> convert)
        where TOut : struct, IScalar<TOut> => With(values.Map(convert));

    /// <summary>The law as seen walking through the element in a direction: U(x) for +1, and U(-x) for -1.</summary>
    public Law<T> Along(int direction) => direction > 0 || IsEven ? this : new MirroredLaw<T>(this);

    /// <summary>A law whose curvature at 0 may not be above 0 must give its own.</summary>
    protected virtual T MeasureCurvature() => Curvature(0);

    /// <summary>Whether two laws of one class are the same function of their values.</summary>
    protected virtual bool HasSameForm(Law<T> other) => true;

    public bool Equals(Law<T>? other) =>
        other?.GetType() == GetType()
        && values.AsSpan().SequenceEqual(other.Values, EqualityComparer<T>.Default)
        && HasSameForm(other);

    public sealed override bool Equals(object? obj) => Equals(obj as Law<T>);

    public sealed override int GetHashCode() => values.Length == 0 ? 0 : HashCode.Combine(values[0], values[^1]);

    private bool Has(LawTraits any) => (traits & any) != 0;
}

/// <summary>An uneven law, turned round.</summary>
internal sealed class MirroredLaw<T>(Law<T> original) : Law<T>(original.Traits, original.Values)
    where T : struct, IScalar<T>
{
    private Law<T> Original => original;

    public override T? Range => original.Range;

    public override T Potential(T x) => original.Potential(-x);

    public override T Current(T x) => -original.Current(-x);

    public override T Curvature(T x) => original.Curvature(-x);

    public override Law<TOut> With<TOut>(TOut[] newValues) => new MirroredLaw<TOut>(original.With(newValues));

    protected override T MeasureCurvature() => original.CurvatureScale;

    protected override bool HasSameForm(Law<T> other) => original.Equals(((MirroredLaw<T>)other).Original);
}

internal static class Laws
{
    /// <summary>The law's bounds, with its values taken as exact.</summary>
    public static Law<Interval> Enclosure(this Law<Real> law) => law.Map(value => Interval.Exactly(value.Value));

    public static bool IsConstant(this Law<Term> law) => Array.TrueForAll(law.Values, value => value.IsConstant);

    public static Law<Real> Nominal(this Law<Term> law) => law.Map<Real>(value => value.Value);
}
