using System.Text.RegularExpressions;

namespace Fluxoid.Formats;

/// <summary>The conductors of a matrix that are the ground.</summary>
/// <param name="Conductors">Their numbers; none if the ground is only the matrix's own reference.</param>
/// <param name="Warning">What was assumed, if the user left the choice open.</param>
internal sealed partial record GroundChoice(int[] Conductors, string? Warning = null)
{
    /// <summary>Asks for no conductor to be grounded, unless one has this name.</summary>
    private const string Infinity = "infinity";

    private const string HowToChoose = "name it with convert's --ground, or with the ground argument in code";

    /// <summary>A conductor may be named as in the matrix, or by its node.</summary>
    public static GroundChoice Named(CapacitanceMatrix matrix, string[] nodes, IReadOnlyList<string> grounds)
    {
        var conductors = new List<int>();
        foreach (string name in grounds.Select(Expressions.Parser.Normalize))
        {
            int found = matrix.Names.Contains(name) ? Array.IndexOf(matrix.Names, name) : Array.IndexOf(nodes, name);
            if (found >= 0)
                conductors.Add(found);
            else if (!Text.Same(name, Infinity))
                throw new InputException(
                    $"there is no conductor {Text.Quote(name)} to be the ground{Text.Suggest(name, matrix.Names)}"
                );
        }
        return new([.. conductors.Distinct()]);
    }

    /// <summary>The largest conductor that is named like a ground, if the matrix has no ground of its own.</summary>
    public static GroundChoice Assumed(CapacitanceMatrix matrix)
    {
        if (matrix.Printed.HasImplicitGround)
            return new([]);
        int[] bySize = [.. matrix.All.OrderByDescending(matrix.Total)];
        if (Array.FindAll(bySize, i => GroundWord().IsMatch(matrix.Names[i])) is not [var chosen, .. var others])
            return new(
                [],
                "no conductor is named like a ground, so the ground is infinity; if it is a conductor, such as the "
                    + $"largest, {matrix.Names[bySize[0]]}, {HowToChoose}"
            );
        string rest = others.Length == 0 ? "" : $", and not {Text.List(others.Select(i => matrix.Names[i]))}";
        return new(
            [chosen],
            $"{matrix.Names[chosen]} is taken as the ground, by its name{rest}; to choose it yourself, {HowToChoose}"
        );
    }

    /// <summary>At the start of a word, as in ground_plane or MainGND, but not in background.</summary>
    [GeneratedRegex(@"(?<!\p{L})(?i:ground|gnd)|(?<=\p{Ll})G(?i:round|nd)")]
    private static partial Regex GroundWord();
}
