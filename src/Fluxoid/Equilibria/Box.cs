using System.Runtime.CompilerServices;

namespace Fluxoid.Equilibria;

/// <summary>A range for each arm's free phase, with the arms' enclosures over it, each computed when first needed.</summary>
internal sealed class Box(Arm[] arms, Sector[] sectors)
{
    private readonly Side[] sides = new Side[arms.Length];

    private struct Side
    {
        public Interval Range;
        public ArmPoint<Interval> Over, Centre;
        public bool HasOver, HasCentre;
    }

    public Sector[] Sectors => sectors;

    public Interval this[int arm]
    {
        get => sides[arm].Range;
        set => (sides[arm].Range, sides[arm].HasOver, sides[arm].HasCentre) = (value, false, false);
    }

    public double Width
    {
        get
        {
            double width = 0;
            foreach (ref var side in sides.AsSpan()) width = Math.Max(width, side.Range.Width);
            return width;
        }
    }

    public double TotalWidth
    {
        get
        {
            double total = 0;
            foreach (ref var side in sides.AsSpan()) total += side.Range.Width;
            return total;
        }
    }

    public double[] Middle => sides.Map(side => side.Range.Middle);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly ArmPoint<Interval> Over(int arm)
    {
        ref var side = ref sides[arm];
        if (!side.HasOver) (side.Over, side.HasOver) = (arms[arm].Over(side.Range, sectors[arm]), true);
        return ref side.Over;
    }

    public ref readonly ArmPoint<Interval> Centre(int arm)
    {
        ref var side = ref sides[arm];
        if (!side.HasCentre) (side.Centre, side.HasCentre) = (arms[arm].Over(side.Range.Middle, sectors[arm]), true);
        return ref side.Centre;
    }

    public Box Copy()
    {
        var copy = new Box(arms, sectors);
        sides.CopyTo(copy.sides, 0);
        return copy;
    }
}
