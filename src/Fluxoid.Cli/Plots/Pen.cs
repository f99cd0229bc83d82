using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>How a line is drawn, in a panel and in its legend. The width is in pixels.</summary>
internal readonly record struct Pen(Color Colour, float Width = Pen.Normal)
{
    public const float Hairline = 1;
    public const float Thin = 1.5f;
    public const float Normal = 2;
    public const float Bold = 2.6f;

    public LinePattern Pattern { get; private init; } = LinePattern.Solid;

    public Pen Dashed => this with { Pattern = LinePattern.DenselyDashed };
}

/// <summary>How a point is drawn, in a panel and in its legend. The size is in pixels.</summary>
internal readonly record struct Dot(Color Colour, float Size, MarkerShape Shape = MarkerShape.FilledCircle);
