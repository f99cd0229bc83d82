using System.Diagnostics;
using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>An arm at a free phase s, or over a range of them.</summary>
/// <param name="Current">The current, along the chain.</param>
/// <param name="Curvature">d Current / ds.</param>
/// <param name="Phase">Φ, the sum of the elements' phases.</param>
/// <param name="Slope">dΦ / ds.</param>
/// <param name="Compliance">The sum of 1 / curvature over all but the free element.</param>
/// <param name="Energy">The stored energy; over a range, only its lower end means anything.</param>
internal readonly record struct ArmPoint<T>(T Current, T Curvature, T Phase, T Slope, T Compliance, T Energy);

/// <summary>
/// The paper's method. Elements in series carry one current I(s), so all follow the phase s of the free one, the
/// weakest. With L the linear inductance and x_k the followers' phases, the arm's equation is
/// <code>
/// Φ(s) = s + L I(s) + Σ x_k(s),    dΦ/ds = 1 + I'(s) (L + Σ 1 / U_k''(x_k)).
/// </code>
/// <see cref="At"/> estimates it, <see cref="Over"/> bounds it, and <see cref="PlainCurve"/> is its form for the lanes.
/// Phases and laws are taken along the chain. Copies are evaluated once.
/// </summary>
internal sealed class Arm
{
    private readonly Network<Real> network;
    private readonly ValueRanges ranges;
    private readonly List<DirectedEdge> inductors = [];

    public Arm(Network<Real> network, Chain chain, ShapeCache shapes)
    {
        this.network = network;
        ranges = shapes.Ranges;
        Chain = chain;
        var alike = new Dictionary<(int Family, Law<Real> Law), List<DirectedEdge>>();
        foreach (var step in chain.Edges)
        {
            var (_, _, law, flux) = network.Branches[step.Edge];
            if (flux.Value != 0)
                Flux += step.Sign > 0 ? ranges.Of(flux) : -ranges.Of(flux);
            if (law.IsLinear)
            {
                inductors.Add(step);
                Inductance += 1 / ranges.Of(law.Strength);
                continue;
            }
            var key = (network.Wiring.Families[step.Edge], law.Along(step.Sign));
            if (!alike.TryAdd(key, [step]))
                alike[key].Add(step);
        }
        if (alike.Count == 0)
            return;

        var kinds = alike.Select(pair => (Shape: shapes.Of(pair.Key.Law), Members: pair.Value)).ToArray();
        int weakest = Enumerable.Range(0, kinds.Length).MinBy(k => kinds[k].Shape.Weakness);
        (kinds[0], kinds[weakest]) = (kinds[weakest], kinds[0]);
        Shape = kinds[0].Shape;
        Free = kinds[0].Members[0];
        kinds[0].Members.RemoveAt(0);
        Groups = kinds.Map(kind => new FollowerGroup(kind.Shape, kind.Members, Shape));
        IsSinusoidal = Array.TrueForAll(Groups, group => group.Shape.Nominal.IsSinusoidal);
        IsReducible = Array.TrueForAll(Groups, group => group.CanFollow);
    }

    public Chain Chain { get; }
    public Interval Flux { get; }
    public Interval Inductance { get; }
    public DirectedEdge Free { get; }

    /// <summary>The free element's shape. A linear arm has none.</summary>
    public LawShape Shape { get; } = null!;

    /// <summary>The followers. Group 0 holds the free element's own copies, and may be empty.</summary>
    public FollowerGroup[] Groups { get; } = [];

    public bool IsLinear => Groups.Length == 0;

    /// <summary>Whether s matters only modulo 2π.</summary>
    public bool IsPeriodic => !IsLinear && Shape.Nominal.IsPeriodic;

    /// <summary>Whether it has only plain junctions and linear inductors.</summary>
    public bool IsSinusoidal { get; }

    /// <summary>Whether s and a sector fix every phase. Only then does the arm's equation hold.</summary>
    public bool IsReducible { get; } = true;

    public Sector Principal => new(new int[Groups.Length], 0);

    /// <summary>
    /// The arm at one free phase. Given somewhere to write the elements' phases, it also finds the energy.
    /// </summary>
    public ArmPoint<double> At(double s, Sector sector, double[]? phases = null)
    {
        Debug.Assert(IsReducible && !IsLinear, "The arm has a free element that all the others follow.");
        var free = Shape.At(s);
        double compliance = inductors.Count == 0 ? 0 : Inductance.Middle;
        double phase = s + compliance * free.Current;
        double slope = 1 + compliance * free.Curvature;
        double energy = phases is null
            ? 0
            : Shape.Nominal.Potential(s).Value + 0.5 * compliance * free.Current * free.Current;
        for (int g = 0; g < Groups.Length; g++)
        {
            for (var side = Side.Principal; side <= Side.Flipped; side++)
            {
                var members = Members(g, sector, side);
                if (members.IsEmpty)
                    continue;
                var follower = Groups[g].At(free, side);
                phase += members.Length * follower.Phase;
                slope += members.Length * follower.Speed;
                compliance += members.Length / follower.Curvature;
                if (phases is null)
                    continue;
                energy += members.Length * Groups[g].Shape.Nominal.Potential(follower.Phase).Value;
                foreach (var (edge, sign) in members)
                    phases[edge] = sign * follower.Phase;
            }
        }
        if (phases is not null)
        {
            phases[Free.Edge] = Free.Sign * s;
            FillInductors(free.Current, phases);
        }
        return new(free.Current, free.Curvature, phase, slope, compliance, energy);
    }

    /// <summary>Bounds over a range of free phases.</summary>
    public ArmPoint<Interval> Over(Interval s, Sector sector)
    {
        Debug.Assert(IsReducible && !IsLinear && !s.IsEmpty, "The arm has a free element that all the others follow.");
        var free = Shape.Over(s);
        Interval phase = s;
        Interval slope = 1;
        Interval compliance = Inductance;
        Interval energy = Shape.EnergyOver(free);
        if (inductors.Count > 0)
        {
            phase += Inductance * free.Current;
            slope += Inductance * free.Curvature;
            energy += Inductance * Interval.Square(free.Current) * Interval.Exactly(0.5);
        }
        for (int g = 0; g < Groups.Length; g++)
        {
            var group = Groups[g];
            int flipped = sector.Flips[g];
            int principal = group.Members.Count - flipped;

            // A flipped plain junction sits at π - x, so with a principal one it makes exactly π, and no compliance.
            int pairs = group.Shape.Nominal.IsSinusoidal ? Math.Min(principal, flipped) : 0;
            if (pairs > 0)
                phase += pairs * Interval.Pi;
            for (var side = Side.Principal; side <= Side.Flipped; side++)
            {
                int count = (side == Side.Flipped ? flipped : principal) - pairs;
                if (count == 0)
                    continue;
                var follower = group.Over(free, side);
                phase += count * follower.Phase;
                slope += count * follower.Speed;
                compliance += count * FollowerGroup.Compliance(follower.Curvature, side);
                energy += count * group.EnergyOver(follower);
            }
        }
        return new(free.Current, free.Curvature, phase, slope, compliance, energy);
    }

    public void FillInductors(double current, double[] phases)
    {
        foreach (var (edge, sign) in inductors)
            phases[edge] = sign * current / network.Branches[edge].Law.Strength.Value;
    }

    /// <summary>The same for bounds.</summary>
    public void FillInductors(Interval current, Interval[] phases)
    {
        foreach (var (edge, sign) in inductors)
            phases[edge] = sign * current / ranges.Of(network.Branches[edge].Law.Strength);
    }

    /// <summary>
    /// Writes bounds on the elements' phases and the nonlinear ones' curvatures. Returns the current's.
    /// </summary>
    public Interval Fill(Interval s, Sector sector, Interval[] phases, Interval[] curvatures)
    {
        var free = Shape.Over(s);
        phases[Free.Edge] = Free.Sign * s;
        curvatures[Free.Edge] = free.Curvature;
        FillInductors(free.Current, phases);
        for (int g = 0; g < Groups.Length; g++)
        {
            for (var side = Side.Principal; side <= Side.Flipped; side++)
            {
                var members = Members(g, sector, side);
                if (members.IsEmpty)
                    continue;
                var follower = Groups[g].Over(free, side);
                foreach (var (edge, sign) in members)
                {
                    phases[edge] = sign * follower.Phase;
                    curvatures[edge] = follower.Curvature;
                }
            }
        }
        return free.Current;
    }

    /// <summary>A group's first members are its flipped ones.</summary>
    private ReadOnlySpan<DirectedEdge> Members(int group, Sector sector, Side side)
    {
        var all = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(Groups[group].Members);
        return side == Side.Flipped ? all[..sector.Flips[group]] : all[sector.Flips[group]..];
    }
}
