namespace Fluxoid.Pumps;

/// <summary>
/// Roughly inverts the Jacobian of a state that carries a signal, by factoring groups of its tones apart. With no
/// signal, those of each number of signal photons stand alone, which will do for a resonator. Along a line the signal
/// couples them strongly, and then they must all be factored together.
/// </summary>
internal sealed class SignalPreconditioner(PlainState pumped, ToneSet tones, Balance<Real> balance, double frequency)
{
    /// <summary>The complex products that all the factorings together may take: about half a minute.</summary>
    private const double MostWork = 8e10;

    private readonly ToneSet differences = new(
        pumped.Truncation.Pumps,
        2 * pumped.Truncation.Order,
        2 * tones[^1].Signal,
        pumped.Truncation.IsSymmetric ? false : null
    );

    private Group[] groups = [];
    private double work;

    private DrivenCircuit<Real> Circuit => pumped.Circuit;

    public bool IsTogether { get; private set; }
    public bool HasWorkLeft => work < MostWork;

    /// <summary>Whether a number of tones can be factored together.</summary>
    public static bool Fits(BlockPattern pattern, int tones) =>
        pattern.Bytes(tones) <= Limits.PumpBytes && pattern.Work(tones) <= Limits.PumpWork;

    /// <summary>Factors the tones of each number of signal photons from 0; the rest are their mirror images.</summary>
    public void FactorApart(Phasor<Real>[] x) =>
        Factor(
            x,
            Enumerable.Range(0, tones[^1].Signal + 1).Select(photons => tones.Where(tone => tone.Signal == photons))
        );

    /// <summary>Factors all the tones together, if that fits.</summary>
    public void FactorTogether(Phasor<Real>[] x)
    {
        IsTogether = Fits(Circuit.Layout.Pattern, tones.Count);
        if (!IsTogether)
            return;
        work += Circuit.Layout.Pattern.Work(tones.Count);
        Factor(x, [tones]);
    }

    /// <summary>Gives up the factors' memory.</summary>
    public void Release() => groups = [];

    /// <summary>Replaces currents by about the shifts that draw them.</summary>
    public Phasor<Real>[] Solve(Phasor<Real>[] currents)
    {
        int size = Circuit.Layout.Size;
        foreach (var (places, factors, own) in groups)
        {
            for (int unknown = 0, next = 0; unknown < size; unknown++)
            {
                foreach (int place in places)
                    own[next++] = currents[unknown * tones.Count + place];
            }
            factors.Solve(own.AsComplex());
            for (int unknown = 0, next = 0; unknown < size; unknown++)
            {
                foreach (int place in places)
                    currents[unknown * tones.Count + place] = own[next++];
            }
        }
        tones.Mirror<Real>(currents);
        return currents;
    }

    private void Factor(Phasor<Real>[] x, IEnumerable<ToneSet> sets)
    {
        var mixing = balance.Mixing(x, 1, differences);
        var spare = new Queue<BlockFactors>(groups.Select(group => group.Factors));
        groups = [.. sets.Select(GroupOf)];

        Group GroupOf(ToneSet set)
        {
            var linear = new LinearPart<Real>(Circuit, set).AtHarmonics(frequency);
            var factors = spare.TryDequeue(out var used) ? used : pumped.Workspace.NewFactors();
            factors.Factor(new ConversionRows(new(Circuit.Layout, linear, new(set, differences), mixing)));
            return new(
                Arrays.Fill(set.Count, place => tones.PlaceOf(set[place])),
                factors,
                new Phasor<Real>[Circuit.Layout.Size * set.Count]
            );
        }
    }

    /// <summary>Some tones by their places among all, their factors, and room for a vector of them.</summary>
    private sealed record Group(int[] Places, BlockFactors Factors, Phasor<Real>[] Vector);
}
