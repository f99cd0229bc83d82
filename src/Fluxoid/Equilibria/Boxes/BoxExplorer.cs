namespace Fluxoid.Equilibria;

/// <summary>A box still to be examined, and its share of the whole space.</summary>
internal readonly record struct OpenBox(Box Box, double Share);

/// <summary>
/// Works depth first through some of a <see cref="BoxSearch"/>'s boxes. One thread uses it at a time.
/// </summary>
internal sealed class BoxExplorer
{
    /// <summary>A round of narrowing is repeated while it leaves less than this share.</summary>
    private const double WorthwhileRound = 0.9;

    /// <summary>
    /// Below this share of a family's blur, a box is open because of the family's width, not its own.
    /// </summary>
    private const double NarrowestShareOfBlur = 0.1;

    /// <summary>On a box narrower than this, tangents narrow as well as chords do.</summary>
    private const double NarrowestForChords = 0.05;

    private readonly ArmEquations equations;
    private readonly Krawczyk? chords;
    private readonly WorkMeter work = new();
    private readonly Propagation propagation;
    private readonly StabilityBounds stability;
    private readonly Isolator isolator;
    private readonly int maxIndex;
    private readonly double narrowest;
    private Finding? finding;

    public BoxExplorer(ArmEquations equations, int maxIndex, double blur)
    {
        this.equations = equations;
        this.maxIndex = maxIndex;
        narrowest = Math.Max(BoxCutter.NarrowestBox, NarrowestShareOfBlur * blur);
        propagation = new(equations, work);
        stability = new(equations, work);
        if (
            equations.Arms.Length > Isolator.FewArms
            && Array.Exists(equations.Arms, arm => arm.Shape.Nominal.IsSinusoidal)
        )
            chords = new(equations.Local, (box, a) => ArmLines.Chords(box, a, equations.Arms[a]), work);
        isolator = new(new(equations.Square, ArmLines.Tangents, work), isFamily: blur > 0);
    }

    /// <summary>The last is examined next.</summary>
    public List<OpenBox> Pending { get; } = [];

    public double Spent => work.Spent;
    public double SettledShare { get; private set; }

    /// <summary>Stops after some work, or at a finding, which may lower the ceiling.</summary>
    public void Explore(double turn, double ceiling)
    {
        double end = work.Spent + turn;
        while (Pending.Count > 0 && finding is null && work.Spent <= end)
        {
            Interruption.Poll();
            var (box, share) = Pending[^1];
            Pending.RemoveAt(Pending.Count - 1);
            if (Settle(box, ceiling))
                SettledShare += share;
            else if (box.Width < narrowest)
                finding = new(box, Unique: null);
            else
            {
                var (nearer, further) = BoxCutter.Cut(box, equations.All, narrowest);
                Pending.Add(new(further, share / 2));
                Pending.Add(new(nearer, share / 2));
            }
        }
    }

    public Finding? TakeFinding()
    {
        var taken = finding;
        finding = null;
        return taken;
    }

    /// <summary>Narrows a box while that pays. True if it is done with: empty, unwanted, or holding one root.</summary>
    private bool Settle(Box box, double ceiling)
    {
        double before;
        do
        {
            before = box.TotalWidth;
            if (!propagation.Narrow(box) || box.LeastEnergy() > ceiling || !stability.Narrow(box, maxIndex))
                return true;
            if (box.Width > NarrowestForChords && chords?.Image(box) is { } image && !box.Intersect(image))
                return true;
            if (isolator.TrySettle(box, out finding))
                return true;
        } while (box.TotalWidth < WorthwhileRound * before);
        return false;
    }
}
