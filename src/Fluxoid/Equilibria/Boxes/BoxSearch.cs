using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// Branch and prune over the free phases of <see cref="ArmEquations"/>. Each box is narrowed until it is empty, is
/// proved to hold only unwanted states, or is proved to hold one root; any other is cut in two. If every box ends so,
/// the list is complete. docs/method.md states the proof.
/// </summary>
/// <remarks>
/// A long search is dealt out to a fixed number of explorers. They work in rounds of counted work, and are heard in
/// order between the rounds, so that neither the result nor the point of giving up depends on the threads.
/// </remarks>
internal sealed class BoxSearch
{
    /// <summary>About two seconds, in the units of a <see cref="WorkMeter"/>.</summary>
    public const double WorkPerBudget = 2e9;

    /// <summary>
    /// A search that has settled this share of its space may go on this many times longer than a hopeless one.
    /// </summary>
    private const double PromisingShare = 0.02;
    private const double PromisingExtension = 10;

    /// <summary>
    /// More open boxes than this are a continuum or a very flat well, which cutting will never settle.
    /// </summary>
    private const int MostUnresolved = 200;

    /// <summary>One explorer works alone for this long, which ends most searches and finds a low ceiling.</summary>
    private const double WorkAlone = 1e7;

    /// <summary>
    /// A round is long beside the cost of starting threads, and short beside a search that needs them.
    /// </summary>
    private const int Explorers = 16;
    private const double WorkPerTurn = 1e6;

    private readonly ArmEquations equations;
    private readonly SearchOptions options;
    private readonly double blur;
    private readonly Interval[] whole;
    private readonly List<BoxExplorer> explorers;
    private readonly List<Box> unresolved = [];

    public BoxSearch(Network<Real> network, List<Arm> arms, ShapeCache shapes, SearchOptions options)
    {
        this.options = options;
        blur = shapes.Ranges.Blur(network);
        equations = new(network, arms, shapes.Ranges);
        explorers = [new(equations, options.MaxIndex, blur)];
        Roots = new(network, equations, options, isFamily: blur > 0);

        PhaseBounds? bounds = null;
        whole = equations.Arms.Map(arm =>
        {
            if (arm.IsPeriodic)
                return BoxCutter.Turn;
            bounds ??= new(network, shapes);
            double reach = bounds.Reach(arm.Free.Edge);
            return new(-reach, reach);
        });
    }

    public ProvedRoots Roots { get; }

    public double Spent => explorers.Sum(explorer => explorer.Spent);

    /// <summary>The phases at the places that were neither ruled out nor proved to hold one root.</summary>
    public List<double[]> Unresolved =>
        [
            .. unresolved
                .Where(box => !(equations.Bounds(box.Ranges, box.Sectors).Energy.Low > Roots.Ceiling))
                .Select(box => equations.Phases(box.Middle, box.Sectors)),
        ];

    private double WorkAllowed
    {
        get
        {
            bool isPromising = blur == 0 && explorers.Sum(explorer => explorer.SettledShare) > PromisingShare;
            return WorkPerBudget * options.Budget * (isPromising ? PromisingExtension : 1);
        }
    }

    /// <summary>Searches everywhere. Returns why it gave up, if it did.</summary>
    public Doubts Run()
    {
        var choices = equations.Arms.Map(arm => arm.SectorsUpTo(options.MaxIndex));
        if (choices.Contains(null))
            return Doubts.TooLarge;
        return Array.TrueForAll(whole, range => range.IsFinite)
            ? Search(choices!, new Sector[choices.Length], 0, 0)
            : Doubts.Unresolved;
    }

    /// <summary>Searches each choice of sectors for the arms from one on, as far as the index allows.</summary>
    private Doubts Search(List<Sector>[] choices, Sector[] chosen, int arm, int leastIndex)
    {
        if (arm == choices.Length)
            return Search([.. chosen]);
        foreach (var sector in choices[arm])
        {
            chosen[arm] = sector;
            int least = leastIndex + equations.Arms[arm].LeastIndex(sector.Total);
            var doubts = least > options.MaxIndex ? Doubts.None : Search(choices, chosen, arm + 1, least);
            if (doubts != Doubts.None)
                return doubts;
        }
        return Doubts.None;
    }

    private Doubts Search(Sector[] sectors)
    {
        var first = new Box(equations.Arms, sectors);
        for (int a = 0; a < sectors.Length; a++)
            first[a] = whole[a];
        explorers[0].Pending.Add(new(first, 1));
        double aloneUntil = Spent + WorkAlone;
        while (explorers.Exists(explorer => explorer.Pending.Count > 0))
        {
            double turn = Math.Min(WorkPerTurn, WorkAllowed - Spent);
            if (turn < 0)
                return Doubts.BudgetSpent;

            // A family is tried in place of its members, so one open box is enough to give it up.
            if (unresolved.Count > (blur > 0 ? 0 : MostUnresolved))
                return Doubts.Unresolved;

            if (Spent < aloneUntil)
                explorers[0].Explore(turn, Roots.Ceiling);
            else
                ExploreTogether(turn);
            explorers.ForEach(Hear);
        }
        return Doubts.None;
    }

    /// <summary>An explorer with nothing to do first takes the largest box that another can spare.</summary>
    private void ExploreTogether(double turn)
    {
        while (explorers.Count < Explorers)
            explorers.Add(new(equations, options.MaxIndex, blur));
        foreach (var idle in explorers.FindAll(explorer => explorer.Pending.Count == 0))
        {
            if (
                explorers.Where(other => other.Pending.Count > 1).MaxBy(other => other.Pending[0].Share)
                is not { } giver
            )
                break;
            idle.Pending.Add(giver.Pending[0]);
            giver.Pending.RemoveAt(0);
        }

        var schedule = new Schedule(Math.Max(1, options.Threads), null, Interruption.Current);
        new Chunks<double>(
            Explorers,
            schedule,
            () => Roots.Ceiling,
            (ceiling, e) => explorers[(int)e].Explore(turn, ceiling)
        ).Run();
    }

    private void Hear(BoxExplorer explorer)
    {
        if (
            explorer.TakeFinding() is { } finding
            && !(finding.Unique is { } unique && Roots.TryAdd(unique, finding.Box))
        )
            unresolved.Add(finding.Box);
    }
}
