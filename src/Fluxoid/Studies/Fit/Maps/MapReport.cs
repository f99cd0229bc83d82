namespace Fluxoid.Studies;

/// <summary>Turns the best estimate of a map into its result, and says where its assignment is doubtful.</summary>
internal sealed class MapReport(FitJob job, MapGrid grid, RidgePicker picks, FitModel model, WarningLog log)
{
    /// <summary>
    /// A sound fit uses this share of the moving picks, and each line has a pick in this share of the cuts where it is
    /// within the band. A wrong one that touches the ridges here and there has less.
    /// </summary>
    private const double LeastUsedShare = 0.5;
    private const double LeastCoverage = 0.6;

    /// <summary>With fewer points than this for each parameter, chance alone may have lined them up.</summary>
    private const int FewestPerParameter = 4;

    /// <summary>
    /// Picks that belong to a line scatter by less than this share of a ridge's width, as they stand out of the noise.
    /// A pattern below the second share comes from the picking, not from the model.
    /// </summary>
    private const double MostScatter = 0.25;
    private const double NegligibleScatter = 0.02;

    public FitResult Make(
        Variable[] variables,
        Estimate best,
        RidgePoint[] points,
        Prediction prediction,
        RunOptions run
    )
    {
        var uncertainty = new Uncertainty(variables, best, log);
        int moving = picks.Moving.Sum(cut => cut.Length);
        if (points.Length < LeastUsedShare * moving || points.Length < FewestPerParameter * variables.Length)
            Doubt($"the fit explains only {points.Length} of the {moving} picked points that move with the input");
        for (int line = 0; line < prediction.Values.Length; line++)
            CheckLine(line, Array.FindAll(points, point => point.Line == line), prediction);

        var parameters = model.Parameters(best.X);
        return new()
        {
            Circuit = job.Circuit.WithNumbers(parameters),
            Parameters = parameters,
            Errors = Named.Map(parameters.Keys, uncertainty.Errors),
            Correlations = uncertainty.Correlations,
            Rms = Math.Sqrt(best.Residuals.Average(Maths.Square)),
            ReducedChiSquare = double.NaN,
            Points = (picks.All.Sum(cut => cut.Length), points.Length),
            Data = Tabulate(points, prediction),
            Map = grid.ToTable(model.Values.Inputs[0]),
            Units = Named.Units([.. model.Values.Inputs, .. model.Values.Outputs, new("rms", "GHz")]),
            Interrupted = run.Cancellation.IsCancellationRequested,
            Warnings = run.Publish(log),
        };
    }

    private void CheckLine(int line, RidgePoint[] points, Prediction prediction)
    {
        string name = model.Values.Outputs[line].Name;
        double[] values = prediction.Values[line];
        if (points.Length == 0)
        {
            bool isInBand = values.Any(IsInBand);
            Doubt(isInBand ? $"{name} follows no ridge that moves" : $"{name} lies outside the map");
            return;
        }

        // A pick that was set aside or left out still shows that the ridge is there.
        int[] crossed = Arrays.Where(values.Length, cut => IsInBand(values[cut]));
        int seen = crossed.Count(cut => picks.All[cut].Any(pick => Math.Abs(pick - values[cut]) < picks.Width));
        double[] residuals = points.Map(point => point.Residual(prediction));
        double scatter = Math.Sqrt(residuals.Average(Maths.Square)) / picks.Width;
        if (seen < LeastCoverage * crossed.Length)
            Doubt($"{name} lies on a ridge at only {seen} of the {crossed.Length} inputs where it is in the map");
        else if (scatter > MostScatter || (scatter > NegligibleScatter && Samples.HavePattern(residuals)))
            Doubt($"{name} strays from its ridge by more than noise, so the errors are too small");
    }

    private bool IsInBand(double frequency) =>
        frequency > grid.Frequencies[0] + picks.Width && frequency < grid.Frequencies[^1] - picks.Width;

    private void Doubt(string reason) =>
        log.Add(WarningKind.Study, $"the assignment is doubtful: {reason}; check the plot, the lines and the bounds");

    private Table Tabulate(RidgePoint[] points, Prediction prediction)
    {
        var used = points.ToDictionary(point => (point.Cut, point.Frequency));
        var rows = picks.All.SelectMany((cut, number) => cut.Select(pick => Row(number, pick)));
        Column[] columns = [model.Values.Inputs[0], new("frequency", "GHz"), new("line", ""), new("residual", "GHz")];
        return Table.OfRows(columns, [.. rows], WarningList.None);

        double[] Row(int cut, double pick) =>
            used.TryGetValue((cut, pick), out var point)
                ? [grid.Inputs[cut], pick, point.Line + 1, point.Residual(prediction)]
                : [grid.Inputs[cut], pick, 0, double.NaN];
    }
}
