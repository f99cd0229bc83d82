using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>
/// Bounds on a block's phases within which each network of a family has exactly one equilibrium, a minimum.
/// </summary>
internal sealed class Basin
{
    /// <summary>
    /// Newton's method leaves far less than this; a bound that is tighter belongs to a phase that is fixed.
    /// </summary>
    private const double Slack = 1e-9;

    private readonly Side[] sides;

    private readonly record struct Side(int Branch, double Middle, double Radius, bool IsPeriodic);

    public Basin(Network<Real> middle, State state)
    {
        Centre = middle.WithSourcePhases(middle.WithLoopsClosed(state.Phases()));
        WithoutFluxes = Arrays.Fill(Centre.Length, b => Centre[b] - middle.Branches[b].Flux.Value);
        sides =
        [
            .. from b in Enumerable.Range(0, Centre.Length)
            let law = middle.Branches[b].Law
            let bounds = state.Basin?[b] ?? Interval.Everything
            where law.IsNonlinear && bounds.IsFinite
            select new Side(b, bounds.Middle, bounds.Radius + Slack, law.IsPeriodic),
        ];
    }

    /// <summary>The phases in the family's middle network.</summary>
    public double[] Centre { get; }

    /// <summary>With any member's fluxes added, these are a start for Newton's method that closes its loops.</summary>
    public double[] WithoutFluxes { get; }

    /// <summary>Whether some phases, a stride apart, lie inside.</summary>
    public bool Holds(ReadOnlySpan<double> phases, int stride)
    {
        foreach (var (branch, middle, radius, isPeriodic) in sides)
        {
            double apart = phases[branch * stride] - middle;
            if (!(Math.Abs(apart) <= radius || (isPeriodic && Math.Abs(Maths.Wrap(apart)) <= radius)))
                return false;
        }
        return true;
    }
}
