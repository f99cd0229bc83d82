using Fluxoid.Studies;

namespace Fluxoid;

/// <summary>A search for the parameters that meet some requirements, and are best by an objective.</summary>
public sealed partial record DesignJob
{
    /// <summary>The circuits to try. Each varies those of the parameters that it has.</summary>
    public required IReadOnlyList<Circuit> Circuits { get; init; }

    /// <summary>What to vary. A count is tried at every whole value in its range.</summary>
    public required IReadOnlyList<Bounds> Vary { get; init; }

    /// <summary>Equalities and inequalities on the ground state's quantities.</summary>
    public IReadOnlyList<string> Require { get; init; } = [];

    /// <summary>The expression to make largest, if any.</summary>
    public string? Maximize { get; init; }

    /// <summary>The expression to make smallest, if any.</summary>
    public string? Minimize { get; init; }

    /// <summary>How many starting points to optimise from; null chooses by the problem's size and cost.</summary>
    public int? Starts { get; init; }

    /// <summary>The seed of the starting points.</summary>
    public long Seed { get; init; }

    /// <summary>Every file that <see cref="Load"/> read, the job's own first.</summary>
    public IReadOnlyList<string> Files { get; internal init; } = [];

    internal Dictionary<string, Place> Places { get; init; } = [];

    /// <summary>Runs the search. If it is cancelled, the result is the best so far.</summary>
    public DesignResult Run(RunOptions? run = null) => RunOptions.Call(run, each => new Designer(this, each).Run());
}
