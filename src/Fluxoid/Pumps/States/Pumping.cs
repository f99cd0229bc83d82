namespace Fluxoid.Pumps;

/// <summary>A value at the truncation where it settled, or at the last that could be solved.</summary>
/// <param name="State">The state there.</param>
/// <param name="Value">The value.</param>
/// <param name="Change">The share by which more harmonics may yet change it.</param>
internal readonly record struct Settled<TValue>(PlainState State, TValue Value, double Change);

/// <summary>
/// A driven circuit's state at ever more harmonics, each rung solved when it is first needed. The drives are raised at
/// the lowest, and the state is then refined.
/// </summary>
internal sealed class Pumping
{
    /// <summary>
    /// An answer has settled when more harmonics change it by less than this share, or 0.001 dB. Errors fall
    /// geometrically, so the later answer's is usually far smaller.
    /// </summary>
    public const double SettledShare = 1e-4;

    /// <summary>A change below this share is discounted by the rate at which the changes fall.</summary>
    private const double SmallChange = 1e-3;

    /// <summary>The state itself must first settle to this, so that no two answers agree by chance.</summary>
    private const double SettledState = 1e-3;

    /// <summary>Up to 159 harmonics, which a slow and deep modulation can need.</summary>
    private const int MostRungs = 15;

    /// <summary>A path that is lost at this many rungs in a row is not lost for lack of harmonics.</summary>
    private const int MostFailures = 3;

    /// <summary>More harmonics may move a fold by this share of the drive, so one so near is passed again.</summary>
    private const double NearFold = 0.05;

    private readonly bool isSymmetric;
    private readonly Workspace workspace;
    private readonly List<(Climb Climb, PlainState? State)> rungs = [];

    /// <summary>The first climb of the same circuit under weaker drives, and their share of these.</summary>
    private readonly (Climb Climb, double Share)? weaker;

    public Pumping(
        DrivenCircuit<Real> circuit,
        bool isSymmetric,
        Workspace workspace,
        (Pumping Pumping, double Share)? weaker = null
    )
    {
        Circuit = circuit;
        this.isSymmetric = isSymmetric;
        this.workspace = workspace;
        if (weaker is var (earlier, share) && earlier.isSymmetric == isSymmetric && earlier.rungs is [var first, ..])
            this.weaker = (first.Climb, share);
        if (!Fits(rung: 1))
            throw new NoAnswerException(
                $"the circuit's {circuit.Layout.Size} nodes are too many, or too widely joined, for its drives to be "
                    + $"solved in {Limits.PumpBytes / 1e9} GB; use a shorter line, or one pump frequency"
            );
        First = FindFirst();
    }

    public DrivenCircuit<Real> Circuit { get; }

    /// <summary>
    /// The lowest rung whose state the next one confirms, or else the last pair's; null if there is no state.
    /// </summary>
    public int? First { get; }

    /// <summary>How the drives were raised, at the best rung.</summary>
    public Climb Climb =>
        First is { } rung
            ? rungs[rung + 1].Climb
            : rungs.MaxBy(each => each.Climb.State is null ? each.Climb.Highest : 0).Climb;

    /// <summary>The state at a rung; null if it is too large or was not reached.</summary>
    public PlainState? this[int rung]
    {
        get
        {
            while (rungs.Count <= rung && Fits(rungs.Count))
                rungs.Add(Solve(rungs.Count));
            return rung < rungs.Count ? rungs[rung].State : null;
        }
    }

    /// <summary>A value at ever more harmonics, from some order, until it settles. Null if two cannot be had.</summary>
    public Settled<TValue>? Settle<TValue>(
        Func<PlainState, TValue> evaluate,
        Func<TValue, TValue, double> change,
        int leastOrder = 0
    )
    {
        int rung = First!.Value;
        while (OrderAt(rung) < leastOrder)
            rung++;
        if (this[rung] is not { } coarse)
            return null;
        var before = evaluate(coarse);
        Settled<TValue>? result = null;
        double lastChange = 0;
        while (result is not { Change: <= SettledShare } && this[++rung] is { } finer)
        {
            var value = evaluate(finer);
            double own = change(before, value);
            bool isFalling = own < SmallChange && own < lastChange / 2;
            result = new(finer, value, isFalling ? own * own / (lastChange - own) : own);
            lastChange = own;
            before = value;
        }
        return result;
    }

    private int OrderAt(int rung) => Truncation.OrderAt(rung) * Circuit.Tuning.Highest;

    private bool Fits(int rung)
    {
        int order = OrderAt(rung);
        int tones = Circuit.Tuning.Pumps switch
        {
            0 => 1,
            1 => 2 * order + 1,
            _ => 2 * order * (order + 1) + 1,
        };
        int width = isSymmetric ? (tones + 1) / 2 : tones;
        var pattern = Circuit.Layout.Pattern;
        return rung < MostRungs && pattern.Bytes(width) <= Limits.PumpBytes && pattern.Work(width) <= Limits.PumpWork;
    }

    private int? FindFirst()
    {
        int? lastPair = null;
        for (int rung = 0, failures = 0; failures < MostFailures && Fits(rung); rung++)
        {
            failures = this[rung] is null ? failures + 1 : 0;
            if (rung == 0 || this[rung] is not { } finer)
                continue;
            if (this[rung - 1] is not { } coarse)
                continue;
            lastPair = rung - 1;
            var phases = finer.Corrector.PhasesOf(new(finer.X, 1));
            var change = phases.Moved(
                -1,
                finer.Corrector.PhasesOf(new(finer.Harmonics.Take(coarse.Harmonics, coarse.X), 1))
            );
            if (Dense.Norm(change.AsParts()) <= SettledState * Dense.Norm(phases.AsParts()) + Maths.Epsilon)
                return lastPair;
        }
        return rungs[^1].State is null ? null : lastPair;
    }

    private (Climb, PlainState?) Solve(int rung)
    {
        var truncation = workspace.TruncationFor(Circuit.Tuning.Pumps, OrderAt(rung), isSymmetric);
        var corrector = new Corrector(Circuit, truncation, workspace);
        var climb = (rung == 0 ? Continued(corrector) : Refined(rung, corrector, truncation))
            ?? new Ramp(corrector).FromRest();
        return (climb, climb.State is { } x ? new(Circuit, truncation, corrector, x, workspace) : null);
    }

    private Climb? Continued(Corrector corrector) =>
        weaker is ({ State: { } x } climb, double share)
            ? new Ramp(corrector).From(new(x, share), climb.FirstFold * share)
            : null;

    private Climb? Refined(int rung, Corrector corrector, Truncation truncation)
    {
        var (climb, coarse) = rungs[rung - 1];
        bool doubtsFold = climb.FirstFold is { } fold && (rung == 1 || fold > 1 - NearFold);
        if (coarse is null || doubtsFold)
            return null;
        var refined = corrector.Refine(new(truncation.Harmonics.Tones.Take(coarse.Harmonics, coarse.X), 1));
        return refined is null ? null : climb with { State = refined.X };
    }
}
