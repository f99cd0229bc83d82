namespace Fluxoid.Cli.Reports;

/// <summary>Says which circuit a report or plot is of.</summary>
internal static class Heading
{
    /// <summary>About as many as fit on a line.</summary>
    private const int MostParameters = 8;

    /// <summary>The name and the parameters' values, but for those that vary.</summary>
    public static string Of(Circuit circuit, params IEnumerable<string> varied)
    {
        string name = circuit.Name ?? "Circuit";
        var held = circuit.Parameters.ExceptBy(varied, each => each.Name).ToList();
        if (held.Count == 0)
            return name;
        var values = held.Take(MostParameters)
            .Select(each => $"{each.Name} = {Engineering.AsIs(each.Value, each.Unit)}");
        string more = held.Count > MostParameters ? ", ..." : "";
        return $"{name}: {string.Join(", ", values)}{more}";
    }
}
