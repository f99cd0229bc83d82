using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

/// <summary>An approximate quantity as the expansion gives it and as the quantum levels do, both in GHz.</summary>
internal sealed record Comparison(string Quantity, double Expansion, double Exact)
{
    /// <summary>A design's exact values, each beside the expansion's, and the warnings of evaluating those.</summary>
    public static (Comparison[] Rows, IReadOnlyList<string> Warnings) Of(Design design, RunOptions run)
    {
        string[] names = [.. design.Exact.Keys];
        if (names.Length == 0)
            return ([], []);

        // A circuit with exact values is small, and Ctrl-C must not cost the design that was found.
        run = run with { Cancellation = CancellationToken.None };
        double[] values = new double[names.Length];
        try
        {
            var warnings = design.Circuit.Compile(names, inputs: [], run).Evaluate(points: 1, inputs: [], values, run);
            return ([.. names.Select((name, k) => new Comparison(name, values[k], design.Exact[name]))], warnings);
        }
        catch (Exception error) when (error is InputException or NoAnswerException)
        {
            return ([], [$"the design could not be compared with its quantum levels: {error.Message}"]);
        }
    }

    public string[] Cells => [Quantity, Rounded(Expansion, "GHz"), Rounded(Exact, "GHz")];
}
