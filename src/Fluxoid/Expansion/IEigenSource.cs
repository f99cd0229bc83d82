using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>Where an eigenproblem is solved.</summary>
/// <param name="Inputs">The plan's inputs.</param>
/// <param name="State">The values of the state's symbols.</param>
/// <param name="Network">The element values there.</param>
/// <param name="Budget">The work allowed, as a multiple of the default.</param>
/// <param name="Log">Takes what the user should know.</param>
internal sealed record Point(double[] Inputs, double[] State, Network<Real> Network, double Budget, PointLog Log)
{
    /// <summary>Whether the state is a minimum with no flat direction.</summary>
    public bool IsStable { get; init; }

    /// <summary>Whether the same thread has just solved the point before, in the same chunk.</summary>
    public bool HasNeighbour { get; init; }

    /// <summary>The answers of the sources that have been solved here already.</summary>
    public double[] Earlier { get; init; } = [];

    /// <summary>The modes at the sweep's last point, if their signs are to be kept.</summary>
    public ModeSigns? Signs { get; init; }
}

/// <summary>Compiles terms to a kernel whose inputs are a plan's, then the given symbols.</summary>
internal delegate Kernel Compile(IReadOnlyList<Term> outputs, IReadOnlyList<Term> symbols);

/// <summary>One thread's solver. It gives the values of its source's symbols.</summary>
internal interface IEigenSolver
{
    double[] Solve(Point point);
}

/// <summary>
/// A source of values that no fixed list of operations can give, such as eigenvalues. The tape holds a symbol for each
/// value and for each of its derivatives, and the solver fills them in at every point.
/// </summary>
internal interface IEigenSource
{
    IReadOnlyList<Term> Symbols { get; }

    /// <summary>Whether the values differ from one equilibrium to another.</summary>
    bool NeedsState { get; }

    /// <summary>Called once all symbols are known. Each thread calls the result for a solver of its own.</summary>
    Func<IEigenSolver> Prepare(Compile compile, IReadOnlyList<Term> state);
}
