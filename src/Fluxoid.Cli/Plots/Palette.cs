using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>
/// Colours that stay apart for colour-blind readers: Okabe and Ito's, without the yellow that projectors lose.
/// </summary>
internal static class Palette
{
    private static readonly Color[] Cycle =
    [
        new(0, 114, 178),
        new(213, 94, 0),
        new(0, 158, 115),
        new(204, 121, 167),
        new(230, 159, 0),
        new(86, 180, 233),
        new(60, 60, 60),
    ];

    public static Color Main => Cycle[0];
    public static Color Contrast => Cycle[1];
    public static Color Ink => Cycle[^1];
    public static Color Guide { get; } = new(170, 170, 170);
    public static Color Shade { get; } = new(250, 236, 205);
    public static Color Grid { get; } = Colors.Black.WithAlpha(0.07);

    public static Color At(int index) => Cycle[index % Cycle.Length];
}
