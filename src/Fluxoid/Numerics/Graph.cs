namespace Fluxoid.Numerics;

/// <summary>An edge as walked: +1 from its first node to its second, -1 the other way.</summary>
internal readonly record struct DirectedEdge(int Edge, int Sign);

/// <summary>A walk whose inner nodes touch no other edge.</summary>
internal sealed record Chain(int From, int To, List<DirectedEdge> Edges);

/// <summary>
/// An undirected multigraph on some of a list's edges, with a breadth-first spanning forest. Nothing here recurses.
/// </summary>
internal sealed class Graph
{
    private readonly (int From, int To)[] ends;
    private readonly List<DirectedEdge>[] leaving;
    private readonly int[] depth;

    public Graph(int nodes, (int From, int To)[] ends, IEnumerable<int>? edges = null, int firstRoot = 0)
    {
        this.ends = ends;
        Edges = [.. edges ?? Enumerable.Range(0, ends.Length)];
        leaving = Arrays.Fill(nodes, _ => new List<DirectedEdge>(2));
        foreach (int edge in Edges)
        {
            leaving[ends[edge].From].Add(new(edge, 1));
            leaving[ends[edge].To].Add(new(edge, -1));
        }

        Piece = Arrays.Fill(nodes, _ => -1);
        depth = new int[nodes];
        Arrival = new DirectedEdge[nodes];
        for (int i = 0; i < nodes; i++)
        {
            int root = (i + firstRoot) % nodes;
            if (Piece[root] < 0)
                GrowTree(root);
        }
    }

    /// <summary>The forest that takes the given edges in order, skipping each one that would close a loop.</summary>
    public static Graph Forest(int nodes, (int From, int To)[] ends, IEnumerable<int> byPreference)
    {
        var joined = new DisjointSets(nodes);
        return new(nodes, ends, [.. byPreference.Where(edge => joined.Join(ends[edge].From, ends[edge].To))]);
    }

    private void GrowTree(int root)
    {
        Piece[root] = Roots.Count;
        Roots.Add(root);
        Order.Add(root);
        for (int next = Order.Count - 1; next < Order.Count; next++)
        {
            int parent = Order[next];
            foreach (var step in leaving[parent])
            {
                int node = Head(step);
                if (Piece[node] >= 0)
                    continue;
                Piece[node] = Piece[root];
                depth[node] = depth[parent] + 1;
                Arrival[node] = step;
                Order.Add(node);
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

    /// <summary>The step from each node's parent to it; its sign is 0 at a root.</summary>
    public DirectedEdge[] Arrival { get; }

    public int Head(DirectedEdge step) => step.Sign > 0 ? ends[step.Edge].To : ends[step.Edge].From;

    public int Tail(DirectedEdge step) => step.Sign > 0 ? ends[step.Edge].From : ends[step.Edge].To;

    public List<DirectedEdge> Leaving(int node) => leaving[node];

    public bool IsRoot(int node) => Arrival[node].Sign == 0;

    public bool InForest(int edge) =>
        Arrival[ends[edge].To] == new DirectedEdge(edge, 1) || Arrival[ends[edge].From] == new DirectedEdge(edge, -1);

    /// <summary>Numbers the nodes that are not roots from 0, and gives roots -1.</summary>
    public int[] NumberFreeNodes() => Arrays.Number(Nodes, node => !IsRoot(node));

    public bool Joins(int first, int second) => Piece[first] == Piece[second];

    /// <summary>The graph that some other edges make between this one's pieces.</summary>
    public Graph BetweenPieces(IEnumerable<(int From, int To)> others) =>
        new(Roots.Count, [.. others.Select(edge => (Piece[edge.From], Piece[edge.To]))]);

    /// <summary>The nodes' values, 0 at the roots, from each forest edge's drop: first node less second.</summary>
    public T[] Potentials<T>(Func<int, T> drop)
        where T : struct, IScalar<T>
    {
        var values = new T[Nodes];
        foreach (int node in Order)
        {
            var step = Arrival[node];
            if (step.Sign != 0)
                values[node] = values[Tail(step)] - step.Sign * drop(step.Edge);
        }
        return values;
    }

    /// <summary>The loop that an edge outside the forest closes, starting with that edge.</summary>
    public List<DirectedEdge> LoopThrough(int edge) => [new(edge, 1), .. Path(ends[edge].To, ends[edge].From)];

    /// <summary>The walk through the forest between two nodes of one piece.</summary>
    public List<DirectedEdge> Path(int from, int to)
    {
        List<DirectedEdge> up = [];
        List<DirectedEdge> down = [];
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

    /// <summary>
    /// Splits the edges into maximal chains, which also end at the given nodes. A bare cycle starts at its first edge.
    /// </summary>
    public List<Chain> Chains(Func<int, bool> isEnd)
    {
        var chains = new List<Chain>();
        var used = new HashSet<int>();
        for (int node = 0; node < Nodes; node++)
            if (Stops(node))
                leaving[node].ForEach(Walk);
        foreach (int edge in Edges)
            Walk(new(edge, 1));
        return chains;

        bool Stops(int node) => leaving[node].Count != 2 || isEnd(node);

        void Walk(DirectedEdge step)
        {
            if (!used.Add(step.Edge))
                return;
            int start = Tail(step);
            List<DirectedEdge> steps = [step];
            while (Head(step) != start && !Stops(Head(step)))
            {
                var both = leaving[Head(step)];
                step = both[0].Edge == step.Edge ? both[1] : both[0];
                steps.Add(step);
                used.Add(step.Edge);
            }
            chains.Add(new(start, Head(step), steps));
        }
    }

    /// <summary>
    /// Joins the edges that share a cycle: the biconnected components, by Hopcroft and Tarjan's low points.
    /// </summary>
    public DisjointSets Blocks()
    {
        var blocks = new DisjointSets(ends.Length);
        int[] level = new int[Nodes];
        int[] low = new int[Nodes];
        int[] tried = new int[Nodes];
        int[] entry = new int[Nodes];
        var path = new Stack<int>();
        foreach (int root in Roots)
        {
            level[root] = low[root] = 1;
            entry[root] = -1;
            path.Push(root);
            while (path.TryPeek(out int node))
            {
                if (tried[node] == leaving[node].Count)
                {
                    path.Pop();
                    if (!path.TryPeek(out int parent) || low[node] >= level[parent])
                        continue;
                    blocks.Join(entry[node], entry[parent]);
                    low[parent] = Math.Min(low[parent], low[node]);
                    continue;
                }
                var step = leaving[node][tried[node]++];
                int next = Head(step);
                if (level[next] == 0)
                {
                    level[next] = low[next] = level[node] + 1;
                    entry[next] = step.Edge;
                    path.Push(next);
                }
                else if (step.Edge != entry[node] && level[next] < level[node])
                {
                    blocks.Join(step.Edge, entry[node]);
                    low[node] = Math.Min(low[node], level[next]);
                }
            }
        }
        return blocks;
    }
}
