using System.Collections;

namespace Fluxoid;

/// <summary>
/// A result's warnings. Users see it as a list of sentences, and only a <see cref="WarningLog"/> fills one.
/// </summary>
internal sealed class WarningList(IReadOnlyList<Warning> items) : IReadOnlyList<string>
{
    public static WarningList None { get; } = new([]);

    public IReadOnlyList<Warning> Items => items;
    public int Count => items.Count;
    public string this[int index] => items[index].Message;

    public IEnumerator<string> GetEnumerator() => items.Select(warning => warning.Message).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
