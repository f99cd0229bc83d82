using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>
/// Newton's method on one block, as a kernel whose state is the branches' phases x. With A the incidence matrix, a step
/// is x → x - A (Aᵀ U''(x) A)⁻¹ Aᵀ I(x), which keeps every loop closed.
/// </summary>
internal sealed class BasinKernel
{
    /// <summary>Adds the point's fluxes to the state.</summary>
    public const int Start = 0;

    /// <summary>Gives the next phases, then the size of the step.</summary>
    public const int Step = 1;

    /// <summary>Gives the stored energy, then that with the sources' work.</summary>
    public const int Finish = 2;

    public BasinKernel(TracedRequest trace, Network<Term> block)
    {
        var nodes = block.Wiring.FreeNodes;
        var phases = block.Branches.Map(_ => trace.Tape.Symbol());
        var step = nodes.Response(nodes.Factor(block.Curvatures(phases), block.Couplings), block.Currents(phases));
        Term energy = Term.Sum(block.StoredEnergies(phases));
        Term work = Term.Sum(block.Wiring.BoundedSources().Select(b => block.Branches[b].Law.Potential(phases[b])));
        Kernel = new(
            trace.Tape,
            trace.Knobs.Inputs,
            phases,
            [
                [.. phases.Zip(block.Branches, (phase, branch) => phase + branch.Flux)],
                [.. phases.Zip(step, (phase, move) => phase + move), Term.Sum(step.Select(Term.Abs))],
                [energy, energy + work],
            ]
        );
    }

    public Kernel Kernel { get; }
}
