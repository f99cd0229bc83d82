using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// Branch and prune over the free phases of <see cref="ArmEquations"/>. Each box is narrowed until it is empty, is
/// proved to hold only unwanted states, or is proved to hold one root; any other is cut in two. If every box ends so,
/// the list is complete. docs/method.md states the proof.
/// </summary>
internal sealed class BoxSearch
{
    /// <summary>About two seconds, in the units of a <see cref="WorkMeter"/>.</summary>
    private const double WorkPerBudget = 2e9;

    /// <summary>
    /// A search that has settled this share of its space may go on this many times longer than a hopeless one.
    /// </summary>
    private const double PromisingShare = 0.02;
    private const double PromisingExtension = 10;

    /// <summary>
    /// A box this narrow that is still open lies at a multiple root, which rounding fixes only to √ε.
    /// </summary>
    private const double NarrowestBox = 1e-7;

    /// <summary>
    /// More open boxes than this are a continuum or a very flat well, which cutting will never settle.
    /// </summary>
    private const int MostUnresolved = 200;

    /// <summary>Cutting off centre, and starting off π, keeps symmetric roots off the boxes' faces.</summary>
    private const double CutShare = 0.4871;
    private const double TurnStart = -3.1;

    /// <summary>Krawczyk's test seldom succeeds on a wider box, and costs more with many arms.</summary>
    private const double WidestForFewArms = 2;
    private const double WidestForManyArms = 0.6;
    private const int FewArms = 6;

    /// <summary>
    /// A round of narrowing, or one of Krawczyk's steps, is repeated while it leaves less than this share.
    /// </summary>
    private const double WorthwhileRound = 0.9;
    private const double WorthwhileImage = 0.6;

    /// <summary>
    /// A box below this width is near its root, and is widened by no more than this to prove one on its face.
    /// </summary>
    private const double NearRoot = 1e-3;

    /// <summary>A box narrowed to a point gets this much room: a few hundred roundings.</summary>
    private const double LeastRoom = 1e-13;

    /// <summary>
    /// A root's box stops shrinking at the first width, or once it is below the second and no longer halves.
    /// </summary>
    private const double TightWidth = 1e-12;
    private const double StallingWidth = 1e-6;
    private const int MostTightenings = 200;

    /// <summary>
    /// Ranges far from rest are cut later, as stability tends to remove them: each radian counts this much less.
    /// </summary>
    private const double StrainDiscount = 0.2;

    /// <summary>
    /// A wide range is cut at one radian, between the stiff stretch and the soft, if that is this near its middle.
    /// </summary>
    private const double RadianCutReach = 0.4;

    private readonly ArmEquations equations;
    private readonly SearchOptions options;
    private readonly WorkMeter work = new();
    private readonly Propagation propagation;
    private readonly StabilityBounds stability;
    private readonly Krawczyk krawczyk;
    private readonly Interval[] whole;
    private readonly List<Box> unresolved = [];
    private double settledShare;

    public BoxSearch(Network<Real> network, List<Arm> arms, ShapeCache shapes, SearchOptions options)
    {
        this.options = options;
        equations = new(network, arms);
        propagation = new(equations, work);
        stability = new(equations, work);
        krawczyk = new(equations, work);
        Roots = new(network, equations, options);

        PhaseBounds? bounds = null;
        whole = equations.Arms.Map(arm =>
        {
            if (arm.IsPeriodic)
                return new Interval(TurnStart, TurnStart + Interval.Tau.High + LeastRoom);
            bounds ??= new(network, shapes);
            double reach = bounds.Reach(arm.Free.Edge);
            return new(-reach, reach);
        });
    }

    public ProvedRoots Roots { get; }

    /// <summary>The phases at the places that were neither ruled out nor proved to hold one root.</summary>
    public List<double[]> Unresolved =>
        [
            .. unresolved
                .Where(box => !(equations.Bounds(box).Energy.Low > Roots.Ceiling))
                .Select(box => equations.Phases(box.Middle, box.Sectors)),
        ];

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
        var pending = new Stack<(Box Box, double Share)>([(first, 1)]);
        while (pending.TryPop(out var next))
        {
            var (box, share) = next;
            Interruption.Poll();
            if (work.Spent > WorkPerBudget * options.Budget * (settledShare > PromisingShare ? PromisingExtension : 1))
                return Doubts.BudgetSpent;
            if (unresolved.Count > MostUnresolved)
                return Doubts.Unresolved;

            if (Settle(box))
                settledShare += share;
            else if (box.Width < NarrowestBox)
                unresolved.Add(box);
            else
            {
                var (nearer, further) = Cut(box);
                pending.Push((further, share / 2));
                pending.Push((nearer, share / 2));
            }
        }
        return Doubts.None;
    }

    /// <summary>
    /// Halves the widest range. The half nearer to rest is searched first, as it tends to lower the ceiling.
    /// </summary>
    private static (Box Nearer, Box Further) Cut(Box box)
    {
        int arm = Enumerable.Range(0, box.Sectors.Length).MaxBy(Priority);
        var range = box[arm];
        double radian = Math.CopySign(1, range.Middle);
        bool cutsAtRadian = range.Width > 1 && Math.Abs(radian - range.Middle) < RadianCutReach * range.Width;
        double cut = cutsAtRadian ? radian : range.Low + CutShare * range.Width;

        var above = box.Copy();
        above[arm] = range.Above(cut);
        box[arm] = range.Below(cut);
        return Math.Abs(range.Low) < Math.Abs(range.High) ? (box, above) : (above, box);

        double Priority(int a)
        {
            // A range that is nearly a point must not be cut for ever because its arm's bounds are poor.
            double span = box[a].Width < NarrowestBox ? 0 : Math.Max(box[a].Width, box.Over(a).Phase.Width);
            return span * (1 - StrainDiscount * Math.Min(box[a].Magnitude, TurnStart + Math.Tau));
        }
    }

    /// <summary>
    /// Narrows a box while that pays. True if it is done with: empty, unwanted, or holding one recorded root.
    /// </summary>
    private bool Settle(Box box)
    {
        double before;
        do
        {
            before = box.TotalWidth;
            if (
                !propagation.Narrow(box)
                || box.LeastEnergy() > Roots.Ceiling
                || !stability.Narrow(box, options.MaxIndex)
            )
                return true;
            if (Isolate(box))
                return true;
        } while (box.TotalWidth < WorthwhileRound * before);
        return false;
    }

    /// <summary>
    /// Repeats Krawczyk's test while it shrinks the box. True if the box is empty or its one root is recorded.
    /// </summary>
    private bool Isolate(Box box)
    {
        double widest = box.Sectors.Length > FewArms ? WidestForManyArms : WidestForFewArms;
        while (box.Width < widest && krawczyk.Image(box) is { } image)
        {
            if (box.ContainsStrictly(image))
            {
                Record(box, image);
                return true;
            }
            double before = box.Width;
            if (!box.Intersect(image))
                return true;
            bool isClosingIn = box.Width < NearRoot || Array.TrueForAll(image, side => side.Width < 0.5 * before);
            if (isClosingIn && IsolateWithRoom(box, image))
                return true;
            if (!(box.Width < WorthwhileImage * before))
                break;
        }
        return false;
    }

    /// <summary>A root on a face, or a box narrowed to nothing, needs room around it to be proved.</summary>
    private bool IsolateWithRoom(Box box, Interval[] image)
    {
        var wider = box.Copy();
        double room = 0.5 * box.Width + LeastRoom;
        for (int a = 0; a < image.Length; a++)
            wider[a] = box[a].Widen(room + Math.Min(image[a].Width, NearRoot));
        if (krawczyk.Image(wider) is not { } inner || !wider.ContainsStrictly(inner))
            return false;
        Record(wider, inner);
        return true;
    }

    /// <summary>Shrinks a box that holds exactly one root down to it, and hands it on.</summary>
    private void Record(Box box, Interval[]? image)
    {
        var unique = box.Ranges;
        for (int i = 0; image is not null && i < MostTightenings; i++)
        {
            double before = box.Width;
            bool holdsRoot = box.Intersect(image);
            System.Diagnostics.Debug.Assert(holdsRoot, "The root lies in every image.");
            if (box.Width < TightWidth || (before < StallingWidth && box.Width > 0.5 * before))
                break;
            image = krawczyk.Image(box);
        }
        if (!Roots.TryAdd(unique, box))
            unresolved.Add(box);
    }
}
