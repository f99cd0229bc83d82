using System.Text.Json.Nodes;

namespace Fluxoid.Native;

/// <summary>A part of a JSON request. Python has checked its types; the library checks its meaning.</summary>
internal readonly struct Request(JsonNode node)
{
    public string Text => (string)node!;
    public double Number => (double)node;
    public int Int => (int)node;
    public long Long => (long)node;
    public bool Flag => (bool)node;
    public string[] Texts => Map(item => item.Text);

    /// <summary>Names with their values, in order.</summary>
    public KeyValuePair<string, string>[] Pairs => Map(pair => KeyValuePair.Create(pair[0].Text, pair[1].Text));

    public Bounds Bounds => new(this[0].Text, this[1].Text, this[2].Text);

    /// <summary>A NumPy array, sent as its address and length. Python keeps it alive until the job ends.</summary>
    public unsafe Span<double> Array => new((void*)this[0].Long, this[1].Int);

    /// <summary>A copy of such an array, to outlive the request.</summary>
    public double[] Numbers => Array.ToArray();

    public IEnumerable<Request> Items => node.AsArray().Select(item => new Request(item!));

    public Request this[string key] => new(node[key]!);

    public Request this[int index] => new(node[index]!);

    public Request? Optional(string key) => node[key] is { } value ? new(value) : null;

    public T Held<T>() => Handles.Get<T>(Long);

    public T[] Map<T>(Func<Request, T> read) => [.. Items.Select(read)];
}
