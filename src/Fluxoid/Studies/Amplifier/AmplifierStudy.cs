using Fluxoid.Expressions;
using Fluxoid.Pumps;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>The feeds with the most gain between them, and frequencies that span it.</summary>
internal sealed record GainBand(FeedPair Pair, double Low, double High);

/// <summary>Finds an amplifier's signal path and band, and gathers its figures.</summary>
internal sealed class AmplifierStudy
{
    /// <summary>
    /// The gain is first sought at this many even steps, up to twice the fastest drive, and beside this many modes.
    /// </summary>
    private const int SurveySteps = 24;
    private const int SurveyModes = 6;

    /// <summary>No probe lies exactly on a round share of the pump, where a signal is its own idler.</summary>
    private const double OffCentre = 1 + 1e-6;

    /// <summary>The shares of the progress at which each stage ends.</summary>
    private const double FoundBand = 0.15;
    private const double DrewCurve = 0.5;
    private const double FoundFigures = 0.8;

    private readonly Circuit circuit;
    private readonly AmplifierOptions options;
    private readonly RunOptions run;
    private readonly SignalProbe probe;
    private readonly double[] pumps;
    private readonly WarningLog log = new();

    public AmplifierStudy(Circuit circuit, AmplifierOptions options, RunOptions run)
    {
        if (circuit.Drives.Count == 0)
            throw new InputException(
                "an amplifier needs a pump; add one under 'drives', as 'pump: "
                    + "{frequency: 12 GHz, feed: P, power: -90 dBm}'"
            );
        if (circuit.Netlist.Feeds.Length == 0)
            throw new InputException("an amplifier needs a feed; add one as 'P: {type: feed, nodes: [A, B]}'");
        if (
            options.Frequencies is { } given
            && (given.Count < 2 || !given.All(each => each is > 0 and < double.PositiveInfinity))
        )
            throw new InputException("a gain curve needs two or more frequencies, all above zero");
        this.circuit = circuit;
        this.options = options;
        this.run = run;
        probe = new(circuit);
        pumps = circuit.Netlist.Drives.Map(drive => drive.Frequency.Value);
        log.Add(circuit.Netlist.Warnings);
    }

    private double Highest => 2 * pumps.Max();

    public GainBand Band()
    {
        var (pair, survey) = Survey();
        var finder = FinderFor(probe.Plan([SignalProbe.Of("gain", pair)], exploring: true));
        var (frequency, gain) = finder.PeakOf(survey);
        double[] span = [.. finder.Spanning(frequency, gain)];
        return new(pair, span[0], span[^1]);
    }

    public Amplifier Run()
    {
        var (pair, survey) = Survey();
        var plan = probe.Plan([SignalProbe.Of("gain", pair)], exploring: true);
        var finder = FinderFor(plan);
        var peak = options.Frequencies is null ? finder.PeakOf(survey) : (Frequency: 0, Gain: double.NegativeInfinity);
        var span = options.Frequencies ?? [.. finder.Spanning(peak.Frequency, peak.Gain)];

        var ofCurve = WarningLog.ForExploring();
        var curve = GainCurve.Of(span, frequencies => Gains(plan, frequencies, Stage(FoundBand, DrewCurve), ofCurve));
        Keep(ofCurve);
        RequireGain(curve, ofCurve);
        peak = curve.Gains[curve.Peak] > peak.Gain ? finder.PeakOf(curve) : peak;
        WarnOfSpur(curve.With(survey), peak.Frequency);
        var band = BandOf(curve, peak);
        var figures = FiguresAt(pair, peak.Frequency);
        run.Progress?.Report(FoundFigures);

        var met = log.Concerns().ConvertAll(each => each.Key);
        bool? isStable = DriveSweep.IsStable(met);
        var drives = new DriveSweep(circuit, probe, pair, peak.Frequency, run);
        var (limit, margin) = isStable is { } lasts
            ? drives.FindLimit(lasts && !met.Contains(PumpConcerns.Bistable))
            : (DriveLimit.Unknown, double.NaN);
        var byDrive = drives.Tabulate(limit, margin, Stage(FoundFigures, 1));
        return new(
            new([new("frequency", "GHz"), new("gain", "dB")], [curve.Frequencies, curve.Gains], WarningList.None),
            byDrive
        )
        {
            Input = pair.Input,
            Output = pair.Output,
            IsStable = isStable,
            PeakGain = peak.Gain,
            PeakFrequency = peak.Frequency,
            Bandwidth = band.Width,
            Band = (band.Low, band.High),
            Efficiency = figures[0],
            Growth = figures[1],
            Compression = options.Compression ? figures[2] : double.NaN,
            Margin = margin,
            Limit = limit,
            Warnings = run.Publish(log),
        };
    }

    private static double[] Gains(Plan plan, double[] frequencies, RunOptions run, WarningLog log)
    {
        double[] gains = new double[frequencies.Length * plan.Outputs.Count];
        plan.Evaluate(frequencies.Length, frequencies, gains, run, log);
        return gains;
    }

    private static void RequireGain(GainCurve curve, WarningLog reasons)
    {
        if (curve.Peak < 0)
            throw new NoAnswerException(
                $"the gain has no value at any frequency: {string.Join("; ", reasons.ToList())}"
            );
    }

    private BandFinder FinderFor(Plan plan) =>
        new(frequencies => Gains(plan, frequencies, run with { Progress = null }, WarningLog.ForExploring()), Highest);

    private RunOptions Stage(double from, double to) => run.Part(from, to - from, 1);

    /// <summary>The allowed pair of feeds with the most gain over all frequencies, and a rough curve of it.</summary>
    private (FeedPair, GainCurve) Survey()
    {
        string? output = Checked(options.Output);
        string? input = Checked(options.Input);
        var pairs = Array.FindAll(probe.Pairs, pair =>
            pair.Output == (output ?? pair.Output) && pair.Input == (input ?? pair.Input)
        );
        double[] frequencies = [.. SurveyFrequencies().Where(each => each > 0).Distinct().Order()];
        var reasons = WarningLog.ForExploring();
        double[] gains = Gains(
            probe.Plan(pairs.Map(pair => SignalProbe.Of("gain", pair)), exploring: true),
            frequencies,
            Stage(0, FoundBand),
            reasons
        );
        var best = pairs
            .Zip(gains.Chunk(frequencies.Length), (pair, own) => (Pair: pair, Curve: new GainCurve(frequencies, own)))
            .MaxBy(each => (each.Curve.Area(), each.Curve.Gains.Max()));
        RequireGain(best.Curve, reasons);
        return best;
    }

    private string? Checked(string? typed)
    {
        string[] feeds = circuit.Netlist.Feeds.Map(feed => feed.Path);
        string? name = typed is null ? null : Parser.Normalize(typed);
        return name is null || feeds.Contains(name)
            ? name
            : throw new InputException($"there is no feed '{name}'{Text.Suggest(name, feeds)}");
    }

    /// <summary>
    /// A resonant amplifier's band is far narrower than the steps, but lies by a mode, or halfway to its idler.
    /// </summary>
    private IEnumerable<double> SurveyFrequencies()
    {
        if (options.Frequencies is { } given)
            return given.Where((_, i) => i % (1 + given.Count / SurveySteps) == 0);
        double[] centres = [.. pumps, .. pumps.Select(pump => pump / 2), pumps.Average()];
        var steps = Enumerable.Range(0, SurveySteps).Select(step => Highest * (step + 0.4) / SurveySteps);
        return centres
            .Select(centre => centre * OffCentre)
            .Concat(steps)
            .Concat(ByModes().Where(each => each < Highest));
    }

    /// <summary>
    /// The pump pulls a mode down by a few linewidths. A long line has too many modes for any one to matter.
    /// </summary>
    private IEnumerable<double> ByModes()
    {
        const int MostNodes = 1000;
        if (circuit.Netlist.Wiring.Nodes > MostNodes)
            return [];
        var names = Enumerable.Range(1, SurveyModes).SelectMany(mode => new[] { $"mode({mode})", $"kappa({mode})" });
        var plan = new Plan(circuit.Ask(Request.Parse(names), []) with { Exploring = true });
        return from mode in plan.EvaluateRows(
                    [
                        [],
                    ],
                    run,
                    WarningLog.ForExploring()
                )[0]
                .Chunk(2)
            from linewidths in (double[])[-4, -2, -1, -0.5, 0, 0.5]
            select mode[0] + linewidths * mode[1];
    }

    private void WarnOfSpur(GainCurve curve, double peak)
    {
        const string Digits = "G2";
        if (curve.BandBesideSpur(peak) is var (low, high))
            log.Add(
                WarningKind.Study,
                "the peak is on a narrow spur; a far wider band of gain lies from about "
                    + $"{Text.Number(Text.Rounded(low, Digits))} to {Text.Number(Text.Rounded(high, Digits))} GHz, "
                    + "so give frequencies that leave the spur out"
            );
    }

    private (double Low, double High, double Width) BandOf(GainCurve curve, (double Frequency, double Gain) peak)
    {
        var band = curve.BandAbove(peak.Gain - BandFinder.BandEdge, peak.Frequency);
        if (double.IsNaN(band.Width))
        {
            log.Add(
                WarningKind.NoValue,
                peak.Gain < BandFinder.BandEdge
                    ? "there is no bandwidth, as the gain is nowhere above 3 dB; check the pump's frequency and power"
                    : "there is no bandwidth, as the frequencies do not span the band, or step over it"
            );
        }
        return band;
    }

    /// <summary>The efficiency, the growth and the compression.</summary>
    private double[] FiguresAt(FeedPair pair, double frequency)
    {
        Formula[] figures =
        [
            SignalProbe.Of("efficiency", pair),
            PumpQuantities.GrowthFormula,
            SignalProbe.Of("compression", pair),
        ];
        var own = WarningLog.ForExploring();
        double[] values = probe
            .Plan(options.Compression ? figures : figures[..^1])
            .EvaluateRows(
                [
                    [frequency],
                ],
                run,
                own
            )[0];
        Keep(own);
        return values;
    }

    /// <summary>A peak often lies on its own idler, and is meant as the limit beside it.</summary>
    private void Keep(WarningLog other) => log.Add(other, concern => concern != PumpConcerns.Degenerate);
}
