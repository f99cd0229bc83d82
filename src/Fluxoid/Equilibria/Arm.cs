using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>An arm at a free phase s, or over a range of them.</summary>
/// <param name="Current">The current, along the chain.</param>
/// <param name="Curvature">d Current / ds.</param>
/// <param name="Phase">The sum of the elements' phases.</param>
/// <param name="Slope">d Phase / ds.</param>
/// <param name="Compliance">The sum of 1 / curvature over all but the free element.</param>
/// <param name="Energy">The stored energy; over a range, only its lower end means anything.</param>
internal readonly record struct ArmPoint<T>(T Current, T Curvature, T Phase, T Slope, T Compliance, T Energy);

/// <summary>How many copies in each of an arm's groups are flipped.</summary>
internal sealed record Sector(int[] Flips, int Total);

/// <summary>
/// The paper's method: elements in series all follow the phase s of the free one, which has the smallest critical current.
/// Copies are evaluated once. The others must have a single hump.
/// </summary>
internal sealed class Arm
{
    private readonly Network<Real> network;
    private readonly List<Stride> inductors = [];
    private readonly Group[] groups;
    private readonly Interval inductance = 0;

    /// <summary>Alike followers. Group 0 holds the free element's own copies, and may be empty.</summary>
    private sealed record Group(CurrentShape Shape, List<Stride> Members)
    {
        public Follower<Real> Plain { get; set; }
        public Follower<Interval> Exact { get; set; }
        public bool Tied { get; set; }
    }

    public Arm(Network<Real> network, Chain chain, int[] families, ShapeCache shapes)
    {
        (this.network, Chain) = (network, chain);
        var alike = new Dictionary<(int, Law<Real>), Group>();
        foreach (var stride in chain.Strides)
        {
            var (_, _, law, flux) = network.Branches[stride.Edge];
            if (flux != 0.0) Flux += stride.Sign * flux.Value;
            if (law.Kind == LawKind.Inductor)
            {
                inductors.Add(stride);
                inductance += 1 / (Interval)law.Values[0].Value;
            }
            else if (alike.TryGetValue((families[stride.Edge], law), out var group)) group.Members.Add(stride);
            else alike[(families[stride.Edge], law)] = new(shapes.Of(law), [stride]);
        }
        groups = [.. alike.Values];
        if (groups.Length == 0) return;

        int weakest = Array.IndexOf(groups, groups.MinBy(group => group.Shape.Critical));
        (groups[0], groups[weakest]) = (groups[weakest], groups[0]);
        (Shape, Free) = (groups[0].Shape, groups[0].Members[0]);
        groups[0].Members.RemoveAt(0);
        foreach (var group in groups)
        {
            // Values that differ only by rounding are meant to be equal.
            group.Tied = Shape.Law.IsSinusoidal && group.Shape.Law.IsSinusoidal ? group.Shape.Critical <= Shape.Critical * (1 + 4 * Maths.Epsilon) : group.Shape.Law.Equals(Shape.Law);
            group.Plain = group.Tied ? new(1, 0) : Follower<Real>.Of(Shape.Critical, group.Shape.Critical);
            group.Exact = group.Tied ? new(1, 0) : Follower<Interval>.Of(Shape.Critical, group.Shape.Critical);
        }
        IsSinusoidal = Array.TrueForAll(groups, group => group.Shape.Law.IsSinusoidal);
        IsReducible = Array.TrueForAll(groups, group => group.Shape.SingleHump || group.Members.Count == 0);
    }

    public Chain Chain { get; }
    public Interval Flux { get; } = 0;
    public Interval Inductance => inductance;
    public bool IsLinear => groups.Length == 0;
    public bool IsSinusoidal { get; }
    public bool IsReducible { get; } = true;
    public Stride Free { get; }
    public CurrentShape Shape { get; } = null!;
    public int Size => groups.Length;
    public Sector Principal => new(new int[groups.Length], 0);

    /// <summary>
    /// The least index that an arm can have with its ends held. Each flipped element curves down, and holding the ends
    /// takes away one downhill direction at most; among plain junctions a lone flip is always a saddle.
    /// </summary>
    public int LeastIndex(int flips) => flips == 1 && IsSinusoidal ? 1 : Math.Max(0, flips - 1);

    /// <summary>The index with the ends held: the negative curvatures, less one if the sum of their reciprocals (slope / curvature) is negative.</summary>
    public static int Index(int flips, double curvature, double slope) => flips + (slope >= 0 ? 0 : curvature < 0 ? 1 : -1);

    /// <summary>The sectors that can hold an equilibrium up to an index, or null if there are too many to try.</summary>
    public List<Sector>? Sectors(int maxIndex)
    {
        List<Sector> sectors = [Principal];
        if (LeastIndex(1) > maxIndex) return sectors;
        for (int g = 0; g < groups.Length; g++)
        {
            foreach (var sector in sectors.ToArray())
            {
                for (int flips = 1; flips <= groups[g].Members.Count && LeastIndex(sector.Total + flips) <= maxIndex; flips++)
                {
                    if (sectors.Count > Limits.Equilibria || (long)sectors.Count * groups.Length > Limits.Operations) return null;
                    sectors.Add(new([.. sector.Flips], sector.Total + flips));
                    sectors[^1].Flips[g] = flips;
                }
            }
        }
        return sectors;
    }

    /// <summary>
    /// How many equilibria swapping copies makes of this one. A state with some of the free element's copies flipped is
    /// counted where the free one is among them, and gets 0 where it is not.
    /// </summary>
    public double Multiplicity(Sector sector, double curvature)
    {
        double count = curvature < 0 ? Maths.Binomial(groups[0].Members.Count + 1, sector.Flips[0] + 1) : sector.Flips[0] == 0 ? 1 : 0;
        for (int g = 1; g < groups.Length; g++) count *= Maths.Binomial(groups[g].Members.Count, sector.Flips[g]);
        return count;
    }

    /// <summary>The arm at one free phase; also writes its elements' phases, if given somewhere to.</summary>
    public ArmPoint<double> At(double s, Sector sector, double[]? phases = null)
    {
        var (sin, cos) = Math.SinCos(s);
        var free = Shape.Law;
        double current = free.IsSinusoidal ? Shape.Critical * sin : free.Current(s), curvature = free.IsSinusoidal ? Shape.Critical * cos : free.Curvature(s);
        double compliance = inductors.Count == 0 ? 0 : inductance.Middle, phase = s + compliance * current, slope = 1 + compliance * curvature;
        double energy = phases is null ? 0 : free.Potential(s).Value + 0.5 * compliance * current * current;
        for (int g = 0; g < groups.Length; g++)
        {
            var group = groups[g];
            for (int side = 0; side < 2; side++)
            {
                int count = side == 1 ? sector.Flips[g] : group.Members.Count - sector.Flips[g];
                if (count == 0) continue;
                var (x, own, speed) = Follow(group, side == 1);
                (phase, slope, compliance) = (phase + count * x, slope + count * speed, compliance + count / own);
                if (phases is null) continue;
                energy += count * group.Shape.Law.Potential(x).Value;
                for (int i = 0, first = side == 1 ? 0 : sector.Flips[g]; i < count; i++)
                    phases[group.Members[first + i].Edge] = group.Members[first + i].Sign * x;
            }
        }
        if (phases is not null)
        {
            phases[Free.Edge] = Free.Sign * s;
            FillInductors(current, phases);
        }
        return new(current, curvature, phase, slope, compliance, energy);

        (double Phase, double Curvature, double Speed) Follow(Group group, bool flipped)
        {
            var shape = group.Shape;
            if (!shape.Law.IsSinusoidal)
            {
                double angle = group.Tied && flipped == curvature < 0 ? Maths.Wrap(s - (flipped ? Math.PI : 0)) + (flipped ? Math.PI : 0) : shape.Phase(current, flipped);
                return (angle, shape.Law.Curvature(angle), curvature / shape.Law.Curvature(angle));
            }
            double sinX = free.IsSinusoidal ? group.Plain.Sin(sin) : current / shape.Critical;
            double cosX = free.IsSinusoidal ? group.Plain.Cos(cos) : Math.Sqrt(Math.Max(0, (1 - sinX) * (1 + sinX)));
            double x = Math.Atan2(sinX, cosX), own = (flipped ? -cosX : cosX) * shape.Critical;
            return (flipped ? Math.PI - x : x, own, curvature / own);
        }
    }

    public void FillInductors(double current, double[] phases)
    {
        foreach (var (edge, sign) in inductors) phases[edge] = sign * current / network.Branches[edge].Law.Values[0].Value;
    }

    /// <summary>Enclosures over a range of free phases.</summary>
    public ArmPoint<Interval> Over(Interval s, Sector sector)
    {
        bool plain = Shape.Law.IsSinusoidal;
        var (sin, cos) = plain ? Interval.SinCos(s) : default;
        Interval current = plain ? Shape.Critical * sin : Shape.Exact.Current(s).Intersect(new Interval(-1, 1) * (Shape.Critical * (1 + 1e-14)));
        Interval curvature = plain ? Shape.Critical * cos : Shape.Exact.Curvature(s), energy = plain ? Shape.Critical * (1 - cos) : Shape.Exact.Potential(s);
        Interval phase = s, slope = 1, compliance = 0;
        if (inductors.Count > 0)
            (phase, slope, compliance, energy) = (s + inductance * current, 1 + inductance * curvature, inductance, energy + 0.5 * inductance * Interval.Square(current));
        for (int g = 0; g < groups.Length; g++)
        {
            var group = groups[g];
            int flipped = sector.Flips[g], principal = group.Members.Count - flipped, net = principal - flipped;
            if (group.Members.Count == 0) continue;
            if (!group.Shape.Law.IsSinusoidal)
            {
                Add(group, principal, false);
                Add(group, flipped, true);
                continue;
            }

            // A flipped plain junction sits at π - x, so it cancels a principal one exactly.
            if (flipped > 0) phase += flipped * Interval.Pi;
            if (net == 0) continue;
            Interval sinX = (plain ? group.Exact.Sin(sin) : current / group.Shape.Critical).Intersect(new(-1, 1));
            Interval cosX = plain ? group.Exact.Cos(cos) : Interval.Sqrt(1 - Interval.Square(sinX));
            Interval reciprocal = Reciprocal(group.Shape.Critical * cosX);
            Interval speed = !plain ? curvature * reciprocal
                : group.Tied ? new(cos.Low > 0 ? 1 : -1, cos.High < 0 ? -1 : 1)
                : new(group.Exact.Speed(cos.Low, group.Exact.Cos(cos.Low)).Low, group.Exact.Speed(cos.High, group.Exact.Cos(cos.High)).High);
            (phase, slope, compliance) = (phase + net * Interval.Angle(sinX, cosX), slope + net * speed, compliance + net * reciprocal);
            if (flipped == 0) energy += (Interval)net * group.Shape.Critical * (1 - cosX);
        }
        return new(current, curvature, phase, slope, compliance, energy);

        void Add(Group group, int count, bool flipped)
        {
            if (count == 0) return;
            bool same = group.Tied && (flipped ? curvature.High < 0 : curvature.Low > 0);
            Interval x = same ? s - Math.Round((s.Middle - (flipped ? Math.PI : 0)) / Math.Tau) * Interval.Tau : group.Shape.Phase(current, flipped);
            Interval own = group.Shape.Exact.Curvature(x), reciprocal = flipped ? -Reciprocal(-own) : Reciprocal(own);
            (phase, slope, compliance) = (phase + count * x, slope + count * (same ? 1 : curvature * reciprocal), compliance + count * reciprocal);
            energy += count * group.Shape.Exact.Potential(x);
        }

        // The curvature is known not to be negative; a huge number stands in for infinity, to keep products finite.
        static Interval Reciprocal(Interval positive) => 1 / positive.Intersect(new(1e-60, double.PositiveInfinity));
    }
}
