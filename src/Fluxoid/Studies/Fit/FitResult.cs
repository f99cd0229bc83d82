namespace Fluxoid;

/// <summary>A measurement that a robust fit left out.</summary>
/// <param name="Row">Its row of data, from 0.</param>
/// <param name="Line">Its line in the data file, if it came from one.</param>
/// <param name="Quantity">What was measured.</param>
/// <param name="Residual">Measured less fitted, in output units.</param>
public sealed record Outlier(int Row, int? Line, string Quantity, double Residual);

/// <summary>A fit's answer. Parameters are in their own units.</summary>
public sealed partial class FitResult
{
    internal FitResult() { }

    /// <summary>The circuit, with the fitted values set.</summary>
    public Circuit Circuit { get; internal init; } = null!;

    /// <summary>The fitted values.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; internal init; } = null!;

    /// <summary>
    /// Their standard errors, from the error bars if given, else from the scatter; not a number where the data cannot
    /// tell.
    /// </summary>
    public IReadOnlyDictionary<string, double> Errors { get; internal init; } = null!;

    /// <summary>Their correlations, in the order of <see cref="Parameters"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Correlations { get; internal init; } = [];

    /// <summary>
    /// The root of the mean squared residual, unweighted, over all measurements, outliers too, in output units.
    /// </summary>
    public double Rms { get; internal init; }

    /// <summary>
    /// χ² for each degree of freedom, of the measurements that have error bars; not a number if none has.
    /// </summary>
    public double ReducedChiSquare { get; internal init; }

    /// <summary>The measurements left out.</summary>
    public IReadOnlyList<Outlier> Outliers { get; internal init; } = [];

    /// <summary>
    /// The inputs; then for each observed q, the columns <c>q</c>, <c>q error</c>, <c>q fit</c>, <c>q residual</c> and
    /// <c>q outlier</c>. For a trace the inputs are followed by <c>frequency</c>, <c>real</c>, <c>imaginary</c>,
    /// <c>real fit</c> and <c>imaginary fit</c>. For a map a row is a picked point: the input, <c>frequency</c>,
    /// <c>line</c> (from 1, or 0 if it was not used) and <c>residual</c>.
    /// </summary>
    public Table Data { get; internal init; } = null!;

    /// <summary>
    /// A trace's <c>delay</c> in ns, <c>gain</c> in dB, and <c>phase</c> in rad at the middle of its band. Otherwise
    /// empty.
    /// </summary>
    public IReadOnlyDictionary<string, double> Cable { get; internal init; } = Named.Map<double>([], []);

    /// <summary>Their standard errors.</summary>
    public IReadOnlyDictionary<string, double> CableErrors { get; internal init; } = Named.Map<double>([], []);

    /// <summary>How many points were picked from a map's ridges, and how many the fit used; null without one.</summary>
    public (int Picked, int Used)? Points { get; internal init; }

    /// <summary>
    /// A map less its background: the input, <c>frequency</c> and <c>signal</c> on a full grid, sorted by the first and
    /// then the second. Null without one.
    /// </summary>
    public Table? Map { get; internal init; }

    /// <summary>The units of the parameters, the observed quantities and <c>rms</c>.</summary>
    public IReadOnlyDictionary<string, string> Units { get; internal init; } = null!;

    /// <summary>Whether the fit was stopped early.</summary>
    public bool Interrupted { get; internal init; }

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
