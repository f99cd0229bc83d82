namespace Fluxoid;

/// <summary>Maps that keep their order, as results show them.</summary>
internal static class Named
{
    /// <summary>A name that repeats keeps its first value.</summary>
    public static IReadOnlyDictionary<string, T> Map<T>(IEnumerable<string> names, IEnumerable<T> values) =>
        new OrderedDictionary<string, T>(names.Zip(values, KeyValuePair.Create).DistinctBy(pair => pair.Key));

    public static IReadOnlyDictionary<string, string> Units(IReadOnlyList<Column> columns) =>
        Map(columns.Select(column => column.Name), columns.Select(column => column.Unit));
}
