using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class CoherenceReport
{
    /// <summary>Losses and noise amplitudes are seldom known to more than two.</summary>
    private const int TimeDigits = 4;

    public static Page Of(Circuit circuit, CoherenceOptions options, Coherence coherence)
    {
        var (lower, upper) = coherence.Levels;
        string states = coherence.Labels is [var from, var to] ? $" ({from} to {to})" : "";
        var page = new Page().Line(Heading.Of(circuit));
        page.Section($"Levels {lower} to {upper}{states}, at {Value(coherence.Frequency, "GHz")}");
        page.Table([
            ["T1", Time(coherence.T1)],
            ["Tphi", Time(coherence.TPhi)],
            ["T2", Time(coherence.T2)],
        ]);
        AddRelaxation(page, coherence.Relaxation);
        AddDephasing(page, coherence.Dephasing, options);
        return page;
    }

    private static void AddRelaxation(Page page, IReadOnlyList<CoherenceLimit> rows)
    {
        if (rows.Count == 0)
        {
            page.Section("The circuit has no losses. For a T1, give an element its Q, or a junction its xqp.");
            return;
        }
        page.Section("Relaxation");
        page.Table(["element", "T1", "share"], rows.Select(row => new[] { row.Source, Time(row.Time), Share(row) }));
    }

    private static void AddDephasing(Page page, IReadOnlyList<CoherenceLimit> rows, CoherenceOptions options)
    {
        if (rows.Count == 0)
            return;
        page.Section("Dephasing by 1/f noise; the shares are of the squared rate");
        page.Table(["noise", "in", "amplitude", "Tphi", "share"], rows.Select(Cells));
        if (rows.Any(row => row.IsWorstCase))
            page.Line("An island with no offset charge in the file is taken at its worst case, ng = 0.25.");
        if (rows.Any(row => row is { Channel: CoherenceChannel.Charge, IsWorstCase: false }))
            page.Line("An offset charge in the file is taken as fixed; leave it out for the worst case, ng = 0.25.");

        string[] Cells(CoherenceLimit row)
        {
            var (noise, amplitude) = row.Channel switch
            {
                CoherenceChannel.Flux => ("flux", AsIs(options.FluxNoise, "Phi0")),
                CoherenceChannel.Charge => ("charge", AsIs(options.ChargeNoise, "e")),
                _ => ("current", AsIs(options.CurrentNoise, "Ic")),
            };
            return [noise, row.Source, amplitude, Time(row.Time), Share(row), row.IsWorstCase ? "worst case" : ""];
        }
    }

    private static string Time(double time) =>
        double.IsPositiveInfinity(time) ? "no limit" : Value(time, "s", TimeDigits);

    private static string Share(CoherenceLimit row) => double.IsFinite(row.Share) ? $"{100 * row.Share:F1}%" : "none";
}
