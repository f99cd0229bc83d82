namespace Fluxoid.Cli.Plots;

/// <summary>The fitted model between the measurements. It is a sweep of its own, with its own warnings.</summary>
/// <param name="Table">The inputs, the varying one last, and then the quantities; null if there is no curve.</param>
/// <param name="Warnings">What the sweep adds to the fit's warnings.</param>
internal sealed record FitCurve(Table? Table, IReadOnlyList<string> Warnings)
{
    /// <summary>About one for every two pixels.</summary>
    private const int Points = 401;

    public static FitCurve None { get; } = new(Table: null, Warnings: []);

    /// <summary>The inputs that take more than one value, by their columns in the result's table.</summary>
    public static int[] VaryingInputs(FitJob job, Table data)
    {
        return [.. Enumerable.Range(0, job.Inputs.Count).Where(Varies)];

        bool Varies(int input) => Extent.Of(data.Values(input)).Width > 0;
    }

    /// <summary>The fit is a curve only where one continuous input varies.</summary>
    public static FitCurve Trace(FitJob job, FitResult result, RunOptions run)
    {
        var data = result.Map ?? result.Data;
        if (job.Trace is not null || VaryingInputs(job, data) is not [int varying])
            return None;
        string name = data.Columns[varying].Name;
        if (result.Circuit.GetParameter(name).IsCount)
            return None;

        var range = Extent.Of(data.Values(varying));
        var held = Enumerable.Range(0, job.Inputs.Count).Where(input => input != varying).Select(Held);
        Axis[] axes = [.. held, new(name, range.Low, range.High, Points)];
        try
        {
            var table = result.Circuit.Sweep(
                axes,
                job.Map?.Lines ?? job.Observed.Select(each => each.Quantity),
                run: run
            );
            var added = table.Warnings.Except(result.Warnings);
            return new(table, [.. added.Select(warning => $"on the plotted curve, {warning}")]);
        }
        catch (Exception error) when (error is InputException or NoAnswerException)
        {
            string cause = error is InputException input ? input.Cause : error.Message;
            string warning = $"the plot shows the fit only at the measurements, as between them {cause}";
            return None with { Warnings = [warning] };
        }

        Axis Held(int input) => new(data.Columns[input].Name, [data.Values(input).First(double.IsFinite)]);
    }
}
