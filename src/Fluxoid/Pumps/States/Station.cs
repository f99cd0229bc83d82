using System.Numerics;

namespace Fluxoid.Pumps;

/// <summary>A state with the drives at a share of their strength; or a step between two such.</summary>
internal sealed record Station(Phasor<Real>[] X, double Share)
{
    public Station Moved(double distance, Station step) =>
        new(X.Moved(distance, step.X), Share + distance * step.Share);
}

/// <summary>
/// The part of a step that only delays each unknown's waveform. On a line a stronger pump mostly arrives later, by many
/// radians at the far end, and a straight step would turn that into a false growth. So that part is taken as a turn.
/// </summary>
internal sealed class Delays
{
    private readonly ToneSet tones;

    /// <summary>For each unknown and tone, the angle that it turns by.</summary>
    private readonly double[] angles;

    public Delays(ToneSet tones, Station at, double distance, Station step)
    {
        this.tones = tones;
        angles = new double[at.X.Length];
        for (int start = 0; start < angles.Length; start += tones.Count)
        {
            var x = at.X.AsComplex().Slice(start, tones.Count);
            var change = step.X.AsComplex().Slice(start, tones.Count);
            double first = distance * AngleOf(x, change, tones.PlaceOf(new(1)));
            double second = distance * AngleOf(x, change, tones.PlaceOf(new(0, 1)));
            for (int place = tones.Middle; place < tones.Count; place++)
                angles[start + place] = tones[place].First * first + tones[place].Second * second;
        }

        var moved = at.Moved(distance, step);
        var rest = moved.X.AsComplex();
        for (int i = 0; i < rest.Length; i++)
            rest[i] -= new Complex(0, angles[i]) * at.X[i].ToComplex();
        End = Turned(moved);
    }

    /// <summary>Where the step leads.</summary>
    public Station End { get; }

    /// <summary>A direction at the start, as it is carried to the end.</summary>
    public Station Turned(Station station)
    {
        Phasor<Real>[] turned = [.. station.X];
        var entries = turned.AsComplex();
        for (int i = 0; i < entries.Length; i++)
        {
            if (angles[i] != 0)
                entries[i] *= Complex.FromPolarCoordinates(1, angles[i]);
        }
        tones.Mirror<Real>(turned);
        return station with { X = turned };
    }

    /// <summary>How a pump's own tone turns, unless it is too weak to set the others' pace.</summary>
    private static double AngleOf(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> change, int place)
    {
        const double LeastPowerShare = 0.01;
        if (place < 0)
            return 0;
        double whole = 0;
        foreach (var phasor in x[((x.Length + 1) / 2)..])
            whole += Maths.SquaredSize(phasor);
        double own = Maths.SquaredSize(x[place]);
        return own > LeastPowerShare * whole ? (change[place] * Complex.Conjugate(x[place])).Imaginary / own : 0;
    }
}
