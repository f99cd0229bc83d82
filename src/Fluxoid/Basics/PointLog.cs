namespace Fluxoid;

/// <summary>
/// One thread's way into a <see cref="WarningLog"/>. A concern counts once a point, however often it is met there.
/// </summary>
internal sealed class PointLog(WarningLog log)
{
    private static readonly WarningLog Unread = WarningLog.ForExploring();

    private readonly Dictionary<Concern, double> sizes = [];

    public WarningLog Whole => log;
    public bool HasReports => sizes.Count > 0;

    /// <summary>Whether something reported at this point already says why a value is missing.</summary>
    public bool ExplainsGaps => sizes.Keys.Any(concern => concern.Kind == WarningKind.NoValue);

    /// <summary>A log that reaches no user, unless it is reported to another.</summary>
    public static PointLog Aside() => new(Unread);

    public void Report(Concern concern, double size = 0) =>
        sizes[concern] = Math.Max(size, sizes.GetValueOrDefault(concern));

    public void Report(IEnumerable<Concern> concerns)
    {
        foreach (var concern in concerns)
            Report(concern);
    }

    /// <summary>Reports all that another log holds.</summary>
    public void Report(PointLog other)
    {
        foreach (var (concern, size) in other.sizes)
            Report(concern, size);
    }

    /// <summary>Passes on what was reported since the last point.</summary>
    public void EndPoint(Spot spot)
    {
        foreach (var (concern, size) in sizes)
        {
            log.Add(concern, Extent.At(spot, size));
            log.Mark(concern, spot.Number, 1);
        }
        sizes.Clear();
    }
}
