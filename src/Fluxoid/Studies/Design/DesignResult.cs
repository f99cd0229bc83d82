namespace Fluxoid;

/// <summary>How a design stands against one requirement.</summary>
/// <param name="Condition">The requirement, as written.</param>
/// <param name="Value">Its left side at the design.</param>
/// <param name="Margin">
/// How far inside it the design lies; negative outside, and minus the miss for an equality.
/// </param>
/// <param name="Unit">The unit of both; but a value in dBm has its margin in dB.</param>
/// <param name="Met">Whether it is met.</param>
/// <param name="Active">Whether it is an inequality that holds the design back.</param>
public sealed record Requirement(string Condition, double Value, double Margin, string Unit, bool Met, bool Active);

/// <summary>The best design found for one circuit and one choice of counts; if none is feasible, the nearest.</summary>
public sealed class Design
{
    internal Design() { }

    /// <summary>The circuit, with the parameters set.</summary>
    public Circuit Circuit { get; internal init; } = null!;

    /// <summary>Its position in the job's list of circuits.</summary>
    public int CircuitIndex { get; internal init; }

    /// <summary>Whether every requirement is met.</summary>
    public bool Feasible { get; internal init; }

    /// <summary>The varied parameters, each in its own unit.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; internal init; } = null!;

    /// <summary>The objective; not a number if the job has none.</summary>
    public double Objective { get; internal init; }

    /// <summary>Each requirement's standing.</summary>
    public IReadOnlyList<Requirement> Requirements { get; internal init; } = [];

    /// <summary>The parameters that ended at a bound, each with <c>lower</c> or <c>upper</c>.</summary>
    public IReadOnlyDictionary<string, string> ActiveBounds { get; internal init; } = null!;

    /// <summary>The units of the parameters and of <c>objective</c>.</summary>
    public IReadOnlyDictionary<string, string> Units { get; internal init; } = null!;

    /// <summary>
    /// What the quantum levels give here, in GHz, for each f, kerr, self_kerr or cross_kerr that the job uses, if they
    /// can. Only the best design has them.
    /// </summary>
    public IReadOnlyDictionary<string, double> Exact { get; internal set; } = Studies.ExactValues.None;

    /// <summary>
    /// What a user should know before trusting this design's numbers. The result repeats the best one's.
    /// </summary>
    public IReadOnlyList<string> Warnings => OwnWarnings;

    internal WarningList OwnWarnings { get; init; } = WarningList.None;

    internal double Violation { get; init; }
}

/// <summary>A design job's answer.</summary>
public sealed partial class DesignResult
{
    internal DesignResult() { }

    /// <summary>The best design, or the nearest to feasible.</summary>
    public Design Best => Ranking[0];

    /// <summary>One design for each circuit and choice of counts, best first.</summary>
    public IReadOnlyList<Design> Ranking { get; internal init; } = [];

    /// <summary>Whether the search was stopped early.</summary>
    public bool Interrupted { get; internal init; }

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
