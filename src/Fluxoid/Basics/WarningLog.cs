namespace Fluxoid;

/// <summary>The points at which a concern arose: how many, the first and the last, and the worst size.</summary>
/// <param name="Count">The number of points.</param>
/// <param name="First">The earliest of them.</param>
/// <param name="Last">The latest.</param>
/// <param name="Worst">The largest size.</param>
internal sealed record Extent(long Count, Spot First, Spot Last, double Worst)
{
    public static Extent At(Spot spot, double size) => new(1, spot, spot, size);

    /// <summary>Where it lies, as a warning's opening words.</summary>
    public string Locate(Func<Spot, string> describe) =>
        Count == 1
            ? $"at {describe(First)}"
            : $"at {Count} points, first at {describe(First)} and last at {describe(Last)}";

    public Extent Plus(Extent other) =>
        new(
            Count + other.Count,
            other.First.Number < First.Number ? other.First : First,
            other.Last.Number > Last.Number ? other.Last : Last,
            Math.Max(Worst, other.Worst)
        );
}

/// <summary>A point of a computation: its place in the order of the points, and its inputs.</summary>
internal readonly record struct Spot(long Number, double[] Inputs);

/// <summary>
/// The one road for warnings. Every computation writes to its call's log, and every result is made from that log.
/// Nothing here replaces or hides an entry, and the list does not depend on the order in which threads write.
/// </summary>
/// <param name="locate">Words the points of an extent, as in "at phi = 0.5 Phi0"; empty if there is only one.</param>
internal sealed class WarningLog(Func<Extent, string>? locate = null)
{
    /// <summary>
    /// Past this share an estimate from perturbation theory no longer gives even the size of the error.
    /// </summary>
    public const double LargestMeaningfulShare = 1;

    /// <summary>Estimates of errors are rough, so they are shown to two digits.</summary>
    private const string RoughDigits = "G2";

    private readonly Lock gate = new();
    private readonly List<Warning> general = [];
    private readonly Dictionary<Concern, Extent> concerns = [];
    private readonly Dictionary<Concern, List<long>> points = [];

    /// <summary>Whether it keeps every point of each concern, which only a small grid can afford.</summary>
    public bool KeepsPoints { get; init; }

    /// <summary>
    /// For a search on its way to an answer. The answer itself is evaluated again, into a log that is kept.
    /// </summary>
    public static WarningLog ForExploring() => new();

    public void Add(WarningKind kind, string message) => Add(new Warning(kind, message));

    public void Add(Warning warning)
    {
        lock (gate)
        {
            if (!general.Contains(warning))
                general.Add(warning);
        }
    }

    public void Add(IEnumerable<Warning> warnings)
    {
        foreach (var warning in warnings)
            Add(warning);
    }

    public void Add(Concern concern, Extent extent)
    {
        lock (gate)
            concerns[concern] = concerns.TryGetValue(concern, out var before) ? before.Plus(extent) : extent;
    }

    /// <summary>Notes some points in a row at which a concern arose.</summary>
    public void Mark(Concern concern, long first, int count)
    {
        if (!KeepsPoints)
            return;
        lock (gate)
        {
            points.TryAdd(concern, []);
            points[concern].AddRange(Enumerable.Range(0, count).Select(offset => first + offset));
        }
    }

    public long[] PointsOf(Concern concern)
    {
        lock (gate)
            return [.. points.GetValueOrDefault(concern) ?? []];
    }

    /// <summary>Takes over some of another log's concerns.</summary>
    public void Add(WarningLog other, Func<Concern, bool> matters)
    {
        foreach (var (concern, extent) in other.Concerns().Where(pair => matters(pair.Key)))
            Add(concern, extent);
    }

    /// <summary>A concern of a computation that has only one point.</summary>
    public void Add(Concern concern) => Add(concern, Extent.At(new(0, []), 0));

    /// <summary>The warnings that are about no point.</summary>
    public Warning[] General()
    {
        lock (gate)
            return [.. general];
    }

    public List<KeyValuePair<Concern, Extent>> Concerns()
    {
        lock (gate)
            return
            [
                .. concerns.OrderBy(pair => pair.Key.Kind).ThenBy(pair => pair.Key.Statement, StringComparer.Ordinal),
            ];
    }

    public WarningList ToList()
    {
        lock (gate)
        {
            if (general.Count + concerns.Count == 0)
                return WarningList.None;
            return new([.. general, .. Concerns().Select(pair => Word(pair.Key, pair.Value))]);
        }
    }

    private Warning Word(Concern concern, Extent extent)
    {
        string place = locate?.Invoke(extent) ?? "";
        string opening = place == "" ? "" : place + ", ";
        string advice = concern.Advice is null ? "" : "; " + concern.Advice;
        return new(
            concern.Kind,
            opening + concern.Statement + WordSize(concern.Wording, extent) + advice,
            concern.Quantity
        );
    }

    private static string WordSize(SizeWording wording, Extent extent)
    {
        if (wording == SizeWording.None)
            return "";
        if (wording == SizeWording.Megahertz)
        {
            double megahertz = Text.Rounded(1e3 * extent.Worst, "G1");
            return $", which may move the levels by about {Text.Number(megahertz)} MHz";
        }
        if (wording == SizeWording.Wholly || !(extent.Worst < LargestMeaningfulShare))
            return ": it may be wholly wrong";
        string bound = extent.Count > 1 ? "up to about" : "about";
        string whole = wording == SizeWording.ShareOfTerms ? " of its largest term" : "";
        double percent = Text.Rounded(100 * extent.Worst, RoughDigits);
        return $": it is off by {bound} {Text.Number(percent)}%{whole}";
    }
}
