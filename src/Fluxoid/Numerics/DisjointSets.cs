namespace Fluxoid.Numerics;

/// <summary>Union-find, with path halving.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parent = Arrays.Fill(count, item => item);

    public int Find(int item)
    {
        while (parent[item] != item)
        {
            parent[item] = parent[parent[item]];
            item = parent[item];
        }
        return item;
    }

    /// <summary>Merges two items' sets. False if they were one already.</summary>
    public bool Join(int a, int b)
    {
        int first = Find(a);
        int second = Find(b);
        parent[first] = second;
        return first != second;
    }
}
