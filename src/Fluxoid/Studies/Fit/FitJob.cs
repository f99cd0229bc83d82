using Fluxoid.Studies;

namespace Fluxoid;

/// <summary>A measured column. A gap is not a number.</summary>
/// <param name="Quantity">The expression that was measured.</param>
/// <param name="Values">A value for each row, in the expression's output unit.</param>
/// <param name="Errors">Their standard errors, if known.</param>
public sealed record Observation(string Quantity, IReadOnlyList<double> Values, IReadOnlyList<double>? Errors = null);

/// <summary>A fit of parameters to measurements, from bounds alone.</summary>
public sealed partial record FitJob
{
    /// <summary>The model.</summary>
    public required Circuit Circuit { get; init; }

    /// <summary>The parameters that differ from row to row, each with its values in its own unit.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Inputs { get; init; } =
        Named.Map<IReadOnlyList<double>>([], []);

    /// <summary>The quantities that were measured. A job has these, or a trace, or a map.</summary>
    public IReadOnlyList<Observation> Observed { get; init; } = [];

    /// <summary>A measured entry of the S-matrix.</summary>
    public MeasuredTrace? Trace { get; init; }

    /// <summary>A raw map of a signal against frequency and the job's one input.</summary>
    public MeasuredMap? Map { get; init; }

    /// <summary>What to fit.</summary>
    public required IReadOnlyList<Bounds> Vary { get; init; }

    /// <summary>Whether to find outliers and leave them out.</summary>
    public bool Robust { get; init; }

    /// <summary>How many starting points to refine; null chooses by the model's cost.</summary>
    public int? Starts { get; init; }

    /// <summary>The seed of the starting points.</summary>
    public long Seed { get; init; }

    /// <summary>Every file that <see cref="Load"/> read, the job's own first.</summary>
    public IReadOnlyList<string> Files { get; internal init; } = [];

    internal IReadOnlyList<int>? Lines { get; init; }
    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Runs the fit. If it is cancelled, the result is the best so far.</summary>
    public FitResult Run(RunOptions? run = null) => RunOptions.Call(run, Fit);

    internal Variable[] Variables()
    {
        if (Vary.Count == 0)
            throw new InputException("a fit needs a parameter to vary");
        Bounds.CheckStarts(Starts);
        return [.. Vary.Select(VariableOf)];
    }

    private Variable VariableOf(Bounds bounds)
    {
        var variable = bounds.On(Circuit);
        return variable.Low < variable.High
            ? variable
            : throw bounds.Place.Error($"the bounds of {bounds.Name} are equal; set it instead of varying it");
    }

    private FitResult Fit(RunOptions run) =>
        (Observed.Count, Trace, Map) switch
        {
            (_, null, null) => new Fitter(this, run).Run(),
            (0, { } trace, null) => new TraceFitter(this, trace, run).Run(),
            (0, null, { } map) => new MapFitter(this, map, run).Run(),
            _ => throw new InputException("a fit takes only one of observed quantities, a trace and a map"),
        };
}
