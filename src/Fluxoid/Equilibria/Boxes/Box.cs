using System.Runtime.CompilerServices;

namespace Fluxoid.Equilibria;

/// <summary>
/// A range for each arm's free phase, with the arms' enclosures over it, each computed when first needed.
/// </summary>
internal sealed class Box(Arm[] arms, Sector[] sectors)
{
    private readonly Entry[] sides = new Entry[arms.Length];

    private struct Entry
    {
        public Interval Range;
        public ArmPoint<Interval> Over;
        public ArmPoint<Interval> Centre;
        public bool HasOver;
        public bool HasCentre;
    }

    public Sector[] Sectors => sectors;

    public Interval this[int arm]
    {
        get => sides[arm].Range;
        set
        {
            sides[arm].Range = value;
            sides[arm].HasOver = false;
            sides[arm].HasCentre = false;
        }
    }

    public double Width
    {
        get
        {
            double width = 0;
            foreach (ref var side in sides.AsSpan())
                width = Math.Max(width, side.Range.Width);
            return width;
        }
    }

    public double TotalWidth
    {
        get
        {
            double total = 0;
            foreach (ref var side in sides.AsSpan())
                total += side.Range.Width;
            return total;
        }
    }

    public double[] Middle => sides.Map(side => side.Range.Middle);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly ArmPoint<Interval> Over(int arm)
    {
        ref var side = ref sides[arm];
        if (!side.HasOver)
            side.Over = arms[arm].Over(side.Range, sectors[arm]);
        side.HasOver = true;
        return ref side.Over;
    }

    public ref readonly ArmPoint<Interval> Centre(int arm)
    {
        ref var side = ref sides[arm];
        if (!side.HasCentre)
            side.Centre = arms[arm].Over(Interval.Exactly(side.Range.Middle), sectors[arm]);
        side.HasCentre = true;
        return ref side.Centre;
    }

    public Interval[] Ranges => sides.Map(side => side.Range);

    public bool ContainsStrictly(Interval[] ranges)
    {
        for (int a = 0; a < ranges.Length; a++)
        {
            if (!this[a].ContainsStrictly(ranges[a]))
                return false;
        }
        return true;
    }

    /// <summary>Keeps the part that is within some ranges. False if nothing is left.</summary>
    public bool Intersect(Interval[] ranges)
    {
        for (int a = 0; a < ranges.Length; a++)
        {
            this[a] = this[a].Intersect(ranges[a]);
            if (this[a].IsEmpty)
                return false;
        }
        return true;
    }

    /// <summary>A bound below the stored energy. The linear arms' is not negative, and is left out.</summary>
    public double LeastEnergy()
    {
        Interval sum = 0;
        for (int a = 0; a < sides.Length; a++)
            sum += Over(a).Energy;
        return sum.Low;
    }

    public Box Copy()
    {
        var copy = new Box(arms, sectors);
        sides.CopyTo(copy.sides, 0);
        return copy;
    }
}
