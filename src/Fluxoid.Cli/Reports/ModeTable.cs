using System.Text.RegularExpressions;
using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

/// <summary>The overview's modes, a row each, for a circuit with lines or losses.</summary>
internal sealed partial class ModeTable(IReadOnlyList<Column> columns)
{
    /// <summary>A linewidth below this share of the frequency is rounding, and gives no Q.</summary>
    private const double LosslessShare = 1e-13;

    /// <summary>Only such a circuit's overview has the modes' Kerr.</summary>
    public List<Column> Columns { get; } =
        columns.Any(column => column.Name == "self_kerr(1)")
            ? [.. columns.Where(column => OfMode().IsMatch(column.Name))]
            : [];

    public void AddTo(Page page, Equilibrium state)
    {
        int[] modes = [.. Enumerable.Range(1, Columns.Count).Where(mode => double.IsFinite(Read($"mode({mode})")))];
        if (modes.Length == 0)
            return;
        List<(string Heading, Func<int, string> Cell)> shown =
        [
            ("mode", mode => $"{mode}"),
            ("frequency", mode => Value(Read($"mode({mode})"), "GHz")),
        ];
        if (state.Quantities.ContainsKey("kappa(1)"))
        {
            shown.Add(("kappa", mode => IsLossless(mode) ? "~0" : Value(Read($"kappa({mode})"), "GHz")));
            shown.Add(
                ("Q", mode => IsLossless(mode) ? "infinite" : AsIs(Read($"mode({mode})") / Read($"kappa({mode})"), ""))
            );
        }
        shown.Add(("self_kerr", mode => Rounded(Read($"self_kerr({mode})"), "GHz")));
        if (modes.Any(HasCubic))
            shown.Add(("g3", mode => HasCubic(mode) ? Rounded(Read(Cubic(mode)), "GHz") : ""));

        page.Line("");
        page.Table([.. shown.Select(each => each.Heading)], modes.Select(Row));

        string[] Row(int mode) => [.. shown.Select(each => each.Cell(mode))];

        double Read(string name) => state.Quantities.GetValueOrDefault(name, double.NaN);

        bool HasCubic(int mode) => state.Quantities.ContainsKey(Cubic(mode));

        bool IsLossless(int mode) => Read($"kappa({mode})") <= LosslessShare * Read($"mode({mode})");
    }

    private static string Cubic(int mode) => $"coupling({mode}, {mode}, {mode})";

    [GeneratedRegex(@"^(mode|kappa|self_kerr|coupling)\(")]
    private static partial Regex OfMode();
}
