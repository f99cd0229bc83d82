namespace Fluxoid.Cli.Reports;

/// <summary>Says which circuit a report or plot is of.</summary>
internal static class Heading
{
    private const int MostParameters = 8;

    /// <summary>The name and the parameters' values, but for those that vary.</summary>
    public static string Of(Circuit circuit, params IEnumerable<string> varied)
    {
        var held = circuit.Parameters.ExceptBy(varied, each => each.Name).ToList();
        string values =
            string.Join(
                ", ",
                held.Take(MostParameters).Select(each => $"{each.Name} = {Engineering.AsIs(each.Value, each.Unit)}")
            ) + (held.Count > MostParameters ? ", ..." : "");
        return (circuit.Name ?? "Circuit") + (held.Count == 0 ? "" : ": " + values);
    }
}
