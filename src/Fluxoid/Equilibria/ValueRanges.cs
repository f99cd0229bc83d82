using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// Makes one network stand for a family, so that one proof covers them all. A value that varies over the family is
/// written in the network as a stand-in near its middle, which no other value equals. Estimates use the stand-in, and
/// bounds its range; and two laws that are equal are the same law in every member.
/// </summary>
internal sealed class ValueRanges
{
    private readonly Dictionary<double, Interval> ranges = [];

    /// <summary>For a network that stands only for itself.</summary>
    public static ValueRanges None { get; } = new();

    /// <summary>The family whose values lie in some ranges, from a network that holds each value's number.</summary>
    public static (Network<Real> Middle, ValueRanges Ranges) Family(Network<Real> numbers, Interval[] byNumber)
    {
        var family = new ValueRanges();
        HashSet<double> taken = [0, .. byNumber.Where(range => range.Width == 0).Select(range => range.Low)];
        var standIns = byNumber.Map(range =>
        {
            if (range.Width == 0)
                return range.Low;
            double standIn = range.Middle;
            while (!taken.Add(standIn))
                standIn = standIn == 0 ? Maths.Epsilon * range.Width : Math.BitIncrement(standIn);
            family.ranges[standIn] = range;
            return standIn;
        });
        return (numbers.Map<Real>(number => standIns[(int)number.Value]), family);
    }

    /// <summary>Bounds one of the network's own values.</summary>
    public Interval Of(Real value) =>
        ranges.Count > 0 && ranges.TryGetValue(value.Value, out var range) ? range : Interval.Exactly(value.Value);

    public bool Vary(Law<Real> law) =>
        ranges.Count > 0 && Array.Exists(law.Values, value => ranges.ContainsKey(value.Value));

    /// <summary>
    /// About how far the family moves a network's phases, in radians: its widest flux, or law's value as a share.
    /// </summary>
    public double Blur(Network<Real> network)
    {
        if (ranges.Count == 0)
            return 0;
        double widest = 0;
        foreach (var (_, _, law, flux) in network.Branches)
        {
            widest = Math.Max(widest, Of(flux).Width);
            foreach (var value in law.Values)
            {
                double size = law.IsSource ? network.WeakestScale() : Of(value).Magnitude + Maths.Tiny;
                widest = Math.Max(widest, Of(value).Width / size);
            }
        }
        foreach (var (coupling, pair) in network.Couplings.Zip(network.Wiring.Coupled))
            widest = Math.Max(widest, Of(coupling).Width / network.Branches[pair.A].Law.Strength.Value);
        return widest;
    }
}
