using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// Bounds the phase of each element that is neither periodic nor coupled, so that the search starts from a finite box.
/// Let d_b = x_b - flux_b for the elements b that are not periodic, and let J bound the sum of the sizes of all other
/// currents. No node phase within a cluster of such elements differs from another by more than Σ |d_b|. At an
/// equilibrium the currents do no net work over those phases, so
/// <code>
/// Σ_b (I_b d_b - J |d_b|) ≤ 0.
/// </code>
/// Each term has a least value, minus its deficit, and grows without bound. None can exceed the sum of the deficits.
/// </summary>
internal sealed class PhaseBounds
{
    private readonly Network<Interval> network;
    private readonly Interval others = 0;
    private readonly Interval deficits;

    public PhaseBounds(Network<Real> nominal, ShapeCache shapes)
    {
        network = nominal.Map(shapes.Ranges.Of);
        foreach (var branch in nominal.Branches)
        {
            if (branch.Law.IsSource)
                others += Interval.Exactly(shapes.Ranges.Of(branch.Law.Strength).Magnitude);
            if (branch.Law.IsPeriodic)
                others += Interval.Exactly(shapes.Of(branch.Law).Currents.Magnitude);
        }
        deficits = BranchesOf(Role.Extended).Aggregate(LinearDeficit(), (sum, b) => sum + Deficit(b));
    }

    /// <summary>The largest size of a branch's phase at any equilibrium; infinite if none was found.</summary>
    public double Reach(int branch)
    {
        var (_, _, law, flux) = network.Branches[branch];
        double reach = Threshold(branch);
        while (double.IsFinite(reach) && !(Excess(1).Low > deficits.High && Excess(-1).Low > deficits.High))
            reach *= 2;
        return reach;

        Interval Excess(int way) =>
            (way * law.Current(Interval.Exactly(way * reach)) - others)
            * (Interval.Exactly(reach) - Interval.Abs(flux));
    }

    /// <summary>A phase beyond which, on both sides, the element's term is positive and rising.</summary>
    private double Threshold(int branch)
    {
        var (_, _, law, flux) = network.Branches[branch];
        double reach = Math.Max(Math.Max(1, flux.Magnitude), law.Range?.High ?? 0);
        while (double.IsFinite(reach) && !(Outward(1).Low >= others.High && Outward(-1).Low >= others.High))
            reach *= 2;
        return reach;

        Interval Outward(int way) => way * law.Current(Interval.Exactly(way * reach));
    }

    private Interval Deficit(int branch)
    {
        double reach = Threshold(branch);
        var currents = LawShape.Piecewise(new(-reach, reach), network.Branches[branch].Law.Current);
        return (others + Interval.Abs(currents)) * 2 * Interval.Exactly(reach);
    }

    /// <summary>
    /// The linear inductors' terms add to dᵀK d + cᵀd with c = K flux ∓ J, whose least value is -cᵀL c / 4. That is no
    /// less than -(fluxᵀK flux + J² (Σ √L_bb)²) / 2.
    /// </summary>
    private Interval LinearDeficit()
    {
        int[] linear = BranchesOf(Role.Linear);
        int[] number = Arrays.Number(network.Branches.Length, b => network.Wiring.Roles[b] == Role.Linear);
        var fluxes = network.Branches.Map(branch => branch.Flux);
        var currents = network.Currents(fluxes);
        var stiffness = new Coordinates(
            linear.Length,
            number.Map(n => Incidence.Difference(n, -1)),
            network.Wiring.Coupled
        ).Factor(network.Curvatures(fluxes), network.Couplings);

        Interval work = 0;
        Interval roots = 0;
        foreach (int b in linear)
        {
            work += fluxes[b] * currents[b];
            roots += Interval.Sqrt(stiffness.InverseColumn(number[b])[number[b]]);
        }
        return (work + Interval.Square(others * roots)) / 2;
    }

    private int[] BranchesOf(Role role) => Arrays.Where(network.Branches.Length, b => network.Wiring.Roles[b] == role);
}
