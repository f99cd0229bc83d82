using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>Where an oracle is asked: the plan's inputs, then the phases and the two state flags, as its kernels take them.</summary>
internal sealed record Point(double[] Inputs, double[] State, Network<Real> Network, RunOptions Run, Action<string> Warn);

/// <summary>Compiles terms to a kernel whose inputs are a plan's, then the given symbols.</summary>
internal delegate Kernel Compile(IReadOnlyList<Term> outputs, IReadOnlyList<Term> symbols);

/// <summary>A source of values that no fixed list of operations can give, such as eigenvalues. They enter the tape as symbols.</summary>
internal interface IOracle
{
    IReadOnlyList<Term> Symbols { get; }

    /// <summary>Whether the values differ from one equilibrium to another.</summary>
    bool NeedsState { get; }

    /// <summary>Called once all symbols are known. Each thread calls the result to get its own function from a point to their values.</summary>
    Func<Func<Point, double[]>> Prepare(Compile compile, IReadOnlyList<Term> state);
}
