using System.Numerics;
using System.Runtime.InteropServices;

namespace Fluxoid.Quantities;

/// <summary>An <see cref="Extent"/> in the making, which allocates nothing for a row of points.</summary>
internal struct PointTally
{
    private int count;
    private int first;
    private int last;
    private int newest;
    private double worst;

    /// <summary>The row of neighbouring points that is being added to, and those before it.</summary>
    private (int Start, int End) row;
    private List<(int Start, int End)>? earlierRows;

    /// <summary>Points may come in any order, and one that comes again at once counts once.</summary>
    public void Add(int point, double size)
    {
        first = count == 0 ? point : Math.Min(first, point);
        last = Math.Max(last, point);
        if (count == 0 || point != newest)
        {
            count++;
            AddRow(point, point + 1);
        }
        newest = point;
        if (size > worst)
            worst = size;
    }

    /// <summary>Adds the points whose sizes pass a limit. They are numbered from one beyond all so far.</summary>
    public void AddAbove(double limit, ReadOnlySpan<double> sizes, int firstPoint)
    {
        var words = MemoryMarshal.Cast<double, Vector<double>>(sizes);
        Vector<double> limits = new(limit);
        Vector<double> largest = default;
        Vector<long> passes = default;
        foreach (var word in words)
        {
            // A lane that passes compares as -1.
            passes -= Vector.GreaterThan(word, limits);
            largest = Vector.ConditionalSelect(Vector.GreaterThan(word, largest), word, largest);
        }

        int inWords = words.Length * Vector<double>.Count;
        int passed = (int)Vector.Sum(passes);
        if (passed > 0)
        {
            int earliest = 0;
            int latest = inWords - 1;
            while (!(sizes[earliest] > limit))
                earliest++;
            while (!(sizes[latest] > limit))
                latest--;
            if (count == 0)
                first = firstPoint + earliest;
            last = firstPoint + latest;
            count += passed;
            if (passed == latest + 1 - earliest)
                AddRow(firstPoint + earliest, firstPoint + latest + 1);
            else
                AddRowsAbove(limit, sizes[..inWords], firstPoint);
            for (int lane = 0; lane < Vector<double>.Count; lane++)
                worst = Math.Max(worst, largest[lane]);
        }
        for (int i = inWords; i < sizes.Length; i++)
        {
            if (sizes[i] > limit)
                Add(firstPoint + i, sizes[i]);
        }
    }

    public readonly void WriteTo(WarningLog log, Concern concern, Batch batch)
    {
        if (count == 0)
            return;
        log.Add(concern, new(count, batch.SpotAt(first), batch.SpotAt(last), worst));
        if (!log.KeepsPoints)
            return;
        foreach (var (start, end) in (earlierRows ?? []).Append(row))
            log.Mark(concern, batch.FirstPoint + start, end - start);
    }

    private void AddRowsAbove(double limit, ReadOnlySpan<double> sizes, int firstPoint)
    {
        for (int i = 0; i < sizes.Length; i++)
        {
            if (sizes[i] > limit)
                AddRow(firstPoint + i, firstPoint + i + 1);
        }
    }

    private void AddRow(int start, int end)
    {
        bool continues = start == row.End;
        if (!continues && row.End > row.Start)
            (earlierRows ??= []).Add(row);
        row = (continues ? row.Start : start, end);
    }
}
