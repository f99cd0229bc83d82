namespace Fluxoid.Numerics;

/// <summary>An edge as walked: +1 from its first node to its second, -1 the other way.</summary>
internal readonly record struct Stride(int Edge, int Sign);

/// <summary>A walk whose inner nodes touch no other edge.</summary>
internal sealed record Chain(int From, int To, List<Stride> Strides);

/// <summary>An undirected multigraph on some of a list's edges, with a breadth-first spanning forest. Nothing here recurses.</summary>
internal sealed class Graph
{
    private readonly (int From, int To)[] ends;
    private readonly List<Stride>[] leaving;
    private readonly int[] depth;

    public Graph(int nodes, (int From, int To)[] ends, IEnumerable<int>? edges = null, int firstRoot = 0)
    {
        this.ends = ends;
        Edges = [.. edges ?? Enumerable.Range(0, ends.Length)];
        leaving = Maths.Fill(nodes, _ => new List<Stride>(2));
        foreach (int edge in Edges)
        {
            leaving[ends[edge].From].Add(new(edge, 1));
            leaving[ends[edge].To].Add(new(edge, -1));
        }

        (Piece, depth, Arrival) = (Maths.Fill(nodes, _ => -1), new int[nodes], new Stride[nodes]);
        for (int i = 0; i < nodes; i++)
        {
            int root = (i + firstRoot) % nodes;
            if (Piece[root] >= 0) continue;
            Piece[root] = Roots.Count;
            Roots.Add(root);
            Order.Add(root);
            for (int next = Order.Count - 1; next < Order.Count; next++)
            {
                foreach (var stride in leaving[Order[next]])
                {
                    int node = Head(stride);
                    if (Piece[node] >= 0) continue;
                    (Piece[node], depth[node], Arrival[node]) = (Piece[root], depth[Order[next]] + 1, stride);
                    Order.Add(node);
                }
            }
        }
    }

    public int[] Edges { get; }
    public int Nodes => leaving.Length;

    /// <summary>Each node's connected piece, numbered as <see cref="Roots"/>.</summary>
    public int[] Piece { get; }

    public List<int> Roots { get; } = [];

    /// <summary>The nodes, each after its parent in the forest.</summary>
    public List<int> Order { get; } = [];

    /// <summary>The stride from each node's parent to it; its sign is 0 at a root.</summary>
    public Stride[] Arrival { get; }

    public int Head(Stride stride) => stride.Sign > 0 ? ends[stride.Edge].To : ends[stride.Edge].From;
    public int Tail(Stride stride) => stride.Sign > 0 ? ends[stride.Edge].From : ends[stride.Edge].To;
    public List<Stride> Leaving(int node) => leaving[node];
    public bool IsRoot(int node) => Arrival[node].Sign == 0;

    public bool InForest(int edge) => Arrival[ends[edge].To] == new Stride(edge, 1) || Arrival[ends[edge].From] == new Stride(edge, -1);

    /// <summary>Numbers the nodes that are not roots from 0, and gives roots -1.</summary>
    public int[] NumberFreeNodes()
    {
        int next = 0;
        return Maths.Fill(Nodes, node => IsRoot(node) ? -1 : next++);
    }

    /// <summary>The walk through the forest between two nodes of one piece.</summary>
    public List<Stride> Path(int from, int to)
    {
        List<Stride> up = [], down = [];
        while (from != to)
        {
            if (depth[from] >= depth[to])
            {
                up.Add(Arrival[from] with { Sign = -Arrival[from].Sign });
                from = Tail(Arrival[from]);
            }
            else
            {
                down.Add(Arrival[to]);
                to = Tail(Arrival[to]);
            }
        }
        down.Reverse();
        return [.. up, .. down];
    }

    /// <summary>Splits the edges into maximal chains, which also end at the given nodes. A bare cycle starts at its first edge.</summary>
    public List<Chain> Chains(Func<int, bool> isEnd)
    {
        var chains = new List<Chain>();
        var used = new HashSet<int>();
        for (int node = 0; node < Nodes; node++)
            if (Stops(node)) leaving[node].ForEach(Walk);
        foreach (int edge in Edges) Walk(new(edge, 1));
        return chains;

        bool Stops(int node) => leaving[node].Count != 2 || isEnd(node);

        void Walk(Stride stride)
        {
            if (!used.Add(stride.Edge)) return;
            int start = Tail(stride);
            List<Stride> strides = [stride];
            while (Head(stride) != start && !Stops(Head(stride)))
            {
                var both = leaving[Head(stride)];
                strides.Add(stride = both[0].Edge == stride.Edge ? both[1] : both[0]);
                used.Add(stride.Edge);
            }
            chains.Add(new(start, Head(stride), strides));
        }
    }

    /// <summary>Joins the edges that share a cycle: the biconnected components, by Hopcroft and Tarjan's low points.</summary>
    public DisjointSets Blocks()
    {
        var blocks = new DisjointSets(ends.Length);
        int[] level = new int[Nodes], low = new int[Nodes], tried = new int[Nodes], entry = new int[Nodes];
        var path = new Stack<int>();
        foreach (int root in Roots)
        {
            (level[root], low[root], entry[root]) = (1, 1, -1);
            path.Push(root);
            while (path.TryPeek(out int node))
            {
                if (tried[node] == leaving[node].Count)
                {
                    path.Pop();
                    if (!path.TryPeek(out int parent) || low[node] >= level[parent]) continue;
                    blocks.Join(entry[node], entry[parent]);
                    low[parent] = Math.Min(low[parent], low[node]);
                    continue;
                }
                var stride = leaving[node][tried[node]++];
                int next = Head(stride);
                if (level[next] == 0)
                {
                    (level[next], low[next], entry[next]) = (level[node] + 1, level[node] + 1, stride.Edge);
                    path.Push(next);
                }
                else if (stride.Edge != entry[node] && level[next] < level[node])
                {
                    blocks.Join(stride.Edge, entry[node]);
                    low[node] = Math.Min(low[node], level[next]);
                }
            }
        }
        return blocks;
    }
}

internal sealed class DisjointSets(int count)
{
    private readonly int[] parent = Maths.Fill(count, item => item);

    public int Find(int item)
    {
        while (parent[item] != item) item = parent[item] = parent[parent[item]];
        return item;
    }

    /// <summary>Merges two sets and returns the new representative.</summary>
    public int Join(int a, int b) => parent[Find(a)] = Find(b);
}
