using System.Numerics;

namespace Fluxoid.Studies;

/// <summary>Points of a trace, sorted into sweeps: runs of rising frequency at the same inputs.</summary>
internal sealed class TraceData
{
    /// <summary>Fewer points cannot show a resonance beside a cable.</summary>
    private const int FewestPoints = 8;

    private TraceData(double[][] rows, Complex[] values, double middle)
    {
        Rows = rows;
        Values = values;
        Middle = middle;
        Frequencies = rows.Map(row => row[^1]);
        int[] starts = Arrays.Where(rows.Length, i =>
            i == 0 || Compare(rows[i - 1].AsSpan(..^1), rows[i].AsSpan(..^1)) != 0
        );
        Sweeps = [.. starts.Zip([.. starts.Skip(1), rows.Length], (start, end) => start..end)];
    }

    /// <summary>Each point's inputs, and then its frequency.</summary>
    public double[][] Rows { get; }
    public double[] Frequencies { get; }
    public Complex[] Values { get; }
    public Range[] Sweeps { get; }

    /// <summary>The middle of the whole trace's band, where the cable's phase is given.</summary>
    public double Middle { get; }

    public int Count => Rows.Length;

    public static TraceData Of(FitJob job, MeasuredTrace trace, WarningLog log)
    {
        int count = trace.Values.Count;
        IReadOnlyList<double>[] columns = [.. job.Inputs.Values, trace.Frequencies];
        if (columns.Any(column => column.Count != count))
            throw new InputException("a trace's inputs, frequencies and values must all have the same number of rows");
        Samples.CheckFrequencies(trace.Frequencies);

        var rows = Arrays.Fill(count, row => columns.Map(column => column[row]));
        int[] usable = Arrays.Where(count, row =>
            rows[row].All(double.IsFinite) && rows[row][^1] > 0 && Complex.IsFinite(trace.Values[row])
        );
        if (usable.Length < count)
        {
            var names = Enumerable.Range(0, count).Except(usable).Select(NameOf);
            log.Add(WarningKind.Input, $"left out, for a gap or a frequency of zero: {Text.List(names)}");
        }
        int needed = FewestPoints + job.Vary.Count;
        if (usable.Length < needed)
            throw new InputException($"the trace has {usable.Length} usable points, and this fit needs {needed}");
        if (usable.All(row => trace.Values[row] == 0))
            throw new InputException("the trace is zero everywhere; choose an entry of S that was measured");

        int[] sorted = [.. usable.OrderBy(row => rows[row], Comparer<double[]>.Create((a, b) => Compare(a, b)))];
        double middle = (usable.Min(row => rows[row][^1]) + usable.Max(row => rows[row][^1])) / 2;
        return new(sorted.Map(row => rows[row]), sorted.Map(row => trace.Values[row]), middle);

        string NameOf(int row) => job.Lines is null ? $"row {row}" : $"line {job.Lines[row]}";
    }

    public TraceData Only(IEnumerable<int> points)
    {
        int[] sorted = [.. points.Distinct().Order()];
        return new(sorted.Map(point => Rows[point]), sorted.Map(point => Values[point]), Middle);
    }

    public TraceData With(Complex[] values) => new(Rows, values, Middle);

    private static int Compare(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => a.SequenceCompareTo(b);
}
