namespace Fluxoid.Pumps;

/// <summary>The frequency First f1 + Second f2 + Signal fs, of two pumps and a strong signal.</summary>
internal readonly record struct Tone(int First, int Second = 0, int Signal = 0)
{
    /// <summary>How many pump photons it takes.</summary>
    public int Order => Math.Abs(First) + Math.Abs(Second);

    public bool IsOdd => ((First + Second + Signal) & 1) == 1;

    public static Tone operator -(Tone a, Tone b) => new(a.First - b.First, a.Second - b.Second, a.Signal - b.Signal);

    public static Tone operator *(int times, Tone a) => new(times * a.First, times * a.Second, times * a.Signal);
}

/// <summary>
/// The tones that a waveform is made of, in rising order of signal, second and first. So the last is minus the first,
/// and a real waveform's phasors are the conjugates of those at the mirrored places. A vector holds all the tones of
/// one unknown, and then those of the next.
/// </summary>
internal sealed class ToneSet
{
    private readonly Tone[] tones;
    private readonly Dictionary<Tone, int> places;

    /// <param name="pumps">How many pump frequencies there are, from 0 to 2.</param>
    /// <param name="order">The most pump photons in a tone.</param>
    /// <param name="signalOrder">The most signal photons.</param>
    /// <param name="areOdd">If given, only the odd tones are kept, or only the even.</param>
    public ToneSet(int pumps, int order, int signalOrder, bool? areOdd)
        : this(
            from signal in Around(signalOrder)
            from second in Around(pumps > 1 ? order : 0)
            from first in Around(pumps > 0 ? order : 0)
            let tone = new Tone(first, second, signal)
            where tone.Order <= order && tone.IsOdd == (areOdd ?? tone.IsOdd)
            select tone
        ) { }

    private ToneSet(IEnumerable<Tone> inOrder)
    {
        tones = [.. inOrder];
        places = tones.Index().ToDictionary(each => each.Item, each => each.Index);
    }

    public int Count => tones.Length;

    /// <summary>The first place of the upper half, which holds the static tone if there is one.</summary>
    public int Middle => tones.Length / 2;

    public Tone this[int place] => tones[place];

    /// <summary>A tone's place; -1 if it is not kept.</summary>
    public int PlaceOf(Tone tone) => places.GetValueOrDefault(tone, -1);

    public int MirrorOf(int place) => tones.Length - 1 - place;

    /// <summary>Those that pass a test. They can be mirrored only if it treats a tone and its negative alike.</summary>
    public ToneSet Where(Func<Tone, bool> passes) => new(tones.Where(passes));

    /// <summary>A vector of other tones in these, with zero for those that it lacks.</summary>
    public Phasor<Real>[] Take(ToneSet other, Phasor<Real>[] vector)
    {
        int[] sources = tones.Map(other.PlaceOf);
        var taken = new Phasor<Real>[vector.Length / other.Count * Count];
        for (int i = 0; i < taken.Length; i++)
        {
            if (sources[i % Count] >= 0)
                taken[i] = vector[i / Count * other.Count + sources[i % Count]];
        }
        return taken;
    }

    /// <summary>Makes a vector real in time, by writing the conjugates of its upper half over its lower.</summary>
    public void Mirror<T>(Span<Phasor<T>> vector)
        where T : struct, IScalar<T>
    {
        for (int start = 0; start < vector.Length; start += Count)
        {
            for (int place = 0; place < Middle; place++)
                vector[start + place] = vector[start + MirrorOf(place)].Conjugate;
            if (Count % 2 == 1)
                vector[start + Middle] = new(vector[start + Middle].Real);
        }
    }

    private static IEnumerable<int> Around(int reach) => Enumerable.Range(-reach, 2 * reach + 1);
}
