namespace Fluxoid.Cli.Plots;

/// <summary>Consecutive positions in a list, both ends included.</summary>
internal readonly record struct Stretch(int First, int Last)
{
    /// <summary>The stretches over which a test holds.</summary>
    public static List<Stretch> Where(int count, Func<int, bool> holds)
    {
        List<Stretch> stretches = [];
        for (int i = 0; i < count; i++)
        {
            if (!holds(i))
                continue;
            int first = i;
            while (i + 1 < count && holds(i + 1))
                i++;
            stretches.Add(new(first, i));
        }
        return stretches;
    }

    public T[] Of<T>(T[] items) => items[First..(Last + 1)];

    /// <summary>The items with one more on each side, so that their line meets the lines beside it.</summary>
    public T[] WithNeighbours<T>(T[] items) => items[Math.Max(0, First - 1)..Math.Min(items.Length, Last + 2)];
}
